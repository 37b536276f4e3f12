// The KKT matrix with the rows of D and F eliminated ahead: [H + F'F + D'WD, M'; M 0]. Where those rows are short, as in total
// variation, it has a fraction of the nodes. Its pattern is the same for every active set. No proof rests on it.
import { zeros } from '../linalg/allocate.js';
import { addProduct, addTransposedProduct, type Csc, transpose } from '../linalg/csc.js';
import { createLdl, type Ldl } from '../linalg/ldl.js';
import { complete, once, onceInSteps, type Steps } from '../linalg/steps.js';
import { analyseInSteps, type Symbolic } from '../linalg/symbolic.js';
import { scatter } from '../linalg/vector.js';
import { isLive, type Structure } from '../problem/form.js';
import { chooseMembers } from '../problem/kkt-triangle.js';
import { addCurvature } from '../problem/objective.js';
import { countPositive, type Kkt, pivotRule, refined, type Regularisation } from './kkt.js';
import { CONDENSED_ROW } from './settings.js';

const rowsOfF = once((F: Csc) => transpose(F));

/** Whether there are penalties, and their rows and those of F are short. */
export const mayCondense = once(({ n, size, firstOfD, H, F, rows }: Structure): boolean => {
  const isShort = ({ cols, colPtr }: Csc, first: number): boolean => {
    let squares = 0;
    for (let i = first; i < cols; i++) squares += (colPtr[i + 1] - colPtr[i]) ** 2;
    return squares <= CONDENSED_ROW * (colPtr[cols] - colPtr[first]);
  };
  return size > firstOfD && !H.isFull && !F.isFull && isShort(rows, firstOfD - n) && isShort(rowsOfF(F), 0);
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
  const ofF = rowsOfF(F);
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

/**
 * The barrier method and the solves on its active sets take turns, so one factor serves them all. `owner` is the solver
 * whose matrix it holds.
 */
const factorOf = once((symbolic: Symbolic): { ldl: Ldl; owner?: object } => ({ ldl: createLdl(symbolic) }));

export function* condensedFlops(structure: Structure): Steps<number> {
  return (yield* patternOf(structure)).symbolic.flops;
}

/** The solver on the live constraints that `isMember` picks. Any other has a 1 on its diagonal, and no other entry. */
export function* createCondensedKkt(structure: Structure, isMember: (k: number) => boolean): Steps<Kkt> {
  const { n, size, firstOfD, M, rows, compliance } = structure;
  const { pattern, symbolic } = yield* patternOf(structure);
  const chosen = chooseMembers(structure, (k) => isLive(structure, k) && isMember(k), false);
  const isIn = new Uint8Array(size);
  for (const k of chosen.members) isIn[k] = 1;
  const shared = factorOf(symbolic);
  const { ldl } = shared;
  const W = zeros(size);
  let added: Float64Array | undefined;
  let regularised: Regularisation | undefined;
  const diagonalAt = (k: number): number => (added?.[k] ?? 0) - (compliance?.[k] ?? 0);

  function* factorInSteps(diagonal?: Float64Array, regularisation?: Regularisation): Steps<number> {
    [added, regularised] = [diagonal, regularisation];
    const { weight = 0, shift = 0 } = regularisation ?? {};
    const rule = pivotRule({ structure, ...chosen }, false, diagonal, weight);
    const [threshold, replacement] = [rule.threshold, rule.replacement].map((part) =>
      scatter(zeros(size), part, chosen.members),
    );
    const shifted = (k: number): number => diagonalAt(k) + (shift && (k < n ? shift * weight : -shift / weight));
    for (let k = firstOfD; k < size; k++)
      W[k] = isIn[k] && -1 / (-shifted(k) > threshold[k] ? shifted(k) : replacement[k]);
    const { colPtr, rowIdx } = pattern;
    const [values, sums] = [zeros(rowIdx.length), zeros(firstOfD)];
    for (let k = 0; k < firstOfD; k++) {
      if (isIn[k]) addColumn(structure, W, k, sums);
      sums[k] = isIn[k] ? sums[k] + shifted(k) : k < n ? 1 : -1;
      for (let p = colPtr[k]; p < colPtr[k + 1]; p++) {
        const i = rowIdx[p];
        if (isIn[i] || i === k) values[p] = sums[i];
        sums[i] = 0;
      }
      replacement[k] ||= k < n ? 1 : -1;
    }
    shared.owner = W;
    const steps = ldl.factorInSteps(values, { threshold, replacement });
    // Where another solver takes the factor over in a pause, `solve` begins again.
    while (shared.owner === W) {
      const step = steps.next();
      if (step.done) return step.value;
      yield;
    }
    return 0;
  }

  const onMembers = (vector: Float64Array, end = size): Float64Array => {
    for (let k = 0; k < end; k++) if (!isIn[k]) vector[k] = 0;
    return vector;
  };

  const pull = zeros(size);
  function solveOnce(rhs: Float64Array): Float64Array {
    for (let k = firstOfD; k < size; k++) pull[k] = W[k] * rhs[k];
    ldl.solve(onMembers(addTransposedProduct(rhs, M, pull.subarray(n)), firstOfD).subarray(0, firstOfD));
    const rates = addTransposedProduct(
      rhs
        .subarray(n)
        .fill(0, firstOfD - n)
        .slice(),
      rows,
      rhs.subarray(0, n),
    );
    for (let k = firstOfD; k < size; k++) rhs[k] = W[k] * rates[k - n] - pull[k];
    return rhs;
  }

  function subtractProduct(out: Float64Array, d: Float64Array): void {
    const product = addCurvature(zeros(size), structure, d.subarray(0, n));
    addTransposedProduct(product, M, d.subarray(n));
    addProduct(product.subarray(n), M, d.subarray(0, n));
    for (let k = 0; k < size; k++) if (isIn[k]) out[k] -= product[k] + diagonalAt(k) * d[k];
  }

  return {
    structure,
    hasRows: chosen.constraints > chosen.variables,
    flops: symbolic.flops,
    factorInSteps,
    hasRightInertia: () => countPositive(ldl.pivots) === n,
    solve(rhs, refinements = 0) {
      if (shared.owner !== W) complete(factorInSteps(added, regularised));
      const whole = onMembers(rhs.subarray(0, size));
      if (refinements === 0) solveOnce(whole);
      else refined(whole, refinements, solveOnce, subtractProduct);
      return rhs;
    },
  };
}
