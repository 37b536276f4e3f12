// The shifts and the weights with which to ask the kernel for a curvature bound.
import { zeros } from '../../linalg/allocate.js';
import { conjugateGradients } from '../../linalg/conjugate-gradients.js';
import { addTransposedProduct, type Csc, rowIndices, withValues } from '../../linalg/csc.js';
import { createJacobi, createSsor } from '../../linalg/preconditioners.js';
import { shared, type Steps } from '../../linalg/steps.js';
import { powerIteration } from '../../linalg/vector.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import type { Structure } from '../../problem/form.js';
import type { KktLayout } from '../../problem/kkt-layout.js';
import { curvatureDiagonal } from '../../problem/objective.js';
import { type CurvatureBound, type CurvatureAttempt, gershgorinBound, boundsByInertia } from '../../proof/index.js';
import { relaxationOf, stepsAllowed } from '../cost.js';
import {
  ESTIMATE_SHARES,
  GERSHGORIN_KEPT,
  SHIFT_OF_F,
  SINGULAR_ABOVE,
  SINGULAR_BELOW,
  SINGULAR_ROW_SHIFT,
} from '../settings.js';

/** As powers of two below the natural sizes of the pivots. */
export type Shifts = readonly [ofVariables: number, ofRows: number];

export const SHIFTS_OF_H: readonly Shifts[] = [20, 34, 44].map((power) => [power, 0]);

/** Rounding leaves room only while the product of a pair stays well above 2⁻⁵³. */
// prettier-ignore
export const SHIFT_PAIRS: readonly Shifts[] =
  [[14, 14], [20, 20], [32, 8], [8, 32], [23, 23], [30, 16], [16, 30], [42, 2], [2, 42]];

/** A curvature bound, and a way to look for a higher one. */
export interface Found {
  readonly curvature: CurvatureBound;
  readonly sharpen?: () => Steps<CurvatureBound | undefined>;
}

export function variablesWhere({ n }: Structure, isIn: (j: number) => boolean): Int32Array {
  const variables = new Int32Array(n);
  let count = 0;
  for (let j = 0; j < n; j++) if (isIn(j)) variables[count++] = j;
  return variables.subarray(0, count);
}

/** Whether more variables lack an entry in H than there are rows to give them curvature. */
export function isSingularByCount({ H, F }: Structure, variables: Int32Array, rows: number): boolean {
  return variables.reduce((count, j) => count + Number(H.colPtr[j] === H.colPtr[j + 1]), 0) > rows + F.rows;
}

/** Layouts that have shown a direction without curvature. */
const singular = new WeakSet<KktLayout>();

/** The first positive curvature bound that one of the shifts gives. */
export function* curvatureByShifts(layout: KktLayout, shifts: readonly Shifts[]): Steps<Found | undefined> {
  if (singular.has(layout)) return undefined;
  const { n, size } = layout.structure;
  const pivotSizes = pivotSizesOf(layout.structure);
  const prove = boundsByInertia(layout);
  const shiftsBy = (ofVariables: number, ofRows: number) => (k: number) =>
    k < size ? (k < n ? ofVariables : ofRows) * pivotSizes[k] : SHIFT_OF_F;
  /** Whether the pivots show the least eigenvalue to be above this, whatever rounding leaves of a proof. */
  function* exceeds(share: number): Steps<boolean> {
    yield;
    return !!(yield* prove(shiftsBy(share, SINGULAR_ROW_SHIFT))).margin;
  }
  for (const powers of shifts) {
    // Where the first shift has failed and the least eigenvalue is 0, so will the others. More weight on the rows can
    // still make up for a negative one.
    if (powers === shifts[1] && !(yield* exceeds(SINGULAR_BELOW))) {
      if (layout.constraints === layout.variables || (yield* exceeds(SINGULAR_ABOVE))) {
        singular.add(layout);
        return undefined;
      }
    }
    yield;
    const shiftOf = shiftsBy(2 ** -powers[0], 2 ** -powers[1]);
    const attempt = yield* prove(shiftOf);
    const { curvature, margin } = attempt;
    if (!curvature || !margin || !(curvature.least > 0)) continue;
    const { least } = curvature;
    const sharpen = function* (): Steps<CurvatureBound | undefined> {
      const estimate = least + leastEigenvalue(layout, attempt, 12);
      const lost = zeros(n);
      for (let i = 0; i < layout.variables; i++) lost[layout.members[i]] = margin[i];
      for (const share of ESTIMATE_SHARES) {
        if (!(share * estimate > 2 * least)) break;
        yield;
        const sharper = (yield* prove((k) => (k < n ? share * estimate + 2 * lost[k] : shiftOf(k)))).curvature;
        if (sharper && sharper.least > least) return sharper;
      }
      return undefined;
    };
    return { curvature, sharpen: shared(sharpen()) };
  }
  return undefined;
}

/** Solves with the factors of an attempt, on its variables. */
export function solverOf(
  { members, variables }: KktLayout,
  { ldl }: CurvatureAttempt,
): (r: Float64Array) => Float64Array {
  return (r) => {
    const rhs = zeros(members.length);
    rhs.set(r);
    return ldl.solve(rhs).subarray(0, variables);
  };
}

/** An estimate, from above, for the shifted matrix that an attempt has just factored. */
export function leastEigenvalue(layout: KktLayout, attempt: CurvatureAttempt, steps: number): number {
  return 1 / powerIteration(layout.variables, solverOf(layout, attempt), steps)[0];
}

/** E2 with weights from ⟨H⟩w = 1, where ⟨H⟩ has −|Hᵢⱼ| off the diagonal. It is matrix-free. */
export function* weightedGershgorin(structure: Structure, variables: Int32Array): Steps<CurvatureBound | undefined> {
  const comparison = comparisonOf(structure.H);
  const r = zeros(structure.n);
  const weight = zeros(structure.n);
  const diagonal = curvatureDiagonal(structure);
  const omega = relaxationOf(structure);
  for (const j of variables) [r[j], weight[j]] = [1, (omega ?? 1) / diagonal[j]];
  const most = stepsAllowed(structure);
  const { d, flat } = yield* conjugateGradients(
    {
      multiply: (out, w) => addTransposedProduct(out, comparison, w, 1, variables),
      precondition: omega ? createSsor(comparison, variables, weight) : createJacobi(weight),
      isDone: (_, count) => count >= most || r.every(isSmallEnough),
    },
    r,
  );
  const curvature = flat ? undefined : gershgorinBound(structure, variables, d);
  return curvature && curvature.least > 0 ? curvature : undefined;
}

/** H itself where no entry off its diagonal is positive, as on most grids. */
function comparisonOf(H: Csc): Csc {
  const { index, stride } = rowIndices(H);
  let { values } = H;
  for (let j = 0; j < H.cols; j++) {
    for (let p = H.colPtr[j], end = H.colPtr[j + 1]; p < end; p++) {
      if (values[p] <= 0 || index[p - stride * j] === j) continue;
      if (values === H.values) values = values.slice();
      values[p] = -values[p];
    }
  }
  return withValues(H, values);
}

const isSmallEnough = (residual: number): boolean => residual <= 1 - GERSHGORIN_KEPT;
