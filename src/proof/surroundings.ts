// What a ball about a minimiser leaves possible for each constraint and its multiplier: A2 in docs/proofs/analysis.md.
import { copyOf, zeros } from '../linalg/allocate.js';
import { precise } from '../linalg/double-double.js';
import { down, up } from '../linalg/rounding.js';
import { addPrecise, difference, differenceError, type Range, type Sums, zeroSums } from '../linalg/sums.js';
import type { Claim } from '../problem/claim.js';
import { type StandardForm, withoutPresolve } from '../problem/form.js';
import { isBent } from '../problem/penalties.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import { type Enclosure, isAsGiven } from './enclosure.js';
import { gradientOf } from './evaluate.js';

/** The corners of a constraint: the values at which its multiplier can jump. */
export const LOWER = 1;
export const UPPER = 2;
export const BEND = 4;

/** An interval for each constraint. No end is NaN. */
export interface Intervals {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** That each optimal multiplier lies in its interval, and that no constraint has other corners within the ball. */
export type Surroundings = Claim<
  Intervals & {
    enclosure: Enclosure;
    /** The enclosure's, with each constraint as it was given. */
    form: StandardForm;
    /** At the centre, without the penalties. */
    gradient: Sums;
    corners: Uint8Array;
    /** Present where there may be many minimisers. It is 0 or more, and holds everywhere or on the equalities. */
    convexity?: CurvatureBound;
  }
>;

/** Holds the least and the most of the box of penalty k. Both are 0 where there is none. */
export function endsOf({ penalties }: StandardForm, k: number): { least: Range; most: Range } {
  if (!penalties) return NO_BOX;
  const { least, most, doubt } = penalties;
  return { least: rangeOf(least.high[k], least.low[k], 0), most: rangeOf(most.high[k], most.low[k], doubt[k]) };
}

const rangeOf = (high: number, low: number, doubt: number): Range =>
  low === 0 && doubt === 0 ? [high, high] : [down(high + low), up(up(high + low) + doubt)];
const NO_BOX = { least: rangeOf(0, 0, 0), most: rangeOf(0, 0, 0) };

/** Whether the penalty of constraint k has a bend between its bounds. */
export const hasBend = ({ penalties }: StandardForm, k: number): boolean =>
  !!penalties && isBent(penalties, k) && penalties.stiffness[k] === 0;

/** A bound that needs no constraint serves whatever the roles of the constraints are. */
function isConvexBy(form: StandardForm, convexity: CurvatureBound): boolean {
  const { structure, assume, least, isGlobal, isEverywhere } = convexity;
  const isOfObjective = structure.H === form.structure.H && structure.F === form.structure.F && !assume;
  return least >= 0 && ((isGlobal && isAbout(convexity, form)) || (isEverywhere && isOfObjective));
}

/** With many minimisers, the objective has to be convex without its penalties. */
export function surroundingsOf(enclosure: Enclosure, convexity?: CurvatureBound): Surroundings | undefined {
  if (!isAsGiven(enclosure)) return undefined;
  if (enclosure.nonUnique && !(convexity && isConvexBy(enclosure.form, convexity))) return undefined;
  const form = withoutPresolve(enclosure.form);
  const { structure, lower, upper, penalties } = form;
  const { n, size, rows, rowNorm } = structure;
  const centre = precise(copyOf(enclosure.scaled.centre));
  const activity = zeroSums(size);
  activity.high.set(centre.high);
  addPrecise(activity, n, rows, centre);
  /** At most the value of constraint k less `corner`, over the ball (−1), or at least that (1). NaN on overflow. */
  const beyond = (k: number, corner: number, side: number): number => {
    const margin = up(differenceError(activity, k, corner) + up(rowNorm[k] * enclosure.scaled.radius));
    return side * up(side * difference(activity, k, corner) + margin);
  };

  const [low, high, corners] = [zeros(size), zeros(size), new Uint8Array(size)];
  for (let k = 0; k < size; k++) {
    if (penalties) {
      const { least, most } = endsOf(form, k);
      const [from, to] = [beyond(k, penalties.bend[k], -1), beyond(k, penalties.bend[k], 1)];
      const weight = penalties.stiffness[k];
      if (weight > 0) {
        low[k] = Math.min(Math.max(down(-weight * to) || -Infinity, least[0]), most[0]);
        high[k] = Math.max(Math.min(up(-weight * from) || Infinity, most[1]), least[1]);
      } else {
        low[k] = (to < 0 ? most : least)[0];
        high[k] = (from > 0 ? least : most)[1];
        if (hasBend(form, k) && !(to < 0 || from > 0)) corners[k] = BEND;
      }
    }
    if (lower[k] > -Infinity && !(beyond(k, lower[k], -1) > 0)) [corners[k], high[k]] = [corners[k] | LOWER, Infinity];
    if (upper[k] < Infinity && !(beyond(k, upper[k], 1) < 0)) [corners[k], low[k]] = [corners[k] | UPPER, -Infinity];
  }
  return { enclosure, form, gradient: gradientOf(form, centre, true), corners, convexity, low, high } as Surroundings;
}
