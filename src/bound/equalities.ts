// How far a point is from one that meets the equalities exactly: E4 and F1 in docs/proofs.md.
import { proveIndependent } from '../linalg/inertia.js';
import { createLdl } from '../linalg/ldl.js';
import { rootUp } from '../linalg/rounding.js';
import { difference, differenceError, type Sums } from '../linalg/sums.js';
import { isInEqualitySystem, layOut } from '../methods/kkt-layout.js';
import { EQUALITY, once, type Shape } from '../problem/form.js';
import { restNorm } from '../problem/matrices.js';

/** AA' is at least diag(1/weight²): a bound on σ_min(A) with a weight for each row. */
export interface Independence {
  readonly rows: Int32Array;
  readonly weight: Float64Array;
}

/** Shifts to try, as powers of two below each row's squared norm. */
const SHIFTS = [10, 22, 34, 42, 47];

/** E4: proves that the equality rows are independent on the variables that are not fixed, if it can. */
export const independenceOf = once((shape: Shape): Independence | undefined => {
  if (!shape.role.includes(EQUALITY, shape.n)) return { rows: new Int32Array(0), weight: new Float64Array(0) };
  const { members, variables, upper, symbolic } = layOut(shape, (k) => isInEqualitySystem(shape, k), false);
  const rows = members.subarray(variables);
  const squares = Float64Array.from(rows, (_, i) => {
    let sum = 0;
    for (let p = upper.colPtr[variables + i]; p < upper.colPtr[variables + i + 1]; p++) sum += upper.values[p] ** 2;
    return sum;
  });
  const ldl = createLdl(symbolic);
  const shift = new Float64Array(members.length).fill(1);
  for (const power of SHIFTS) {
    for (let i = 0; i < rows.length; i++) shift[variables + i] = 2 ** -power * squares[i];
    const weight = proveIndependent(upper, symbolic, ldl, shift, restNorm(shape.M), variables);
    if (weight) return { rows, weight };
  }
  return undefined;
});

/** F1: at least the distance to a point whose equality rows have exactly the values `b` (0 where it is absent). */
export function distanceToEqualities({ rows, weight }: Independence, activity: Sums, b?: Float64Array): number {
  if (rows.length === 0) return 0;
  let sum = 0;
  for (let i = 0; i < rows.length; i++) {
    const k = rows[i];
    const side = b ? b[k] : 0;
    const weighted = weight[i] * (Math.abs(difference(activity, k, side)) + differenceError(activity, k, side));
    sum += weighted * weighted;
  }
  return rootUp(sum, rows.length + 4);
}
