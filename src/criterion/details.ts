import type { Knowledge } from '../bound/learn.js';
import { paperQuantities } from '../bound/paper-route.js';
import { addProduct, addTransposedProduct } from '../linalg/csc.js';
import { dot } from '../linalg/vector.js';
import { primalOf } from '../methods/dual.js';
import type { Model } from '../problem/types.js';
import type { Details } from './types.js';

export function objectiveAt({ H, v, constant, n }: Model, x: Float64Array): number {
  return dot(x, addTransposedProduct(new Float64Array(n), H, x)) / 2 + dot(v, x) + constant;
}

function violationAt({ A, b, C, cLower, cUpper, lower, upper }: Model, x: Float64Array): number {
  const beyond = (values: Float64Array, least: Float64Array, most: Float64Array): number =>
    values.reduce((worst, value, i) => Math.max(worst, least[i] - value, value - most[i]), 0);
  return Math.max(
    beyond(x, lower, upper),
    beyond(addProduct(new Float64Array(A.rows), A, x), b, b),
    beyond(addProduct(new Float64Array(C.rows), C, x), cLower, cUpper),
  );
}

/** The paper's quantities need multipliers and x̂. They are those of Pu + c, whatever x the iterate holds. */
export function detailsOf(model: Model, knowledge: Knowledge, x: Float64Array, z: Float64Array | undefined): Details {
  const { form } = knowledge;
  const xHat = z && knowledge.infeasibility === undefined ? knowledge.interior() : undefined;
  return { ...(z && xHat && paperQuantities(form, primalOf(form, z.slice()), xHat)), violation: violationAt(model, x) };
}
