// What can be said of the curvature on some variables without a factorisation.
import { integers, zeros } from '../../linalg/allocate.js';
import { conjugateGradients, scaleBy } from '../../linalg/conjugate-gradients.js';
import { addTransposedProduct, type Csc, rowIndices, withValues } from '../../linalg/csc.js';
import { keep } from '../../linalg/machine/products.js';
import { createRelaxation } from '../../linalg/relaxation.js';
import type { Steps } from '../../linalg/steps.js';
import type { Structure } from '../../problem/form.js';
import { curvatureDiagonal } from '../../problem/objective.js';
import { type CurvatureBound, gershgorinBound } from '../../proof/index.js';
import { relaxationOf, stepsAllowed } from '../cost.js';
import { GERSHGORIN_KEPT } from '../settings.js';

export function variablesWhere({ n }: Structure, isIn: (j: number) => boolean): Int32Array {
  const variables = integers(n);
  let count = 0;
  for (let j = 0; j < n; j++) if (isIn(j)) variables[count++] = j;
  return variables.subarray(0, count);
}

/** Whether more variables lack an entry in H than there are rows to give them curvature. */
export function isSingularByCount({ H, F }: Structure, variables: Int32Array, rows: number): boolean {
  let count = 0;
  for (let i = 0; i < variables.length; i++) if (H.colPtr[variables[i]] === H.colPtr[variables[i] + 1]) count++;
  return count > rows + F.rows;
}

/** E2 with weights from ⟨H⟩w = 1, where ⟨H⟩ has −|Hᵢⱼ| off the diagonal. It is matrix-free. */
export function* weightedGershgorin(structure: Structure, variables: Int32Array): Steps<CurvatureBound | undefined> {
  const { n, H } = structure;
  const r = zeros(n);
  const weight = zeros(n);
  const omega = relaxationOf(structure);
  startOn(variables, r, weight, omega ?? 1, curvatureDiagonal(structure));
  const most = stepsAllowed(structure);
  const isDone = (count: number): boolean => count >= most || isSmallEnough(r);
  yield;
  const w = yield* omega
    ? createRelaxation(H, variables, weight, true)(r, isDone)
    : byDiagonal(keep(comparisonOf(H)), variables, weight, r, isDone);
  yield;
  const curvature = w && gershgorinBound(structure, variables, w);
  return curvature && curvature.least > 0 ? curvature : undefined;
}

function startOn(
  variables: Int32Array,
  r: Float64Array,
  weight: Float64Array,
  omega: number,
  diagonal: Float64Array,
): void {
  for (let i = 0; i < variables.length; i++) {
    r[variables[i]] = 1;
    weight[variables[i]] = omega / diagonal[variables[i]];
  }
}

function* byDiagonal(
  comparison: Csc,
  variables: Int32Array,
  weight: Float64Array,
  r: Float64Array,
  isDone: (count: number) => boolean,
): Steps<Float64Array | undefined> {
  const { d, flat } = yield* conjugateGradients(
    {
      multiply: (out, w) => addTransposedProduct(out, comparison, w, 1, variables),
      precondition: (out) => scaleBy(out, weight, r),
      isDone: (_, count) => isDone(count),
    },
    r,
  );
  return flat ? undefined : d;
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
  return values === H.values ? H : withValues(H, values);
}

function isSmallEnough(residual: Float64Array): boolean {
  for (let j = 0; j < residual.length; j++) if (!(residual[j] <= 1 - GERSHGORIN_KEPT)) return false;
  return true;
}
