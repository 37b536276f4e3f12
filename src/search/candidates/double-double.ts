// Candidates for a problem whose curvature only double-double can tell from 0.
import { findDependence } from '../../linalg/dependencies.js';
import type { Steps } from '../../linalg/steps.js';
import { isHeld } from '../../methods/active-set.js';
import type { Start } from '../../methods/exact-pivots.js';
import { copyPoint } from '../../methods/point.js';
import type { StandardForm } from '../../problem/form.js';
import { columnsOn, type CurvatureBound } from '../../proof/index.js';
import { onBudget } from '../budget.js';
import { needsMatrixFree } from '../cost.js';
import { curvatureOnActiveSet } from '../curvature/on-active-set.js';
import { globalCurvature } from '../curvature/on-equalities.js';
import { variablesWhere } from '../curvature/unfactored.js';
import { hasFlatDirection } from '../degenerate/flat.js';
import { pinnedAt } from '../degenerate/dependencies.js';
import type { Knowledge } from '../knowledge.js';
import { MOST_PRECISE_ROUNDS } from '../settings.js';
import { refineActiveSet } from './active-set.js';
import type { Candidate } from './candidate.js';

/** It has no budget, since a curvature bound shows beforehand that the solve will arrive. */
export function* inDoubleDouble(knowledge: Knowledge): Steps<Candidate | undefined> {
  const { form, known } = knowledge;
  const { start, factors } = known;
  if (!start || needsMatrixFree(form.structure)) return undefined;
  const pinned = (yield* globalCurvature(form)) ? [] : yield* pinnedAt(knowledge, start);
  // Columns that are dependent to the last digits of doubles spare the factorisations.
  const isFlat = pinned.length === 0 && !!factors && hasFlatDirection(factors);
  if (isFlat) return undefined;
  const global = pinned.length === 0 ? yield* globalCurvature(form, true) : undefined;
  const curvature =
    global ??
    (yield* curvatureWithout(form, start, pinned)) ??
    (pinned.length === 0 ? yield* withoutDependentColumns(knowledge, start) : undefined);
  if (!curvature) return undefined;
  const guess = { active: start.active, point: copyPoint(start.point), rounds: MOST_PRECISE_ROUNDS };
  return yield* refineActiveSet(knowledge, { ...guess, next: 'never', leastCurvature: curvature.least });
}

function* curvatureWithout(
  form: StandardForm,
  { active }: Start,
  pinned: readonly number[],
): Steps<CurvatureBound | undefined> {
  return (yield* curvatureOnActiveSet(form, active, { pinned, isPrecise: true }))?.curvature;
}

/** Doubles may have solved for no point of a fit, so that its exact dependencies have not been looked for. */
function* withoutDependentColumns(knowledge: Knowledge, start: Start): Steps<CurvatureBound | undefined> {
  const { form, known } = knowledge;
  const { structure } = form;
  if (structure.F.rows === 0 || known.nearby || known.proved) return undefined;
  const free = [...variablesWhere(structure, (j) => !isHeld(structure, start.active, j))];
  const flat = yield* onBudget(
    knowledge,
    findDependence((listed) => columnsOn(form, start.active, listed), free),
  );
  return flat && (yield* curvatureWithout(form, start, flat.dependent));
}
