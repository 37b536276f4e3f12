// One Newton system of the LCP: Hx + v = A'y + G'u, Ax = b, Gx − s = h, s∘u = μ.
import { copyOf, copyOfIntegers, integers, signs, zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { addAt, copyPrecise, precise } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { once } from '../linalg/steps.js';
import { zeroSums } from '../linalg/sums.js';
import { addMultiple, productsOf } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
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
import { type EvaluatedPoint, withProducts } from './point.js';
import * as settings from './settings.js';

export const inequalitiesOf = once(({ structure, lower, upper }: StandardForm): Inequalities => {
  const { size, role } = structure;
  const [constraint, sign, value] = [integers(2 * size), signs(2 * size), zeros(2 * size)];
  const count = passes.listInequalities(0, size, constraint, sign, value, role, lower, upper, 0);
  return {
    constraint: copyOfIntegers(constraint.subarray(0, count)),
    sign: sign.subarray(0, count),
    value: copyOf(value.subarray(0, count)),
  };
});

/** The vectors of one run. Each is good until the next call that gives one of its kind. */
export const spaceOf = once(({ form, s, workspace }: BarrierState) => {
  const { n, size } = form.structure;
  const { constraint, sign, value } = inequalitiesOf(form);
  const { zeros: vector, place } = workspace;
  const count = s.length;
  const direction = (): Direction => ({ system: vector(systemLength(form)), s: vector(count), u: vector(count) });
  return {
    constraint: place(constraint),
    sign: place(sign),
    role: place(form.structure.role),
    inverse: vector(sign.length),
    diagonal: vector(size),
    pull: vector(size),
    change: vector(count),
    residuals: { system: vector(systemLength(form)), slacks: vector(count) },
    directions: { predictor: direction(), corrector: direction(), perTau: direction() },
    value: place(value),
    lower: place(form.lower),
    plain: { z: precise(zeros(size)), activity: zeroSums(size), gradient: zeroSums(n) },
  };
});

/** In doubles, the products carry no errors. */
function plainPoint(form: StandardForm, state: BarrierState): EvaluatedPoint {
  const { n, M, rows, compliance } = form.structure;
  const { x, y, u } = state;
  const { constraint, sign, plain } = spaceOf(state);
  const { z, activity, gradient } = plain;
  z.high.set(y.high);
  passes.addMultipliers(0, sign.length, z.high, constraint, sign, u.high);
  activity.high.set(x.high);
  addTransposedProduct(activity.low.subarray(n).fill(0), rows, x.high);
  if (compliance) addMultiple(activity.low, productsOf(compliance, z.high));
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
  const { n, size } = form.structure;
  const { constraint, sign, value, role, lower, residuals } = spaceOf(state);
  const { s } = state;
  const point = (isPrecise ? precisePoint : plainPoint)(form, state);
  const { z, activity, gradient } = point;
  const { system, slacks } = residuals;
  passes.stationarityOf(0, n, system, role, gradient, z);
  passes.missesOfEqualities(n, size, system, role, activity, lower);
  passes.missesOfSlacks(0, sign.length, slacks, s, constraint, sign, value, activity, settings.SLACK_ROUNDING);
  addResiduals(form, state, activity, residuals);
  return { point, system, slacks };
}

/** Gives the direction that removes `share` of the residuals and changes each product s·u by `change`. */
export type Newton = (residuals: Residuals, share: number, change: Float64Array, kind?: Kind) => Direction;

type Kind = keyof ReturnType<typeof spaceOf>['directions'];

/** The diagonal of the Newton system at `state`, with Δs and Δu eliminated: D = u/s joins it, as does `damping`. */
export function newtonDiagonal(form: StandardForm, state: BarrierState, damping = 0): Float64Array {
  const { n, size } = form.structure;
  const { constraint, sign, role, inverse, diagonal } = spaceOf(state);
  diagonal.fill(damping, 0, n).fill(0, n);
  passes.addRatios(0, sign.length, diagonal, inverse, constraint, state.s, state.u.high);
  passes.invertInequalities(n, size, diagonal, role);
  addDiagonal(form, state, diagonal);
  return diagonal;
}

/** `kkt` must have been factored with the latest `newtonDiagonal`. */
export function newtonOf(kkt: Kkt, state: BarrierState, refinements = 0): Newton {
  return (residuals, share, change, kind = 'predictor') =>
    solveNewton(kkt, state, refinements, { residuals, share, change }, spaceOf(state).directions[kind]);
}

function solveNewton(kkt: Kkt, state: BarrierState, refinements: number, aim: Aim, direction: Direction): Direction {
  const { form } = state;
  const { residuals, share, change } = aim;
  const { slacks } = residuals;
  const { n, size } = form.structure;
  const { constraint, sign, inverse, diagonal, pull } = spaceOf(state);
  const { system, s, u } = direction;
  const given = state.u.high;
  passes.pullOf(0, sign.length, pull, constraint, sign, inverse, given, change, slacks, share);
  passes.rightHandSide(0, size, system, pull, diagonal, residuals.system, n, share);
  addRightHandSide(form, state, aim, system);
  kkt.solve(system, refinements);
  passes.directionOfPairs(
    0,
    sign.length,
    s,
    u,
    system,
    pull,
    diagonal,
    constraint,
    sign,
    inverse,
    given,
    change,
    slacks,
    n,
    share,
  );
  completeDirection(form, state, aim, direction);
  return direction;
}

/** The step along `change` at which some entry of a positive vector reaches 0. */
export function stepToZero(values: Float64Array, change: Float64Array): number {
  return 1 / passes.steepestFall(0, values.length, values, change, 0);
}

/** The step along `direction` at which some s or u reaches 0. */
export function stepToBoundary({ s, u }: BarrierState, direction: Direction): number {
  return Math.min(stepToZero(s, direction.s), stepToZero(u.high, direction.u));
}

/** The mean of the products s·u after a step; 0 without inequalities. */
export function meanProduct({ s, u }: BarrierState, direction?: Direction, step = 0): number {
  return passes.sumOfProducts(0, s.length, s, u.high, direction?.s, direction?.u, step, 0) / Math.max(1, s.length);
}

export function advance(
  form: StandardForm,
  state: BarrierState,
  direction: Direction,
  step: number,
  dualStep = step,
): void {
  const { n, size } = form.structure;
  const { x, y, s, u } = state;
  advanceMultipliers(form, state, direction, dualStep);
  passes.addStep(0, n, x, direction.system, step);
  passes.advanceEqualities(n, size, y, spaceOf(state).role, direction.system, -dualStep);
  addMultiple(s, direction.s, step);
  passes.addStep(0, s.length, u, direction.u, dualStep);
}
