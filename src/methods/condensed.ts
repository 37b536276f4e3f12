// The KKT matrix with the rows of D and F eliminated ahead: [H + F'F + D'WD, M'; M 0]. Where those rows are short, as in total
// variation, it has a fraction of the nodes. Its pattern is the same for every active set. No proof rests on it.
import { zeros } from '../linalg/allocate.js';
import { addProduct, addTransposedProduct, type Csc, multiples, type Pattern, transposeOf } from '../linalg/csc.js';
import { createLdl, type Ldl, type PivotRule } from '../linalg/ldl.js';
import { complete, once, onceInSteps, type Steps } from '../linalg/steps.js';
import { analyseInSteps } from '../linalg/symbolic.js';
import { countPositive } from '../linalg/vector.js';
import { liveAmong, type Structure } from '../problem/form.js';
import type { Members } from '../problem/kkt-triangle.js';
import { addCurvature } from '../problem/objective.js';
import { type Kkt, refined, type Regularisation } from './kkt.js';
import { pivotRule } from './pivot-rule.js';
import { CONDENSED_ROW } from './settings.js';

/** Whether there are penalties, and their rows and those of F are short. */
export const mayCondense = once(({ n, size, firstOfD, H, F, rows }: Structure): boolean => {
  const isShort = ({ cols, colPtr }: Csc, first: number): boolean => {
    let squares = 0;
    for (let i = first; i < cols; i++) squares += (colPtr[i + 1] - colPtr[i]) ** 2;
    return squares <= CONDENSED_ROW * (colPtr[cols] - colPtr[first]);
  };
  return size > firstOfD && !H.isFull && !F.isFull && isShort(rows, firstOfD - n) && isShort(transposeOf(F), 0);
});

/** Adds column k of the upper triangle to `sums`, and gives each row that it touches to `touch`. W is by constraint. */
function addColumn(
  structure: Structure,
  W: Float64Array,
  k: number,
  sums: Float64Array,
  touch?: (i: number) => void,
): void {
  const { n, firstOfD, H, F, M, rows } = structure;
  if (k >= n) return addMultiple(sums, rows, k - n, 1, n, touch);
  addMultiple(sums, H, k, 1, k, touch);
  const ofF = transposeOf(F);
  for (let p = F.colPtr[k]; p < F.colPtr[k + 1]; p++) addMultiple(sums, ofF, F.rowIdx[p], F.values[p], k, touch);
  for (let p = M.colPtr[k]; p < M.colPtr[k + 1]; p++) {
    const i = M.rowIdx[p];
    if (n + i >= firstOfD) addMultiple(sums, rows, i, W[n + i] * M.values[p], k, touch);
  }
}

/** Of column j of B, down to row `last`. */
function addMultiple(
  sums: Float64Array,
  B: Csc,
  j: number,
  factor: number,
  last: number,
  touch?: (i: number) => void,
): void {
  const { colPtr, rowIdx, values } = B;
  for (let p = colPtr[j], end = colPtr[j + 1]; p < end && rowIdx[p] <= last; p++) {
    sums[rowIdx[p]] += factor * values[p];
    touch?.(rowIdx[p]);
  }
}

/** Each column ends with its diagonal entry. */
const patternOf = onceInSteps(function* (structure: Structure) {
  const count = structure.firstOfD;
  const colPtr = new Int32Array(count + 1);
  const seenIn = new Int32Array(count).fill(-1);
  const [W, sums] = [zeros(structure.size), zeros(count)];
  const found: number[] = [];
  for (let k = 0; k < count; k++) {
    seenIn[k] = k;
    addColumn(structure, W, k, sums, (i) => {
      if (seenIn[i] < k) found.push(i);
      seenIn[i] = k;
    });
    colPtr[k + 1] = found.push(k);
  }
  const pattern = { rows: count, cols: count, colPtr, rowIdx: Int32Array.from(found) };
  return { pattern, symbolic: yield* analyseInSteps(pattern) };
});

export function* condensedFlops(structure: Structure): Steps<number> {
  return (yield* patternOf(structure)).symbolic.flops;
}

/** The barrier method and the solves on its active sets take turns, so one factor and one set of vectors serve them all. */
interface Space {
  readonly pattern: Pattern;
  readonly ldl: Ldl;
  readonly values: Float64Array;
  readonly rule: PivotRule;
  readonly everything: Members;
  /** By constraint: minus the reciprocal of a row's pivot, and room for one more vector. */
  readonly W: Float64Array;
  readonly spare: Float64Array;
  /** The solver whose matrix these hold. */
  owner?: Solver;
}

