// Convexity with no allowance for rounding, which a proof of one minimiser among many needs.
import { findDependence } from '../../linalg/dependencies.js';
import { factorCost } from '../../linalg/ldl.js';
import { marks } from '../../linalg/marks.js';
import { once, type Steps } from '../../linalg/steps.js';
import { scaled } from '../../linalg/vector.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import type { Structure } from '../../problem/form.js';
import { layOutInSteps } from '../../problem/kkt-layout.js';
import {
  columnsOfH,
  type CurvatureBound,
  proveSemidefiniteByRank,
  proveSemidefiniteOnEqualities,
} from '../../proof/index.js';
import { budgetOf, onBudget } from '../budget.js';
import { learn } from '../knowledge.js';
import { FIRST_CORNER, ROUNDED_AWAY } from '../settings.js';
import type { Knowledge } from '../types.js';
import { convexityOf, countEqualityRows, semidefiniteBlocks, splitOf } from './convexity.js';
import { curvatureByShifts, searchShifts } from './shifts.js';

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
  // Each row can make up for one negative eigenvalue at most.
  const rows = countEqualityRows(structure) + structure.F.rows;
  const negative = yield* countNegative(knowledge, hard, rows);
  if (negative === 0) {
    outcome.curvature =
      joined([yield* byRank(knowledge, structure, hard)]) ??
      joined(yield* onBudget(knowledge, semidefiniteBlocks(structure, blocks)));
  }
  if (rows > 0 && negative <= rows)
    outcome.curvature ??= yield* onBudget(knowledge, proveSemidefiniteOnEqualities(structure));
  outcome.isTried = true;
  if (!outcome.curvature && knowledge.known.obstacles === obstacles) learn(knowledge, { obstacle: 'not-convex' });
  return outcome.curvature;
}

/**
 * The negative eigenvalues that double-double sees in ever larger corners of H, until there are more than `most`. Where
 * rounding has spoilt a low rank, they show as soon as the corner is larger than that rank, which spares the exact work.
 */
function* countNegative(knowledge: Knowledge, variables: Int32Array, most: number): Steps<number> {
  const { structure } = knowledge.form;
  const taken = scaled(pivotSizesOf(structure).subarray(0, structure.n), -ROUNDED_AWAY);
  const shift = { ofVariables: () => taken, ofRows: 0, ofF: 0 };
  let negative = 0;
  for (let size = FIRST_CORNER; negative <= most && size < 2 * Math.max(variables.length, FIRST_CORNER); size *= 2) {
    const isIn = marks(structure.n, variables.subarray(0, size));
    const layout = yield* layOutInSteps(structure, isIn, 'H');
    if (factorCost(layout.matrix.symbolic, true) > budgetOf(knowledge)) break;
    const { ldl } = (yield* searchShifts(layout, [shift], true, () => true))!;
    negative = ldl.pivots.filter((pivot, i) => pivot < taken[layout.members[i]]).length;
  }
  return negative;
}

/** D4 */
function* byRank(knowledge: Knowledge, structure: Structure, variables: Int32Array): Steps<CurvatureBound | undefined> {
  const matrixOn = (listed: readonly number[]) => columnsOfH(structure, listed);
  const dependence = yield* onBudget(knowledge, findDependence(matrixOn, [...variables]));
  if (!dependence) return undefined;
  const isIn = marks(structure.n, variables);
  for (const j of dependence.dependent) isIn[j] = 0;
  const layout = yield* layOutInSteps(structure, isIn, 'H');
  const found = (yield* curvatureByShifts(layout)) ?? (yield* curvatureByShifts(layout, true));
  return found && (yield* onBudget(knowledge, proveSemidefiniteByRank(found.curvature, dependence)));
}
