// One Newton system of the LCP: Hx + v = A'y + G'u, Ax = b, Gx − s = h, s∘u = μ.
import { zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { addAt, copyPrecise, precise } from '../linalg/double-double.js';
import { once } from '../linalg/steps.js';
import { difference, zeroSums } from '../linalg/sums.js';
import { EQUALITY, type StandardForm, INEQUALITY } from '../problem/form.js';
import { gradientAt } from '../problem/objective.js';
import {
  addDiagonal,
  addResiduals,
  addRightHandSide,
  advanceMultipliers,
  type Aim,
  completeDirection,
  systemLength,
} from './barrier-penalties.js';
import type { BarrierState, Direction, Inequalities, Residuals } from './barrier-state.js';
import type { Kkt } from './kkt.js';
import { type EvaluatedPoint, stationarity, withProducts } from './point.js';
import * as settings from './settings.js';

export const inequalitiesOf = once(({ structure, lower, upper }: StandardForm): Inequalities => {
  const constraint = new Int32Array(2 * structure.size);
  const sign = new Int8Array(2 * structure.size);
  const value = zeros(2 * structure.size);
  let count = 0;
  for (let k = 0; k < structure.size; k++) {
    for (let direction = 1; direction >= -1 && structure.role[k] === INEQUALITY; direction -= 2) {
      value[count] = direction > 0 ? lower[k] : upper[k];
      constraint[count] = k;
      sign[count] = direction;
      if (Number.isFinite(value[count])) count++;
    }
  }
  return { constraint: constraint.slice(0, count), sign: sign.slice(0, count), value: value.slice(0, count) };
});

/**
 * The vectors of one run. Each is good until the next call that gives one of its kind, or for a direction, the next but
 * two.
 */
const spaceOf = once(({ form, s }: BarrierState) => {
  const { n, size } = form.structure;
  const count = s.length;
  const direction = (): Direction => ({ system: zeros(systemLength(form)), s: zeros(count), u: zeros(count) });
  return {
    residuals: { system: zeros(systemLength(form)), slacks: zeros(count) },
    plain: { z: precise(zeros(size)), activity: zeroSums(size), gradient: zeroSums(n) },
    inverse: zeros(inequalitiesOf(form).sign.length),
    ratio: zeros(inequalitiesOf(form).sign.length),
    diagonal: zeros(size),
    pull: zeros(size),
    directions: [direction(), direction(), direction()],
  };
});

/** In doubles, the products carry no errors. */
function plainPoint(form: StandardForm, state: BarrierState): EvaluatedPoint {
  const { n, M, rows, compliance } = form.structure;
  const { constraint, sign } = inequalitiesOf(form);
  const { x, y, u } = state;
  const { z, activity, gradient } = spaceOf(state).plain;
  z.high.set(y.high);
  for (let i = 0; i < sign.length; i++) z.high[constraint[i]] += sign[i] * u.high[i];
  activity.high.set(x.high);
  addTransposedProduct(activity.low.subarray(n).fill(0), rows, x.high);
  compliance?.forEach((entry, k) => (activity.low[k] += entry * z.high[k]));
  addTransposedProduct(gradientAt(form, x.high, gradient.high), M, z.high.subarray(n), -1);
  return { x, z, activity, gradient };
}

function precisePoint(form: StandardForm, { x, y, u }: BarrierState): EvaluatedPoint {
  const { constraint, sign } = inequalitiesOf(form);
  const z = copyPrecise(y);
  for (let i = 0; i < sign.length; i++) {
    addAt(z, constraint[i], sign[i] * u.high[i]);
    addAt(z, constraint[i], sign[i] * u.low[i]);
  }
  return withProducts(form, { x, z }, true);
}

export function residualsAt(form: StandardForm, state: BarrierState, isPrecise: boolean): Residuals {
  const { n, size, role } = form.structure;
  const { constraint, sign, value } = inequalitiesOf(form);
  const { s } = state;
  const point = (isPrecise ? precisePoint : plainPoint)(form, state);
  const { z, activity, gradient } = point;
  const { system, slacks } = spaceOf(state).residuals;
  for (let j = 0; j < n; j++) if (role[j] !== EQUALITY) system[j] = stationarity(gradient, z, j);
  for (let k = n; k < size; k++) if (role[k] === EQUALITY) system[k] = difference(activity, k, form.lower[k]);
  for (let i = 0; i < sign.length; i++) {
    const slack = sign[i] * difference(activity, constraint[i], value[i]);
    // A slack that is all but right is made so. Its own rounding would otherwise pass for a residual.
    if (Math.abs(slack - s[i]) < settings.SLACK_ROUNDING * s[i]) s[i] = slack;
    slacks[i] = slack - s[i];
  }
  addResiduals(form, state, activity, { system, slacks });
  return { point, system, slacks };
}

/** Gives the direction that removes `share` of the residuals and changes each product s·u by `change`. */
export type Newton = (residuals: Residuals, share: number, change: Float64Array) => Direction;

/** The diagonal of the Newton system at `state`, with Δs and Δu eliminated: D = u/s joins it, as does `damping`. */
export function newtonDiagonal(form: StandardForm, state: BarrierState, damping = 0): Float64Array {
  const { n, size, role } = form.structure;
  const { constraint, sign } = inequalitiesOf(form);
  const { inverse, ratio, diagonal } = spaceOf(state);
  diagonal.fill(damping, 0, n).fill(0, n);
  for (let i = 0; i < sign.length; i++) {
    inverse[i] = 1 / state.s[i];
    diagonal[constraint[i]] += ratio[i] = state.u.high[i] * inverse[i];
  }
  for (let k = n; k < size; k++) if (role[k] === INEQUALITY) diagonal[k] = -1 / diagonal[k];
  addDiagonal(form, state, diagonal);
  return diagonal;
}

/** `kkt` must have been factored with the latest `newtonDiagonal`. */
export function newtonOf(form: StandardForm, kkt: Kkt, state: BarrierState, refinements = 0): Newton {
  return (residuals, share, change) => solveNewton(form, kkt, state, refinements, { residuals, share, change });
}

function solveNewton(form: StandardForm, kkt: Kkt, state: BarrierState, refinements: number, aim: Aim): Direction {
  const { residuals, share, change } = aim;
  const { system: given, slacks } = residuals;
  const { n, size } = form.structure;
  const { constraint, sign } = inequalitiesOf(form);
  const { inverse, ratio, diagonal, pull, directions } = spaceOf(state);
  const [direction] = directions;
  directions.copyWithin(0, 1)[2] = direction;
  const { system, s, u } = direction;
  pull.fill(0);
  for (let i = 0; i < sign.length; i++)
    pull[constraint[i]] += sign[i] * (change[i] * inverse[i] - ratio[i] * share * slacks[i]);
  for (let j = 0; j < n; j++) system[j] = pull[j] - share * given[j];
  for (let k = n; k < size; k++) system[k] = -diagonal[k] * pull[k] - share * given[k];
  addRightHandSide(form, state, aim, system);
  kkt.solve(system, refinements);
  for (let i = 0; i < sign.length; i++) {
    const k = constraint[i];
    s[i] = sign[i] * (k < n ? system[k] : -diagonal[k] * (pull[k] + system[k])) + share * slacks[i];
    u[i] = change[i] * inverse[i] - ratio[i] * s[i];
  }
  completeDirection(form, state, aim, direction);
  return direction;
}

/** The step along `change` at which some entry of a positive vector reaches 0. */
export function stepToZero(values: Float64Array, change: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) if (-change[i] > most * values[i]) most = -change[i] / values[i];
  return 1 / most;
}

