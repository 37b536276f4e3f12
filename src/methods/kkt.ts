import type { Csc } from '../linalg/csc.js';
import { createLdl, type Factor } from '../linalg/ldl.js';
import { createPreciseLdl } from '../linalg/precise-ldl.js';
import { largest } from '../linalg/vector.js';
import { once, type Shape } from '../problem/form.js';
import { curvatureOf } from './curvature.js';
import { equalityLayout, type KktLayout } from './kkt-layout.js';

/** A solver for [H M'; M 0] + diag(d). Its vectors have an entry for every constraint, member or not. */
export interface Kkt {
  readonly layout: KktLayout;
  /** Gives the number of pivots that had to be regularised. Without `diagonal`, d is 0. */
  factor(diagonal?: Float64Array): number;
  /** In place, with up to `refinements` rounds of iterative refinement. Entries of non-members become 0. */
  solve(rhs: Float64Array, refinements?: number): Float64Array;
}

/**
 * A pivot below `floor`, relative to its natural size, becomes `replacement`. That keeps growth in check without
 * pivoting, and refinement removes its effect. On a dependent row it leaves the multiplier nearly where it was.
 */
const REGULARISATION = {
  plain: { floor: 1e-12, replacement: 1e-9 },
  precise: { floor: 1e-26, replacement: 1e-18 },
};

/** Multiply-adds beyond which a factorisation in double-double would take seconds. */
const PRECISE_FLOPS = 5e8;

export function affordsPrecise(layout: KktLayout): boolean {
  return layout.symbolic.flops <= PRECISE_FLOPS;
}

export function createKkt(layout: KktLayout, isPrecise = false): Kkt {
  const { shape, members, variables, upper, symbolic } = layout;
  const count = members.length;
  const ldl: Factor = isPrecise ? createPreciseLdl(symbolic) : createLdl(symbolic);
  const { floor, replacement } = REGULARISATION[isPrecise ? 'precise' : 'plain'];
  const curvature = curvatureOf(shape);
  const matrix = { ...upper, values: upper.values.slice() };
  const space = new Float64Array(6 * count);
  const part = (i: number): Float64Array => space.subarray(i * count, (i + 1) * count);
  const rule = { floor: part(0), replacement: part(1) };
  const [natural, given, solution, correction] = [part(2), part(3), part(4), part(5)];

  function factor(diagonal?: Float64Array): number {
    const { colPtr, rowIdx, values } = matrix;
    for (let i = 0; i < count; i++) {
      const k = members[i];
      const last = colPtr[i + 1] - 1;
      const added = diagonal ? diagonal[k] : 0;
      values[last] = upper.values[last] + added;
      let size = i < variables ? curvature[k] + added : 0;
      if (i >= variables) for (let p = colPtr[i]; p < last; p++) size += (values[p] * values[p]) / natural[rowIdx[p]];
      natural[i] = size || curvature[k];
      rule.floor[i] = floor * natural[i];
      rule.replacement[i] = (i < variables ? replacement : -replacement) * natural[i];
    }
    return ldl.factor(values, rule);
  }

  function solve(rhs: Float64Array, refinements = 0): Float64Array {
    for (let i = 0; i < count; i++) solution[i] = given[i] = rhs[members[i]];
    ldl.solve(solution);
    let previous = Infinity;
    for (let round = 0; round < refinements; round++) {
      correction.set(given);
      subtractSymmetricProduct(correction, matrix, solution);
      ldl.solve(correction);
      const size = largest(correction);
      if (!(size < previous)) break;
      for (let i = 0; i < count; i++) solution[i] += correction[i];
      if (size <= 1e-11 * largest(solution) || size > previous / 2) break;
      previous = size;
    }
    rhs.fill(0);
    for (let i = 0; i < count; i++) rhs[members[i]] = solution[i];
    return rhs;
  }

  return { layout, factor, solve };
}

function subtractSymmetricProduct(out: Float64Array, { cols, colPtr, rowIdx, values }: Csc, x: Float64Array): void {
  for (let j = 0; j < cols; j++) {
    const last = colPtr[j + 1] - 1;
    const xj = x[j];
    let sum = values[last] * xj;
    for (let p = colPtr[j]; p < last; p++) {
      sum += values[p] * x[rowIdx[p]];
      out[rowIdx[p]] -= values[p] * xj;
    }
    out[j] -= sum;
  }
}

/** Solves with [H A'; A 0], in place. On (r, 0) that applies the paper's P to r. Factored once for each shape. */
export const equalitySolver = once((shape: Shape): ((rhs: Float64Array) => Float64Array) => {
  const kkt = createKkt(equalityLayout(shape));
  const refinements = kkt.factor() > 0 ? 10 : 0;
  return (rhs) => kkt.solve(rhs, refinements);
});
