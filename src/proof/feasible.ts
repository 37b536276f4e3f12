// A feasible point p near the point in hand, and its gap: F2 and D2 in docs/proofs/.
import { copyOf } from '../linalg/allocate.js';
import { forEachTerm } from '../linalg/assemble.js';
import type { Csc } from '../linalg/csc.js';
import type { Dependence } from '../linalg/dependencies.js';
import { precise } from '../linalg/double-double.js';
import { normUp, sumUp, up } from '../linalg/rounding.js';
import {
  addRounded,
  addTo,
  copySums,
  difference,
  differenceError,
  dotRange,
  normRange,
  type Sums,
} from '../linalg/sums.js';
import type { Work } from '../linalg/work.js';
import { EQUALITY, type StandardForm, INEQUALITY } from '../problem/form.js';
import { copyDependence, isSpanned, matrixOf, putProduct } from './dependent.js';
import { distanceToRows, type Independence } from './equalities.js';
import { type Examined, multiplierSize, timesF, timesH } from './evaluate.js';
import type { FeasiblePoint } from './feasible-point.js';

/** A bound on t'Ht below this share of s is not worth a product with H to sharpen. */
const NEGLIGIBLE = 2 ** -30;

/** F2: proves that a feasible p lies next to the point plus the step, with the independent rows on their bounds. */
export function proveFeasible(
  point: Examined,
  independence: Independence,
  step?: Float64Array,
): FeasiblePoint | undefined {
  return feasibleOnRows(point, independence, independence.isMember, step);
}

/** For the row of a penalty, its bend. */
function nearerBound({ structure, lower, upper, penalties }: StandardForm, activity: Sums, k: number): number {
  if (penalties && k >= structure.firstOfD) return penalties.bend[k];
  return difference(activity, k, lower[k]) <= -difference(activity, k, upper[k]) ? lower[k] : upper[k];
}

/**
 * D2: a column for each row listed, with its entries on the variables that move, and then what those have to add up to.
 */
export function equationsOf(point: Examined, isMoving: (j: number) => boolean, listed: readonly number[]): Csc {
  const { form, activity, x } = point;
  const { n, rows } = form.structure;
  return matrixOf(listed, n + 1, (k, put) => {
    put(n, nearerBound(form, activity, k));
    forEachTerm(rows, k - n, (j, value) => {
      if (isMoving(j)) put(j, value);
      else for (const part of [x.high, x.low]) putProduct(put, n, -value, part[j]);
    });
  });
}

/** D2: the same where further rows are exact combinations of the independent ones, and so hold with them. */
export function* proveFeasibleOnDependentRows(
  point: Examined,
  independence: Independence,
  proposal: Dependence,
): Work<FeasiblePoint | undefined> {
  const dependence = copyDependence(proposal);
  const { n, firstOfD } = point.form.structure;
  const { isMember } = independence;
  const isSpanning = (k: number): boolean => isMember[k] === 1;
  // On a parabola, what a row has to meet depends on its multiplier too.
  if (!dependence.involved.every((k) => Number.isInteger(k) && k >= n && k < firstOfD)) return undefined;
  if (!(yield* isSpanned(equationsOf(point, isSpanning, dependence.involved), dependence, isSpanning)))
    return undefined;
  const isMet = isMember.slice();
  for (const k of dependence.involved) isMet[k] = 1;
  return feasibleOnRows(point, independence, isMet);
}

/** `isMet` marks the rows that lie exactly on their nearer bounds once the independent ones do. */
function feasibleOnRows(
  point: Examined,
  independence: Independence,
  isMet: Uint8Array,
  step?: Float64Array,
): FeasiblePoint | undefined {
  const { form } = point;
  const { structure, lower, upper, perturbation } = form;
  const { n, size, role, rowNorm } = structure;
  const t = step && copyOf(step);
  if (independence.structure !== structure) return undefined;
  if (t && (t.length !== n || t.some((entry, j) => entry !== 0 && role[j] === EQUALITY))) return undefined;
  const activity = t ? moved(form, point.activity, t) : point.activity;
  const boundOf = (k: number): number => nearerBound(form, activity, k);
  const pOffset = distanceToRows(independence, activity, boundOf);
  if (!(pOffset < Infinity)) return undefined;

  let s = 0;
  for (let k = 0; k < size; k++) {
    if (k >= n && role[k] === EQUALITY && !isMet[k]) return undefined;
    if (role[k] !== INEQUALITY) continue;
    const mayMove = pOffset > 0 && (k >= n || independence.isMember[k] === 1);
    for (let sign = 1; sign >= -1; sign -= 2) {
      const bound = sign > 0 ? lower[k] : upper[k];
      if (!Number.isFinite(bound) || (k >= n && isMet[k] && bound === boundOf(k))) continue;
      const slack = sign * difference(activity, k, bound);
      const error = differenceError(activity, k, bound);
      const margin = mayMove ? up(error + up(rowNorm[k] * pOffset)) : error;
      if (!(slack >= margin && margin < Infinity)) return undefined;
      if (sign * point.z.high[k] > 0) s += multiplierSize(point, k) * (slack + margin);
    }
  }
  s = sumUp(s, size + 3);
  const qOffset = t ? distanceToRows(independence, point.activity, boundOf) : pOffset;
  const along = t && curvatureAlong(form, t, s);
  return { point, s, isClosed: false, step: along, qOffset, pOffset, isMet, move: 0, perturbation } as FeasiblePoint;
}

/** The activity after a step. */
export function moved({ structure }: StandardForm, activity: Sums, t: Float64Array): Sums {
  const after = copySums(activity);
  for (let j = 0; j < structure.n; j++) addTo(after, j, t[j], 0);
  addRounded(after, structure.n, structure.rows, t);
  return after;
}

/** Bounds on t'Ht and ‖Ht‖: by ‖H‖ where that is negligible beside s, and otherwise by the product. */
function curvatureAlong({ structure }: StandardForm, t: Float64Array, s: number): FeasiblePoint['step'] {
  const normT = normUp(t);
  const normHt = up(structure.hNorm * normT);
  const tHt = up(normHt * normT);
  if (tHt <= NEGLIGIBLE * s) return { t, tHt, normHt };
  const Ht = timesH(structure, precise(t), false);
  const ofF = normRange(timesF(structure, precise(t), false))[1];
  return { t, tHt: up(dotRange(Ht, t)[1] + up(ofF * ofF)), normHt: up(normRange(Ht)[1] + up(structure.fNorm * ofF)) };
}
