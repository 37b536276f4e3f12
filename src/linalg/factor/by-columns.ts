// The factorisation in JavaScript, a column at a time: in doubles for small factors and where WebAssembly cannot load, or
// in double-double. Its errors are L1 and L4 in docs/proofs/.

import { zeros } from '../allocate.js';
import { productError, subtractProduct, sumError } from '../double-double.js';
import type { Symbolic } from '../symbolic.js';
import type { Panels } from './panels.js';
import { type SupernodalLayout, supernodalLayout } from './supernodes.js';
import { STEP_WORK } from './workspace.js';

/** What a multiply-add costs here, in those of dense panels: in doubles, and in double-double. */
const PLAIN_WORK = 8;
const PRECISE_WORK = 32;

export function panelsByColumns(symbolic: Symbolic, isPrecise = false): Panels {
  const { size, order } = symbolic;
  const layout = supernodalLayout(symbolic);
  const { length, valueStart, stored, tallest } = layout;
  const L = zeros(stored);
  const low = isPrecise ? zeros(stored) : undefined;
  /** The column in hand before its division by the pivot, or the low parts of a solution. */
  const wHigh = zeros(size);
  const wLow = zeros(size);
  /** For each row of that column, its place among the rows of the column being updated. */
  const places = new Int32Array(tallest);
  const stops: number[] = [];
  for (let j = 0, work = 0; j < size; j++) {
    work += ((isPrecise ? PRECISE_WORK : PLAIN_WORK) * (length[j] + 2) ** 2) / 2;
    if (work < STEP_WORK && j + 1 < size) continue;
    stops.push(j + 1);
    work = 0;
  }

  return {
    low,
    stops,
    values: () => L,
    clear() {
      low?.fill(0);
      return L.fill(0);
    },
    factor(first, last, rule) {
      let replaced = 0;
      for (let k = first; k < last; k++) {
        const diagonal = valueStart[k] - 1;
        if (rule && !(Math.abs(L[diagonal]) >= rule.threshold[order[k]])) {
          L[diagonal] = rule.replacement[order[k]];
          if (low) low[diagonal] = 0;
          replaced++;
        }
        eliminateColumn(layout, L, low, wHigh, wLow, places, k);
      }
      return replaced;
    },
    solve: (x) => substitute(layout, L, low, x, wLow.fill(0)),
  };
}

function eliminateColumn(
  layout: SupernodalLayout,
  high: Float64Array,
  low: Float64Array | undefined,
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
    if (low) {
      wLow[i] = low[start + i];
      divide(high, low, start + i, high[start - 1], low[start - 1]);
    } else high[start + i] /= high[start - 1];
  }
  for (let j = 0, placed = 0; j < height; j++) {
    const l = high[start + j];
    if (l === 0) continue;
    const column = rows[rowStart[k] + j];
    if (column >= placed) findPlaces(places, layout, rowStart[k], j, height);
    placed = panelEnd[column];
    const target = valueStart[column] - 1 - places[j];
    if (!low) for (let i = j; i < height; i++) high[target + places[i]] -= l * wHigh[i];
    else
      for (let i = j; i < height; i++)
        subtractProduct(high, low, target + places[i], l, low[start + j], wHigh[i], wLow[i]);
  }
}

/** Finds the rows of a column, from its j-th on, among those of the column that the j-th names, which has them all. */
function findPlaces(places: Int32Array, layout: SupernodalLayout, offset: number, j: number, height: number): void {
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

function substitute(
  { length, valueStart, rowStart, rows }: SupernodalLayout,
  high: Float64Array,
  low: Float64Array | undefined,
  x: Float64Array,
  xLow: Float64Array,
): void {
  for (let j = 0; j < x.length; j++) {
    for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end; p++, q++) {
      if (!low) x[rows[q]] -= high[p] * x[j];
      else if (high[p] !== 0) subtractProduct(x, xLow, rows[q], high[p], low[p], x[j], xLow[j]);
    }
    if (!low) x[j] /= high[valueStart[j] - 1];
    else divide(x, xLow, j, high[valueStart[j] - 1], low[valueStart[j] - 1]);
  }
  for (let j = x.length - 1; j >= 0; j--) {
    for (let p = valueStart[j], q = rowStart[j], end = q + length[j]; q < end; p++, q++) {
      if (!low) x[j] -= high[p] * x[rows[q]];
      else if (high[p] !== 0) subtractProduct(x, xLow, j, high[p], low[p], x[rows[q]], xLow[rows[q]]);
    }
  }
}

/** Entry i /= d + dLow */
function divide(high: Float64Array, low: Float64Array, i: number, d: number, dLow: number): void {
  const quotient = high[i] / d;
  const product = quotient * d;
  const rest = (high[i] - product - productError(quotient, d, product) + low[i] - quotient * dLow) / d;
  low[i] = sumError(quotient, rest, (high[i] = quotient + rest));
}
