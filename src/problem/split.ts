// The l1 term as a linear one: each weighted variable is x = p − m, with p and m ≥ 0. S1 in docs/l1.md.
// p takes the place of x, and the m come after the user's variables.
import type { ExactMatrix } from '../linalg/assemble.js';
import { fullMatrix, multiples, transpose, withValues } from '../linalg/csc.js';
import { sumError } from '../linalg/double-double.js';
import { largest, plus } from '../linalg/vector.js';
import { invalid } from './read-values.js';
import type { CheckedModel } from './types.js';

/** Anything on the variables after the split. */
interface Split {
  /** The variables that are split, in the order of their negative parts. Absent where none is. */
  readonly split?: Int32Array;
}

export interface SplitModel extends CheckedModel, Split {
  /** What doubles lost of v ± l1. */
  readonly vRest?: Float64Array;
}

/** S'd, where x = S(p, m): d, and then −d for the negative parts. */
export function spread({ split }: Split, d: Float64Array): Float64Array {
  if (!split) return d;
  const all = new Float64Array(d.length + split.length);
  all.set(d);
  split.forEach((j, i) => (all[d.length + i] = -d[j]));
  return all;
}

/** The positive parts of x, and the negative parts of `other`. Nothing is rounded. */
export function toParts({ split }: Split, x: Float64Array, other = x): Float64Array {
  const parts = spread({ split }, x);
  split?.forEach((j, i) => {
    parts[j] = Math.max(x[j], 0);
    parts[x.length + i] = Math.max(-other[j], 0);
  });
  return parts;
}

/** p − m, or another function of each pair. */
export function fromParts(
  { split }: Split,
  parts: Float64Array,
  join = (p: number, m: number): number => p - m,
): Float64Array {
  const x = split ? parts.slice(0, -split.length) : parts;
  split?.forEach((j, i) => (x[j] = join(x[j], parts[x.length + i])));
  return x;
}

/** Models made by `with` share their `quadratic`. They share its split too, while the same variables have weights. */
const latest = new WeakMap<object, Required<Pick<SplitModel, 'split' | 'quadratic' | 'A' | 'C'>>>();

/** The same problem with no l1 term. */
export function splitModel(model: CheckedModel): SplitModel {
  const { n, quadratic, l1, lower, upper } = model;
  if (!l1) return model;
  const split = multiples(n, 1).filter((j) => l1[j] > 0);
  let matrices = latest.get(quadratic);
  if (matrices?.split.join() !== split.join()) {
    const [H, F, A, C] = [quadratic.H, quadratic.F, model.A, model.C].map((M) => withNegatives(M, split));
    matrices = { split, quadratic: { ...quadratic, H: withNegatives(transposed(H), split), F }, A, C };
    latest.set(quadratic, matrices);
    // The split F starts with the entries of F, which so need no memory of their own.
    const shared = withValues(quadratic.F, F.values.subarray(0, quadratic.F.values.length));
    Object.assign(quadratic, { F: Object.assign(shared, { rest: quadratic.F.rest }) });
  }
  const costs = spread(matrices, model.v);
  const weights = spread(matrices, l1).map(Math.abs);
  const v = plus(costs, weights);
  const vRest = v.map((sum, k) => sumError(costs[k], weights[k], sum));
  if (!(largest(vRest) < Infinity)) throw invalid('v ± l1 overflows');
  return {
    ...model,
    ...matrices,
    n: v.length,
    v,
    vRest,
    l1: undefined,
    lower: toParts(matrices, lower, upper),
    upper: toParts(matrices, upper, lower),
  };
}

/** MS: the columns of M, and then those of the split variables with the other sign. */
export function withNegatives(M: ExactMatrix, split: Int32Array): ExactMatrix {
  const cols = M.cols + split.length;
  const colPtr = new Int32Array(cols + 1);
  colPtr.set(M.colPtr);
  split.forEach((j, i) => (colPtr[M.cols + i + 1] = colPtr[M.cols + i] + M.colPtr[j + 1] - M.colPtr[j]));
  const extend = <List extends Float64Array | Int32Array>(all: List, given: List): List => {
    all.set(given);
    split.forEach((j, i) => all.copyWithin(colPtr[M.cols + i], colPtr[j], colPtr[j + 1]));
    return all;
  };
  const values = extend<Float64Array>(new Float64Array(colPtr[cols]), M.values);
  for (let p = M.values.length; p < values.length; p++) values[p] *= -1;
  const matrix = M.isFull
    ? fullMatrix(M.rows, cols, values)
    : { rows: M.rows, cols, colPtr, rowIdx: extend<Int32Array>(new Int32Array(values.length), M.rowIdx), values };
  return Object.assign(matrix, { rest: M.rest && withNegatives(M.rest, split) });
}

function transposed(M: ExactMatrix): ExactMatrix {
  return { ...transpose(M), isFull: M.isFull, rest: M.rest && transpose(M.rest) };
}
