// Reductions that are exact in floating point: P1 to P4 in docs/proofs/.
import { flags, zeros } from '../linalg/allocate.js';
import { exactSum, pushProduct } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { listOf, marksAbove } from '../linalg/marks.js';
import { down, UNIT, up } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import { joined, largest, plus, productsOf, ratiosOf } from '../linalg/vector.js';
import type { Matrices } from './matrices.js';
import { rowName, variableName } from './names.js';
import { equalProducts, hasRest } from './parallel-rows.js';

/** How far a bound may move in a nearby problem, relative to its row's terms: four units in the last place. */
export const ROUNDING_LEVEL = 8 * UNIT;

/** What presolve did, in enough detail to carry multipliers across it. */
export type Reduction =
  /** On the variables not yet fixed, constraint `from` is `ratio` times constraint `into`. */
  | { kind: 'merge'; from: number; into: number; ratio: number; gaveLower: boolean; gaveUpper: boolean }
  /** Constraint `from` could only be met at its lower (1) or upper (−1) bound, by fixing the entries listed. */
  | { kind: 'forcing row'; from: number; sign: number; entries: number[] };

export interface Presolved {
  /** The bounds of each constraint. Equal bounds make an equality; a dropped row has neither. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** A move of constraint k's bound by 1 stands for moves of at most reach[k] in the problem as given. */
  readonly reach: Float64Array;
  /** How far the bounds of the problem as given have moved. Infinity if that would have passed rounding level. */
  perturbation: number;
  /** Why the problem as given is infeasible, whenever `perturbation` is not 0. */
  contradiction?: string;
  /** The constraint at which that showed. */
  culprit?: number;
  readonly reductions: Reduction[];
}

type Bounds = [lower: number, upper: number];

interface Work extends Presolved {
  readonly matrices: Matrices;
  /** How far the bounds of constraint k, or of those merged into it, have moved so far, in its own units. */
  readonly moved: Float64Array;
  /** The bounds of the rows, as they were given. */
  readonly given: readonly Float64Array[];
}

/** Reduces the bounds in place. */
export function presolve(matrices: Matrices, lower: Float64Array, upper: Float64Array): Presolved {
  const { n, size, scale, rows, M } = matrices;
  const reach = reachOf(matrices);
  const moved = zeros(size);
  const given = [lower, upper].map((bounds) => productsOf(bounds.subarray(n), reach.subarray(n)));
  const work: Work = { matrices, lower, upper, reach, moved, given, perturbation: 0, reductions: [] };

  for (const k of listOf(marksAbove(plus(lower, upper, -1), 0))) {
    const cause = `${nameOf(matrices, k)} has the lower bound ${lower[k] / scale[k]} above its upper bound ${upper[k] / scale[k]}`;
    move(work, k, up(lower[k] - upper[k]), Math.abs(lower[k]), cause);
    lower[k] = upper[k];
  }
  for (const { row, keeper } of matrices.parallel) mergeParallel(work, row, keeper);

  // A row is looked at in its turn if it may be reduced, or if a bound of one of its variables has changed by then.
  const isDue = flags(size - n);
  const [ofRows, ofVariables] = [
    [lower.subarray(n), upper.subarray(n)],
    [lower.subarray(0, n), upper.subarray(0, n)],
  ];
  passes.markReducible(
    0,
    size - n,
    isDue,
    rows,
    ofRows[0],
    ofRows[1],
    ofVariables[0],
    ofVariables[1],
    2 * NEARLY_FORCING,
  );
  // Fixing a variable puts its rows back in the queue. The budget keeps a long chain of that from going quadratic.
  const queue: number[] = [];
  let budget = 20 * rows.values.length + 10_000;
  for (let turn = 0, next = 0; budget > 0 && work.perturbation < Infinity;) {
    const inTurn = turn < isDue.length ? isDue.indexOf(1, turn) : -1;
    turn = inTurn < 0 ? Infinity : inTurn + 1;
    const row = inTurn < 0 ? queue.at(next++) : inTurn;
    if (row === undefined) break;
    isDue[row] = 0;
    budget -= rows.colPtr[row + 1] - rows.colPtr[row];
    for (const j of reduceRow(work, row)) {
      const isFixed = lower[j] === upper[j];
      for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) {
        const other = M.rowIdx[p];
        if (other < turn && isFixed && !isDue[other]) queue.push(other);
        if (other >= turn || isFixed) isDue[other] = 1;
      }
    }
  }
  return work;
}

