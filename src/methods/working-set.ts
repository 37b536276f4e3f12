// The variables that the gradient method moves, and the length of the step in each.
import { zeros } from '../linalg/allocate.js';
import { addSizes, addTransposedSizes, multiples } from '../linalg/csc.js';
import { countEntries } from '../linalg/gram.js';
import { largest, powerIteration } from '../linalg/vector.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { addCurvature, curvatureDiagonal } from '../problem/objective.js';
import { MOST_WORKING_SET_STEPS, WORKING_SET_STEPS } from './settings.js';

export interface WorkingSet {
  readonly variables: Int32Array;
  /** 0 for every other variable. */
  readonly step: Float64Array;
  /** The steps to take before the other variables are looked at again. */
  readonly count: number;
}

/** With Jacobi's scaling, without which the longest column of F would set the step of every variable. */
export function allVariables({ structure, v }: StandardForm): WorkingSet {
  const diagonal = curvatureDiagonal(structure);
  const most = largest(diagonal) || largest(v) || 1;
  const roots = diagonal.map((entry) => 1 / Math.sqrt(entry > 0 ? entry : most));
  const scaled = (d: Float64Array): Float64Array => d.map((entry, j) => entry * roots[j]);
  const curve = (d: Float64Array): Float64Array => scaled(addCurvature(zeros(d.length), structure, scaled(d)));
  const L = Math.min(structure.hNorm * largest(roots) ** 2, 1.2 * powerIteration(structure.n, curve, 20)[0]);
  return { variables: multiples(structure.n, 1), step: roots.map((root) => root ** 2 / Math.max(L, 1)), count: 1 };
}

/** Steps on a small part are cheaper, and may be longer. On any other part they are those of `all`. */
export function narrowed(structure: Structure, all: WorkingSet, variables: Int32Array): WorkingSet {
  const { n, H, F } = structure;
  const cost = countEntries(H, variables) + countEntries(F, variables) + variables.length + 1;
  const saving = Math.floor((H.values.length + F.values.length + n) / cost);
  if (saving < 2) return all;
  const isIn = zeros(n);
  const isOut = zeros(n).fill(1);
  for (const j of variables) [isIn[j], isOut[j]] = [1, 0];
  // By Gershgorin's bound, steps up to the reciprocals of these row sums are safe.
  const sums = addTransposedSizes(zeros(n), H, isIn, isOut);
  addTransposedSizes(sums, F, addSizes(zeros(F.rows), F, isIn), isOut);
  const used = variables.reduce((most, j) => Math.max(most, sums[j] * all.step[j]), 0);
  const step = zeros(n);
  for (const j of variables) step[j] = all.step[j] / Math.min(used || 1, 1);
  return { variables, step, count: Math.min(WORKING_SET_STEPS * saving, MOST_WORKING_SET_STEPS) };
}
