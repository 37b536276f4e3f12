// Products with a matrix that is held by columns. src/linalg/machine/products.ts puts the matrix and the vectors in
// place. R2, R5 and R6 in docs/proofs/ bound the errors.
import { Doubles, Integers, NO_DOUBLES, NO_INTEGERS } from './arrays';
import { productError, sumError } from './double-double';
import {
  add,
  firstLane,
  LANES,
  lastLane,
  mul,
  read,
  readApart,
  readOne,
  sizes,
  splat,
  write,
  writeApart,
} from './lanes';
import { addTo, gamma, TINY } from './rounding';
import { dot, dotOfSizes } from './vectors';

/** Without `colPtr` the matrix is full. */
let colPtr = NO_INTEGERS;
let rowIdx = NO_INTEGERS;
let values = NO_DOUBLES;
/** The length of a column that has each row once and in order, or −1 if entries may repeat. */
let wholeColumn = 0;
/** The columns to take: the first `count` of the list or, without one, of the matrix. */
let listed = NO_INTEGERS;
let count = 0;

export function locateMatrix(
  at: Integers,
  rows: Integers,
  entries: Doubles,
  whole: i32,
  list: Integers,
  taken: i32,
): void {
  colPtr = at;
  rowIdx = rows;
  values = entries;
  wholeColumn = whole;
  listed = list;
  count = taken;
}

function columnAt(t: i32): i32 {
  return listed == NO_INTEGERS ? t : listed[t];
}

function startOf(j: i32): i32 {
  return colPtr == NO_INTEGERS ? j * wholeColumn : colPtr[j];
}

// Each function takes x and `out`. Where either is several vectors, they stand `apart` doubles from each other.

/** out += scale · M'x */
export function addTransposedProduct(x: Doubles, _xApart: i32, out: Doubles, _apart: i32, scale: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    const start = startOf(j);
    const end = startOf(j + 1);
    let sum: f64 = 0;
    if (end - start == wholeColumn) sum = dot(entries.from(start), x, end - start);
    else for (let p = start; p < end; p++) sum += entries[p] * x[rows[p]];
    out[j] += scale * sum;
  }
  return 0;
}

/** out += |M|'|x| */
export function addTransposedSizes(x: Doubles, _xApart: i32, out: Doubles, _apart: i32, _scale: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    const start = startOf(j);
    const end = startOf(j + 1);
    let sum: f64 = 0;
    if (end - start == wholeColumn) sum = dotOfSizes(entries.from(start), x, end - start);
    else for (let p = start; p < end; p++) sum += abs(entries[p] * x[rows[p]]);
    out[j] += sum;
  }
  return 0;
}

/** R6: sums += sign · M'x in doubles, for their low parts and errors. */
export function addRounded(x: Doubles, _xApart: i32, low: Doubles, apart: i32, sign: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    const start = startOf(j);
    const end = startOf(j + 1);
    if (end == start) continue;
    let sum: f64 = 0;
    let size: f64 = 0;
    if (end - start == wholeColumn) {
      sum = dot(entries.from(start), x, end - start);
      size = dotOfSizes(entries.from(start), x, end - start);
    } else {
      for (let p = start; p < end; p++) {
        const term = entries[p] * x[rows[p]];
        sum += term;
        size += abs(term);
      }
    }
    addTo(low, low.from(apart), j, sign * sum, gamma(end - start) * size + TINY);
  }
  return 0;
}

/** R5: sums += sign · M'x, for their high parts, low parts and errors. Two columns of one length take a lane each. */
export function addPrecise(x: Doubles, xApart: i32, sums: Doubles, apart: i32, sign: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  const xLow = x.from(xApart);
  const lows = sums.from(apart);
  const errors = lows.from(apart);
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    const start = startOf(j);
    const length = startOf(j + 1) - start;
    if (length == 0) continue;
    let k = LANES > 1 && t + 1 < last ? columnAt(t + 1) : j;
    if (startOf(k + 1) - startOf(k) != length) k = j;
    const other = startOf(k);
    const isWhole = length == wholeColumn;
    let high = mul(splat(sign), readApart(sums.at(j), sums.at(k)));
    let low = splat(0);
    let rounded = low; // the sizes of all results that were rounded
    for (let p = 0; p < length; p++) {
      const first = isWhole ? p : rows[start + p];
      const second = isWhole ? p : rows[other + p];
      const a = readApart(entries.at(start + p), entries.at(other + p));
      const b = readApart(x.at(first), x.at(second));
      const product = mul(a, b);
      const sum = add(high, product);
      const lost = add(sumError(high, product, sum), productError(a, b, product));
      const small = mul(a, readApart(xLow.at(first), xLow.at(second)));
      const both = add(sizes(lost), sizes(small));
      high = sum;
      low = add(low, add(lost, small));
      rounded = add(rounded, add(add(both, both), sizes(low)));
    }
    writeApart(sums.at(j), sums.at(k), mul(splat(sign), high));
    addTo(lows, errors, j, sign * firstLane(low), gamma(1) * firstLane(rounded) + TINY);
    if (k == j) continue;
    addTo(lows, errors, k, sign * lastLane(low), gamma(1) * lastLane(rounded) + TINY);
    t++;
  }
  return 0;
}