const reachOf = ({ size, scale }: Matrices): Float64Array => ratiosOf(zeros(size).fill(1), scale);

const largestBound = once((given: readonly Float64Array[]): number =>
  largest(joined(...given).filter((bound) => Number.isFinite(bound))),
);

/** In place of `presolve`, for work on the constraints as they were given. */
export function unreduced(matrices: Matrices, lower: Float64Array, upper: Float64Array): Presolved {
  return { lower, upper, reach: reachOf(matrices), perturbation: 0, reductions: [] };
}

/** A constraint as the user knows it. */
export function nameOf({ n, rowsOfA, names, liftedFrom }: Matrices, k: number): string {
  if (liftedFrom && (k < n ? k >= liftedFrom.n : k - n >= liftedFrom.A.rows && k - n < rowsOfA)) return 'a penalty';
  if (k < n) return variableName(names, k);
  return k - n < rowsOfA ? rowName(names, 'A', k - n) : rowName(names, 'C', k - n - rowsOfA);
}

/** The constraint of the problem as given from which presolve took the bound of k that `sign` picks. */
export function sourceOf({ reductions }: Pick<Presolved, 'reductions'>, k: number, sign: number): number {
  let source = k;
  let direction = sign;
  for (let i = reductions.length - 1; i >= 0; i--) {
    const step = reductions[i];
    if (step.kind !== 'merge' || step.into !== source || !(direction > 0 ? step.gaveLower : step.gaveUpper)) continue;
    [source, direction] = [step.from, direction * Math.sign(step.ratio)];
  }
  return source;
}

/** Records that a contradiction is removed by moving a bound of constraint k, whose terms have the size given. */
function move(work: Work, k: number, distance: number, terms: number, cause: string): void {
  if (work.perturbation === Infinity) return;
  work.moved[k] = up(work.moved[k] + distance);
  const isRounding = work.moved[k] <= ROUNDING_LEVEL * terms;
  if (!isRounding || work.perturbation === 0) [work.contradiction, work.culprit] = [cause, k];
  work.perturbation = isRounding ? Math.max(work.perturbation, up(work.moved[k] * work.reach[k])) : Infinity;
}

function drop({ lower, upper }: Work, k: number): void {
  lower[k] = -Infinity;
  upper[k] = Infinity;
}

/**
 * P1: constraint `from`, which is `ratio` times constraint `into` plus fixed terms of the size given, asks that
 * `into` lies between two bounds.
 */
function merge(work: Work, from: number, into: number, ratio: number, bounds: Bounds, fixedTerms = 0): void {
  const { lower, upper, reach, moved, matrices } = work;
  const [least, most] = ratio > 0 ? bounds : [bounds[1], bounds[0]];
  const size = Math.abs(ratio); // perhaps a rounded quotient, hence up and down
  const gap = Math.max(least - upper[into], lower[into] - most);
  if (gap > 0 && work.perturbation < Infinity) {
    const terms = fixedTerms + size * Math.abs(least > upper[into] ? least : most);
    const other = sourceOf(work, into, least > upper[into] ? -1 : 1);
    const cause = `${nameOf(matrices, from)} contradicts the limits on ${nameOf(matrices, other)}`;
    move(work, from, up(up(gap) * up(size)), terms, cause);
  }
  reach[into] = Math.max(reach[into], up(reach[from] * up(size)));
  if (moved[from] > 0) moved[into] = Math.max(moved[into], up(moved[from] / down(size)));
  const gaveLower = least > lower[into];
  const gaveUpper = most < upper[into];
  if (gaveLower) lower[into] = Math.min(least, upper[into]);
  if (gaveUpper) upper[into] = Math.max(most, lower[into]);
  drop(work, from);
  work.reductions.push({ kind: 'merge', from, into, ratio, gaveLower, gaveUpper });
}

