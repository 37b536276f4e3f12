// Which number of each constraint is fixed, while the exact method pivots, and the problem that its start solves.
import type { Precise } from '../linalg/double-double.js';
import { add, compare, type Dyadic, dyadic, signOf, subtract, ZERO } from '../linalg/rational-dyadic.js';
import { once } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { bigCost, type Work } from '../linalg/work.js';
import { EQUALITY, type StandardForm } from '../problem/form.js';
import { exactSystem, imageOf } from '../proof/index.js';
import type { ActiveSet } from './guess.js';
import type { EvaluatedPoint } from './point.js';
import { START_NOISE, START_PERTURBATION } from './settings.js';

/** A point in floating point, and its active set. Neither has to be right. */
export interface Start {
  readonly point: EvaluatedPoint;
  readonly active: ActiveSet;
}

/** For each constraint: whether its value is fixed, in place of its multiplier, and at what number. */
export interface State {
  readonly form: StandardForm;
  readonly isActive: boolean[];
  readonly fixed: Dyadic[];
}

/** Whether entry k of p = (x, y) is to be solved for. If not, entry k of Kp + c is. */
export const isUnknown = ({ form, isActive }: State, k: number): boolean => isActive[k] === k >= form.structure.n;

export function flip({ isActive, fixed }: State, k: number, number: Dyadic): void {
  isActive[k] = !isActive[k];
  fixed[k] = number;
}

/** Where complementarity allows the number to lie that is not fixed. */
export function intervalOf(
  state: State,
  k: number,
  isActive = state.isActive[k],
  fixed = state.fixed[k],
): [least: number, most: number] {
  const { lower, upper } = state.form;
  if (!isActive) return [(signOf(fixed) < 0 ? upper : lower)[k], (signOf(fixed) > 0 ? lower : upper)[k]];
  return [compare(fixed, 1n, upper[k]) === 0 ? -Infinity : 0, compare(fixed, 1n, lower[k]) === 0 ? Infinity : 0];
}

export function stateAt(form: StandardForm, { active }: Start): State {
  const isActive = Array.from(active, (sign, k) => sign !== 0 || form.structure.role[k] === EQUALITY);
  const fixed = isActive.map((isHeld, k) => (isHeld ? dyadic((active[k] < 0 ? form.upper : form.lower)[k]) : ZERO));
  return { form, isActive, fixed };
}

const sizeOf = once(({ high }: Precise): number => largest(high) || 1);

const kindOf = ({ isActive }: State, { point }: Start, k: number): Precise => (isActive[k] ? point.z : point.activity);

/** The start's number for what is not fixed, within its interval. */
export function resultAt(state: State, start: Start, k: number): Dyadic {
  const kind = kindOf(state, start, k);
  const size = sizeOf(kind);
  const [least, most] = intervalOf(state, k);
  const tidy = (part: number): Dyadic => (Math.abs(part) > START_NOISE * START_NOISE * size ? dyadic(part) : ZERO);
  const result =
    Math.abs(kind.high[k] + kind.low[k]) > START_NOISE * size ? add(tidy(kind.high[k]), tidy(kind.low[k])) : ZERO;
  if (compare(result, 1n, least) < 0) return dyadic(least);
  return compare(result, 1n, most) > 0 ? dyadic(most) : result;
}

/** A short step from `result` into its interval, of a length that no other constraint has. */
export function inwardStep(state: State, start: Start, k: number, result: Dyadic): Dyadic {
  const [least, most] = intervalOf(state, k);
  const length = Math.min(START_PERTURBATION * sizeOf(kindOf(state, start, k)), (most - least) / 8);
  const step = length * (1 + ((k * k * 0.6180339887498949 + 0.1) % 1));
  return dyadic(compare(add(result, dyadic(step)), 1n, most) < 0 ? step : -step);
}

export function perturbedResult(state: State, start: Start, k: number): Dyadic {
  const result = resultAt(state, start, k);
  return add(result, inwardStep(state, start, k, result));
}

/** The c for which the start meets the equations of stationarity. */
export function* constantFitting(state: State, start: Start): Work<Dyadic[]> {
  const { form, fixed } = state;
  yield 20 * fixed.length * bigCost();
  const results = fixed.map((_, k) => perturbedResult(state, start, k));
  const numerators = fixed.map((entry, k) => (isUnknown(state, k) ? results[k] : entry));
  const image = yield* imageOf(exactSystem(form.structure), { numerators, denominator: 1n });
  return image.map((entry, k) =>
    k < form.structure.n ? subtract(isUnknown(state, k) ? fixed[k] : results[k], entry) : ZERO,
  );
}
