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

export function raise(a: number, exponent: number, prime: number): number {
  let result = 1;
  for (let power = exponent, square = a; power > 0; power >>= 1, square = reduce(square * square, prime)) {
    if (power & 1) result = reduce(result * square, prime);
  }
  return result;
}

/** Of a finite double, whose denominator is a power of two. */
export function residueOf(value: number, prime: number): number {
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 52) return reduce(value, prime);
  bits.setFloat64(0, value);
  const field = (bits.getUint32(0) >>> 20) & 0x7ff;
  const high = (bits.getUint32(0) & 0xfffff) | (field > 0 ? 0x100000 : 0);
  const integer = reduce(high * reduce(2 ** 32, prime) + bits.getUint32(4), prime);
  return reduce(Math.sign(value) * integer * lastPlaceOf(Math.max(field, 1), prime), prime);
}

const bits = new DataView(new ArrayBuffer(8));

/** For the latest prime, by the field of the exponent. 0 where it has not been needed. */
const lastPlaces = { prime: 0, residues: new Float64Array(2048) };

/** The residue of the last place of a double with this field. */
function lastPlaceOf(field: number, prime: number): number {
  if (lastPlaces.prime !== prime) lastPlaces.residues.fill(0);
  lastPlaces.prime = prime;
  const power = field - 1075;
  return (lastPlaces.residues[field] ||= power < 0 ? raise((prime + 1) / 2, -power, prime) : raise(2, power, prime));
}