/** bound·a/b, or NaN where that is not a double. */
function convert(bound: number, a: number, b: number): number {
  if (Math.abs(a) === Math.abs(b) || !Number.isFinite(bound)) return bound * Math.sign(a) * Math.sign(b);
  const converted = (bound * a) / b;
  return equalProducts(converted, b, bound, a) ? converted : NaN;
}

/** A relative gap between parallel rows that the rounding of their terms could explain. */
const SMALL_GAP = 2 ** -40;

function mergeParallel(work: Work, row: number, keeper: number): void {
  const { n, rows } = work.matrices;
  const a = rows.values[rows.colPtr[keeper]];
  const b = rows.values[rows.colPtr[row]];
  const bounds: Bounds = [convert(work.lower[n + row], a, b), convert(work.upper[n + row], a, b)];
  if (bounds.some(Number.isNaN) || !isModerate(b / a)) return;
  // A small gap may be rounding of the rows' terms, whose size only x can tell. Such a pair is left for N1 or I1.
  const least = Math.min(...bounds);
  const most = Math.max(...bounds);
  const gap = Math.max(least - work.upper[n + keeper], work.lower[n + keeper] - most);
  const size = Math.abs(least > work.upper[n + keeper] ? least : most);
  if (gap > ROUNDING_LEVEL * size && gap <= SMALL_GAP * Math.max(1, size)) return;
  merge(work, n + row, n + keeper, b / a, bounds);
}

/** A ratio nearer to the ends of the range could lose its sign, or its accuracy, in `merge`. */
function isModerate(ratio: number): boolean {
  return Math.abs(ratio) > 2 ** -900 && Math.abs(ratio) < 2 ** 900;
}

/** How near to a bound, relative to its terms, the extreme value of a row must come in doubles. */
const NEARLY_FORCING = 2 ** -24;

const NONE: readonly number[] = [];

/** Applies P2 to P4 to a row. Gives the variables whose bounds it may have changed. */
function reduceRow(work: Work, row: number): readonly number[] {
  const { lower, upper, matrices } = work;
  const { colPtr, rowIdx, values } = matrices.rows;
  const k = matrices.n + row;
  if ((lower[k] === -Infinity && upper[k] === Infinity) || hasRest(matrices.rows, row)) return NONE;
  let free = 0;
  let lastFree = 0;
  let least = 0;
  let most = 0;
  let leastTerms = 0;
  let mostTerms = 0;
  let fixedTerms = 0;
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
    const j = rowIdx[p];
    if (lower[j] < upper[j]) {
      free++;
      lastFree = p;
    } else fixedTerms += Math.abs(values[p] * lower[j]);
    const small = values[p] * (values[p] > 0 ? lower[j] : upper[j]);
    const large = values[p] * (values[p] > 0 ? upper[j] : lower[j]);
    least += small;
    most += large;
    leastTerms += Math.abs(small);
    mostTerms += Math.abs(large);
  }
  // Doubles pick out the rows worth an exact look; a row passed over by mistake just stays in the problem.
  const fixed =
    (least + NEARLY_FORCING * leastTerms >= upper[k] && applyForcingRow(work, row, -1, leastTerms)) ||
    (most - NEARLY_FORCING * mostTerms <= lower[k] && applyForcingRow(work, row, 1, mostTerms));
  if (fixed) return fixed;
  if (free === 0 && isMet(work, row)) drop(work, k);
  return free === 1 ? rowToBound(work, row, lastFree, fixedTerms) : NONE;
}

