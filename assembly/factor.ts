// AssemblyScript: the supernodal factorisation, and the solves with it.
// src/linalg/dense/in-wasm.ts lays out the memory. Every pointer is a byte offset into it.

import { eliminate, update } from './panel';

/** The columns of an update that are computed at once. */
const STRIP: usize = 16;

let size: usize = 0;
/** The arrays of `SupernodalLayout`. */
let panelEnd: usize = 0;
let length: usize = 0;
let valueStart: usize = 0;
let rowStart: usize = 0;
let rows: usize = 0;
/** For each row of the panel in hand, the offset of its entry in a column of the panel being updated. */
let places: usize = 0;
let L: usize = 0;

/** The five arrays of the layout follow each other from `layout` on. */
export function locate(columns: usize, layout: usize, atPlaces: usize, atL: usize): void {
  size = columns;
  panelEnd = layout;
  length = panelEnd + 4 * size;
  valueStart = length + 4 * size;
  rowStart = valueStart + 4 * size;
  rows = rowStart + 4 * size;
  places = atPlaces;
  L = atL;
}

function integer(array: usize, i: usize): usize {
  return load<u32>(array + 4 * i);
}

/**
 * Factors the panels from column `first` up to `last`, and gives the number of pivots replaced. `rule` is as for
 * `eliminate`. `strip` has room for STRIP columns, and `space` is what `eliminate` asks for.
 */
export function factor(first: usize, last: usize, rule: usize, strip: usize, space: usize): i32 {
  const place = places;
  let replaced = 0;
  for (let width: usize = 0; first < last; first += width) {
    width = integer(panelEnd, first) - first;
    const height = integer(length, first) + 1;
    const panel = L + 8 * integer(valueStart, first) - 8;
    const own = rows + 4 * integer(rowStart, first) - 4;
    // Whether the arithmetic outweighs copying the panel into bands and back.
    const isBanded = width >= 4 && width * height * height >= 3000;
    if (isBanded) replaced += eliminate(panel, width, height, rule ? rule + 16 * first : 0, space);
    let stripEnd: usize = 0;
    for (let j = isBanded ? width : 0, placed: usize = 0; j < height; j++) {
      const column = integer(own, j);
      let target = L + 8 * integer(valueStart, column) - 8;
      const diagonal = target;
      if (j > 0) {
        if (column >= placed) {
          placed = integer(panelEnd, column);
          findPlaces(own, j, height, column);
        }
        target -= integer(place, j);
        if (isBanded) {
          if (j >= stripEnd) {
            stripEnd = (j & ~3) + STRIP;
            update(strip, stripEnd - STRIP, stripEnd);
          }
          const from = strip + 8 * (j + STRIP - stripEnd) * ((height + 3) & ~3);
          for (let i = j; i < height; i++) {
            const to = target + integer(place, i);
            store<f64>(to, load<f64>(to) + load<f64>(from + 8 * i));
          }
        } else inline.always(subtractColumns(panel, height, min(j, width), j, target, strip));
      }
      if (j >= width) continue;
      let pivot = load<f64>(diagonal);
      if (rule != 0 && !(abs(pivot) >= load<f64>(rule + 16 * column))) {
        store<f64>(diagonal, (pivot = load<f64>(rule + 16 * column, 8)));
        replaced++;
      }
      for (let at = diagonal + 8, end = diagonal + 8 * (height - j); at < end; at += 8) {
        store<f64>(at, load<f64>(at) / pivot);
      }
    }
  }
  return replaced;
}

/** Finds the rows of the list `own`, from its j-th on, among those of `column`, which has them all. */
function findPlaces(own: usize, j: usize, height: usize, column: usize): void {
  const all = rows;
  const place = places;
  let at = integer(rowStart, column) - 1;
  const last = at + integer(length, column);
  for (let i = j; i < height; i++, at++) {
    const row = integer(own, i);
    // Rows ascend by at least one, which bounds the search.
    let high = min(last, at + row - integer(all, at));
    if (integer(all, high) == row) at = high;
    else {
      while (at + 8 < high && integer(all, at + 8) <= row) at += 8;
      while (integer(all, at) < row) at++;
    }
    store<u32>(place + 4 * i, u32(8 * at));
  }
}

