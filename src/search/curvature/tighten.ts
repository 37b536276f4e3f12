// From a feasible point to an enclosure: the curvature bounds, cheapest first, until the goal is met.
import type { Steps } from '../../linalg/steps.js';
import {
  type CurvatureBound,
  enclose,
  encloseOnActiveSet,
  type Enclosure,
  type FeasiblePoint,
} from '../../proof/index.js';
import { activeCurvature, type Candidate } from '../candidates/candidate.js';
import { meetsGoal } from '../choice.js';
import { prefersMatrixFree } from '../cost.js';
import type { Knowledge } from '../types.js';
import { convexityOf } from './convexity.js';
import { globalCurvature, likelyCurvature, sharpCurvature } from './on-equalities.js';

type Source = (candidate: Candidate) => Steps<CurvatureBound | undefined>;

const onEqualities: Source = ({ form, provesPrecisely }) => globalCurvature(form, provesPrecisely);

/**
 * A curvature bound on the active set is worth its factorisations if the point is as good as it gets, or there is no
 * other.
 */
function* needsActiveSet(candidate: Candidate): Steps<boolean> {
  return candidate.quality === 'converged' || !(yield* onEqualities(candidate));
}

const SOURCES: readonly Source[] = [
  onEqualities,
  function* sharper({ form }) {
    return !prefersMatrixFree(form.structure) && (yield* likelyCurvature(form))
      ? yield* sharpCurvature(form)
      : undefined;
  },
  function* onActiveSet(candidate) {
    return (yield* needsActiveSet(candidate)) ? (yield* activeCurvature(candidate))?.curvature : undefined;
  },
  function* sharperOnActiveSet(candidate) {
    const found = (yield* needsActiveSet(candidate)) ? yield* activeCurvature(candidate) : undefined;
    return found?.sharpen && (yield* found.sharpen());
  },
];

/** Whether any curvature bound is to be had. Without one, a feasible point leads nowhere. */
export function* hasCurvature(candidate: Candidate): Steps<boolean> {
  // A slope that no step removes has shown a direction without curvature on the active set.
  return !!(
    (yield* onEqualities(candidate)) ??
    (candidate.quality !== 'sloped' && (yield* activeCurvature(candidate)))
  );
}

export function* tighten(
  knowledge: Knowledge,
  candidate: Candidate,
  feasible: FeasiblePoint,
  roundingError = 0,
): Steps<Enclosure | undefined> {
  let best: Enclosure | undefined;
  for (const source of SOURCES) {
    const curvature = yield* source(candidate);
    if (!curvature) continue;
    yield;
    const enclosure = curvature.isGlobal
      ? enclose(feasible, curvature, roundingError, convexityOf(knowledge.form).curvature)
      : encloseOnActiveSet(feasible, convexityOf(knowledge.form).curvature, curvature, roundingError);
    if (enclosure && enclosure.radius < (best?.radius ?? Infinity)) best = enclosure;
    if (best && meetsGoal(knowledge, best)) break;
  }
  return best;
}
