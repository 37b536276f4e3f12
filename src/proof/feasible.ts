// A feasible point p near the point in hand, and its gap: F2 and D2 in docs/proofs/.
import { copyOf, zeros } from '../linalg/allocate.js';
import { forEachTerm } from '../linalg/assemble.js';
import type { Csc } from '../linalg/csc.js';
import type { Dependence } from '../linalg/dependencies.js';
import { precise } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { normUp, sumUp, up } from '../linalg/rounding.js';
import { addRounded, copySums, dotRange, normRange, type Sums } from '../linalg/sums.js';
import type { Work } from '../linalg/work.js';
import type { StandardForm } from '../problem/form.js';
import { unknownsOf } from '../problem/kkt-triangle.js';
import { copyDependence, isSpanned, matrixOf, putProduct } from './dependent.js';
import { distanceToRows, type Independence } from './equalities.js';
import { type Examined, timesF, timesH } from './evaluate.js';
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

/** The nearer bound of each row. For that of a penalty, its bend. */
function nearerBounds({ structure, lower, upper, penalties }: StandardForm, activity: Sums): Float64Array {
  const { n, size, firstOfD } = structure;
  const bounds = zeros(size);
  passes.nearerBounds(n, size, bounds, lower, upper, activity);
  if (penalties) bounds.set(penalties.bend.subarray(firstOfD), firstOfD);
  return bounds;
}

/**
 * D2: a column for each row listed, with its entries on the variables that move, and then what those have to add up to.
 */
export function equationsOf(point: Examined, isMoving: (j: number) => boolean, listed: readonly number[]): Csc {
  const { form, activity, x } = point;
  const { n, rows } = form.structure;
  const bounds = nearerBounds(form, activity);
  return matrixOf(listed, n + 1, (k, put) => {
    put(n, bounds[k]);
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
  if (t && (t.length !== n || passes.countUnmarked(0, n, t, unknownsOf(structure), 0) > 0)) return undefined;
  const activity = t ? moved(form, point.activity, t) : point.activity;
  const bounds = nearerBounds(form, activity);
  const pOffset = distanceToRows(independence, activity, bounds);
  if (!(pOffset < Infinity)) return undefined;
  const gap = passes.gapOnRows(
    0,
    size,
    role,
    rowNorm,
    lower,
    upper,
    bounds,
    independence.isMember,
    isMet,
    activity,
    point.z,
    n,
    pOffset,
    0,
  );
  if (Number.isNaN(gap)) return undefined;
  const s = sumUp(gap, size + 3);
  const qOffset = t ? distanceToRows(independence, point.activity, bounds) : pOffset;
  const along = t && curvatureAlong(form, t, s);
  return { point, s, isClosed: false, step: along, qOffset, pOffset, isMet, move: 0, perturbation } as FeasiblePoint;
}

/** The activity after a step. */
export function moved({ structure }: StandardForm, activity: Sums, t: Float64Array): Sums {
  const after = copySums(activity);
  passes.addValues(0, structure.n, after.low, after.error, t, undefined, 0, 0);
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
