// A point that the proofs are tried on, and what they share about it.
import { precise, setAt } from '../../linalg/double-double.js';
import * as passes from '../../linalg/machine/passes.js';
import { once, onceInSteps } from '../../linalg/steps.js';
import { countDifferences, largest } from '../../linalg/vector.js';
import { holdByGradient, withRightSigns } from '../../methods/active-set.js';
import type { ActiveSolution, Quality } from '../../methods/active-set-direct.js';
import { type ActiveSet, activeWithin } from '../../methods/guess.js';
import { copyPoint, withProducts } from '../../methods/point.js';
import { EQUALITY, isHeld, type StandardForm } from '../../problem/form.js';
import { ROUNDING_LEVEL } from '../../problem/presolve.js';
import { examine, type Examined, type FeasiblePoint, type Point, proveNearby } from '../../proof/index.js';
import { activeByMultipliers, curvatureOnActiveSet, gradientScale } from '../curvature/on-active-set.js';
import { GRADIENT_NOISE, LEAST_X_SCALE, MINIMISER_NOISE, NOISE_LEVELS, TOUCHING } from '../settings.js';

export interface Candidate extends Omit<ActiveSolution, 'quality'> {
  readonly form: StandardForm;
  /** `"interior"` is for a point of the barrier method itself. */
  readonly quality: Quality | 'interior';
  /** The x that it started from. */
  readonly iterate: Float64Array;
  /** A better candidate is on its way, so this one is not worth the search for x̂. */
  readonly isProvisional?: boolean;
  /** Whether its multipliers came from the barrier method, which leaves none at 0 that could be positive. */
  readonly isCentral?: boolean;
  /** Whether its proofs may factor in double-double. */
  readonly provesPrecisely?: boolean;
}

export type OnActiveSet = Pick<Candidate, 'form' | 'point' | 'active'>;

export const hasConverged = ({ quality }: Candidate): boolean => quality === 'converged' || quality === 'rough';

export const examined = once(({ form, point, isPrecise }: Candidate) => examine(form, point, isPrecise));

export const touchedSet = once(({ form, point, active }: OnActiveSet): ActiveSet =>
  activeWithin(form, point.activity, TOUCHING * largest(point.x.high), active),
);

/** The active inequalities whose multipliers are above this share of the gradient's terms. */
export function stronglyActive({ form, point, active }: OnActiveSet, share: number): ActiveSet {
  const strong = activeByMultipliers(form, point.z.high, share * gradientScale(form, point.x.high));
  passes.keepCommon(0, strong.length, strong, active);
  return strong;
}

export const activeCurvature = onceInSteps((candidate: Candidate) =>
  curvatureOnActiveSet(candidate.form, stronglyActive(candidate, GRADIENT_NOISE), {
    isPrecise: candidate.provesPrecisely,
  }),
);

/** Whether a multiplier is so small that the last digits of the data decide its sign. */
export function hasTie(candidate: Candidate): boolean {
  return countDifferences(stronglyActive(candidate, MINIMISER_NOISE), stronglyActive(candidate, GRADIENT_NOISE)) > 0;
}

/**
 * The point as it is, and then with more and more of its noise set to 0. Where all the terms of a row vanish at x*,
 * no move is at their rounding level, so the row has to hold exactly.
 */
export function* cleaned(candidate: Candidate): Generator<Examined> {
  const known = versionsOf(candidate);
  for (let level = 0; level <= NOISE_LEVELS.length; level++) {
    if (level === known.length) known.push(level === 0 ? examined(candidate) : withoutNoise(candidate, level - 1));
    const version = known[level];
    if (version) yield version;
  }
}

const versionsOf = once<Candidate, (Examined | undefined)[]>(() => []);

function withoutNoise({ form, active, point: given }: Candidate, level: number): Examined | undefined {
  const { n, size, role } = form.structure;
  const point = copyPoint(given);
  // Where x* is 0, x is all noise, which follows the size of v.
  const ofX = Math.max(largest(point.x.high), LEAST_X_SCALE * largest(form.v));
  const ofZ = gradientScale(form, point.x.high);
  const { lower, upper, penalties } = form;
  const noise = NOISE_LEVELS[level];
  // A point of the barrier method only comes near the bounds of its active set.
  const change = Math.max(
    passes.removeNoise(0, n, point.x, role, active, lower, upper, penalties?.bend, ofX, noise, 0),
    passes.removeNoise(n, size, point.z, undefined, undefined, lower, upper, undefined, ofZ, noise, 0),
  );
  return change > (NOISE_LEVELS[level - 1] ?? 0) ? refitted(form, active, point) : undefined;
}

/** The point in doubles, for where x* is a vector of them. */
export const inDoubles = once(({ form, active, point: { x, z } }: Candidate): Examined | undefined => {
  const tidy = (part: Float64Array, size: number): Float64Array =>
    part.map((entry) => (Math.abs(entry) <= NOISE_LEVELS[1] * size ? 0 : entry));
  const high = tidy(x.high, largest(x.high)).map((entry, j) =>
    active[j] || form.structure.role[j] === EQUALITY ? x.high[j] : entry,
  );
  return refitted(form, active, { x: precise(high), z: precise(tidy(z.high, gradientScale(form, high))) });
});

/** With the multipliers of its bounds fitted anew, in place. */
export function refitted(form: StandardForm, active: ActiveSet, point: Point): Examined | undefined {
  const evaluated = withProducts(form, point, true);
  holdByGradient(form, active, evaluated);
  return examine(form, withRightSigns(form, active, evaluated, true), true);
}

/** Present if the point is feasible to rounding level. */
export const nearlyFeasible = once((candidate: Candidate): FeasiblePoint | undefined => {
  for (const version of cleaned(candidate)) {
    const feasible = proveNearby(version);
    if (feasible) return feasible;
  }
  return undefined;
});

/** A point of the path, with multipliers only on the constraints of its active set that it has all but reached. */
export function onItsActiveSet(candidate: Candidate): Candidate {
  const { form, point } = candidate;
  const reached = activeWithin(form, point.activity, ROUNDING_LEVEL * largest(point.x.high));
  const start = copyPoint(point);
  const active = candidate.active.map((sign, k) => (sign === reached[k] ? sign : 0));
  for (let k = 0; k < active.length; k++) if (!isHeld(form.structure, active, k)) setAt(start.z, k, 0);
  return { ...candidate, active, point: withProducts(form, start, true) };
}
