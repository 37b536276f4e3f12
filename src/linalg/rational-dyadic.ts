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
