// The Charnes–Semple bound for a problem whose least eigenvalue only double-double can prove.
import { diagonalOf } from '../linalg/csc.js';
import type { Steps } from '../linalg/steps.js';
import { curvatureOf } from '../methods/curvature.js';
import type { Start } from '../methods/exact-pivots.js';
import { solveIllConditioned } from '../methods/ill-conditioned.js';
import { EQUALITY, type Shape } from '../problem/form.js';
import { equalityLayout } from '../problem/kkt-layout.js';
import { enclose, type Enclosure, type Floor, floorsByFactor, proveFeasible } from '../proof/index.js';
import { onTheFace } from './arguments.js';
import { examined } from './candidate.js';
import { convexityOf, liveVariables } from './convexity.js';
import { needsProducts, PANEL_SPEED, roundCost } from './cost.js';
import { isSingularByCount, leastEigenvalue, SHIFT_OF_F } from './floors.js';
import { independenceOnFace } from './independence.js';
import type { Knowledge } from './knowledge.js';
import { likelyFloor } from './lambda.js';

/**
 * Shifts, relative to each diagonal entry of H and of F'F. A least eigenvalue below them may be the work of the last
 * digits of H, or is too small to solve with.
 */
const [LEAST_OF_H, LEAST_OF_F] = [2 ** -50, 2 ** -82];
/** A multiply-add in double-double takes about this many in doubles. */
const PRECISE_COST = 10;
const MOST_ROUNDS = 200;

/** Gives the best enclosure that `work` multiply-adds can prove. */
export function* encloseIllConditioned(knowledge: Knowledge, start: Start, work: number): Steps<Enclosure | undefined> {
  const { form } = knowledge;
  const { shape } = form;
  const equalities = shape.role.subarray(shape.n).filter((role) => role === EQUALITY).length;
  if (isSingularByCount(shape, liveVariables(shape), equalities) || needsProducts(shape)) return undefined;
  const rounds = Math.min(work / (PRECISE_COST * PANEL_SPEED * roundCost(shape)), MOST_ROUNDS);
  const floor = rounds >= 3 ? ((yield* likelyFloor(form)) ?? (yield* preciseFloor(shape))) : undefined;
  const solution = floor && (yield* solveIllConditioned(form, start, floor.least, rounds));
  if (!solution) return undefined;
  const candidate = { ...solution, form, iterate: start.point.x.high };
  const point = examined(candidate);
  // Rows that lie exactly on their bounds leave no gap, which λ would magnify.
  const independence = point && (yield* independenceOnFace(shape, solution.face));
  const gap = (independence && proveFeasible(point, independence)) ?? (yield* onTheFace(candidate));
  return gap && enclose(gap, floor, 0, convexityOf(form).floor);
}

function* preciseFloor(shape: Shape): Steps<Floor | undefined> {
  const { n, size, H } = shape;
  const [layout, curvature, ofH] = [equalityLayout(shape), curvatureOf(shape), diagonalOf(H)];
  const prove = floorsByFactor(layout, true);
  const shiftOf = (k: number): number => {
    if (k < n) return LEAST_OF_H * Math.abs(ofH[k]) + LEAST_OF_F * curvature[k];
    return k < size ? SHIFT_OF_F * curvature[k] : SHIFT_OF_F;
  };
  yield;
  const attempt = prove(shiftOf);
  if (!attempt.floor || !(attempt.floor.least > 0)) return undefined;
  const estimate = leastEigenvalue(layout, attempt, 12);
  yield;
  const { floor } = prove((k) => shiftOf(k) + (k < n ? estimate / 2 : 0));
  return floor && floor.least > attempt.floor.least ? floor : attempt.floor;
}
