// Accelerated projected gradient on x itself, for bounds and a few rows. It is matrix-free.
import { zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { UNIT } from '../linalg/rounding.js';
import { largest, powerIteration } from '../linalg/vector.js';
import { DROPPED, type StandardForm } from '../problem/form.js';
import { addCurvature, curvatureDiagonal, gradientAt } from '../problem/objective.js';
import type { DualPoint } from './dual.js';
import * as settings from './settings.js';

/** FISTA, which drops its momentum whenever that points uphill. It ends only when it can go no further. */
export function* primalGradient(form: StandardForm, start?: Float64Array): Generator<DualPoint, void> {
  const { structure } = form;
  const { n, size } = structure;
  const step = stepSizes(form);
  const y = zeros(size - n);
  let x = project(form, step, start?.slice() ?? zeros(n), y);
  let ahead: Float64Array = x.slice();
  for (let age = 0, idle = 0; idle <= settings.IDLE_STEPS && Number.isFinite(largest(x));) {
    const trial = gradientAt(form, ahead);
    for (let j = 0; j < n; j++) trial[j] = ahead[j] - step[j] * trial[j];
    const next = project(form, step, trial, y);
    const z = zeros(size);
    for (let k = 0; k < size; k++) z[k] = k < n ? (next[k] - trial[k]) / step[k] : y[k - n];
    yield { x: next, z };
    let change = 0;
    let uphill = 0;
    for (let j = 0; j < n; j++) {
      change = Math.max(change, Math.abs(next[j] - x[j]));
      uphill += ((ahead[j] - next[j]) * (next[j] - x[j])) / step[j];
    }
    idle = change <= 16 * UNIT * largest(next) ? idle + 1 : 0;
    age = uphill > 0 ? 0 : age + 1;
    ahead = extrapolate(ahead, next, x, age / (age + 3));
    x = next;
  }
}

/** Jacobi's scaling, without which the longest column of F would set the step of every variable. */
function stepSizes({ structure, v }: StandardForm): Float64Array {
  const diagonal = curvatureDiagonal(structure);
  const most = largest(diagonal) || largest(v) || 1;
  const roots = diagonal.map((entry) => 1 / Math.sqrt(entry > 0 ? entry : most));
  const scaled = (d: Float64Array): Float64Array => d.map((entry, j) => entry * roots[j]);
  const curve = (d: Float64Array): Float64Array => scaled(addCurvature(zeros(d.length), structure, scaled(d)));
  const L = Math.min(structure.hNorm * largest(roots) ** 2, 1.2 * powerIteration(structure.n, curve, 20)[0]);
  return roots.map((root) => root ** 2 / Math.max(L, 1));
}

function extrapolate(out: Float64Array, x: Float64Array, previous: Float64Array, momentum: number): Float64Array {
  for (let j = 0; j < x.length; j++) out[j] = x[j] + momentum * (x[j] - previous[j]);
  return out;
}

/**
 * The nearest feasible point in the metric of the steps, by ascent on one row's multiplier at a time. It moves `a` by
 * a step along M'y, and improves y.
 */
function project(form: StandardForm, step: Float64Array, a: Float64Array, y: Float64Array): Float64Array {
  const { n, role, M } = form.structure;
  if (y.length > 0) addTransposedProduct(zeros(n), M, y).forEach((pull, j) => (a[j] += step[j] * pull));
  for (let sweep = 0, change = Infinity; sweep < settings.MOST_SWEEPS && change > 4 * UNIT * largest(a); sweep++) {
    change = 0;
    for (let row = 0; row < y.length; row++) {
      if (role[n + row] !== DROPPED) change = Math.max(change, ascend(form, step, a, y, row));
    }
    if (y.length <= 1) break;
  }
  return a.map((entry, j) => Math.min(Math.max(entry, form.lower[j]), form.upper[j]));
}

/** Finds the multiplier of one row by Newton's method within a bracket, and gives about how far that has moved `a`. */
function ascend(
  { structure, lower, upper }: StandardForm,
  step: Float64Array,
  a: Float64Array,
  y: Float64Array,
  row: number,
): number {
  const { colPtr, rowIdx, values } = structure.rows;
  const k = structure.n + row;
  let steepest = 0;
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) steepest += step[rowIdx[p]] * values[p] * values[p];
  const at = (t: number): [value: number, slope: number] => {
    let value = 0;
    let slope = 0;
    for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
      const j = rowIdx[p];
      const entry = a[j] + (t - y[row]) * step[j] * values[p];
      value += values[p] * Math.min(Math.max(entry, lower[j]), upper[j]);
      if (entry > lower[j] && entry < upper[j]) slope += step[j] * values[p] * values[p];
    }
    return [value, slope];
  };
  const isEquality = lower[k] === upper[k];
  const atZero = isEquality ? NaN : at(0)[0];
  const target = isEquality ? lower[k] : Math.min(Math.max(atZero, lower[k]), upper[k]);
  let least = target > atZero ? 0 : -Infinity;
  let most = target < atZero ? 0 : Infinity;
  let t = target === atZero ? 0 : Math.min(Math.max(y[row], least), most);
  for (let count = 0, previous = NaN; target !== atZero && count < settings.MOST_ROW_STEPS; count++) {
    const [value, slope] = at(t);
    // The same slope means the same piece of a piecewise linear function, on which Newton's step was exact.
    if (
      slope === previous &&
      Math.abs(target - value) <=
        settings.ROW_TOLERANCE * (Math.abs(target) + structure.rowNorm[k] * Math.sqrt(slope / steepest) * largest(a))
    )
      break;
    previous = slope;
    if (value < target) least = t;
    else most = t;
    const newton = t + (target - value) / (slope || steepest / 2 ** count);
    if (Math.abs(newton - t) <= 4 * UNIT * Math.abs(t) || value === target) break;
    t = newton > least && newton < most ? newton : (least + most) / 2;
  }
  const change = t - y[row];
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) a[rowIdx[p]] += change * step[rowIdx[p]] * values[p];
  y[row] = t;
  return change === 0 ? 0 : (Math.abs(change) * steepest) / structure.rowNorm[k] ** 2;
}
