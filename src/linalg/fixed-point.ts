// Numbers of any precision, held as integers over one power of two. They are rounded, and serve only proposals.
import { type Dyadic, integerAt } from './rational-dyadic.js';
import { bigCost } from './work.js';

export interface Precision {
  /** The number of bits after the point. */
  readonly bits: bigint;
  /** Anything smaller is dropped, which keeps vectors sparse where their terms cancel. */
  readonly noise: bigint;
  /** Anything smaller counts as 0 in a decision. It is far above the noise, which a small pivot magnifies. */
  readonly tolerance: bigint;
  /** Of one multiply-add. */
  readonly cost: number;
}

export function precisionOf(bits: number): Precision {
  const [noise, tolerance] = [bits / 8, bits / 2].map((last) => 1n << BigInt(last));
  return { bits: BigInt(bits), noise, tolerance, cost: bigCost(bits, bits) };
}

export const toFixed = (a: Dyadic, { bits }: Precision): bigint => integerAt(a, -Number(bits));

export const magnitude = (a: bigint): bigint => (a < 0n ? -a : a);

export interface SparseVector {
  readonly indices: number[];
  readonly values: bigint[];
}

export const entryOf = ({ indices, values }: SparseVector, i: number): bigint => values[indices.indexOf(i)] ?? 0n;

export function subtractMultiple(
  vector: bigint[],
  multiple: bigint,
  { indices, values }: SparseVector,
  { bits }: Precision,
): void {
  if (multiple !== 0n) for (let p = 0; p < indices.length; p++) vector[indices[p]] -= (multiple * values[p]) >> bits;
}
