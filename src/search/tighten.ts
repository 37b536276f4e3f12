// From a gap to an enclosure: the floors, cheapest first, until the goal is met.
import { onceInSteps, type Steps } from '../linalg/steps.js';
import { countDifferences } from '../methods/guess.js';
import { enclose, encloseOnFace, type Enclosure, type Floor, type Gap } from '../proof/index.js';
import { type Candidate, faceFloor, pressedFace } from './candidate.js';
import { convexityOf } from './convexity.js';
import { prefersProducts } from './cost.js';
import { floorOnFace } from './face-floor.js';
import { type Knowledge, meetsGoal } from './knowledge.js';
import { coarseFloor, likelyFloor, sharpFloor } from './lambda.js';

type Source = (candidate: Candidate) => Steps<Floor | undefined>;

/** A floor on the face is worth its factorisations if the point is as good as it gets, or there is no other. */
function* needsFace({ form, quality }: Candidate): Steps<boolean> {
  return quality === 'converged' || !(yield* likelyFloor(form));
}

const FLOORS: readonly Source[] = [
  ({ form }) => likelyFloor(form),
  function* sharper({ form }) {
    return !prefersProducts(form.shape) && (yield* likelyFloor(form)) ? yield* sharpFloor(form) : undefined;
  },
  function* onTheFace(candidate) {
    return (yield* needsFace(candidate)) ? (yield* faceFloor(candidate))?.floor : undefined;
  },
  onceInSteps(function* sharperOnTheFace(candidate: Candidate) {
    const found = (yield* needsFace(candidate)) ? yield* faceFloor(candidate) : undefined;
    return found?.sharpen && (yield* found.sharpen());
  }),
  // One small multiplier makes κ large, and its side may not be needed.
  onceInSteps(function* withoutSmallMultipliers(candidate: Candidate) {
    if ((yield* likelyFloor(candidate.form)) || !(yield* faceFloor(candidate))) return undefined;
    const face = pressedFace(candidate, 2 ** -24);
    const isNew = countDifferences(face, pressedFace(candidate, 2 ** -60)) > 0;
    return isNew ? (yield* floorOnFace(candidate.form, face))?.floor : undefined;
  }),
  function* unlikely(candidate) {
    const isOpen = !(yield* likelyFloor(candidate.form)) && (yield* faceFloor(candidate));
    return isOpen ? yield* coarseFloor(candidate.form) : undefined;
  },
];

/** Whether any floor is to be had. Without one, a gap leads nowhere. */
export function* hasCurvature(candidate: Candidate): Steps<boolean> {
  return ((yield* likelyFloor(candidate.form)) ?? (yield* faceFloor(candidate))) !== undefined;
}

export function* tighten(
  knowledge: Knowledge,
  candidate: Candidate,
  gap: Gap,
  doubt = 0,
): Steps<Enclosure | undefined> {
  let best: Enclosure | undefined;
  for (const source of FLOORS) {
    const floor = yield* source(candidate);
    if (!floor) continue;
    const enclosure = floor.isGlobal
      ? enclose(gap, floor, doubt, convexityOf(knowledge.form).floor)
      : encloseOnFace(gap, convexityOf(knowledge.form).floor, floor, doubt);
    if (enclosure && enclosure.radius < (best?.radius ?? Infinity)) best = enclosure;
    if (best && meetsGoal(knowledge, best)) break;
  }
  return best;
}
