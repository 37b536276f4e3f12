// What penalties add to the gap: Q3 in docs/proofs/penalties.md.
import { normUp, sumUp, up } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import { difference, differenceError } from '../linalg/sums.js';
import type { FeasiblePoint } from './feasible-point.js';

/** How far p can be from the point. */
export const wayToP = ({ step, pOffset }: FeasiblePoint): number => (step ? up(normUp(step.t) + pOffset) : pOffset);

/** Q2: how far the r of penalty k, at any point within `way`, can be from `difference(activity, k, bend)`. */
export function errorOfMiss(
  { point: { form, activity } }: FeasiblePoint,
  bend: number,
  k: number,
  way: number,
): number {
  const error = differenceError(activity, k, bend);
  return way === 0 ? error : up(error + up(form.structure.rowNorm[k] * way));
}

/** Q3: at least s + Σγ at p. The proofs that move the data know no penalties, so for those it is Infinity. */
export const gapOf = once((feasible: FeasiblePoint): number => {
  const { form, activity, room, gMove } = feasible.point;
  if (!form.penalties) return feasible.s;
  if (!room || gMove || feasible.move > 0) return Infinity;
  const { listed, bend, stiffness } = form.penalties;
  const { n } = form.structure;
  const { step, isMet } = feasible;
  const way = wayToP(feasible);
  let sum = feasible.s;
  for (let i = 0; i < listed.length; i++) {
    const k = listed[i];
    if (k >= n && isMet?.[k]) continue;
    const miss = difference(activity, k, bend[k]);
    const error = errorOfMiss(feasible, bend[k], k, k < n && !step && isMet?.[k] === 0 ? 0 : way);
    const over = Math.max(0, miss + error);
    const under = Math.max(0, error - miss);
    const bySlopes = Math.max(over === 0 ? 0 : over * room.above[k], under === 0 ? 0 : under * room.below[k]);
    const furthest = Math.max(over, under);
    sum += stiffness[k] > 0 ? Math.min(bySlopes, up(up(stiffness[k] * furthest) * furthest) / 2) : bySlopes;
  }
  return sumUp(sum, listed.length + 8);
});
