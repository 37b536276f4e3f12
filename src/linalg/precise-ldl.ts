// The factorisation in double-double, a column at a time. Its error is L4 in docs/factorisation.md.

import { findPlaces } from './dense/plain.js';
import { type Precise, precise, productError, setAt, sumError } from './double-double.js';
import type { Panels } from './factor/panels.js';
import { supernodalLayout } from './factor/supernodes.js';
import { STEP_WORK } from './factor/workspace.js';
import { createLdl, type Ldl } from './ldl.js';
import { UNIT } from './rounding.js';
import type { Symbolic } from './symbolic.js';

/** L4: the error of the factors is at most this share of the bound for doubles. */
const ERROR_SHARE = 32 * UNIT;

/** What a multiply-add in double-double costs, in those of dense panels. */
const PRECISE_WORK = 32;

export function createPreciseLdl(symbolic: Symbolic): Ldl {
  return createLdl(symbolic, precisePanels(symbolic), ERROR_SHARE);
}

/** `L` holds the high parts, and `low` the low ones. */
export function precisePanels(symbolic: Symbolic): Panels & { readonly low: Float64Array } {
  const { size, order } = symbolic;
  const layout = supernodalLayout(symbolic);
  const { panelEnd, length, valueStart, rowStart, rows, stored, tallest } = layout;
  const L = precise(new Float64Array(stored));
  /** The column in hand before its division by the pivot, or the vector being solved for. */
  const w = precise(new Float64Array(size));
  const places = new Int32Array(tallest);
  const stops: number[] = [];
  for (let j = 0, work = 0; j < size; j++) {
    work += (PRECISE_WORK * (length[j] + 2) ** 2) / 2;
    if (work < STEP_WORK && j + 1 < size) continue;
    stops.push(j + 1);
    work = 0;
  }

  function eliminateColumn(k: number): void {
    const start = valueStart[k];
    const offset = rowStart[k];
    const height = length[k];
    for (let i = 0; i < height; i++) {
      w.high[i] = L.high[start + i];
      w.low[i] = L.low[start + i];
      divide(L, start + i, L, start - 1);
    }
    for (let j = 0, placed = 0; j < height; j++) {
      if (L.high[start + j] === 0) continue;
      const column = rows[offset + j];
      if (column >= placed) findPlaces(places, layout, offset, j, height);
      placed = panelEnd[column];
      const target = valueStart[column] - 1 - places[j];
      for (let i = j; i < height; i++) subtractProduct(L, target + places[i], L, start + j, w, i);
    }
  }

  return {
    L: L.high,
    low: L.low,
    stops,
    clear() {
      L.low.fill(0);
      return L.high.fill(0);
    },
    factor(first, last, rule) {
      let replaced = 0;
      for (let k = first; k < last; k++) {
        if (rule && !(Math.abs(L.high[valueStart[k] - 1]) >= rule.floor[order[k]])) {
          setAt(L, valueStart[k] - 1, rule.replacement[order[k]]);
          replaced++;
        }
        eliminateColumn(k);
      }
      return replaced;
    },
    solve(x) {
      w.high.set(x);
      w.low.fill(0);
      for (let j = 0; j < size; j++) {
        for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end;)
          subtractProduct(w, rows[q++], L, p++, w, j);
        divide(w, j, L, valueStart[j] - 1);
      }
      for (let j = size - 1; j >= 0; j--) {
        for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end;)
          subtractProduct(w, j, L, p++, w, rows[q++]);
      }
      x.set(w.high);
    },
  };
}

/** x[i] −= L[p] · w[j] */
function subtractProduct({ high, low }: Precise, i: number, L: Precise, p: number, w: Precise, j: number): void {
  const a = L.high[p];
  const b = w.high[j];
  const product = a * b;
  const productLow = productError(a, b, product) + (a * w.low[j] + L.low[p] * b);
  const sum = high[i] - product;
  const rest = sumError(high[i], -product, sum) + (low[i] - productLow);
  high[i] = sum + rest;
  low[i] = sumError(sum, rest, high[i]);
}

/** x[i] /= L[p] */
function divide({ high, low }: Precise, i: number, L: Precise, p: number): void {
  const d = L.high[p];
  const quotient = high[i] / d;
  const product = quotient * d;
  const rest = (high[i] - product - productError(quotient, d, product) + low[i] - quotient * L.low[p]) / d;
  high[i] = quotient + rest;
  low[i] = sumError(quotient, rest, high[i]);
}
