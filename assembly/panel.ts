// AssemblyScript: L D L' of one panel, and the update that it makes, two doubles at a time.
// src/linalg/dense/in-wasm.ts lays out the memory. Every pointer is a byte offset into it.
//
// A panel arrives column by column, each from its diagonal down. It is worked on in bands of four rows, stored a
// column at a time, so that a product of two bands reads both in one sweep and keeps its 4 × 4 result in registers.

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
 * Factors a panel in place, leaving D on its diagonal, and gives the number of pivots replaced. `rule` is 0, or holds
 * a threshold and a replacement for each column. `space` has room for two panels with dimensions rounded up to fours.
 */
export function eliminate(panel: usize, columns: usize, rows: usize, rule: usize, space: usize): i32 {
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
    if (rule != 0 && !(abs(pivot) >= load<f64>(rule + 16 * j))) {
      pivot = load<f64>(rule + 16 * j, 8);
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
        v128.store(to, v128.load(from));
        v128.store(to, v128.load(from, 16), 16);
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
  const d = f64x2.splat(pivot);
  for (let at = top, end = W; at < end; at += stride) {
    const w0 = v128.load(at);
    const w1 = v128.load(at, 16);
    const l0 = f64x2.div(w0, d);
    const l1 = f64x2.div(w1, d);
    v128.store(at + toW, w0);
    v128.store(at + toW, w1, 16);
    v128.store(at, l0);
    v128.store(at, l1, 16);
    for (let t: usize = 1; t <= later; t++) {
      const w = v128.load64_splat(multipliers + 8 * t);
      const to = at + t * QUAD;
      v128.store(to, f64x2.sub(v128.load(to), f64x2.mul(l0, w)));
      v128.store(to, f64x2.sub(v128.load(to, 16), f64x2.mul(l1, w)), 16);
    }
  }
}

/** The 4 × 4 tile at `out` becomes −a b' over `depth` ≥ 1 columns, plus what it held if `isKept`. */
function multiplyBands(out: usize, stride: usize, a: usize, b: usize, depth: usize, isKept: bool): void {
  const out1 = out + stride;
  const out2 = out1 + stride;
  const out3 = out2 + stride;
  const kept = i32x4.splat(isKept ? -1 : 0);
  let top0 = v128.and(v128.load(out), kept);
  let top1 = v128.and(v128.load(out1), kept);
  let top2 = v128.and(v128.load(out2), kept);
  let top3 = v128.and(v128.load(out3), kept);
  let bottom0 = v128.and(v128.load(out, 16), kept);
  let bottom1 = v128.and(v128.load(out1, 16), kept);
  let bottom2 = v128.and(v128.load(out2, 16), kept);
  let bottom3 = v128.and(v128.load(out3, 16), kept);
  const end = a + depth * QUAD;
  do {
    const top = v128.load(a);
    const bottom = v128.load(a, 16);
    let w = v128.load64_splat(b);
    top0 = f64x2.sub(top0, f64x2.mul(top, w));
    bottom0 = f64x2.sub(bottom0, f64x2.mul(bottom, w));
    w = v128.load64_splat(b, 8);
    top1 = f64x2.sub(top1, f64x2.mul(top, w));
    bottom1 = f64x2.sub(bottom1, f64x2.mul(bottom, w));
    w = v128.load64_splat(b, 16);
    top2 = f64x2.sub(top2, f64x2.mul(top, w));
    bottom2 = f64x2.sub(bottom2, f64x2.mul(bottom, w));
    w = v128.load64_splat(b, 24);
    top3 = f64x2.sub(top3, f64x2.mul(top, w));
    bottom3 = f64x2.sub(bottom3, f64x2.mul(bottom, w));
    a += QUAD;
    b += QUAD;
  } while (a < end);
  v128.store(out, top0);
  v128.store(out, bottom0, 16);
  v128.store(out1, top1);
  v128.store(out1, bottom1, 16);
  v128.store(out2, top2);
  v128.store(out2, bottom2, 16);
  v128.store(out3, top3);
  v128.store(out3, bottom3, 16);
}
