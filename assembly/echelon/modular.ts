// Arithmetic modulo a prime below 2²¹, in doubles.
import { Doubles, NO_DOUBLES } from '../arrays';

let prime: f64 = 0;
let inverse: f64 = 0;
/** The residue of the last place of a double, by the field of its exponent. 0 where it has not been needed. */
let lastPlaces = NO_DOUBLES;

export const EXPONENTS = 2048;

export function usePrime(modulus: f64, table: Doubles): void {
  prime = modulus;
  inverse = 1 / modulus;
  lastPlaces = table;
}

/** A residue near 0, and 0 itself for a multiple of the prime. Exact for integers below 2⁵². */
export function reduce(a: f64): f64 {
  return a - floor(a * inverse + 0.5) * prime;
}

function raise(a: f64, exponent: i32): f64 {
  let result: f64 = 1;
  for (let power = exponent, square = a; power > 0; power >>= 1, square = reduce(square * square)) {
    if (power & 1) result = reduce(result * square);
  }
  return result;
}

export function inverseOf(a: f64): f64 {
  return abs(a) == 1 ? a : raise(a, i32(prime) - 2);
}

/** Of the finite double at this address, whose denominator is a power of two. */
export function residueAt(at: usize): f64 {
  const value = load<f64>(at);
  if (floor(value) == value && abs(value) < 4503599627370496) return reduce(value);
  const top = load<u32>(at, 4);
  const field = i32(top >>> 20) & 0x7ff;
  const high = (top & 0xfffff) | (field > 0 ? 0x100000 : 0);
  const integer = reduce(f64(high) * reduce(4294967296) + f64(load<u32>(at)));
  const power = max(field, 1) - 1075;
  if (lastPlaces[field] == 0) lastPlaces[field] = power < 0 ? raise((prime + 1) / 2, -power) : raise(2, power);
  return reduce((value < 0 ? -integer : integer) * lastPlaces[field]);
}
