// Directions along which the objective has no curvature, as far as doubles can tell. Nothing here is proved.
import { zeros } from '../../linalg/allocate.js';
import { addProduct, addSizes } from '../../linalg/csc.js';
import { once } from '../../linalg/steps.js';
import { distanceBetween, largest, powerIteration } from '../../linalg/vector.js';
import { stepToConstraint } from '../../methods/active-set.js';
import type { ActiveFactors } from '../../methods/active-set-factors.js';
import type { Start } from '../../methods/exact-pivots.js';
import { copyPoint } from '../../methods/point.js';
import type { StandardForm, Structure } from '../../problem/form.js';
import { ROUNDING_LEVEL } from '../../problem/presolve.js';
import { timesF } from '../../proof/index.js';
import { DEPENDENT, LONGER } from '../settings.js';

/** `"linear"` if the variables of d have no quadratic terms, and `"dependent"` if those cancel to within rounding. */
export function flatnessAlong({ H, F }: Structure, d: Float64Array): 'linear' | 'dependent' | undefined {
  if (!(largest(d) > 0)) return undefined;
  const images = [H, F].map((B) => largest(addProduct(zeros(B.rows), B, d)));
  const terms = [H, F].map((B) => largest(addSizes(zeros(B.rows), B, d)));
  if (Math.max(...terms) <= DEPENDENT * largest(d)) return 'linear';
  return images.every((image, i) => image <= DEPENDENT * terms[i]) ? 'dependent' : undefined;
}

/** Inverse iteration with the factors of an active set. */
export const flattestDirection = once(({ kkt, isProximal }: ActiveFactors): Float64Array | undefined => {
  if (!isProximal) return undefined;
  const { n, size } = kkt.structure;
  const solve = (x: Float64Array): Float64Array => kkt.solve(x.fill(0, n)).fill(0, n);
  return powerIteration(size, solve, 6)[1].subarray(0, n);
});

export function hasFlatDirection(factors: ActiveFactors): boolean {
  const d = flattestDirection(factors);
  return !!d && flatnessAlong(factors.kkt.structure, d) === 'dependent';
}

/**
 * Whether the minimiser as given lies far out along columns that are dependent to their last digits. It does if no
 * constraint is in the way, and the misfit is large enough to be worth the journey.
 */
export function runsAway(form: StandardForm, { point, active }: Start, factors: ActiveFactors): boolean {
  if (!hasFlatDirection(factors)) return false;
  const { structure, g } = form;
  const x = point.x.high;
  const far = LONGER * largest(x);
  const rounding = ROUNDING_LEVEL * largest(addSizes(zeros(g.length), structure.F, x));
  if (largest(timesF(structure, point.x, true, g).high) <= LONGER * rounding) return false;
  return [1, -1].every((sign) => {
    const moved = { ...point, ...copyPoint(point) };
    const d = flattestDirection(factors)!.map((entry) => sign * entry);
    return !stepToConstraint(form, active.slice(), moved, d) || distanceBetween(moved.x.high, x) > far;
  });
}
