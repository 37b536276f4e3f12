// The objective and its derivatives in plain doubles, with no account of rounding.
import { copyOf, zeros } from '../linalg/allocate.js';
import { addProduct, addTransposedProduct } from '../linalg/csc.js';
import { precise } from '../linalg/double-double.js';
import { once } from '../linalg/steps.js';
import { addByColumns, normalise, zeroSums } from '../linalg/sums.js';
import { dot, largest, plus } from '../linalg/vector.js';
import type { StandardForm } from './form.js';
import { type Matrices, toScaled } from './matrices.js';
import { penaltyOf } from './penalties.js';
import { diagonalOfCurvature } from './quadratic.js';

/** out += (H + F'F)d, on the entries listed in `only` if that is given. */
export function addCurvature(out: Float64Array, { H, F }: Matrices, d: Float64Array, only?: Int32Array): Float64Array {
  addTransposedProduct(out, H, d, 1, only);
  return F.rows === 0 ? out : addTransposedProduct(out, F, addProduct(zeros(F.rows), F, d), 1, only);
}

/** With `only`, the other entries mean nothing. */
export function gradientAt(
  { structure: { H, F }, v, g }: StandardForm,
  x: Float64Array,
  out = zeros(v.length),
  only?: Int32Array,
): Float64Array {
  out.set(v);
  const gradient = addTransposedProduct(out, H, x, 1, only);
  return F.rows === 0 ? gradient : addTransposedProduct(gradient, F, addProduct(copyOf(g), F, x, -1), -1, only);
}

/** Terms this many times as large as their sum leave it too few digits in doubles. */
const CANCELLING = 2 ** 10;

/** Both x and the value are in the user's units. */
export function objectiveAt(form: StandardForm, given: Float64Array): number {
  const { structure, g, v, model } = form;
  const x = toScaled(structure, given);
  const { n, H, F, hNorm, objectiveScale } = structure;
  const twice = (misfit: Float64Array, slope: Float64Array): number => dot(x, slope) + dot(misfit, misfit);
  const linear = (): Float64Array => plus(v, v);
  let value = twice(addProduct(copyOf(g), F, x, -1), addTransposedProduct(linear(), H, x));
  if (hNorm * dot(x, x) > CANCELLING * Math.abs(value)) {
    const misfit = zeroSums(F.rows);
    const slope = zeroSums(n);
    misfit.high.set(g.map((entry) => -entry));
    slope.high.set(linear());
    addByColumns(misfit, F, precise(x), true);
    addByColumns(slope, H, precise(x), true);
    // Double-double overflows sooner than doubles do.
    const sharp = twice(normalise(misfit).high, normalise(slope).high);
    if (Number.isFinite(sharp)) value = sharp;
  }
  return (value / 2 + penaltyAt(form, x)) / objectiveScale + model.constant;
}

/** (x, Mx) */
export function plainActivity({ n, size, rows }: Matrices, x: Float64Array): Float64Array {
  const activity = zeros(size);
  activity.set(x);
  addTransposedProduct(activity.subarray(n), rows, x);
  return activity;
}

/** The sum of the penalties, in the form's units. */
export function penaltyAt({ structure, penalties }: StandardForm, x: Float64Array): number {
  if (!penalties) return 0;
  const activity = plainActivity(structure, x);
  return penalties.listed.reduce((sum, k) => sum + penaltyOf(penalties, k, activity[k] - penalties.bend[k]), 0);
}

export const curvatureDiagonal = once<Matrices, Float64Array>(diagonalOfCurvature);

/** The multiply-adds of one product with all the matrices. */
export function productCost({ size, H, F, M }: Matrices): number {
  return H.values.length + 2 * (F.values.length + M.values.length) + size;
}

export const isLinear = once(({ H, F }: Matrices): boolean => largest(H.values) + largest(F.values) === 0);
