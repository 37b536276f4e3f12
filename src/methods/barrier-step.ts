// One Newton system of the LCP: Hx + v = A'y + G'u, Ax = b, Gx − s = h, s∘u = μ.
import { copyOf, zeros } from '../linalg/allocate.js';
import { addAt, copyPrecise, type Precise } from '../linalg/double-double.js';
import { difference } from '../linalg/sums.js';
import { EQUALITY, type Form, INEQUALITY, once } from '../problem/form.js';
import { evaluate } from '../proof/index.js';
import type { Kkt } from './kkt.js';
import { type EvaluatedPoint, stationarity } from './point.js';

/** The rows of Gx ≥ h: row i says sign[i]·(activity[constraint[i]] − value[i]) ≥ 0. */
export interface Sides {
  readonly constraint: Int32Array;
  readonly sign: Int8Array;
  readonly value: Float64Array;
}

export const sidesOf = once(({ shape, lower, upper }: Form): Sides => {
  const constraint = new Int32Array(2 * shape.size);
  const sign = new Int8Array(2 * shape.size);
  const value = new Float64Array(2 * shape.size);
  let count = 0;
  for (let k = 0; k < shape.size; k++) {
    for (let side = 1; side >= -1 && shape.role[k] === INEQUALITY; side -= 2) {
      value[count] = side > 0 ? lower[k] : upper[k];
      constraint[count] = k;
      sign[count] = side;
      if (Number.isFinite(value[count])) count++;
    }
  }
  return { constraint: constraint.slice(0, count), sign: sign.slice(0, count), value: value.slice(0, count) };
});

export interface BarrierState {
  readonly x: Precise;
  /** An entry for every constraint, of which only the equality rows are used. */
  readonly y: Precise;
  readonly s: Float64Array;
  readonly u: Precise;
}

export interface Residuals {
  readonly point: EvaluatedPoint;
  /** Hx + v − A'y − G'u for the variables, then Ax − b for the equality rows. */
  readonly system: Float64Array;
  /** Gx − s − h */
  readonly sides: Float64Array;
}

export interface Direction {
  /** Δx for the variables, then −Δz for the rows. */
  readonly system: Float64Array;
  readonly s: Float64Array;
  readonly u: Float64Array;
}

export function residualsAt(form: Form, { x, y, s, u }: BarrierState, isPrecise: boolean): Residuals {
  const { n, size, role } = form.shape;
  const { constraint, sign, value } = sidesOf(form);
  const z = copyPrecise(y);
  for (let i = 0; i < s.length; i++) {
    addAt(z, constraint[i], sign[i] * u.high[i]);
    if (isPrecise) addAt(z, constraint[i], sign[i] * u.low[i]);
  }
  const { activity, gradient } = evaluate(form, { x, z }, isPrecise);
  const system = zeros(size);
  for (let j = 0; j < n; j++) if (role[j] !== EQUALITY) system[j] = stationarity(gradient, z, j);
  for (let k = n; k < size; k++) if (role[k] === EQUALITY) system[k] = difference(activity, k, form.lower[k]);
  const sides = zeros(s.length);
  for (let i = 0; i < s.length; i++) {
    const slack = sign[i] * difference(activity, constraint[i], value[i]);
    // A slack that is all but right is made so. Its own rounding would otherwise pass for a residual.
    if (Math.abs(slack - s[i]) < 1e-6 * s[i]) s[i] = slack;
    sides[i] = slack - s[i];
  }
  return { point: { x, z, activity, gradient }, system, sides };
}

/** Gives the direction that removes `share` of the residuals and changes each product s·u by `change`. */
export type Newton = (residuals: Residuals, share: number, change: Float64Array) => Direction;

/** Factors the Newton system at `state`, with Δs and Δu eliminated: D = u/s joins the diagonal, as does `damping`. */
export function factorNewton(form: Form, kkt: Kkt, state: BarrierState, refinements: number, damping = 0): Newton {
  const { n, size, role } = form.shape;
  const { constraint, sign } = sidesOf(form);
  const [s, u] = [copyOf(state.s), copyOf(state.u.high)];
  const diagonal = zeros(size).fill(damping, 0, n);
  for (let i = 0; i < s.length; i++) diagonal[constraint[i]] += u[i] / s[i];
  for (let k = n; k < size; k++) if (role[k] === INEQUALITY) diagonal[k] = -1 / diagonal[k];
  kkt.factor(diagonal);
  const pull = zeros(size);

  return (residuals, share, change) => {
    pull.fill(0);
    for (let i = 0; i < s.length; i++) {
      pull[constraint[i]] += (sign[i] * (change[i] - u[i] * share * residuals.sides[i])) / s[i];
    }
    const system = zeros(size);
    for (let k = 0; k < size; k++) system[k] = (k < n ? 1 : -diagonal[k]) * pull[k] - share * residuals.system[k];
    kkt.solve(system, refinements);
    const direction = { system, s: zeros(s.length), u: zeros(s.length) };
    for (let i = 0; i < s.length; i++) {
      const k = constraint[i];
      const activityChange = k < n ? system[k] : -diagonal[k] * (pull[k] + system[k]);
      direction.s[i] = sign[i] * activityChange + share * residuals.sides[i];
      direction.u[i] = (change[i] - u[i] * direction.s[i]) / s[i];
    }
    return direction;
  };
}

/** The step along `direction` at which some s or u reaches 0. */
export function stepToBoundary({ s, u }: BarrierState, direction: Direction): number {
  let most = 0;
  for (let i = 0; i < s.length; i++) most = Math.max(most, -direction.s[i] / s[i], -direction.u[i] / u.high[i]);
  return 1 / most;
}

/** The mean of the products s·u after a step; 0 without inequalities. */
export function meanProduct({ s, u }: BarrierState, direction?: Direction, step = 0): number {
  let sum = 0;
  for (let i = 0; i < s.length; i++) {
    sum += direction ? (s[i] + step * direction.s[i]) * (u.high[i] + step * direction.u[i]) : s[i] * u.high[i];
  }
  return sum / Math.max(1, s.length);
}

export function advance({ shape }: Form, { x, y, s, u }: BarrierState, direction: Direction, step: number): void {
  const { n, size, role } = shape;
  for (let j = 0; j < n; j++) addAt(x, j, step * direction.system[j]);
  for (let k = n; k < size; k++) if (role[k] === EQUALITY) addAt(y, k, -step * direction.system[k]);
  for (let i = 0; i < s.length; i++) {
    s[i] += step * direction.s[i];
    addAt(u, i, step * direction.u[i]);
  }
}
