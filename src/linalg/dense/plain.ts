// The panels of a factor in plain JavaScript, for small factors and where WebAssembly cannot load. It follows
// assembly/factor.ts.

import type { Panels } from '../factor/panels.js';
import { type SupernodalLayout, supernodalLayout } from '../factor/supernodes.js';
import type { Symbolic } from '../symbolic.js';

export function plainPanels(symbolic: Symbolic): Panels {
  const { order } = symbolic;
  const layout = supernodalLayout(symbolic);
  const { panelEnd, length, valueStart, rowStart, rows, stops, stored, tallest } = layout;
  const L = new Float64Array(stored);
  /** For each row of the panel in hand, its place among the rows of the panel being updated. */
  const places = new Int32Array(tallest);
  return {
    L,
    stops,
    clear: () => L.fill(0),
    factor(first, last, rule) {
      let replaced = 0;
      for (; first < last; first = panelEnd[first]) {
        const width = panelEnd[first] - first;
        const height = length[first] + 1;
        const offset = rowStart[first] - 1;
        for (let j = 0, placed = 0; j < height; j++) {
          const column = rows[offset + j];
          const diagonal = valueStart[column] - 1;
          if (column >= placed) findPlaces(places, layout, offset, j, height);
          placed = panelEnd[column];
          subtractColumns(L, valueStart[first] - 1, height, Math.min(j, width), j, diagonal - places[j], places);
          if (j >= width) continue;
          if (rule && !(Math.abs(L[diagonal]) >= rule.threshold[order[column]])) {
            L[diagonal] = rule.replacement[order[column]];
            replaced++;
          }
          for (let i = 1; i < height - j; i++) L[diagonal + i] /= L[diagonal];
        }
      }
      return replaced;
    },
    solve(x) {
      for (let j = 0; j < x.length; j++) {
        const xj = x[j];
        for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end;) x[rows[q++]] -= L[p++] * xj;
      }
      for (let j = x.length - 1; j >= 0; j--) {
        let sum = x[j] / L[valueStart[j] - 1];
        for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end;) sum -= L[p++] * x[rows[q++]];
        x[j] = sum;
      }
    },
  };
}

/** Finds the rows of a panel, from its j-th on, among those of the column that the j-th names, which has them all. */
export function findPlaces(
  places: Int32Array,
  layout: SupernodalLayout,
  offset: number,
  j: number,
  height: number,
): void {
  const { rows, rowStart, length } = layout;
  let at = rowStart[rows[offset + j]] - 1;
  const last = at + length[rows[offset + j]];
  for (let i = j; i < height; i++, at++) {
    const row = rows[offset + i];
    // Rows ascend by at least one, which bounds the search. Mostly it is the next row.
    let high = Math.min(last, at + row - rows[at]);
    if (rows[high] === row) at = high;
    while (at < high) {
      const middle = (at + high) >> 1;
      if (rows[middle] < row) at = middle + 1;
      else high = middle;
    }
    places[i] = at;
  }
}

/** The update of column j by a panel's first `count` columns. */
function subtractColumns(
  L: Float64Array,
  start: number,
  height: number,
  count: number,
  j: number,
  target: number,
  places: Int32Array,
) {
  for (let k = 0, a = start; k < count; k++) {
    const w = L[a + j] * L[a + k];
    if (w !== 0) for (let i = j; i < height; i++) L[target + places[i]] -= L[a + i] * w;
    a += height - k - 1;
  }
}
