// R4 in docs/proofs/, and the steps of L4 in docs/proofs/, in each lane.
import { add, div, Lanes, mul, readApart, splat, sub, writeApart } from './lanes';

export function sumError(a: Lanes, b: Lanes, sum: Lanes): Lanes {
  const part = sub(sum, a);
  return add(sub(a, sub(sum, part)), sub(b, part));
}

function upperHalf(a: Lanes): Lanes {
  const cut = mul(splat(134217729), a);
  return sub(cut, sub(cut, a));
}

export function productError(a: Lanes, b: Lanes, product: Lanes): Lanes {
  const aHigh = upperHalf(a);
  const aLow = sub(a, aHigh);
  const bHigh = upperHalf(b);
  const bLow = sub(b, bHigh);
  return add(add(add(sub(mul(aHigh, bHigh), product), mul(aHigh, bLow)), mul(aLow, bHigh)), mul(aLow, bLow));
}

/** What (a + aLow)(b + bLow) has beyond `product`, which is ab as computed. */
export function productLow(a: Lanes, aLow: Lanes, b: Lanes, bLow: Lanes, product: Lanes): Lanes {
  return add(productError(a, b, product), add(mul(a, bLow), mul(aLow, b)));
}

// A number in memory has its low part `toLow` bytes after its high part. Each lane works on one of two places.

export function writeSum(first: usize, second: usize, toLow: usize, sum: Lanes, rest: Lanes): void {
  const high = add(sum, rest);
  writeApart(first, second, high);
  writeApart(first + toLow, second + toLow, sumError(sum, rest, high));
}

/** The number there −= (a + aLow)(b + bLow) */
export function subtractProduct(
  first: usize,
  second: usize,
  toLow: usize,
  a: Lanes,
  aLow: Lanes,
  b: Lanes,
  bLow: Lanes,
): void {
  const product = mul(a, b);
  const old = readApart(first, second);
  const sum = sub(old, product);
  const low = sub(readApart(first + toLow, second + toLow), productLow(a, aLow, b, bLow, product));
  writeSum(first, second, toLow, sum, add(sumError(old, sub(splat(0), product), sum), low));
}

/** The number there /= d + dLow */
export function divide(first: usize, second: usize, toLow: usize, d: Lanes, dLow: Lanes): void {
  const high = readApart(first, second);
  const quotient = div(high, d);
  const product = mul(quotient, d);
  const left = add(
    sub(sub(high, product), productError(quotient, d, product)),
    readApart(first + toLow, second + toLow),
  );
  writeSum(first, second, toLow, quotient, div(sub(left, mul(quotient, dLow)), d));
}
