// Plain vector arithmetic.
import { Bytes, Doubles, Integers } from '../../arrays';
import { LANES, mul, read, splat, write } from '../../lanes';
import { Changed, Optional, Precise, Written } from '../../operands';
import { addMultiple } from '../../products';
import { addAt } from '../../rounding';
import { largest } from '../../vectors';

export function addScaled(first: i32, end: i32, out: Changed<Doubles>, b: Doubles, scale: f64): void {
  addMultiple(out.from(first), b.from(first), scale, end - first);
}

/** out = a ∘ b */
export function times(first: i32, end: i32, out: Written<Doubles>, a: Doubles, b: Doubles): void {
  for (let i = first; i < end; i++) out[i] = a[i] * b[i];
}

export function over(first: i32, end: i32, out: Written<Doubles>, a: Doubles, b: Doubles): void {
  for (let i = first; i < end; i++) out[i] = a[i] / b[i];
}

export function multiplyBy(first: i32, end: i32, a: Changed<Doubles>, factor: f64): void {
  let i = first;
  for (const b = splat(factor); i + LANES <= end; i += LANES) write(a.at(i), mul(read(a.at(i)), b));
  for (; i < end; i++) a[i] *= factor;
}

export function sizesOf(first: i32, end: i32, out: Written<Doubles>, a: Doubles): void {
  for (let i = first; i < end; i++) out[i] = abs(a[i]);
}

/** out = √|a| */
export function squareRoots(first: i32, end: i32, out: Written<Doubles>, a: Doubles): void {
  for (let i = first; i < end; i++) out[i] = sqrt(abs(a[i]));
}

/** out = 1 / √|a| */
export function inverseRoots(first: i32, end: i32, out: Written<Doubles>, a: Doubles): void {
  for (let i = first; i < end; i++) out[i] = 1 / sqrt(abs(a[i]));
}

export function leastOf(first: i32, end: i32, a: Doubles, least: f64): f64 {
  for (let i = first; i < end; i++) least = min(least, a[i]);
  return least;
}

export function greatestOf(first: i32, end: i32, a: Doubles, most: f64): f64 {
  for (let i = first; i < end; i++) most = max(most, a[i]);
  return most;
}

/** Of an entry that is not 0. */
export function leastSize(first: i32, end: i32, a: Doubles, least: f64): f64 {
  for (let i = first; i < end; i++) {
    const size = abs(a[i]);
    if (size < least && size > 0) least = size;
  }
  return least;
}

export function countPositive(first: i32, end: i32, a: Doubles, count: i32): i32 {
  for (let i = first; i < end; i++) count += i32(a[i] > 0);
  return count;
}

export function countDifferences(first: i32, end: i32, a: Doubles, b: Optional<Doubles>, count: i32): i32 {
  for (let i = first; i < end; i++) count += i32(a[i] != b[i]);
  return count;
}

/** The entries that Veltkamp's split by this constant changes. */
export function countLonger(first: i32, end: i32, a: Doubles, splitter: f64, count: i32): i32 {
  for (let i = first; i < end; i++) {
    const cut = splitter * a[i];
    count += i32(cut - (cut - a[i]) != a[i]);
  }
  return count;
}

export function countOtherBytes(first: i32, end: i32, a: Bytes, b: Optional<Bytes>, count: i32): i32 {
  for (let i = first; i < end; i++) count += i32(a[i] != b[i]);
  return count;
}

export function countOtherIntegers(first: i32, end: i32, a: Integers, b: Integers, count: i32): i32 {
  for (let i = first; i < end; i++) count += i32(a[i] != b[i]);
  return count;
}

/** x += scale · step, to about 32 digits. */
export function addStep(first: i32, end: i32, x: Changed<Precise>, step: Doubles, scale: f64): void {
  for (let i = first; i < end; i++) addAt(x, i, scale * step[i]);
}

/** For conjugate gradients: p = z + βp */
export function turn(first: i32, end: i32, p: Changed<Doubles>, z: Doubles, beta: f64): void {
  for (let i = first; i < end; i++) p[i] = z[i] + beta * p[i];
}

/** For conjugate gradients: d += αp, and r −= αKp */
export function advance(
  first: i32,
  end: i32,
  d: Changed<Doubles>,
  r: Changed<Doubles>,
  p: Doubles,
  Kp: Doubles,
  alpha: f64,
): void {
  for (let i = first; i < end; i++) {
    d[i] += alpha * p[i];
    r[i] -= alpha * Kp[i];
  }
}

/** out = 1 / a, or 1 where a is 0. */
export function inversesOf(first: i32, end: i32, out: Written<Doubles>, a: Doubles): void {
  for (let i = first; i < end; i++) out[i] = a[i] == 0 ? 1 : 1 / a[i];
}

/** out += a, at the places where `weight` is not 0. */
export function addWhere(first: i32, end: i32, out: Changed<Doubles>, a: Doubles, weight: Doubles): void {
  for (let i = first; i < end; i++) if (weight[i] != 0) out[i] += a[i];
}

export function clamp(first: i32, end: i32, a: Changed<Doubles>, lower: Optional<Doubles>, upper: Doubles): void {
  for (let i = first; i < end; i++) a[i] = min(max(a[i], lower[i]), upper[i]);
}

/** The largest size of an entry. */
export function largestOf(first: i32, end: i32, a: Doubles, most: f64): f64 {
  return max(most, largest(a.from(first), end - first));
}
