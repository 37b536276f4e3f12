// The optimality conditions at x, in plain doubles and from the data as given. Nothing here carries a promise.
import { zeros } from '../linalg/allocate.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import { addProduct, addSizes, addTransposedProduct } from '../linalg/csc.js';
import type { Steps } from '../linalg/steps.js';
import { dot } from '../linalg/vector.js';
import type { CheckedModel } from '../problem/types.js';
import * as settings from './settings.js';

/** By how much x breaks each bound, each row of A and each row of C. It is negative where there is room. */
export function excessesAt({ A, b, C, cLower, cUpper, lower, upper }: CheckedModel, x: Float64Array): Float64Array[] {
  const beyond = (values: Float64Array, least: Float64Array, most: Float64Array): Float64Array =>
    values.map((value, i) => Math.max(least[i] - value, value - most[i]));
  return [
    beyond(x, lower, upper),
    beyond(addProduct(zeros(A.rows), A, x), b, b),
    beyond(addProduct(zeros(C.rows), C, x), cLower, cUpper),
  ];
}

/** How much each of those can change when no entry of x moves by more than `move`. */
export function allowancesOf({ n, A, C }: CheckedModel, move: number): Float64Array[] {
  const moves = zeros(n).fill(move);
  return [moves, ...[A, C].map((M) => addSizes(zeros(M.rows), M, moves))];
}

/** (H + F'F)x, and −F'g. With v, they add up to the gradient. */
export function gradientParts({ n, quadratic: { H, F, scale }, g }: CheckedModel, x: Float64Array): Float64Array[] {
  const ofH = addTransposedProduct(zeros(n), H, x, 1 / scale);
  return [
    addTransposedProduct(ofH, F, addProduct(zeros(F.rows), F, x), 1 / scale),
    addTransposedProduct(zeros(n), F, g, -1 / Math.sqrt(scale)),
  ];
}

/**
 * The part of a gradient that no multipliers of the active constraints can balance, whatever their signs. `weights` are
 * 0 for the inactive ones, and else scale the rows.
 */
export function* reducedGradient(
  { A, C }: CheckedModel,
  weights: Float64Array[],
  gradient: Float64Array,
): Steps<Float64Array> {
  const [held, ofA, ofC] = weights;
  const rows = Float64Array.from([...ofA, ...ofC]);
  const free = (d: Float64Array): Float64Array => d.map((entry, j) => (held[j] ? 0 : entry));
  const times = (out: Float64Array, d: Float64Array): Float64Array => {
    addProduct(out, A, d);
    addProduct(out.subarray(A.rows), C, d);
    return out;
  };
  const plusRows = (d: Float64Array, z: Float64Array, sign: number): Float64Array =>
    free(addTransposedProduct(addTransposedProduct(d, A, z, sign), C, z.subarray(A.rows), sign));
  const size = dot(gradient, gradient);
  const { d: z } = yield* conjugateGradients(
    {
      multiply: (out, p) => times(out, plusRows(zeros(held.length), p, 1)),
      precondition: (out, r) => out.set(r.map((entry, i) => entry * rows[i] ** 2)),
      isDone: (r, count) =>
        count >= settings.MOST_FIT_STEPS ||
        r.reduce((sum, entry, i) => sum + (entry * rows[i]) ** 2, 0) <= settings.FIT_RESIDUAL ** 2 * size,
    },
    times(zeros(rows.length), free(gradient)),
  );
  return plusRows(gradient.slice(), z, -1);
}