const spaceOf = onceInSteps(function* (structure: Structure): Steps<Space> {
  const { n, size } = structure;
  const { pattern, symbolic } = yield* patternOf(structure);
  const [threshold, replacement, W, spare] = [size, size, size, size].map(zeros);
  const everything = { members: multiples(size, 1), variables: n, constraints: size };
  return {
    pattern,
    ldl: createLdl(symbolic),
    values: zeros(pattern.rowIdx.length),
    rule: { threshold, replacement },
    everything,
    W,
    spare,
  };
});

interface Solver {
  readonly structure: Structure;
  readonly space: Space;
  /** A constraint that is not marked has ±1 on its diagonal, and no other entry. */
  readonly isIn: Uint8Array;
  added?: Float64Array;
  regularisation?: Regularisation;
}

/** The solver on the live constraints that are marked, or on all. */
export function* createCondensedKkt(structure: Structure, isMember?: Uint8Array): Steps<Kkt> {
  const { n, size } = structure;
  const space = yield* spaceOf(structure);
  const solver: Solver = { structure, space, isIn: liveAmong(structure, isMember) };
  return {
    structure,
    hasRows: solver.isIn.includes(1, n),
    flops: yield* condensedFlops(structure),
    factorInSteps: (added, regularisation) => factor(Object.assign(solver, { added, regularisation })),
    hasRightInertia: () => countPositive(space.ldl.pivots) === n,
    solve(rhs, refinements = 0) {
      if (space.owner !== solver) complete(factor(solver));
      const whole = onMembers(solver, rhs.subarray(0, size));
      refined(
        whole,
        refinements,
        (d) => solveOnce(solver, d),
        (out, d) => subtractProduct(solver, out, d),
      );
      return rhs;
    },
    // The factor is the structure's.
    release: () => undefined,
  };
}

const diagonalAt = ({ structure, added }: Solver, k: number): number =>
  (added?.[k] ?? 0) - (structure.compliance?.[k] ?? 0);

function* factor(solver: Solver): Steps<number> {
  const { structure, space, added, regularisation } = solver;
  space.owner = solver;
  pivotRule({ structure, ...space.everything }, false, added, regularisation?.weight, space.rule);
  assemble(solver);
  const steps = space.ldl.factorInSteps(space.values, space.rule);
  // Where another solver takes the space over in a pause, `solve` begins again.
  while (space.owner === solver) {
    const step = steps.next();
    if (step.done) return step.value;
    yield;
  }
  return 0;
}

function assemble(solver: Solver): void {
  const { structure, space, isIn, regularisation } = solver;
  const { n, size, firstOfD } = structure;
  const { pattern, values, rule, W } = space;
  const { colPtr, rowIdx } = pattern;
  const { weight = 1, shift = 0 } = regularisation?.shift ? regularisation : {};
  for (let k = firstOfD; k < size; k++) {
    const pivot = diagonalAt(solver, k) - shift / weight;
    W[k] = isIn[k] && -1 / (-pivot > rule.threshold[k] ? pivot : rule.replacement[k]);
  }
  const sums = space.spare.fill(0);
  for (let k = 0; k < firstOfD; k++) {
    if (isIn[k]) addColumn(structure, W, k, sums);
    if (isIn[k]) sums[k] += diagonalAt(solver, k) + (k < n ? shift * weight : -shift / weight);
    else sums[k] = k < n ? 1 : -1;
    for (let p = colPtr[k]; p < colPtr[k + 1]; p++) {
      const i = rowIdx[p];
      values[p] = isIn[i] || i === k ? sums[i] : 0;
      sums[i] = 0;
    }
  }
}

function onMembers({ isIn }: Solver, vector: Float64Array): Float64Array {
  for (let k = 0; k < vector.length; k++) if (!isIn[k]) vector[k] = 0;
  return vector;
}

function solveOnce(solver: Solver, rhs: Float64Array): Float64Array {
  const { n, size, firstOfD, M, rows } = solver.structure;
  const { ldl, W, spare } = solver.space;
  const ofRows = spare.fill(0, n, firstOfD).subarray(n);
  for (let k = firstOfD; k < size; k++) spare[k] = W[k] * rhs[k];
  ldl.solve(onMembers(solver, addTransposedProduct(rhs, M, ofRows).subarray(0, firstOfD)));
  addTransposedProduct(ofRows.fill(0), rows, rhs.subarray(0, n));
  for (let k = firstOfD; k < size; k++) rhs[k] = W[k] * (spare[k] - rhs[k]);
  return rhs;
}

function subtractProduct(solver: Solver, out: Float64Array, d: Float64Array): void {
  const { structure, space, isIn } = solver;
  const { n, size, M } = structure;
  const product = addCurvature(space.spare.fill(0), structure, d.subarray(0, n));
  addTransposedProduct(product, M, d.subarray(n));
  addProduct(product.subarray(n), M, d.subarray(0, n));
  for (let k = 0; k < size; k++) if (isIn[k]) out[k] -= product[k] + diagonalAt(solver, k) * d[k];
}
