// Accelerated projected gradient on x itself, for bounds, an l1 term and a few rows. It is matrix-free.
import { zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { UNIT } from '../linalg/rounding.js';
import { dot, largest, plus } from '../linalg/vector.js';
import { DROPPED, type StandardForm } from '../problem/form.js';
import { gradientAt, penaltyAt } from '../problem/objective.js';
import { intoBox } from '../problem/penalties.js';
import type { DualPoint } from './dual.js';
import * as settings from './settings.js';
import { allVariables, narrowed, type WorkingSet } from './working-set.js';

/** What FISTA carries from step to step. */
interface State {
  readonly x: Float64Array;
  /** x with its momentum. The gradient is taken here. */
  readonly ahead: Float64Array;
  /** The multipliers of the rows. */
  readonly y: Float64Array;
  /** The steps since the momentum was last dropped. */
  age: number;
}

/**
 * FISTA, which drops its momentum whenever that points uphill. Where most variables rest on their bounds, each point
 * takes several steps on the others. It ends only when it can go no further.
 */
export function* primalGradient(form: StandardForm, start?: Float64Array): Generator<DualPoint, void> {
  const { n, size, M } = form.structure;
  const all = allVariables(form);
  const state = firstState(form, all.step, start);
  const { x, y } = state;
  const gradient = zeros(n);
  for (let idle = 0; idle <= settings.IDLE_STEPS && Number.isFinite(largest(x));) {
    const z = zeros(size);
    z.set(gradientAt(form, state.ahead, gradient));
    addTransposedProduct(z, M, y, -1);
    const working = narrowed(form.structure, all, movingVariables(form, state, z));
    let change = advance(form, working, state, gradient, z);
    for (let count = 1; count < working.count && change > 0; count++)
      change = advance(form, working, state, gradientAt(form, state.ahead, gradient, working.variables), z);
    z.set(y, n);
    yield { x: x.slice(), z };
    idle = change <= 16 * UNIT * largest(x) ? idle + working.count : 0;
  }
}

/** A start that is worse than the origin is dropped, since the way back along flat directions is slow. */
function firstState(form: StandardForm, step: Float64Array, start?: Float64Array): State {
  const { n, size } = form.structure;
  const projected = (x: Float64Array): State => {
    const y = zeros(size - n);
    fitRows(form, step, x, y);
    for (let j = 0; j < n; j++) x[j] = proximal(form, j, x[j], step[j]);
    return { x, ahead: x.slice(), y, age: 0 };
  };
  const origin = projected(zeros(n));
  if (!start) return origin;
  const given = projected(start.slice());
  const twiceTheRise = dot(plus(gradientAt(form, given.x), gradientAt(form, origin.x)), plus(given.x, origin.x, -1));
  return twiceTheRise / 2 + penaltyAt(form, given.x) > penaltyAt(form, origin.x) ? origin : given;
}

/** The value within its bounds, once the l1 term has pulled it towards 0 for a step of this length. */
function proximal({ lower, upper, penalties }: StandardForm, j: number, value: number, step: number): number {
  const pulled = penalties
    ? Math.min(Math.max(0, value + step * penalties.least.high[j]), value + step * penalties.most.high[j])
    : value;
  return Math.min(Math.max(pulled, lower[j]), upper[j]);
}

/** All but those that have no momentum, and that the slope z presses against a bound or leaves on a bend. */
function movingVariables({ lower, upper, penalties }: StandardForm, { x, ahead }: State, z: Float64Array): Int32Array {
  const variables = new Int32Array(x.length);
  let count = 0;
  for (let j = 0; j < x.length; j++) {
    const ofBound = z[j] - (penalties ? intoBox(penalties, j, z[j]) : 0);
    const rest = penalties && ofBound === 0 ? 0 : ofBound < 0 ? upper[j] : lower[j];
    if (ahead[j] !== x[j] || x[j] !== rest) variables[count++] = j;
  }
  return variables.subarray(0, count);
}

/** One step. It overwrites the gradient, puts the multipliers of the bounds in z, and gives the largest change in x. */
function advance(
  form: StandardForm,
  { variables, step }: WorkingSet,
  state: State,
  gradient: Float64Array,
  z: Float64Array,
): number {
  const { x, ahead, y } = state;
  const trial = gradient;
  for (let j = 0; j < x.length; j++) trial[j] = ahead[j] - step[j] * gradient[j];
  fitRows(form, step, trial, y);
  let uphill = 0;
  for (let i = 0; i < variables.length; i++) {
    const j = variables[i];
    const next = proximal(form, j, trial[j], step[j]);
    z[j] = (next - trial[j]) / step[j];
    uphill += ((ahead[j] - next) * (next - x[j])) / step[j];
    trial[j] = next;
  }
  state.age = uphill > 0 ? 0 : state.age + 1;
  const momentum = state.age / (state.age + 3);
  let change = 0;
  for (let i = 0; i < variables.length; i++) {
    const j = variables[i];
    change = Math.max(change, Math.abs(trial[j] - x[j]));
    ahead[j] = trial[j] + momentum * (trial[j] - x[j]);
    x[j] = trial[j];
  }
  return change;
}

/**
 * Moves `a` by a step along M'y, so that `proximal` gives the nearest feasible point in the metric of the steps. It
 * improves y by ascent on one row's multiplier at a time.
 */
function fitRows(form: StandardForm, step: Float64Array, a: Float64Array, y: Float64Array): void {
  const { n, role, M } = form.structure;
  if (y.length === 0) return;
  const pull = addTransposedProduct(zeros(n), M, y);
  for (let j = 0; j < n; j++) a[j] += step[j] * pull[j];
  for (let sweep = 0, change = Infinity; sweep < settings.MOST_SWEEPS && change > 4 * UNIT * largest(a); sweep++) {
    change = 0;
    for (let row = 0; row < y.length; row++) {
      if (role[n + row] !== DROPPED) change = Math.max(change, ascend(form, step, a, y, row));
    }
    if (y.length === 1) break;
  }
}

/** Finds the multiplier of one row by Newton's method within a bracket, and gives about how far that has moved `a`. */
function ascend(form: StandardForm, step: Float64Array, a: Float64Array, y: Float64Array, row: number): number {
  const { structure, lower, upper, penalties } = form;
  const { colPtr, rowIdx, values } = structure.rows;
  const k = structure.n + row;
  let steepest = 0;
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) steepest += step[rowIdx[p]] * values[p] * values[p];
  if (steepest === 0) return 0;
  const at = (t: number): [value: number, slope: number] => {
    let value = 0;
    let slope = 0;
    for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
      const j = rowIdx[p];
      const entry = proximal(form, j, a[j] + (t - y[row]) * step[j] * values[p], step[j]);
      value += values[p] * entry;
      if (entry > lower[j] && entry < upper[j] && !(penalties && entry === 0)) slope += step[j] * values[p] * values[p];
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
  return (Math.abs(change) * steepest) / structure.rowNorm[k] ** 2;
}