/** out += scale · Mx */
export function addProduct(x: Doubles, _xApart: i32, out: Doubles, _apart: i32, scale: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    const factor = scale * x[j];
    if (factor == 0) continue;
    const start = startOf(j);
    const end = startOf(j + 1);
    if (end - start == wholeColumn) addMultiple(out, entries.from(start), factor, end - start);
    else for (let p = start; p < end; p++) out[rows[p]] += entries[p] * factor;
  }
  return 0;
}

/** out += factor · a */
export function addMultiple(out: Doubles, a: Doubles, factor: f64, length: i32): void {
  let i = 0;
  for (const b = splat(factor); i + LANES <= length; i += LANES) {
    write(out.at(i), add(read(out.at(i)), mul(read(a.at(i)), b)));
  }
  for (; i < length; i++) out[i] += a[i] * factor;
}

/** out += |factor · a| */
export function addSizesOf(out: Doubles, a: Doubles, factor: f64, length: i32): void {
  let i = 0;
  for (const b = splat(factor); i + LANES <= length; i += LANES) {
    write(out.at(i), add(read(out.at(i)), sizes(mul(read(a.at(i)), b))));
  }
  for (; i < length; i++) out[i] += abs(a[i] * factor);
}

/** out += |M||x| */
export function addSizes(x: Doubles, _xApart: i32, out: Doubles, _apart: i32, _scale: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    const factor = x[j];
    if (factor == 0) continue;
    const start = startOf(j);
    const end = startOf(j + 1);
    if (end - start == wholeColumn) addSizesOf(out, entries.from(start), factor, end - start);
    else for (let p = start; p < end; p++) out[rows[p]] += abs(entries[p] * factor);
  }
  return 0;
}

/**
 * sum += Mx and size += |M||x|. The third vector counts the terms of each row, but for those of whole columns, whose
 * number it gives.
 */
export function scatterRounded(x: Doubles, _xApart: i32, sum: Doubles, apart: i32, _scale: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  const size = sum.from(apart);
  const terms = size.from(apart);
  let wholeColumns = 0;
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    const factor = x[j];
    if (factor == 0) continue;
    const start = startOf(j);
    const end = startOf(j + 1);
    if (end - start == wholeColumn) {
      addMultiple(sum, entries.from(start), factor, end - start);
      addSizesOf(size, entries.from(start), factor, end - start);
      wholeColumns++;
      continue;
    }
    for (let p = start; p < end; p++) {
      const i = rows[p];
      const term = entries[p] * factor;
      sum[i] += term;
      size[i] += abs(term);
      terms[i] += 1;
    }
  }
  return wholeColumns;
}

/** R5 for Mx, with `high`, `low` and `rounded` kept in vectors. Two entries in different rows take a lane each. */
export function scatterPrecise(x: Doubles, xApart: i32, highs: Doubles, apart: i32, _scale: f64): i32 {
  const rows = rowIdx;
  const entries = values;
  const lows = highs.from(apart);
  const rounded = lows.from(apart);
  for (let t = 0, last = count; t < last; t++) {
    const j = columnAt(t);
    if (x[j] == 0 && x[xApart + j] == 0) continue;
    const b = readOne(x.at(j));
    const bLow = readOne(x.at(xApart + j));
    const start = startOf(j);
    const end = startOf(j + 1);
    const isWhole = end - start == wholeColumn;
    for (let p = start; p < end;) {
      const q = min(p + LANES, end) - 1;
      const i = isWhole ? p - start : rows[p];
      const k = isWhole ? q - start : rows[q];
      const a = readApart(entries.at(p), entries.at(q));
      const high = readApart(highs.at(i), highs.at(k));
      const product = mul(a, b);
      const sum = add(high, product);
      const lost = add(sumError(high, product, sum), productError(a, b, product));
      const small = mul(a, bLow);
      const both = add(sizes(lost), sizes(small));
      const low = add(readApart(lows.at(i), lows.at(k)), add(lost, small));
      const before = readApart(rounded.at(i), rounded.at(k));
      writeApart(highs.at(i), highs.at(k), sum);
      writeApart(lows.at(i), lows.at(k), low);
      writeApart(rounded.at(i), rounded.at(k), add(before, add(add(both, both), sizes(low))));
      p += i == k ? 1 : 2;
    }
  }
  return 0;
}
