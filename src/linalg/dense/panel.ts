// Dense work on one panel in plain JavaScript: for panels too small to repay the kernel, and where it cannot load.

import type { PivotRule } from '../factor/storage.js';

/** Neighbouring columns of L that share their rows. Each is stored from its diagonal down, straight after the last. */
export interface Panel {
  /** The first column, in the order of elimination. */
  readonly first: number;
  readonly width: number;
  /** The rows of the first column, with its diagonal. */
  readonly height: number;
  /** Where the panel starts in L. Its diagonal holds D. */
  readonly start: number;
}

/** A way to factor a panel and then subtract its part of L D L' from the columns to its right. */
export interface PanelMethod {
  /** Gives the number of pivots replaced. */
  eliminate(L: Float64Array, panel: Panel, order: Int32Array, rule?: PivotRule): number;
  /** For each row i ≥ j of the panel just eliminated, subtracts entry (i, j) of its L D L' from L[target + places[i]]. */
  update(L: Float64Array, panel: Panel, j: number, target: number, places: Int32Array): void;
}

/** Row i ≥ j of the panel's column j is at this place plus i. */
export function columnBase({ start, height }: Panel, j: number): number {
  return start + j * height - ((j * (j + 1)) >> 1);
}

let identity = new Int32Array(0);

export const plainMethod: PanelMethod = {
  eliminate(L, panel, order, rule) {
    const { first, width, height } = panel;
    if (identity.length < height) identity = new Int32Array(2 * height).map((_, i) => i);
    let replaced = 0;
    for (let j = 0; j < width; j++) {
      const base = columnBase(panel, j);
      subtractColumns(L, panel, j, j, base, identity);
      if (rule !== undefined && !(Math.abs(L[base + j]) >= rule.floor[order[first + j]])) {
        L[base + j] = rule.replacement[order[first + j]];
        replaced++;
      }
      const pivot = L[base + j];
      for (let p = base + j + 1, end = base + height; p < end; p++) L[p] /= pivot;
    }
    return replaced;
  },

  update(L, panel, j, target, places) {
    subtractColumns(L, panel, panel.width, j, target, places);
  },
};

/** The update by the panel's first `count` columns, four at a time to save reads and writes of the target. */
function subtractColumns(L: Float64Array, panel: Panel, count: number, j: number, target: number, places: Int32Array) {
  const { height } = panel;
  let a = panel.start;
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    const b = a + height - k - 1;
    const c = b + height - k - 2;
    const d = c + height - k - 3;
    const wa = L[a + j] * L[a + k];
    const wb = L[b + j] * L[b + k + 1];
    const wc = L[c + j] * L[c + k + 2];
    const wd = L[d + j] * L[d + k + 3];
    for (let i = j; i < height; i++) {
      L[target + places[i]] -= L[a + i] * wa + L[b + i] * wb + (L[c + i] * wc + L[d + i] * wd);
    }
    a = d + height - k - 4;
  }
  for (; k < count; k++) {
    const w = L[a + j] * L[a + k];
    if (w !== 0) for (let i = j; i < height; i++) L[target + places[i]] -= L[a + i] * w;
    a += height - k - 1;
  }
}
