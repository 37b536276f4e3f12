// The parametric active-set method in fixed point, which finds the active set for one exact solve: docs/proofs/exact.md.
import {
  entryOf,
  magnitude,
  type Precision,
  type SparseVector,
  subtractMultiple,
  toFixed,
} from '../linalg/fixed-point.js';
import { type Dyadic, dyadic } from '../linalg/rational-dyadic.js';
import type { Work } from '../linalg/work.js';
import { EQUALITY } from '../problem/form.js';
import { flip, intervalOf, inwardStep, perturbedResult, resultAt, type Start, type State } from './exact-state.js';
import {
  columnOf,
  replaceResult,
  resultsOf,
  swapPlaces,
  type System,
  type Tableau,
  tableauOf,
} from './exact-tableau.js';
import { LEAST_START_PIVOT, PIVOTS_PER_CONSTRAINT } from './settings.js';

/** The number that is fixed for constraint k can move without limit, up (1) or down (−1). */
export interface Ray {
  readonly k: number;
  readonly sense: number;
}

/** An end of an interval, as a double and in fixed point. */
interface End {
  readonly value: number;
  readonly fixed: bigint;
  /** A result is outside only once it is past this. */
  readonly limit: bigint;
}

/** Constraint k meets the end of its interval after this way. */
interface Block {
  readonly k: number;
  readonly end: End;
  readonly way: bigint;
}

/** The results are target + t·rates, which is the start for t = 1, and solves the problem as given for t = 0. */
interface Path {
  readonly state: State;
  readonly start: Start;
  readonly precision: Precision;
  tableau: Tableau;
  target: bigint[];
  readonly rates: bigint[];
  /** Of each result's interval, where they are finite. */
  readonly ends: (End | undefined)[][];
  /** The constraints that the target violates, each with the t at which it is met. */
  readonly violated: Map<number, Block>;
}

/** Unknowns that the equations leave free, or nearly so, stay where floating point has them. */
export function* fixDependent(system: System, state: State, start: Start): Work<Tableau> {
  const { precision } = system;
  for (let least = toFixed(dyadic(LEAST_START_PIVOT), precision); ; least = precision.tolerance) {
    const tableau = yield* tableauOf(system, state, least);
    if (!tableau.placeOf.includes(-1)) return tableau;
    // The matrix is symmetric up to signs, so independent columns pick a nonsingular principal submatrix.
    for (const [k, place] of tableau.placeOf.entries()) if (place < 0) flip(state, k, resultAt(state, start, k));
  }
}

/**
 * As t falls to 0, the results move along straight lines, with a pivot between them. The state is left as it is at the
 * end. The path is `"lost"` where rounding has led it to a singular matrix.
 */
export function* followPath(
  tableau: Tableau,
  state: State,
  start: Start,
  constant: readonly Dyadic[],
): Work<Ray | 'solved' | 'lost' | 'cycling'> {
  const { system } = tableau;
  const { precision } = system;
  const target = yield* resultsOf(tableau, state, constant);
  yield 12 * target.length * precision.cost;
  const rates = target.map((entry, k) => toFixed(perturbedResult(state, start, k), precision) - entry);
  const ends = target.map((_, k) => endsOf(intervalOf(state, k), precision));
  const path: Path = { state, start, precision, tableau, target, rates, ends, violated: new Map() };
  yield* findViolated(path, target.keys());
  for (let count = 0; count < PIVOTS_PER_CONSTRAINT * (target.length + 1); count++) {
    // On the way back from the target, the last constraint to be met is the first to be violated on the way there.
    yield 20 * path.violated.size;
    const block = extremeOf(path, path.violated.values(), 1);
    if (!block) return 'solved';
    const outcome = yield* pivot(path, block);
    if (outcome) return outcome;
    // A new factorisation, and the solve that follows it, are due once the updates have cost as much.
    if (path.tableau.lu.updateWork < 2 * path.tableau.lu.work) continue;
    path.tableau = yield* tableauOf(system, state, precision.tolerance);
    if (path.tableau.placeOf.includes(-1)) return 'lost';
    path.target = yield* resultsOf(path.tableau, state, constant);
    yield* findViolated(path, target.keys());
  }
  return 'cycling';
}

function endsOf(interval: readonly number[], precision: Precision): (End | undefined)[] {
  return interval.map((value, side) => {
    if (!Number.isFinite(value)) return undefined;
    const fixed = toFixed(dyadic(value), precision);
    return { value, fixed, limit: side ? fixed + precision.tolerance : fixed - precision.tolerance };
  });
}

function* findViolated({ precision, target, rates, ends, violated }: Path, changed: Iterable<number>): Work<void> {
  let work = 0;
  for (const k of changed) {
    const [least, most] = ends[k];
    const end = least && target[k] < least.limit ? least : most && target[k] > most.limit ? most : undefined;
    if (end) violated.set(k, { k, end, way: wayOf(end.fixed - target[k], rates[k], precision) });
    else violated.delete(k);
    work += end ? 3 * precision.cost : 20;
  }
  yield work;
}