/** Exactly, the row at its largest (sign 1) or least (−1), less `limit` and without entry `skip`. */
function extreme(work: Work, row: number, sign: number, limit: number, skip = -1): number[] | undefined {
  const { colPtr, rowIdx, values } = work.matrices.rows;
  const terms = [-limit];
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
    const bound = (sign * values[p] > 0 ? work.upper : work.lower)[rowIdx[p]];
    if (p !== skip && !pushProduct(terms, values[p], bound)) return undefined;
  }
  const parts = exactSum(terms);
  return parts.every(Number.isFinite) ? parts : undefined;
}

/** P2: whether a row of fixed variables holds. */
function isMet(work: Work, row: number): boolean {
  const k = work.matrices.n + row;
  return [1, -1].every((sign) => {
    const limit = (sign > 0 ? work.lower : work.upper)[k];
    const parts = Number.isFinite(limit) ? extreme(work, row, sign, limit) : [];
    return parts !== undefined && sign * (parts.at(-1) ?? 0) >= 0;
  });
}

/** P3: a row that reaches its lower (1) or upper (−1) bound only with all its variables at a bound, or not at all. */
function applyForcingRow(work: Work, row: number, sign: number, terms: number): number[] | undefined {
  const { lower, upper, matrices } = work;
  const { colPtr, rowIdx, values } = matrices.rows;
  const k = matrices.n + row;
  const limit = (sign > 0 ? lower : upper)[k];
  const room = extreme(work, row, sign, limit);
  if (!room || sign * (room.at(-1) ?? 0) > 0) return undefined;
  if (room.length > 0) {
    const isEmpty = colPtr[row] === colPtr[row + 1];
    const where = isEmpty ? 'is empty, so it cannot' : `cannot, within ${limitsOn(work, row, sign)},`;
    const cause = `${nameOf(matrices, k)} ${where} be at ${sign > 0 ? 'least' : 'most'} ${limit / matrices.scale[k]}`;
    const distance = room.reduce((sum, part) => up(sum + Math.abs(part)), 0);
    // An empty row has no terms to be measured by, and nothing huge elsewhere may stand in for them.
    move(work, k, distance, isEmpty ? Math.min(1, largestBound(work.given)) : terms, cause);
  }
  const entries: number[] = [];
  for (let p = colPtr[row]; p < colPtr[row + 1]; p++) {
    const j = rowIdx[p];
    if (lower[j] < upper[j]) entries.push(p);
    if (sign * values[p] > 0) lower[j] = upper[j];
    else upper[j] = lower[j];
  }
  drop(work, k);
  work.reductions.push({ kind: 'forcing row', from: k, sign, entries });
  return entries.map((p) => rowIdx[p]);
}

/** In words, with the first of them that came from another row. */
function limitsOn(work: Work, row: number, sign: number): string {
  const { n, rows } = work.matrices;
  for (let p = rows.colPtr[row]; p < rows.colPtr[row + 1] && work.contradiction === undefined; p++) {
    const source = sourceOf(work, rows.rowIdx[p], -sign * Math.sign(rows.values[p]));
    if (source >= n) return `the limits on its variables, such as ${nameOf(work.matrices, source)}`;
  }
  return 'the limits on its variables';
}

/** P4: a row with one variable left, at entry p, is a bound on it, provided that the bound is a double. */
function rowToBound(work: Work, row: number, p: number, fixedTerms: number): readonly number[] {
  const { lower, upper, matrices } = work;
  const { colPtr, rowIdx, values } = matrices.rows;
  const k = matrices.n + row;
  const toBound = (bound: number): number => {
    if (!Number.isFinite(bound) || colPtr[row + 1] - colPtr[row] === 1) return convert(bound, 1, values[p]);
    const parts = extreme(work, row, 1, bound, p);
    return parts && parts.length <= 1 ? convert(-(parts[0] ?? 0), 1, values[p]) : NaN;
  };
  const least = toBound(lower[k]);
  const bounds: Bounds = [least, upper[k] === lower[k] ? least : toBound(upper[k])];
  if (bounds.some(Number.isNaN) || !isModerate(values[p])) return NONE;
  const j = rowIdx[p];
  merge(work, k, j, values[p], bounds, fixedTerms);
  return [j];
}
