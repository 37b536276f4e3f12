// Conjugate gradients preconditioned by symmetric over-relaxation, which on a grid takes the root of the number of steps.
// The matrix and the vectors stay in a machine, where assembly/relaxation.ts takes the steps.
import { integers, zeros } from './allocate.js';
import type { Csc } from './csc.js';
import { createBlock, enter, sharedMachine } from './machine/blocks.js';
import { doublesAt, integersAt } from './machine/machine.js';
import type { Steps } from './steps.js';
import { meter } from './work.js';

/** The residual costs a third of a step, so it is looked at only after so many. */
const STEPS_PER_LOOK = 4;

/**
 * Solves Hd = r on the variables, and leaves the residual in r. `isDone` is asked every few steps, with their number.
 * Undefined on a direction without curvature.
 */
export type Relaxation = (r: Float64Array, isDone: (count: number) => boolean) => Steps<Float64Array | undefined>;

/**
 * For a sparse symmetric H on some variables, in ascending order. `weight` is ω over about the diagonal. With
 * `isComparison`, each entry off the diagonal counts as minus its size.
 */
export function createRelaxation(
  H: Csc,
  variables: Int32Array,
  weight: Float64Array,
  isComparison = false,
): Relaxation {
  const size = variables.length;
  const entries = Math.floor(H.values.length / 2);
  const bytes = sharedMachine().kernels.locateRelaxation(0, size, entries) >>> 0;
  const block = createBlock(bytes, 0, true);
  const { machine } = block;
  const located = () => {
    enter(block);
    machine.kernels.locateRelaxation(block.at, size, entries);
    return machine.kernels;
  };
  const vector = (k: number): Float64Array => doublesAt(machine, block.at + 8 * (entries + k * (size + 1)), size);
  // Scaling by these makes D/ω the identity.
  const roots = rootsOn(variables, weight);
  located();
  const indices = integersAt(machine, block.at + bytes - 4 * (size + 1 + entries), size + 1 + entries);
  const triangle = { values: doublesAt(machine, block.at, entries), diagonal: vector(0) };
  fillTriangle(H, variables, roots, isComparison, {
    ...triangle,
    starts: indices,
    columns: indices.subarray(size + 1),
  });

  return function* (r, isDone) {
    located();
    gatherTimes(vector(1), r, variables, roots);
    machine.kernels.startRelaxation();
    for (let count = 0; !isDone(count); count += STEPS_PER_LOOK) {
      let curvature = 1;
      for (let k = 0; k < STEPS_PER_LOOK && curvature > 0; k++) {
        meter.work += H.values.length;
        curvature = located().relax();
        yield;
      }
      located().findResidual();
      scatterOver(r, vector(1), variables, roots);
      // A residual of 0 leaves no direction either.
      if (!(curvature > 0) && !isDone(count)) return undefined;
    }
    located();
    return scatterTimes(zeros(r.length), vector(2), variables, roots);
  };
}

function rootsOn(variables: Int32Array, weight: Float64Array): Float64Array {
  const roots = zeros(variables.length);
  for (let i = 0; i < roots.length; i++) roots[i] = Math.sqrt(weight[variables[i]]);
  return roots;
}

function fillTriangle(
  { cols, colPtr, rowIdx, values }: Csc,
  variables: Int32Array,
  roots: Float64Array,
  isComparison: boolean,
  out: { values: Float64Array; diagonal: Float64Array; starts: Int32Array; columns: Int32Array },
): void {
  const place = integers(cols).fill(-1);
  let count = 0;
  for (let i = 0; i < variables.length; i++) {
    const j = variables[i];
    place[j] = i;
    out.starts[i] = count;
    out.diagonal[i] = 0;
    for (let p = colPtr[j], end = colPtr[j + 1]; p < end && rowIdx[p] <= j; p++) {
      const k = place[rowIdx[p]];
      if (k < 0) continue;
      const entry = roots[i] * values[p] * roots[k];
      if (k === i) out.diagonal[i] = entry;
      else {
        out.columns[count] = k;
        out.values[count++] = isComparison ? -Math.abs(entry) : entry;
      }
    }
  }
  out.starts[variables.length] = count;
}

function gatherTimes(out: Float64Array, given: Float64Array, at: Int32Array, factors: Float64Array): void {
  for (let i = 0; i < at.length; i++) out[i] = given[at[i]] * factors[i];
}

function scatterOver(out: Float64Array, given: Float64Array, at: Int32Array, divisors: Float64Array): void {
  for (let i = 0; i < at.length; i++) out[at[i]] = given[i] / divisors[i];
}

function scatterTimes(out: Float64Array, given: Float64Array, at: Int32Array, factors: Float64Array): Float64Array {
  for (let i = 0; i < at.length; i++) out[at[i]] = given[i] * factors[i];
  return out;
}
