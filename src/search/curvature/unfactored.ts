// What can be said of the curvature on some variables without a factorisation.
import { zeros } from '../../linalg/allocate.js';
import { conjugateGradients } from '../../linalg/conjugate-gradients.js';
import { addTransposedProduct, type Csc, rowIndices, withValues } from '../../linalg/csc.js';
import { createJacobi, createSsor } from '../../linalg/preconditioners.js';
import type { Steps } from '../../linalg/steps.js';
import type { Structure } from '../../problem/form.js';
import { curvatureDiagonal } from '../../problem/objective.js';
import { type CurvatureBound, gershgorinBound } from '../../proof/index.js';
import { relaxationOf, stepsAllowed } from '../cost.js';
import { GERSHGORIN_KEPT } from '../settings.js';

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
