// Candidates for a problem whose curvature only double-double can tell from 0.
import type { Steps } from '../../linalg/steps.js';
import { copyPoint } from '../../methods/point.js';
import { hasAnswer } from '../choice.js';
import { needsMatrixFree } from '../cost.js';
import { curvatureOnActiveSet } from '../curvature/on-active-set.js';
import { globalCurvature } from '../curvature/on-equalities.js';
import { pinnedAt } from '../degenerate/dependencies.js';
import { hasFlatDirection } from '../degenerate/flat.js';
import { MOST_PRECISE_ROUNDS } from '../settings.js';
import type { Knowledge } from '../types.js';
import { refineActiveSet } from './active-set.js';
import type { Candidate } from './candidate.js';

/** Its factorisations have no budget, since a curvature bound shows beforehand that the solve will arrive. */
export function* inDoubleDouble(knowledge: Knowledge): Steps<Candidate | undefined> {
  const { form, known } = knowledge;
  const { start, factors } = known;
  if (!start || needsMatrixFree(form.structure)) return undefined;
  const pinned = (yield* globalCurvature(form)) ? [] : yield* pinnedAt(knowledge, start);
  // Columns that are dependent to the last digits of doubles spare the factorisations.
  const isFlat = pinned.length === 0 && !!factors && hasFlatDirection(factors);
  if (isFlat) return undefined;
  // Where H is convex only up to rounding, a curvature too low for doubles cannot outweigh that.
  if (knowledge.known.obstacles.includes('not-convex') && hasAnswer(knowledge)) return undefined;
  const global = pinned.length === 0 ? yield* globalCurvature(form, true) : undefined;
  const curvature = global ?? (yield* curvatureOnActiveSet(form, start.active, { pinned, isPrecise: true }))?.curvature;
  if (!curvature) return undefined;
  const guess = { active: start.active, point: copyPoint(start.point), rounds: MOST_PRECISE_ROUNDS };
  return yield* refineActiveSet(knowledge, { ...guess, next: 'never', leastCurvature: curvature.least });
}
