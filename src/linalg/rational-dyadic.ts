// Exact sums and products of doubles, with no limit on range.

/** The number integer · 2^power. Its sign is that of `integer`. */
export interface Dyadic {
  readonly integer: bigint;
  readonly power: number;
}

export const ZERO: Dyadic = { integer: 0n, power: 0 };

const bits = new DataView(new ArrayBuffer(8));

/** For a finite double. Trailing zeros go into the power, so that short numbers stay short. */
export function dyadic(x: number): Dyadic {
  if (!Number.isFinite(x)) throw new RangeError(`${x} has no exact value.`);
  if (x === 0) return ZERO;
  bits.setFloat64(0, x);
  const field = (bits.getUint32(0) >>> 20) & 0x7ff;
  const high = (bits.getUint32(0) & 0xfffff) | (field > 0 ? 0x100000 : 0);
  const low = bits.getUint32(4);
  const zeros = low !== 0 ? trailingZeros(low) : 32 + trailingZeros(high);
  const integer = BigInt(Math.sign(x) * (high * 2 ** 32 + low)) >> BigInt(zeros);
  return { integer, power: Math.max(field, 1) - 1075 + zeros };
}

function trailingZeros(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** a / 2^power, rounded down. */
export function integerAt(a: Dyadic, power: number): bigint {
  return a.integer << BigInt(a.power - power);
}

export function add(a: Dyadic, b: Dyadic): Dyadic {
  if (a.integer === 0n) return b;
  if (b.integer === 0n) return a;
  const power = Math.min(a.power, b.power);
  return { integer: integerAt(a, power) + integerAt(b, power), power };
}

export function negate({ integer, power }: Dyadic): Dyadic {
  return { integer: -integer, power };
}

export function subtract(a: Dyadic, b: Dyadic): Dyadic {
  return add(a, negate(b));
}

export function multiply(a: Dyadic, b: Dyadic): Dyadic {
  return { integer: a.integer * b.integer, power: a.power + b.power };
}

export function absolute(a: Dyadic): Dyadic {
  return a.integer < 0n ? negate(a) : a;
}

export function signOf({ integer }: Dyadic): number {
  return integer > 0n ? 1 : integer < 0n ? -1 : 0;
}

export function times({ integer, power }: Dyadic, factor: bigint): Dyadic {
  return { integer: integer * factor, power };
}

/** The sign of a / denominator − b, for a positive denominator. b may be infinite. */
export function compare(a: Dyadic, denominator: bigint, b: number): number {
  return Number.isFinite(b) ? signOf(subtract(a, times(dyadic(b), denominator))) : -Math.sign(b);
}

/** The same numbers as integers times one power of two. */
export function aligned(numbers: readonly Dyadic[]): { values: bigint[]; power: number } {
  const least = numbers.reduce((power, a) => (a.integer === 0n ? power : Math.min(power, a.power)), Infinity);
  const power = least < Infinity ? least : 0;
  return { values: numbers.map((a) => integerAt(a, power)), power };
}

/** X3 in docs/proofs/: a / denominator, with an error below 2⁻⁵² of it plus 2⁻¹⁰⁷³. Not finite on overflow. */
export function quotientOf(a: Dyadic, denominator: bigint): number {
  if (a.integer === 0n) return 0;
  const shift = 72 + bitsOf(denominator) - bitsOf(a.integer);
  const leading = Number((a.integer << BigInt(shift)) / denominator);
  // In two factors, since the whole power of two may be beyond the range of doubles.
  const half = (a.power - shift) >> 1;
  return leading * powerOfTwo(half) * powerOfTwo(a.power - shift - half);
}

/** What `quotientOf` misses, rounded in the same way. NaN on overflow. */
export function remainderOf(a: Dyadic, denominator: bigint): number {
  const quotient = quotientOf(a, denominator);
  return Number.isFinite(quotient) ? quotientOf(subtract(a, times(dyadic(quotient), denominator)), denominator) : NaN;
}

/** Exact, which the operator ** is not bound to be. */
export function powerOfTwo(exponent: number): number {
  return exponent < 0 ? 1 / powerOfTwo(-exponent) : Number(1n << BigInt(exponent));
}

/** At least the number of bits of an integer, and at most three more. */
export function bitsOf(integer: bigint): number {
  return 4 * (integer < 0n ? -integer : integer).toString(16).length;
}

/** Each of the numbers is below 2 to this power in size. It is −Infinity if all are 0. */
export function topOf(numbers: readonly Dyadic[]): number {
  return numbers.reduce((top, a) => (a.integer === 0n ? top : Math.max(top, bitsOf(a.integer) + a.power)), -Infinity);
}
