// Convexity with no allowance for rounding, which a proof of one minimiser among many needs.
import { findDependence } from '../../linalg/dependencies.js';
import { once, type Steps } from '../../linalg/steps.js';
import { marks } from '../../linalg/vector.js';
import type { Structure } from '../../problem/form.js';
import { layOutInSteps } from '../../problem/kkt-layout.js';
import {
  columnsOfH,
  type CurvatureBound,
  proveSemidefiniteByRank,
  proveSemidefiniteOnEqualities,
} from '../../proof/index.js';
import { onBudget } from '../budget.js';
import { type Knowledge, learn } from '../knowledge.js';
import { convexityOf, hasRows, semidefiniteBlocks, splitOf } from './convexity.js';
import { curvatureByShifts } from './shifts.js';

/** It is tried once for each search, however it ends. */
const outcomeOf = once<Knowledge, { curvature?: CurvatureBound; isTried?: boolean }>(() => ({}));

export function* exactConvexity(knowledge: Knowledge): Steps<CurvatureBound | undefined> {
  const { curvature } = convexityOf(knowledge.form);
  if (curvature.least >= 0) return curvature;
  const outcome = outcomeOf(knowledge);
  if (outcome.isTried) return outcome.curvature;
  const { structure } = knowledge.form;
  const { obstacles } = knowledge.known;
  const { blocks, hard, joined } = splitOf(structure);
  outcome.curvature =
    joined([yield* byRank(knowledge, structure, hard)]) ??
    joined(yield* onBudget(knowledge, semidefiniteBlocks(structure, blocks))) ??
    (hasRows(structure) ? yield* onBudget(knowledge, proveSemidefiniteOnEqualities(structure)) : undefined);
  outcome.isTried = true;
  if (!outcome.curvature && knowledge.known.obstacles === obstacles) learn(knowledge, { obstacle: 'not-convex' });
  return outcome.curvature;
}

/** D4 */
function* byRank(knowledge: Knowledge, structure: Structure, variables: Int32Array): Steps<CurvatureBound | undefined> {
  const matrixOn = (listed: readonly number[]) => columnsOfH(structure, listed);
  const dependence = yield* onBudget(knowledge, findDependence(matrixOn, [...variables]));
  if (!dependence) return undefined;
  const isIn = marks(structure.n, variables);
  for (const j of dependence.dependent) isIn[j] = 0;
  const found = yield* curvatureByShifts(yield* layOutInSteps(structure, (k) => isIn[k] === 1, 'H'));
  return found && (yield* onBudget(knowledge, proveSemidefiniteByRank(found.curvature, dependence)));
}