const wayOf = (distance: bigint, rate: bigint, { bits }: Precision): bigint =>
  magnitude((distance << bits) / (rate || 1n));

/**
 * The block with the longest way (1) or the shortest (−1). In a tie an equality comes first: while it is left out, an H
 * that is convex only on the equalities can give a pivot the wrong sign.
 */
function extremeOf({ state, precision }: Path, blocks: Iterable<Block>, sense: number): Block | undefined {
  let best: Block | undefined;
  let [least, most] = [0n, 0n];
  for (const block of blocks) {
    const isTied = block.way >= least && block.way <= most;
    if (best && !(isTied ? state.form.structure.role[block.k] === EQUALITY : block.way > most === sense > 0)) continue;
    [best, least, most] = [block, block.way - precision.tolerance, block.way + precision.tolerance];
  }
  return best;
}

/** Fixes the result that was about to leave its interval, and frees its partner. Gives nothing if the path goes on. */
function* pivot(path: Path, block: Block): Work<Ray | 'lost' | undefined> {
  const { state, precision, tableau, target, rates } = path;
  const { k } = block;
  const column = yield* columnOf(tableau, state, k);
  if (magnitude(entryOf(column, k)) > precision.tolerance) {
    yield* exchange(path, block, k, column);
    fix(path, block);
    yield* findViolated(path, column.indices);
    return undefined;
  }

  // The freed number moves along a ray of solutions, until it or another reaches the end of its interval.
  const sense = block.end.fixed > target[k] ? 1 : -1;
  const first = extremeOf(path, yield* blocksAlong(path, block, sense, column), -1);
  if (!first) return { k, sense };
  const hadNoRoom = path.ends[k][0]?.value === path.ends[k][1]?.value;
  let changed = [k, ...column.indices];
  if (first.k === k) {
    subtractMultiple(target, first.end.fixed - toFixed(state.fixed[k], precision), column, precision);
    fix(path, block);
  } else {
    yield* exchange(path, first, k, column);
    const second = yield* columnOf(tableau, state, first.k);
    if (entryOf(second, k) === 0n) return 'lost';
    yield* exchange(path, block, first.k, second);
    swapPlaces(tableau, k, first.k);
    for (const vector of [target, rates]) [vector[k], vector[first.k]] = [vector[first.k], vector[k]];
    fix(path, block);
    changed = changed.concat(second.indices);
  }
  const freed = state.fixed[first.k];
  fix(path, first);
  // Pivots that had no room all fall due at one t, and the results that they leave on their ends would do so too.
  if (hadNoRoom) rates[first.k] += toFixed(inwardStep(state, path.start, first.k, freed), precision);
  yield* findViolated(path, changed);
  return undefined;
}

function fix({ state, precision, ends }: Path, { k, end }: Block): void {
  flip(state, k, dyadic(end.value));
  ends[k] = endsOf(intervalOf(state, k), precision);
}

/** The number that is fixed for constraint `freed`, and has this column, takes the place of the result that is blocked. */
function* exchange(path: Path, { k, end }: Block, freed: number, column: SparseVector): Work<void> {
  const { state, precision, tableau, target, rates } = path;
  yield 2 * column.indices.length * precision.cost;
  const move = (vector: bigint[], from: bigint, to: bigint): void => {
    const step = ((vector[k] - to) << precision.bits) / entryOf(column, k);
    subtractMultiple(vector, step, column, precision);
    vector[k] = from + step;
  };
  move(target, toFixed(state.fixed[freed], precision), end.fixed);
  move(rates, 0n, 0n);
  replaceResult(tableau, k, column);
}

/** The ratio test, from the point of the path at which `block` is met. */
function* blocksAlong(path: Path, block: Block, sense: number, column: SparseVector): Work<Block[]> {
  const { state, precision, target, rates, ends } = path;
  const interval = intervalOf(state, block.k, !state.isActive[block.k], dyadic(block.end.value));
  const own = endsOf(interval, precision)[Number(sense > 0)];
  const blocks = own
    ? [{ k: block.k, end: own, way: magnitude(own.fixed - toFixed(state.fixed[block.k], precision)) }]
    : [];
  column.indices.forEach((k, p) => {
    const rate = column.values[p];
    const end = ends[k][Number(rate < 0n === sense > 0)];
    if (!end || magnitude(rate) <= precision.tolerance) return;
    const present = target[k] + ((block.way * rates[k]) >> precision.bits);
    blocks.push({ k, end, way: wayOf(end.fixed - present, rate, precision) });
  });
  yield 4 * blocks.length * precision.cost;
  return blocks;
}
