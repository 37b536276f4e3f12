// Conjugate gradients preconditioned by symmetric over-relaxation, which on a grid takes the root of the number of steps.
// The matrix and the vectors stay in a machine, where assembly/relaxation.ts takes the steps.
import { integers, zeros } from './allocate.js';
import type { Csc } from './csc.js';
import { createBlock, enter, LEAST_SCRATCH, release, sharedMachine } from './machine/blocks.js';
import type { Kernels } from './machine/kernels.js';
import { doublesAt, integersAt } from './machine/machine.js';
import * as passes from './machine/passes.js';
import type { Steps } from './steps.js';
import { gather, productsOf, scatter, squareRoots } from './vector.js';
import { meter } from './work.js';

/** The residual costs a third of a step, so it is looked at only after so many. */
const STEPS_PER_LOOK = 4;

export interface Relaxation {
  /**
   * Solves Hd = r on the variables, and leaves the residual in r. `isDone` is asked every few steps, with their number.
   * Undefined on a direction without curvature.
   */
  solve(r: Float64Array, isDone: (count: number) => boolean): Steps<Float64Array | undefined>;
  /** For one that will not be used again. */
  release(): void;
}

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
  // With this room for its other operands, the pass below fills the block where it lies.
  const block = createBlock(bytes, LEAST_SCRATCH + 12 * H.cols, true);
  const { machine } = block;
  const located = () => {
    enter(block);
    machine.kernels.locateRelaxation(block.at, size, entries);
    return machine.kernels;
  };
  const vector = (k: number): Float64Array => doublesAt(machine, block.at + 8 * (entries + k * (size + 1)), size);
  // Scaling by these makes D/ω the identity.
  const roots = squareRoots(gather(zeros(size), weight, variables));
  const place = integers(H.cols).fill(-1);
  passes.invert(0, size, place, variables);
  located();
  const indices = integersAt(machine, block.at + bytes - 4 * (size + 1 + entries), size + 1 + entries);
  const [starts, columns] = [indices.subarray(0, size + 1).fill(0), indices.subarray(size + 1)];
  passes.lowerTriangle(
    0,
    H.cols,
    starts,
    columns,
    doublesAt(machine, block.at, entries),
    vector(0),
    H,
    place,
    roots,
    isComparison,
    0,
  );

  const system = { located, vector, variables, roots, cost: H.values.length };
  return { solve: (r, isDone) => solve(system, r, isDone), release: () => release(block) };
}

interface System {
  /** The kernels, set to work on it. Until other kernels are used, `vector` gives its diagonal, residual and solution. */
  readonly located: () => Kernels;
  readonly vector: (k: number) => Float64Array;
  readonly variables: Int32Array;
  readonly roots: Float64Array;
  /** Of a step. */
  readonly cost: number;
}

function* solve(
  { located, vector, variables, roots, cost }: System,
  r: Float64Array,
  isDone: (count: number) => boolean,
): Steps<Float64Array | undefined> {
  const size = variables.length;
  yield;
  located();
  productsOf(gather(zeros(size), r, variables), roots, vector(1));
  located().startRelaxation();
  for (let count = 0; !isDone(count); count += STEPS_PER_LOOK) {
    let curvature = 1;
    for (let k = 0; k < STEPS_PER_LOOK && curvature > 0; k++) {
      meter.work += cost;
      curvature = located().relax();
      yield;
    }
    located().findResidual();
    passes.scatterOver(0, size, r, vector(1), variables, roots);
    // A residual of 0 leaves no direction either.
    if (!(curvature > 0) && !isDone(count)) return undefined;
  }
  located();
  return scatter(zeros(r.length), productsOf(vector(2), roots), variables);
}
