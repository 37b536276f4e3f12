// The factorisation in double-double, a column at a time. Its error is L4 in docs/factorisation.md.

import { findPlaces } from './dense/plain.js';
import { productError, sumError } from './double-double.js';
import type { Panels } from './factor/panels.js';
import { type SupernodalLayout, supernodalLayout } from './factor/supernodes.js';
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
  const { length, valueStart, stored, tallest } = layout;
  const high = new Float64Array(stored);
  const low = new Float64Array(stored);
  /** The column in hand before its division by the pivot, or the low parts of a solution. */
  const wHigh = new Float64Array(size);
  const wLow = new Float64Array(size);
  const places = new Int32Array(tallest);
  const stops: number[] = [];
  for (let j = 0, work = 0; j < size; j++) {
    work += (PRECISE_WORK * (length[j] + 2) ** 2) / 2;
    if (work < STEP_WORK && j + 1 < size) continue;
    stops.push(j + 1);
    work = 0;
  }

  return {
    L: high,
    low,
    stops,
    clear() {
      low.fill(0);
      return high.fill(0);
    },
    factor(first, last, rule) {
      let replaced = 0;
      for (let k = first; k < last; k++) {
        const diagonal = valueStart[k] - 1;
        if (rule && !(Math.abs(high[diagonal]) >= rule.threshold[order[k]])) {
          high[diagonal] = rule.replacement[order[k]];
          low[diagonal] = 0;
          replaced++;
        }
        eliminateColumn(layout, high, low, wHigh, wLow, places, k);
      }
      return replaced;
    },
    solve: (x) => substitute(layout, high, low, x, wLow.fill(0)),
  };
}

function eliminateColumn(
  layout: SupernodalLayout,
  high: Float64Array,
  low: Float64Array,
  wHigh: Float64Array,
  wLow: Float64Array,
  places: Int32Array,
  k: number,
): void {
  const { panelEnd, length, valueStart, rowStart, rows } = layout;
  const start = valueStart[k];
  const height = length[k];
  for (let i = 0; i < height; i++) {
    wHigh[i] = high[start + i];
    wLow[i] = low[start + i];
    divide(high, low, start + i, high[start - 1], low[start - 1]);
  }
  for (let j = 0, placed = 0; j < height; j++) {
    const l = high[start + j];
    const lLow = low[start + j];
    if (l === 0) continue;
    const column = rows[rowStart[k] + j];
    if (column >= placed) findPlaces(places, layout, rowStart[k], j, height);
    placed = panelEnd[column];
    const target = valueStart[column] - 1 - places[j];
    for (let i = j; i < height; i++) subtractProduct(high, low, target + places[i], l, lLow, wHigh[i], wLow[i]);
  }
}

function substitute(
  { length, valueStart, rowStart, rows }: SupernodalLayout,
  high: Float64Array,
  low: Float64Array,
  x: Float64Array,
  xLow: Float64Array,
): void {
  for (let j = 0; j < x.length; j++) {
    for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end; p++, q++) {
      if (high[p] !== 0) subtractProduct(x, xLow, rows[q], high[p], low[p], x[j], xLow[j]);
    }
    divide(x, xLow, j, high[valueStart[j] - 1], low[valueStart[j] - 1]);
  }
  for (let j = x.length - 1; j >= 0; j--) {
    for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end; p++, q++) {
      if (high[p] !== 0) subtractProduct(x, xLow, j, high[p], low[p], x[rows[q]], xLow[rows[q]]);
    }
  }
}

/** Entry i −= (a + aLow)(b + bLow) */
function subtractProduct(
  high: Float64Array,
  low: Float64Array,
  i: number,
  a: number,
  aLow: number,
  b: number,
  bLow: number,
): void {
  const product = a * b;
  const productLow = productError(a, b, product) + (a * bLow + aLow * b);
  const old = high[i];
  const sum = old - product;
  const rest = sumError(old, -product, sum) + (low[i] - productLow);
  low[i] = sumError(sum, rest, (high[i] = sum + rest));
}

/** Entry i /= d + dLow */
function divide(high: Float64Array, low: Float64Array, i: number, d: number, dLow: number): void {
  const quotient = high[i] / d;
  const product = quotient * d;
  const rest = (high[i] - product - productError(quotient, d, product) + low[i] - quotient * dLow) / d;
  low[i] = sumError(quotient, rest, (high[i] = quotient + rest));
}
