// Proofs for a nearby problem: one whose constraints, or whose objective, have moved by rounding.
import { setAt } from '../../linalg/double-double.js';
import type { Steps } from '../../linalg/steps.js';
import { copyPoint } from '../../methods/point.js';
import { fromScaled } from '../../problem/matrices.js';
import { ROUNDING_LEVEL } from '../../problem/presolve.js';
import {
  allowedMovesOfG,
  encloseNonUnique,
  type Enclosure,
  type Examined,
  proveNearby,
  timesF,
} from '../../proof/index.js';
import { type Candidate, cleaned, nearlyFeasible, onItsActiveSet, refitted } from '../candidates/candidate.js';
import { convexityOf } from '../curvature/convexity.js';
import { gradientScale } from '../curvature/on-active-set.js';
import { likelyCurvature } from '../curvature/on-equalities.js';
import { hasCurvature, tighten } from '../curvature/tighten.js';
import { learn } from '../knowledge.js';
import { MOST_HIDDEN_ERROR } from '../settings.js';
import type { Knowledge } from '../types.js';
import { errorOfMultipliers } from './large-multipliers.js';

/** N1, and then the Charnes–Semple bound. */
export function* withMovedConstraints(knowledge: Knowledge, candidate: Candidate): Steps<Enclosure | undefined> {
  const feasible = nearlyFeasible(candidate);
  if (!feasible || !(yield* hasCurvature(candidate))) return undefined;
  return yield* tighten(knowledge, candidate, feasible, feasible.perturbation > 0 ? errorOfMultipliers(candidate) : 0);
}

/** T1: one minimiser of perhaps many. */
export function* withMovedObjective(_: Knowledge, candidate: Candidate): Steps<Enclosure | undefined> {
  const { form, point, quality } = candidate;
  if (candidate.isProvisional || (yield* likelyCurvature(form)) || !nearlyFeasible(candidate)) return undefined;
  // The end of the path is the last chance, and its report warns of large multipliers.
  const isLastChance = quality === 'interior';
  for (const version of withMovesOfG(isLastChance ? onItsActiveSet(candidate) : candidate)) {
    yield;
    const feasible = proveNearby(version);
    const enclosure = feasible && encloseNonUnique(feasible, convexityOf(form).curvature);
    if (enclosure)
      return isLastChance || errorOfMultipliers(candidate) <= MOST_HIDDEN_ERROR * gradientScale(form, point.x.high)
        ? enclosure
        : undefined;
  }
  return undefined;
}

/** The point with g as it is, then with g moved to take up each misfit that is noise, and then each that it may. */
function* withMovesOfG(candidate: Candidate): Generator<Examined> {
  const { form, active } = candidate;
  for (const point of cleaned(candidate)) {
    yield point;
    let count = 0;
    for (const level of form.structure.F.rows > 0 ? [0, ROUNDING_LEVEL] : []) {
      const misfit = timesF(form.structure, point.x, true, form.g);
      const allowed = allowedMovesOfG(form, point.x.high, level);
      const taken = [...allowed.keys()].filter((i) => Math.abs(misfit.high[i]) <= 0.99 * allowed[i]);
      if (taken.length === count) continue;
      count = taken.length;
      for (const i of taken) setAt(misfit, i, 0);
      const moved = refitted(form, active, { ...copyPoint(point), misfit });
      if (moved) yield moved;
    }
  }
}

export function* proveNearbyAt(knowledge: Knowledge, candidate: Candidate): Steps {
  for (const attempt of [withMovedConstraints, withMovedObjective]) {
    const enclosure = yield* attempt(knowledge, candidate);
    learn(knowledge, { enclosure, start: candidate }, fromScaled(candidate.form.structure, candidate.iterate));
  }
}
