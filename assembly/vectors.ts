// Sums over vectors. Their terms are added in an order of their own, which R2 in docs/proofs/ allows.
import { Doubles } from './arrays';
import { add, firstLane, greater, LANES, lastLane, mul, read, sizes, splat, sub, total } from './lanes';

export function dot(a: Doubles, b: Doubles, count: i32): f64 {
  let sum = splat(0);
  let other = sum;
  let i = 0;
  for (; i + 2 * LANES <= count; i += 2 * LANES) {
    sum = add(sum, mul(read(a.at(i)), read(b.at(i))));
    other = add(other, mul(read(a.at(i + LANES)), read(b.at(i + LANES))));
  }
  let all = total(add(sum, other));
  for (; i < count; i++) all += a[i] * b[i];
  return all;
}

/** Σ |ab| */
export function dotOfSizes(a: Doubles, b: Doubles, count: i32): f64 {
  let sum = splat(0);
  let other = sum;
  let i = 0;
  for (; i + 2 * LANES <= count; i += 2 * LANES) {
    sum = add(sum, sizes(mul(read(a.at(i)), read(b.at(i)))));
    other = add(other, sizes(mul(read(a.at(i + LANES)), read(b.at(i + LANES)))));
  }
  let all = total(add(sum, other));
  for (; i < count; i++) all += abs(a[i] * b[i]);
  return all;
}

export function squaredDistance(a: Doubles, b: Doubles, count: i32): f64 {
  let sum = splat(0);
  let other = sum;
  let i = 0;
  for (; i + 2 * LANES <= count; i += 2 * LANES) {
    const first = sub(read(a.at(i)), read(b.at(i)));
    const second = sub(read(a.at(i + LANES)), read(b.at(i + LANES)));
    sum = add(sum, mul(first, first));
    other = add(other, mul(second, second));
  }
  let all = total(add(sum, other));
  for (; i < count; i++) all += (a[i] - b[i]) * (a[i] - b[i]);
  return all;
}

export function sumOfSizes(a: Doubles, count: i32): f64 {
  let sum = splat(0);
  let other = sum;
  let i = 0;
  for (; i + 2 * LANES <= count; i += 2 * LANES) {
    sum = add(sum, sizes(read(a.at(i))));
    other = add(other, sizes(read(a.at(i + LANES))));
  }
  let all = total(add(sum, other));
  for (; i < count; i++) all += abs(a[i]);
  return all;
}

/** The largest size of an entry. NaN if one is NaN, which `greater` would pass over but a sum of sizes keeps. */
export function largest(a: Doubles, count: i32): f64 {
  let most = splat(0);
  let sum = most;
  let i = 0;
  for (; i + 2 * LANES <= count; i += 2 * LANES) {
    const first = sizes(read(a.at(i)));
    const second = sizes(read(a.at(i + LANES)));
    most = greater(most, greater(first, second));
    sum = add(sum, add(first, second));
  }
  let all = max(firstLane(most), lastLane(most));
  for (; i < count; i++) all = max(all, abs(a[i]));
  return isNaN(total(sum)) ? NaN : all;
}
