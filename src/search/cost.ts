// Forecasts of work, in multiply-adds, made without ordering any matrix.
import { QpError } from '../error.js';
import { type Csc, transpose } from '../linalg/csc.js';
import type { Steps } from '../linalg/steps.js';
import { DROPPED, once, type Shape } from '../problem/form.js';
import { FEW_ROWS, fullLayout } from '../problem/kkt-layout.js';
import { productCost } from '../problem/objective.js';
import * as settings from './settings.js';

/** Factorisations that a typical run of the barrier method takes. */
export const BARRIER_ROUNDS = 25;

export const hasFewRows = once(
  ({ n, role }: Shape): boolean =>
    role.subarray(n).reduce((count, of) => count + Number(of !== DROPPED), 0) <= FEW_ROWS,
);

/** One solve on an active set by factorisation. */
export function roundCost(shape: Shape): number {
  const flops = hasFewRows(shape) ? factorFlops(shape, shape.n) : fullLayout(shape).matrix.symbolic.flops;
  return flops / settings.PANEL_SPEED + 20 * productCost(shape);
}

export function isCheap(shape: Shape): boolean {
  return 20 * productCost(shape) <= settings.CHEAP_FACTORISATION && roundCost(shape) <= settings.CHEAP_FACTORISATION;
}

/** Whether conjugate gradients on so many free variables should beat a factorisation. */
export function prefersMatrixFree(shape: Shape, free = shape.n): boolean {
  return hasFewRows(shape) && !isCheap(shape) && factorInProducts(shape, free) > productsExpected(shape);
}

/** `free` is for work that a factorisation on so many variables would have to take over. */
export function stepsAllowed(shape: Shape, free = 0): number {
  return Math.min(
    settings.MOST_CG_STEPS,
    Math.max(settings.CG_OVERRUN * productsExpected(shape), free > 0 ? factorInProducts(shape, free) : 0),
  );
}

/** The ω of a grid as deep as H, where H is sparse and all there is. */
export function relaxationOf(shape: Shape): number | undefined {
  return shape.H.isFull || shape.F.rows > 0 ? undefined : Math.max(1, 2 / (1 + 20 / levelsOf(shape).depth));
}

function factorInProducts(shape: Shape, free: number): number {
  const entries = (productCost(shape) * free) / shape.n;
  const setUp = shape.H.isFull || shape.F.isFull ? 0 : settings.SET_UP_COST * entries;
  return (factorFlops(shape, free) / settings.PANEL_SPEED + setUp) / (entries + 4 * shape.n);
}

/** Whether even a solve from scratch should be matrix-free. */
export function needsMatrixFree(shape: Shape): boolean {
  return prefersMatrixFree(shape) && roundCost(shape) > settings.HEAVY_FACTORISATION;
}

/** About two steps for each level of a grid, or the root of that with over-relaxation, which rows rule out. */
function productsExpected(shape: Shape): number {
  const { depth } = levelsOf(shape);
  // With F there is seldom a λ to say when to stop, so all digits are needed.
  return (
    (shape.F.rows > 0 ? 3 : 1) *
    Math.max(settings.LEAST_CG_STEPS, relaxationOf(shape) && shape.size === shape.n ? 6 * Math.sqrt(depth) : 2 * depth)
  );
}

/** For work that the search can do without: undefined where its factor would be too large. */
export function* ifItFits<Result>(steps: Steps<Result>): Steps<Result | undefined> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof QpError && error.code === 'too-large') return undefined;
    throw error;
  }
}

/** The less of a band's cost and of nested dissection's, with the widest level as the separator. */
function factorFlops(shape: Shape, free: number): number {
  const { n, H, F } = shape;
  if (H.isFull) return (free + F.rows) ** 3 / 6;
  const width = Math.min(free, levelsOf(shape).width * Math.sqrt(free / n));
  const ofDenseF = F.isFull ? (Math.max(free, F.rows) * Math.min(free, F.rows) ** 2) / 2 : 0;
  return Math.min(free ** 3 / 6, (free * width ** 2) / 2, 10 * width ** 3 + 50 * free) + ofDenseF;
}

/** The levels of a breadth-first search through H and a sparse F. */
const levelsOf = once(({ n, H, F }: Shape): { width: number; depth: number } => {
  if (H.isFull) return { width: n, depth: 1 };
  const rowsOfF = F.rows > 0 && !F.isFull ? transpose(F) : undefined;
  const isSeen = new Uint8Array(n);
  const isRowSeen = new Uint8Array(F.rows);
  const queue = new Int32Array(n);
  let width = 1;
  let depth = 1;
  let end = 0;
  const visit = ({ colPtr, rowIdx }: Csc, column: number): void => {
    for (let p = colPtr[column]; p < colPtr[column + 1]; p++) {
      if (!isSeen[rowIdx[p]]) isSeen[(queue[end++] = rowIdx[p])] = 1;
    }
  };
  for (let root = 0, next = 0; root < n; root++) {
    if (!isSeen[root]) isSeen[(queue[end++] = root)] = 1;
    for (let level = 1; next < end; level++) {
      [width, depth] = [Math.max(width, end - next), Math.max(depth, level)];
      for (const last = end; next < last; next++) {
        const j = queue[next];
        visit(H, j);
        for (let p = F.colPtr[j]; rowsOfF && p < F.colPtr[j + 1]; p++) {
          if (!isRowSeen[F.rowIdx[p]]) visit(rowsOfF, F.rowIdx[p]);
          isRowSeen[F.rowIdx[p]] = 1;
        }
      }
    }
  }
  return { width, depth };
});
