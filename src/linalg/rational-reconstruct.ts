// From the p-adic digits of the solution of an integer system to its fractions.
import { bitsOf } from './rational-dyadic.js';
import type { Row } from './rational-modular.js';
import { bigCost, type Work } from './work.js';

/** The vector numerators / denominator. The denominator is positive. */
export interface Fractions<Numerator = bigint> {
  readonly numerators: readonly Numerator[];
  readonly denominator: bigint;
}

/** A square system, and for each unknown the rows that it is in. */
export interface Equations {
  readonly rows: readonly Row<bigint>[];
  readonly rowsWith: readonly number[][];
}

/** The first `count` digits of each unknown. Unknown −1 is a combination of all, and nearly always has their denominator. */
export interface Digits {
  readonly prime: number;
  readonly count: number;
  readonly digitAt: (t: number, d: number) => number;
}

/** A fraction is believed once it has this many digits to spare. A wrong one does that by a chance of 2⁻⁴². */
export const SPARE_DIGITS = 2;

/**
 * Undefined if the digits are too few. Reading an unknown from its digits takes a product of long numbers, so a row that
 * has only one unknown left gives that one instead. In a sparse system, that leaves few to read.
 */
export function* reconstruct(
  { rows, rowsWith }: Equations,
  rhs: readonly bigint[],
  digits: Digits,
): Work<Fractions | undefined> {
  const reader = readerOf(digits);
  let denominator = (yield* read(reader, -1, 1n))?.factor;
  if (!denominator) return undefined;
  const cost = bigCost(bitsOf(denominator));
  const numerators = new Array<bigint>(rows.length);
  const unknowns = rows.map(({ columns }) => columns.length);
  const singles = [...rows.keys()].filter((i) => unknowns[i] === 1);
  function settle(t: number, numerator: bigint): void {
    numerators[t] = numerator;
    for (const i of rowsWith[t]) if (--unknowns[i] === 1) singles.push(i);
  }
  // The last pivots are in the most rows.
  for (let next = rows.length - 1; next >= 0; next--) {
    for (let i; (i = singles.pop()) !== undefined;) {
      if (unknowns[i] !== 1) continue;
      const { columns, values } = rows[i];
      yield cost * (columns.length + 4);
      const own = columns.findIndex((t) => !(t in numerators));
      const rest = columns.reduce(
        (sum, t, p) => (p === own ? sum : sum - values[p] * numerators[t]),
        rhs[i] * denominator,
      );
      const numerator = rest / values[own];
      if (numerator * values[own] === rest) settle(columns[own], numerator);
    }
    if (next in numerators) continue;
    const found: Fraction | undefined = yield* read(reader, next, denominator);
    if (!found) return undefined;
    const { numerator, factor } = found;
    if (factor > 1n) {
      yield rows.length * cost;
      denominator *= factor;
      numerators.forEach((known, t) => (numerators[t] = known * factor));
    }
    settle(next, numerator);
  }
  return { numerators, denominator };
}

/** The numerator over a denominator that has had to grow by this factor. */
interface Fraction {
  readonly numerator: bigint;
  readonly factor: bigint;
}

/** The digits, the powers of the prime that have been needed, and the most that a numerator or a denominator may be. */
interface Reader extends Digits {
  readonly power: (exponent: number) => bigint;
  readonly limit: bigint;
}

function readerOf({ prime, count, digitAt }: Digits): Reader {
  const powers: bigint[] = [];
  const power = (exponent: number): bigint => (powers[exponent] ??= BigInt(prime) ** BigInt(exponent));
  return { prime, count, digitAt, power, limit: power((count - SPARE_DIGITS) >> 1) };
}

function integerOf(reader: Reader, t: number, from: number, length: number): bigint {
  const { prime, digitAt, power } = reader;
  if (length === 1) return BigInt(digitAt(t, from));
  if (length === 2 && t >= 0) return BigInt(digitAt(t, from) + prime * digitAt(t, from + 1));
  const half = 2 * Math.floor(length / 4) || length - 1;
  return integerOf(reader, t, from, half) + power(half) * integerOf(reader, t, from + half, length - half);
}

function* read(reader: Reader, t: number, denominator: bigint): Work<Fraction | undefined> {
  const { count, power, limit } = reader;
  const modulus = power(count);
  const bits = 21 * count;
  yield count * bigCost() + bigCost(bits, bits);
  let residue = (integerOf(reader, t, 0, count) * denominator) % modulus;
  if (residue > limit) residue -= modulus;
  if (residue < -limit) residue += modulus;
  const found = yield* halfOfEuclid(residue, modulus, limit, bits);
  return found.factor * denominator > limit || found.factor % power(1) === 0n ? undefined : found;
}

/** So many leading bits leave the sums and products of Lehmer's steps exact in doubles. */
const LEADING_BITS = 50;

/**
 * Euclid's algorithm, stopped at `limit`: each remainder is its factor times the residue, modulo the modulus. Lehmer's
 * steps cannot pass a true fraction, since the spare digits make the next quotient too long for them.
 */
function* halfOfEuclid(residue: bigint, modulus: bigint, limit: bigint, bits: number): Work<Fraction> {
  let [r0, r1, factor0, factor1] = [modulus, residue, 0n, 1n];
  for (let shift = bits - LEADING_BITS; r1 > limit;) {
    yield 1000 + 4 * bigCost(bits);
    for (let top; (top = Number(r0 >> BigInt(shift))) < 2 ** (LEADING_BITS - 1);)
      shift -= LEADING_BITS - top.toString(2).length;
    let [a, b, c, d] = stepsOnLeadingBits(Number(r0 >> BigInt(shift)), Number(r1 >> BigInt(shift))).map(BigInt);
    if (b === 0n) [a, b, c, d] = [0n, 1n, 1n, -(r0 / r1)];
    [r0, r1] = [a * r0 + b * r1, c * r0 + d * r1];
    [factor0, factor1] = [a * factor0 + b * factor1, c * factor0 + d * factor1];
  }
  return factor1 < 0n ? { numerator: -r1, factor: -factor1 } : { numerator: r1, factor: factor1 };
}

/** Lehmer's matrix of the steps whose quotients do not depend on the bits that were cut off. */
function stepsOnLeadingBits(x: number, y: number): number[] {
  let [a, b, c, d] = [1, 0, 0, 1];
  for (;;) {
    const quotient = Math.floor((x + a) / (y + c));
    if (quotient === Infinity || quotient !== Math.floor((x + b) / (y + d))) return [a, b, c, d];
    [a, b, c, d, x, y] = [c, d, a - quotient * c, b - quotient * d, y, x - quotient * y];
  }
}
