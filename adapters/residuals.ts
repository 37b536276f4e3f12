// Residuals for the `log` of a solver that reports none of its own.
import { violationAt } from '../src/criterion/details.js';
import { gradientParts } from '../src/criterion/stationarity.js';
import type { FullIterate } from '../src/criterion/types.js';
import { addTransposedProduct } from '../src/linalg/csc.js';
import { largest } from '../src/linalg/vector.js';
import type { CheckedModel } from '../src/problem/types.js';

/** The largest violation of a constraint, and the largest entry of the gradient less A'y + C'w + u. */
export function withResiduals(model: CheckedModel, iterate: FullIterate): FullIterate {
  const { x, y, w, u, z } = iterate;
  const [curved, ofG] = gradientParts(model, x);
  const dual = curved.map((entry, j) => entry + ofG[j] + model.v[j] - u[j]);
  addTransposedProduct(addTransposedProduct(dual, model.A, y, -1), model.C, w, -1);
  let first = 0;
  for (const { D } of model.penalties) if (z) addTransposedProduct(dual, D, z.subarray(first, (first += D.rows)));
  return { ...iterate, log: { 'primal residual': violationAt(model, x), 'dual residual': largest(dual) } };
}
