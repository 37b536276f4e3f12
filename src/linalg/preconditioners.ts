import type { Csc } from './csc.js';

export type Preconditioner = (out: Float64Array, r: Float64Array) => void;

export function createJacobi(weight: Float64Array): Preconditioner {
  return (out, r) => {
    for (let j = 0; j < out.length; j++) out[j] = weight[j] * r[j];
  };
}

/**
 * Symmetric over-relaxation, which on a grid takes the root of the number of steps of conjugate gradients. It gives
 * out = (D/ω + L')⁻¹(D/ω)(D/ω + L)⁻¹r on `variables`, where L is the strict lower triangle of a sparse symmetric
 * H, and `weight` is ω/D, with 0 off the variables.
 */
export function createSsor(H: Csc, variables: Int32Array, weight: Float64Array): Preconditioner {
  return (out, r) => relax(H, variables, weight, out, r);
}

function relax(
  { colPtr, rowIdx, values }: Csc,
  variables: Int32Array,
  weight: Float64Array,
  out: Float64Array,
  r: Float64Array,
): void {
  out.fill(0);
  for (let i = 0; i < variables.length; i++) {
    const j = variables[i];
    let sum = r[j];
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end && rowIdx[p] < j; p++) sum -= values[p] * out[rowIdx[p]];
    out[j] = weight[j] * sum;
  }
  for (let i = variables.length - 1; i >= 0; i--) {
    const j = variables[i];
    let sum = 0;
    for (let p = colPtr[j + 1] - 1, first = colPtr[j]; p >= first && rowIdx[p] > j; p--)
      sum += values[p] * out[rowIdx[p]];
    out[j] -= weight[j] * sum;
  }
}
