// Forecasts of work, in multiply-adds. Only with many rows do they take an ordering of the matrix.
import { QpError } from '../error.js';
import { PANEL_SPEED } from '../linalg/ldl.js';
import { countMarked } from '../linalg/marks.js';
import { complete, once, type Steps } from '../linalg/steps.js';
import { condensedFlops, mayCondense } from '../methods/condensed.js';
import { INEQUALITY, type Structure } from '../problem/form.js';
import { FEW_ROWS, fullLayoutInSteps, prefersGram } from '../problem/kkt-layout.js';
import { productCost } from '../problem/objective.js';
import { levelsOf } from './levels.js';
import * as settings from './settings.js';

/** Factorisations that a typical run of the barrier method takes. */
export const BARRIER_ROUNDS = 25;

/** Whether the matrix-free methods can take the rows: there are few, and none of a penalty. */
export const hasFewRows = once(
  ({ n, firstOfD, role }: Structure): boolean =>
    !role.includes(INEQUALITY, firstOfD) && countMarked(role, n) <= FEW_ROWS,
);

/** Of a factorisation with every constraint. It takes an ordering, once. */
export function* orderedFlops(structure: Structure): Steps<number> {
  return mayCondense(structure)
    ? yield* condensedFlops(structure)
    : (yield* fullLayoutInSteps(structure)).matrix.symbolic.flops;
}

/** One solve on an active set by factorisation. Infinity if the factor is too large. */
export function roundCost(structure: Structure): number {
  const flops = hasFewRows(structure)
    ? factorFlops(structure, structure.n)
    : (unlessTooLarge(() => complete(orderedFlops(structure))) ?? Infinity);
  return flops / PANEL_SPEED + 20 * productCost(structure);
}

/** One step of the barrier method, which also makes many passes over its vectors. */
export const barrierRoundCost = (structure: Structure): number =>
  roundCost(structure) + settings.BARRIER_PASSES * structure.size;

export function isCheap(structure: Structure): boolean {
  return (
    20 * productCost(structure) <= settings.CHEAP_FACTORISATION && roundCost(structure) <= settings.CHEAP_FACTORISATION
  );
}

/** Whether conjugate gradients on so many free variables should beat a factorisation. */
export function prefersMatrixFree(structure: Structure, free = structure.n): boolean {
  return (
    hasFewRows(structure) && !isCheap(structure) && factorInProducts(structure, free) > productsExpected(structure)
  );
}

/** `free` is for work that a factorisation on so many variables would have to take over. */
export function stepsAllowed(structure: Structure, free = 0): number {
  return Math.min(
    settings.MOST_CG_STEPS,
    Math.max(settings.CG_OVERRUN * productsExpected(structure), free > 0 ? factorInProducts(structure, free) : 0),
  );
}

/** The ω of a grid as deep as H, where H is sparse and all there is. */
export function relaxationOf(structure: Structure): number | undefined {
  return structure.H.isFull || structure.F.rows > 0 ? undefined : Math.max(1, 2 / (1 + 20 / levelsOf(structure).depth));
}

function factorInProducts(structure: Structure, free: number): number {
  const entries = (productCost(structure) * free) / structure.n;
  const isOrdered = !structure.H.isFull && !structure.F.isFull && !hasGram(structure, free);
  const setUp = isOrdered ? settings.SET_UP_COST * entries : 0;
  return (factorFlops(structure, free) / PANEL_SPEED + setUp) / (entries + 4 * structure.n);
}

const hasGram = ({ n, F }: Structure, free: number): boolean => prefersGram(free, (F.values.length * free) / n);

/** Whether even a solve from scratch should be matrix-free. */
export function needsMatrixFree(structure: Structure): boolean {
  return prefersMatrixFree(structure) && roundCost(structure) > settings.HEAVY_FACTORISATION;
}

/** About two steps for each level of a grid, or the root of that with over-relaxation, which rows rule out. */
function productsExpected(structure: Structure): number {
  const { depth } = levelsOf(structure);
  // With F there is seldom a λ to say when to stop, so all digits are needed.
  return (
    (structure.F.rows > 0 ? 3 : 1) *
    Math.max(
      settings.LEAST_CG_STEPS,
      relaxationOf(structure) && structure.size === structure.n ? 6 * Math.sqrt(depth) : 2 * depth,
    )
  );
}

/** For work that the search can do without: undefined where its factor would be too large. */
export function* ifItFits<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    return passOverSize(error);
  }
}

/** The same for work that does not pause. */
export function unlessTooLarge<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    return passOverSize(error);
  }
}

function passOverSize(error: unknown): undefined {
  if (error instanceof QpError && error.code === 'too-large') return undefined;
  throw error;
}

/** The less of a band's cost and of nested dissection's, with the widest level as the separator. */
function factorFlops(structure: Structure, free: number): number {
  const { n, H, F } = structure;
  if (hasGram(structure, free)) return free ** 3 / 6 + ((F.values.length * free) / n) ** 2 / F.rows / 2;
  if (H.isFull) return (free + F.rows) ** 3 / 6;
  const levels = levelsOf(structure);
  const width = Math.min(free, levels.width * Math.sqrt(free / n) + levels.dense);
  const ofDenseF = F.isFull ? (Math.max(free, F.rows) * Math.min(free, F.rows) ** 2) / 2 : 0;
  return Math.min(free ** 3 / 6, (free * width ** 2) / 2, 10 * width ** 3 + 50 * free) + ofDenseF;
}
