// Proved upper bounds on λ = 1 / λ_min(Z'HZ): E2 and E3 in docs/proofs.md.
import { QpError } from '../error.js';
import { proveInertia } from '../linalg/inertia.js';
import { createLdl } from '../linalg/ldl.js';
import { down, sumUp, TINY, up } from '../linalg/rounding.js';
import { estimateEigenvalue } from '../linalg/vector.js';
import { curvatureOf } from '../methods/curvature.js';
import { equalityLayout, isLive, type KktLayout, layOut } from '../methods/kkt-layout.js';
import { equalitySolver } from '../methods/kkt.js';
import { EQUALITY, once, type Shape } from '../problem/form.js';
import { restNorm } from '../problem/matrices.js';

/** A proved lower bound on λ_min(Z'HZ), and how much of each variable's shift rounding took away. */
interface Floor {
  readonly value: number;
  readonly margin?: Float64Array;
}

/**
 * Shifts to try, as powers of two below each pivot's natural size: for H alone, then for variables and equality
 * rows together. Rounding leaves room only while the product of a pair stays well above 2⁻⁵³.
 */
const SHIFTS_OF_H = [20, 34, 44];
// prettier-ignore
const SHIFT_PAIRS = [[14, 14], [20, 20], [32, 8], [8, 32], [23, 23], [30, 16], [16, 30], [42, 2], [2, 42]];

/** The λ that is cheapest to prove. Throws if H is not definite on the null space of the equalities. */
export function coarseLambda(shape: Shape): number {
  return up(1 / coarseFloor(shape).value);
}

/** A λ close to the true one, for a few factorisations more. */
export const sharpLambda = once((shape: Shape): number => up(1 / sharpFloor(shape)));

const layoutOfH = once((shape: Shape) => layOut(shape, (k) => k < shape.n && isLive(shape, k)));

const hasEqualityRows = ({ n, role }: Shape): boolean => role.includes(EQUALITY, n);

const coarseFloor = once((shape: Shape): Floor => {
  const curvature = curvatureOf(shape);
  const discs = gershgorin(shape);
  if (discs.value > 0 && discs.value >= 2 ** -20 * discs.leastDiagonal) return discs;
  if (discs.leastDiagonal > 0) {
    const prove = createProver(layoutOfH(shape));
    for (const power of hasEqualityRows(shape) ? SHIFTS_OF_H.slice(0, 1) : SHIFTS_OF_H) {
      const floor = prove((k) => 2 ** -power * curvature[k]);
      if (floor) return floor;
    }
  }
  if (hasEqualityRows(shape)) {
    const prove = createProver(equalityLayout(shape));
    for (const [ofVariables, ofRows] of SHIFT_PAIRS) {
      const floor = prove((k) => 2 ** -(k < shape.n ? ofVariables : ofRows) * curvature[k]);
      if (floor) return floor;
    }
  }
  if (discs.value > 0) return discs;
  throw new QpError(
    'not-strictly-convex',
    `H is not positive definite${hasEqualityRows(shape) ? ' on the null space of the equalities' : ''}, or is too ` +
      'near singular for that to be proved in doubles, so the minimiser may not be unique. If H is semidefinite, ' +
      'adding a small multiple of the identity gives a problem that can be certified.',
  );
});

function sharpFloor(shape: Shape): number {
  const { n, size } = shape;
  const coarse = coarseFloor(shape);
  const known = Math.max(coarse.value, gershgorin(shape).value);
  const applyP = (r: Float64Array): Float64Array => {
    const rhs = new Float64Array(size);
    rhs.set(r);
    return equalitySolver(shape)(rhs).subarray(0, n);
  };
  const estimate = 1 / estimateEigenvalue(n, applyP, 40);
  const curvature = curvatureOf(shape);
  const layout = equalityLayout(shape);
  const prove = createProver(layout);
  // Rounding grows as the rows' shift falls, and the eigenvalue falls short as it grows.
  const rowShifts = hasEqualityRows(shape) ? [2 ** -25, 2 ** -14, 2 ** -4] : [0];
  for (const share of [1 - 2 ** -19, 0.97, 0.5, 2 ** -6]) {
    if (!(share * estimate > known && estimate < Infinity)) break;
    for (const rowShift of rowShifts) {
      const floor = prove((k) => (k < n ? share * estimate + 2 * (coarse.margin?.[k] ?? 0) : rowShift * curvature[k]));
      if (floor && floor.value > Math.max(known, 0.9 * share * estimate)) return floor.value;
    }
  }
  return known;
}

/** E2: Gershgorin's discs of H on the variables that are not fixed. */
const gershgorin = once((shape: Shape): Floor & { leastDiagonal: number } => {
  const { n, H, role } = shape;
  // With no variable left, any λ serves.
  let [least, leastDiagonal] = [1 / TINY, 1 / TINY];
  for (let j = 0; j < n; j++) {
    if (role[j] === EQUALITY) continue;
    let [diagonal, others] = [0, 0];
    for (let p = H.colPtr[j], end = H.colPtr[j + 1]; p < end; p++) {
      if (H.rowIdx[p] === j) diagonal = H.values[p];
      else if (role[H.rowIdx[p]] !== EQUALITY) others += Math.abs(H.values[p]);
    }
    least = Math.min(least, down(diagonal - sumUp(others, n)));
    leastDiagonal = Math.min(leastDiagonal, diagonal);
  }
  return { value: down(least - restNorm(H)), leastDiagonal };
});

/** E3: if [H − T, A'; A, −Δ] has a positive eigenvalue for each variable, then H − T is definite on null(A). */
function createProver({ shape, members, variables, upper, symbolic }: KktLayout) {
  const ldl = createLdl(symbolic);
  const unseen = up(restNorm(shape.H) + (members.length > variables ? restNorm(shape.M) : 0));
  return (shiftOf: (k: number) => number): Floor | undefined => {
    // The margins include `unseen`, so each shift has to leave room for it.
    const shift = Float64Array.from(members, (k) => -(shiftOf(k) + 2 * unseen));
    const inertia = proveInertia(upper, symbolic, ldl, shift, unseen);
    if (inertia?.positive !== variables) return undefined;
    const margin = new Float64Array(shape.n);
    let value = 1 / TINY;
    for (let i = 0; i < members.length; i++) {
      const left = down(-shift[i] - inertia.margin[i]);
      if (!(left > 0)) return undefined;
      if (i >= variables) continue;
      value = Math.min(value, left);
      margin[members[i]] = inertia.margin[i];
    }
    return { value, margin };
  };
}
