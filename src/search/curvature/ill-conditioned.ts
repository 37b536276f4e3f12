// The Charnes–Semple bound for a problem whose least eigenvalue only double-double can prove.
import { diagonalOf } from '../../linalg/csc.js';
import type { Steps } from '../../linalg/steps.js';
import { solveIllConditioned } from '../../methods/active-set-precise.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import type { Structure } from '../../problem/form.js';
import { equalityLayoutInSteps } from '../../problem/kkt-layout.js';
import { boundsByInertia, type CurvatureBound, enclose, proveFeasible } from '../../proof/index.js';
import { examined } from '../candidates/candidate.js';
import { needsMatrixFree, roundCost } from '../cost.js';
import { onActiveSet } from '../feasibility/feasible-point.js';
import { independenceOnActiveSet } from '../feasibility/independence.js';
import type { Finding, Knowledge } from '../knowledge.js';
import * as settings from '../settings.js';
import { convexityOf, countEqualityRows, liveVariables } from './convexity.js';
import { likelyCurvature } from './on-equalities.js';
import { isSingularByCount, leastEigenvalue } from './shifts.js';

/** Gives the best enclosure that `work` multiply-adds can prove. */
export function* encloseIllConditioned(
  { form, known: { start } }: Knowledge,
  work: number,
): Steps<Finding | undefined> {
  const { structure } = form;
  if (
    !start ||
    work === 0 ||
    isSingularByCount(structure, liveVariables(structure), countEqualityRows(structure)) ||
    needsMatrixFree(structure)
  )
    return undefined;
  const rounds = Math.min(
    work / (settings.PRECISE_COST * settings.PANEL_SPEED * roundCost(structure)),
    settings.MOST_PRECISE_ROUNDS,
  );
  const curvature = rounds >= 3 ? ((yield* likelyCurvature(form)) ?? (yield* preciseCurvature(structure))) : undefined;
  const solution = curvature && (yield* solveIllConditioned(form, start, curvature.least, rounds));
  if (!solution) return curvature && { isDefinite: true };
  const candidate = { ...solution, form, iterate: start.point.x.high };
  const point = examined(candidate);
  // Rows that lie exactly on their bounds leave no gap, which λ would magnify.
  const independence = point && (yield* independenceOnActiveSet(structure, solution.active));
  const feasible = (independence && proveFeasible(point, independence)) ?? (yield* onActiveSet(candidate));
  return { enclosure: feasible && enclose(feasible, curvature, 0, convexityOf(form).curvature), isDefinite: true };
}

function* preciseCurvature(structure: Structure): Steps<CurvatureBound | undefined> {
  const { n, size, H } = structure;
  const layout = yield* equalityLayoutInSteps(structure);
  const pivotSizes = pivotSizesOf(structure);
  const ofH = diagonalOf(H);
  const prove = boundsByInertia(layout, true);
  const shiftOf = (k: number): number => {
    if (k < n) return settings.LEAST_SHIFT_OF_H * Math.abs(ofH[k]) + settings.LEAST_SHIFT_OF_F * pivotSizes[k];
    return k < size ? settings.SHIFT_OF_F * pivotSizes[k] : settings.SHIFT_OF_F;
  };
  const attempt = yield* prove(shiftOf);
  if (!attempt.curvature || !(attempt.curvature.least > 0)) return undefined;
  const estimate = leastEigenvalue(layout, attempt, 12);
  const { curvature } = yield* prove((k) => shiftOf(k) + (k < n ? estimate / 2 : 0));
  return curvature && curvature.least > attempt.curvature.least ? curvature : attempt.curvature;
}
