import { addProduct } from '../linalg/csc.js';
import { complete } from '../linalg/steps.js';
import { primalOf } from '../methods/dual.js';
import type { Model } from '../problem/types.js';
import { needsProducts } from '../search/cost.js';
import type { Knowledge } from '../search/knowledge.js';
import { likelyFloor } from '../search/lambda.js';
import { paperQuantities } from '../search/paper-route.js';
import type { Details } from './types.js';

function violationAt({ A, b, C, cLower, cUpper, lower, upper }: Model, x: Float64Array): number {
  const beyond = (values: Float64Array, least: Float64Array, most: Float64Array): number =>
    values.reduce((worst, value, i) => Math.max(worst, least[i] - value, value - most[i]), 0);
  return Math.max(
    beyond(x, lower, upper),
    beyond(addProduct(new Float64Array(A.rows), A, x), b, b),
    beyond(addProduct(new Float64Array(C.rows), C, x), cLower, cUpper),
  );
}

/** The paper's quantities need P, multipliers and x̂. They are those of Pu + c, whatever x the iterate holds. */
export function detailsOf({ form, known, interior }: Knowledge, x: Float64Array, z: Float64Array | undefined): Details {
  const xHat = z && !known.ending && !needsProducts(form.shape) && complete(likelyFloor(form)) && complete(interior());
  return { ...(xHat && paperQuantities(form, primalOf(form, z.slice()), xHat)), violation: violationAt(form.model, x) };
}
