// What penalties add to the barrier method's Newton system. They need no slack variables in the matrix.
//
// A penalty has a free multiplier y, as an equality has, and the equation t + y / weight = p − m. Each finite end of its box
// gives one more pair: s is the distance of y from that end, and u is p or m. These pairs come after those of the
// inequalities. The equation of a variable's penalty has the place size + j.
import { zeros } from '../linalg/allocate.js';
import { addAt } from '../linalg/double-double.js';
import { once } from '../linalg/steps.js';
import { difference, type Sums } from '../linalg/sums.js';
import type { StandardForm } from '../problem/form.js';
import { isBent } from '../problem/penalties.js';
import type { BarrierState, Direction, Inequalities, Residuals } from './barrier-state.js';

/** The penalties that are bent, and the ends of their boxes: sign[i]·(y[constraint[i]] − value[i]) ≥ 0. */
export const endsOf = once(({ penalties }: StandardForm): Inequalities & { bent: Int32Array } => {
  const bent = penalties?.listed.filter((k) => isBent(penalties, k)) ?? new Int32Array(0);
  const constraint = new Int32Array(2 * bent.length);
  const sign = new Int8Array(2 * bent.length);
  const value = zeros(2 * bent.length);
  let count = 0;
  for (let i = 0; penalties && i < 2 * bent.length; i++) {
    constraint[count] = bent[i >> 1];
    sign[count] = i % 2 ? -1 : 1;
    value[count] = (i % 2 ? penalties.most : penalties.least).high[bent[i >> 1]];
    if (Number.isFinite(value[count])) count++;
  }
  return {
    bent,
    constraint: constraint.subarray(0, count),
    sign: sign.subarray(0, count),
    value: value.subarray(0, count),
  };
});

/** The length of a direction's `system`. */
export const systemLength = ({ structure, model }: StandardForm): number =>
  structure.size + (model.l1 ? structure.n : 0);

const placeOf = (n: number, size: number, k: number): number => (k < n ? size + k : k);

/** For each penalty: Σ u/s over its ends, and the right-hand side of its equation. */
const spaceOf = once(({ y }: BarrierState) => ({ softness: zeros(y.high.length), rhs: zeros(y.high.length) }));

export function addResiduals(
  form: StandardForm,
  { y, s, u }: BarrierState,
  activity: Sums,
  { system, slacks }: Omit<Residuals, 'point'>,
): void {
  const { bent, constraint, sign, value } = endsOf(form);
  const { n, size } = form.structure;
  for (const k of bent) system[placeOf(n, size, k)] = difference(activity, k, form.penalties!.bend[k]);
  for (let i = 0, at = s.length - sign.length; i < sign.length; i++, at++) {
    const k = constraint[i];
    system[placeOf(n, size, k)] -= sign[i] * u.high[at];
    slacks[at] = sign[i] * (y.high[k] - value[i] + y.low[k]) - s[at];
  }
}

export function addDiagonal(form: StandardForm, state: BarrierState, diagonal: Float64Array): void {
  const { bent, constraint } = endsOf(form);
  if (bent.length === 0) return;
  const { n } = form.structure;
  const { s, u } = state;
  const softness = spaceOf(state).softness.fill(0);
  for (let i = 0, at = s.length - constraint.length; at < s.length; i++, at++)
    softness[constraint[i]] += u.high[at] / s[at];
  for (const k of bent) diagonal[k] = k < n ? diagonal[k] + 1 / softness[k] : -softness[k];
}

/** The arguments of a Newton direction. */
export interface Aim {
  readonly residuals: Residuals;
  readonly share: number;
  readonly change: Float64Array;
}

/** Before the solve. */
export function addRightHandSide(
  form: StandardForm,
  state: BarrierState,
  { residuals, share, change }: Aim,
  system: Float64Array,
): void {
  const { bent, constraint, sign } = endsOf(form);
  if (bent.length === 0) return;
  const { n, size } = form.structure;
  const { s, u } = state;
  const { softness, rhs } = spaceOf(state);
  for (const k of bent) rhs[k] = -share * residuals.system[placeOf(n, size, k)];
  for (let i = 0, at = s.length - sign.length; i < sign.length; i++, at++)
    rhs[constraint[i]] += (sign[i] * (change[at] - u.high[at] * share * residuals.slacks[at])) / s[at];
  for (const k of bent) system[k] = k < n ? system[k] + rhs[k] / softness[k] : rhs[k];
}

/** After it. */
export function completeDirection(
  form: StandardForm,
  state: BarrierState,
  { residuals, share, change }: Aim,
  { system, s, u }: Direction,
): void {
  const { bent, constraint, sign } = endsOf(form);
  if (bent.length === 0) return;
  const { n, size } = form.structure;
  const { softness, rhs } = spaceOf(state);
  for (const k of bent) if (k < n) system[placeOf(n, size, k)] = (system[k] - rhs[k]) / softness[k];
  for (let i = 0, at = s.length - sign.length; i < sign.length; i++, at++) {
    s[at] = share * residuals.slacks[at] - sign[i] * system[placeOf(n, size, constraint[i])];
    u[at] = (change[at] - state.u.high[at] * s[at]) / state.s[at];
  }
}

export function advanceMultipliers(form: StandardForm, { y }: BarrierState, { system }: Direction, step: number): void {
  const { n, size } = form.structure;
  for (const k of endsOf(form).bent) addAt(y, k, -step * system[placeOf(n, size, k)]);
}