/** The step along `direction` at which some s or u reaches 0. */
export function stepToBoundary({ s, u }: BarrierState, direction: Direction): number {
  return Math.min(stepToZero(s, direction.s), stepToZero(u.high, direction.u));
}

/** The mean of the products s·u after a step; 0 without inequalities. */
export function meanProduct({ s, u }: BarrierState, direction?: Direction, step = 0): number {
  let sum = 0;
  for (let i = 0; i < s.length; i++) {
    sum += direction ? (s[i] + step * direction.s[i]) * (u.high[i] + step * direction.u[i]) : s[i] * u.high[i];
  }
  return sum / Math.max(1, s.length);
}

export function advance(
  form: StandardForm,
  state: BarrierState,
  direction: Direction,
  step: number,
  dualStep = step,
): void {
  const { n, size, role } = form.structure;
  const { x, y, s, u } = state;
  advanceMultipliers(form, state, direction, dualStep);
  for (let j = 0; j < n; j++) addAt(x, j, step * direction.system[j]);
  for (let k = n; k < size; k++) if (role[k] === EQUALITY) addAt(y, k, -dualStep * direction.system[k]);
  for (let i = 0; i < s.length; i++) {
    s[i] += step * direction.s[i];
    addAt(u, i, dualStep * direction.u[i]);
  }
}
