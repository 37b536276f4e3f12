// R1 to R4 and R6 in docs/proofs/, for one number. Each is as its namesake in src/linalg/.
import { Doubles } from './arrays';
import { Precise, Sums } from './operands';

export const UNIT: f64 = f64.EPSILON / 2;
/** 2⁻⁹⁶⁰ */
export const TINY: f64 = 1.0261342003245941e-289;

export function up(x: f64): f64 {
  return x + (abs(x) * (2 * UNIT) + TINY);
}

export function down(x: f64): f64 {
  return x - (abs(x) * (2 * UNIT) + TINY);
}

export function gamma(k: i32): f64 {
  return f64(k) * UNIT * (1 + 1.0 / 1048576);
}

export function sumUp(sum: f64, k: i32): f64 {
  return up(sum + gamma(k) * sum);
}

export function sumDown(sum: f64, k: i32): f64 {
  return down(sum - gamma(k) * sum);
}

/** a + b − sum, exactly, for sum = a + b as computed. */
export function lostInSum(a: f64, b: f64, sum: f64): f64 {
  const part = sum - a;
  return a - (sum - part) + (b - part);
}

export function setAt(x: Precise, i: i32, value: f64): void {
  x.high[i] = value;
  x.low[i] = 0;
}

export function addAt(x: Precise, i: i32, step: f64): void {
  const old = x.high[i];
  const sum = old + step;
  const rest = lostInSum(old, step, sum) + x.low[i];
  const high = sum + rest;
  x.high[i] = high;
  x.low[i] = lostInSum(sum, rest, high);
}

export function difference(sums: Sums, i: i32, value: f64): f64 {
  return sums.high[i] - value + sums.low[i];
}

export function differenceError(sums: Sums, i: i32, value: f64): f64 {
  const terms = abs(sums.high[i] - value) + abs(sums.low[i]);
  const error = sums.error[i];
  return terms == 0 && error == 0 ? 0 : error * (1 + gamma(8)) + gamma(2) * terms + TINY;
}

/** The low part and the error of sum i take a value that is itself within `ofValue` of the number meant. */
export function addTo(low: Doubles, error: Doubles, i: i32, value: f64, ofValue: f64): void {
  if (value == 0 && ofValue == 0) return;
  const sum = low[i] + value;
  low[i] = sum;
  error[i] = (error[i] + ofValue + gamma(1) * abs(sum) + TINY) * (1 + gamma(8));
}
