// What can be said of the curvature on some variables without a factorisation.
import { zeros } from '../../linalg/allocate.js';
import { conjugateGradients } from '../../linalg/conjugate-gradients.js';
import { addTransposedProduct, type Csc, lengthsOf, rowIndices, withValues } from '../../linalg/csc.js';
import * as passes from '../../linalg/machine/passes.js';
import { keep } from '../../linalg/machine/products.js';
import { createRelaxation } from '../../linalg/relaxation.js';
import type { Steps } from '../../linalg/steps.js';
import { countNonZeros, gather, productsOf, ratiosOf, scaled, scatter } from '../../linalg/vector.js';
import type { Structure } from '../../problem/form.js';
import { curvatureDiagonal } from '../../problem/objective.js';
import { type CurvatureBound, gershgorinBound } from '../../proof/index.js';
import { relaxationOf, stepsAllowed } from '../cost.js';
import { GERSHGORIN_KEPT } from '../settings.js';

/** Whether more variables lack an entry in H than there are rows to give them curvature. */
export function isSingularByCount({ H, F }: Structure, variables: Int32Array, rows: number): boolean {
  return variables.length - countNonZeros(gather(zeros(variables.length), lengthsOf(H), variables)) > rows + F.rows;
}

/** E2 with weights from ⟨H⟩w = 1, where ⟨H⟩ has −|Hᵢⱼ| off the diagonal. It is matrix-free. */
export function* weightedGershgorin(structure: Structure, variables: Int32Array): Steps<CurvatureBound | undefined> {
  const { n, H } = structure;
  const omega = relaxationOf(structure);
  const ones = zeros(variables.length).fill(1);
  const r = scatter(zeros(n), ones, variables);
  const diagonal = gather(zeros(variables.length), curvatureDiagonal(structure), variables);
  const weight = scatter(zeros(n), ratiosOf(scaled(ones, omega ?? 1), diagonal), variables);
  const most = stepsAllowed(structure);
  const isDone = (count: number): boolean => count >= most || isSmallEnough(r);
  yield;
  const relaxation = omega ? createRelaxation(H, variables, weight, true) : undefined;
  const w = yield* relaxation?.solve(r, isDone) ?? byDiagonal(keep(comparisonOf(H)), variables, weight, r, isDone);
  relaxation?.release();
  yield;
  const curvature = w && gershgorinBound(structure, variables, w);
  return curvature && curvature.least > 0 ? curvature : undefined;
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
      precondition: (out) => productsOf(weight, r, out),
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

const isSmallEnough = (residual: Float64Array): boolean =>
  passes.greatestOf(0, residual.length, residual, 0) <= 1 - GERSHGORIN_KEPT;