/** The update of one column by the panel's first `count` columns, from row j down. */
function subtractColumns(panel: usize, height: usize, count: usize, j: usize, target: usize, weights: usize): void {
  const place = places;
  if (count == 1) {
    const w = load<f64>(panel + 8 * j) * load<f64>(panel);
    for (let i = j; i < height; i++) {
      const to = target + integer(place, i);
      store<f64>(to, load<f64>(to) - load<f64>(panel + 8 * i) * w);
    }
    return;
  }
  for (let k: usize = 0, a = panel; k < count; k++, a += 8 * (height - k)) {
    store<f64>(weights + 8 * k, load<f64>(a + 8 * j) * load<f64>(a + 8 * k));
  }
  for (let i = j; i < height; i += 2) {
    let sum = f64x2.splat(0);
    for (let k: usize = 0, a = panel + 8 * i; k < count; k++, a += 8 * (height - k)) {
      sum = f64x2.add(sum, f64x2.mul(v128.load(a), v128.load64_splat(weights + 8 * k)));
    }
    let to = target + integer(place, i);
    store<f64>(to, load<f64>(to) - f64x2.extract_lane(sum, 0));
    if (i + 1 == height) break;
    to = target + integer(place, i + 1);
    store<f64>(to, load<f64>(to) - f64x2.extract_lane(sum, 1));
  }
}

/** x ← (L D L')⁻¹ x. */
export function solve(x: usize): void {
  forward(x);
  back(x);
}

/** x ← L⁻¹ x, four columns at a time where a panel has them. */
function forward(x: usize): void {
  for (let j: usize = 0; j < size; j++) {
    let a = L + 8 * integer(valueStart, j);
    let row = rows + 4 * integer(rowStart, j);
    const count = integer(length, j);
    const end = row + 4 * count;
    const own = x + 8 * j;
    const xa = load<f64>(own);
    if (j + 4 <= integer(panelEnd, j)) {
      // Each of these is level with a: at the row under the diagonal of column j.
      let b = a + 8 * count;
      let c = b + 8 * count - 8;
      let d = c + 8 * count - 16;
      const xb = load<f64>(own, 8) - load<f64>(a) * xa;
      const xc = load<f64>(own, 16) - load<f64>(a, 8) * xa - load<f64>(b, 8) * xb;
      const xd = load<f64>(own, 24) - load<f64>(a, 16) * xa - load<f64>(b, 16) * xb - load<f64>(c, 16) * xc;
      store<f64>(own, xb, 8);
      store<f64>(own, xc, 16);
      store<f64>(own, xd, 24);
      for (row += 12; row < end; row += 4, a += 8, b += 8, c += 8, d += 8) {
        const to = x + 8 * load<u32>(row);
        const sum = load<f64>(a, 24) * xa + load<f64>(b, 24) * xb + (load<f64>(c, 24) * xc + load<f64>(d, 24) * xd);
        store<f64>(to, load<f64>(to) - sum);
      }
      j += 3;
    } else {
      for (; row < end; row += 4, a += 8) {
        const to = x + 8 * load<u32>(row);
        store<f64>(to, load<f64>(to) - load<f64>(a) * xa);
      }
    }
  }
}

/** x ← (D L')⁻¹ x. */
function back(x: usize): void {
  for (let j = size; j > 0;) {
    const isFour = j >= 4 && integer(panelEnd, j - 4) >= j;
    j -= isFour ? 4 : 1;
    const a = L + 8 * integer(valueStart, j);
    const row = rows + 4 * integer(rowStart, j);
    const count = integer(length, j);
    const own = x + 8 * j;
    let xa = load<f64>(own) / load<f64>(a - 8);
    if (isFour) {
      const b = a + 8 * count;
      const c = b + 8 * count - 8;
      const d = c + 8 * count - 16;
      let xb = load<f64>(own, 8) / load<f64>(b);
      let xc = load<f64>(own, 16) / load<f64>(c, 8);
      let xd = load<f64>(own, 24) / load<f64>(d, 16);
      for (let i = count - 1; i >= 3; i--) {
        const known = load<f64>(x + 8 * integer(row, i));
        xa -= load<f64>(a + 8 * i) * known;
        xb -= load<f64>(b + 8 * i) * known;
        xc -= load<f64>(c + 8 * i) * known;
        xd -= load<f64>(d + 8 * i) * known;
      }
      xc -= load<f64>(c, 16) * xd;
      xb = xb - load<f64>(b, 16) * xd - load<f64>(b, 8) * xc;
      xa = xa - load<f64>(a, 16) * xd - load<f64>(a, 8) * xc - load<f64>(a) * xb;
      store<f64>(own, xb, 8);
      store<f64>(own, xc, 16);
      store<f64>(own, xd, 24);
    } else {
      // From the bottom, since the top row has only just been solved for.
      for (let i = count; i > 0;) {
        i--;
        xa -= load<f64>(a + 8 * i) * load<f64>(x + 8 * integer(row, i));
      }
    }
    store<f64>(own, xa);
  }
}
