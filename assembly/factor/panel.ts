// L D L' of one large panel, and the update that it makes.
//
// A panel arrives column by column, each from its diagonal down. It is worked on in bands of four rows, stored a
// column at a time, so that a product of two bands reads both in one sweep and keeps its 4 × 4 result in registers.
import { div, mul, read, readOne, splat, STEP, sub, write } from '../lanes';
import { isReplaced, replacementFor } from './pivot-rule';

/** The bytes of one column of a band. */
const QUAD: usize = 32;

let width: usize = 0;
let height: usize = 0;
let bands: usize = 0;
let bandBytes: usize = 0;
/** L in bands, and the same entries as they were before the division by their pivot: W ≈ L D. */
let L: usize = 0;
let W: usize = 0;

/**
 * Factors a panel in place, leaving D on its diagonal, and gives the number of pivots replaced. Its first column is
 * `column` of the matrix. `space` has room for two panels with dimensions rounded up to fours.
 */
export function eliminate(panel: usize, columns: usize, rows: usize, column: i32, space: usize): i32 {
  width = columns;
  height = rows;
  bands = (height + 3) >> 2;
  bandBytes = ((width + 3) & ~3) * QUAD;
  L = space;
  W = space + bands * bandBytes;
  memory.fill(L, 0, bands * bandBytes);
  copyPanel(panel, true);
  let replaced = 0;
  for (let j: usize = 0; j < width; j++) {
    const first = j >> 2;
    if (j > 0 && (j & 3) == 0) {
      for (let band = first; band < bands; band++) {
        const a = L + band * bandBytes;
        multiplyBands(a + j * QUAD, QUAD, a, W + first * bandBytes, j, true);
      }
    }
    const diagonal = L + first * bandBytes + j * QUAD + (j & 3) * 8;
    let pivot = load<f64>(diagonal);
    if (isReplaced(column + i32(j), pivot)) {
      pivot = replacementFor(column + i32(j));
      replaced++;
    }
    eliminateColumn(j, pivot);
    store<f64>(diagonal, pivot);
  }
  copyPanel(panel, false);
  return replaced;
}

/**
 * Columns `first` to `last` (exclusive) of −L W' for the panel just eliminated, from row `first` down. `first` is a
 * multiple of four, and the columns of `out` are as long as the panel's height rounded up to one.
 */
export function update(out: usize, first: usize, last: usize): void {
  const stride = bands * QUAD;
  for (let band = first >> 2; band < bands; band++) {
    for (let j = first; j < last && j <= 4 * band; j += 4) {
      const tile = out + (j - first) * stride + band * QUAD;
      multiplyBands(tile, stride, L + band * bandBytes, W + (j >> 2) * bandBytes, width, false);
    }
  }
}

function copyPanel(panel: usize, isInward: bool): void {
  const rows = height;
  const stride = bandBytes;
  for (let j: usize = 0; j < width; j++) {
    const column = L + j * QUAD;
    for (let i = j; i < rows;) {
      const banded = column + (i >> 2) * stride + (i & 3) * 8;
      const from = isInward ? panel : banded;
      const to = isInward ? banded : panel;
      if ((i & 3) == 0 && i + 4 <= rows) {
        for (let part: usize = 0; part < QUAD; part += 2 * STEP) {
          write(to + part, read(from + part));
          write(to + part + STEP, read(from + part + STEP));
        }
        i += 4;
        panel += QUAD;
      } else {
        store<f64>(to, load<f64>(from));
        i++;
        panel += 8;
      }
    }
  }
}

/** Divides column j by its pivot, and updates the later columns in its group of four. */
function eliminateColumn(j: usize, pivot: f64): void {
  const stride = bandBytes;
  const toW = W - L;
  const top = L + (j >> 2) * stride + j * QUAD;
  const multipliers = top + toW + (j & 3) * 8;
  const later: usize = 3 - (j & 3);
  const d = splat(pivot);
  for (let at = top; at < top + QUAD; at += STEP) write(at + toW, read(at));
  for (let part: usize = 0; part < QUAD; part += 2 * STEP)
    for (let at = top + part, end = W; at < end; at += stride) {
      const w0 = read(at);
      const w1 = read(at + STEP);
      const l0 = div(w0, d);
      const l1 = div(w1, d);
      write(at + toW, w0);
      write(at + toW + STEP, w1);
      write(at, l0);
      write(at + STEP, l1);
      for (let t: usize = 1; t <= later; t++) {
        const w = readOne(multipliers + 8 * t);
        const to = at + t * QUAD;
        write(to, sub(read(to), mul(l0, w)));
        write(to + STEP, sub(read(to + STEP), mul(l1, w)));
      }
    }
}

/** The 4 × 4 tile at `out` becomes −a b' over `depth` ≥ 1 columns, plus what it held if `isKept`. */
function multiplyBands(out: usize, stride: usize, a: usize, b: usize, depth: usize, isKept: bool): void {
  for (let part: usize = 0; part < QUAD; part += 2 * STEP) multiplyRows(out + part, stride, a + part, b, depth, isKept);
}

/** The same for as many of its rows as two sets of lanes hold. */
function multiplyRows(out: usize, stride: usize, a: usize, b: usize, depth: usize, isKept: bool): void {
  const out1 = out + stride;
  const out2 = out1 + stride;
  const out3 = out2 + stride;
  const zero = splat(0);
  let top0 = isKept ? read(out) : zero;
  let top1 = isKept ? read(out1) : zero;
  let top2 = isKept ? read(out2) : zero;
  let top3 = isKept ? read(out3) : zero;
  let bottom0 = isKept ? read(out + STEP) : zero;
  let bottom1 = isKept ? read(out1 + STEP) : zero;
  let bottom2 = isKept ? read(out2 + STEP) : zero;
  let bottom3 = isKept ? read(out3 + STEP) : zero;
  const end = a + depth * QUAD;
  do {
    const top = read(a);
    const bottom = read(a + STEP);
    let w = readOne(b);
    top0 = sub(top0, mul(top, w));
    bottom0 = sub(bottom0, mul(bottom, w));
    w = readOne(b + 8);
    top1 = sub(top1, mul(top, w));
    bottom1 = sub(bottom1, mul(bottom, w));
    w = readOne(b + 16);
    top2 = sub(top2, mul(top, w));
    bottom2 = sub(bottom2, mul(bottom, w));
    w = readOne(b + 24);
    top3 = sub(top3, mul(top, w));
    bottom3 = sub(bottom3, mul(bottom, w));
    a += QUAD;
    b += QUAD;
  } while (a < end);
  write(out, top0);
  write(out + STEP, bottom0);
  write(out1, top1);
  write(out1 + STEP, bottom1);
  write(out2, top2);
  write(out2 + STEP, bottom2);
  write(out3, top3);
  write(out3 + STEP, bottom3);
}
