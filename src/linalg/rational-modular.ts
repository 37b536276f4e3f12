// Arithmetic modulo a prime, in doubles.

/** The largest prime below 2²¹, so that thousands of products of residues add up exactly in a double. */
export const PRIME = 2097143;

export function primeBelow(limit: number): number {
  let divisor = 2;
  while (divisor * divisor < limit && (limit - 1) % divisor !== 0) divisor++;
  return divisor * divisor < limit ? primeBelow(limit - 1) : limit - 1;
}

/** A sparse row: a value for each of the columns listed. No column repeats. */
export interface Row<Value> {
  readonly columns: Value extends number ? number[] : readonly number[];
  readonly values: Value extends number ? number[] : readonly Value[];
}

/** The residue nearest to 0, give or take one prime at the far end. Exact for integers below 2⁵². */
export function reduce(a: number, prime: number): number {
  return a - Math.floor(a / prime + 0.5) * prime;
}
