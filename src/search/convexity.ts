// The proof of convexity, by the cheapest means that works. It is part of set-up, since a failure is a refusal.
import { diagonalOf, rowIndices } from '../linalg/csc.js';
import { complete } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { curvatureOf } from '../methods/curvature.js';
import { DROPPED, EQUALITY, type Form, INEQUALITY, isLive, once, type Shape, shapeOf } from '../problem/form.js';
import { equalityLayout, type KktLayout, layOut } from '../problem/kkt-layout.js';
import { curvatureDiagonal } from '../problem/objective.js';
import {
  assumedFloor,
  type Floor,
  floorByDominance,
  floorExactly,
  floorsByFactor,
  joinFloors,
} from '../proof/index.js';
import { prefersProducts } from './cost.js';
import { floorByShifts, floorByWeights, leastEigenvalue, SHIFT_PAIRS, SHIFTS_OF_H, variablesWhere } from './floors.js';
import { refusalOf } from './refusal.js';

export interface Convexity {
  /** A global floor. Where it is negative, H is convex only up to rounding. */
  readonly floor: Floor;
  /** Whether a factorisation has shown an eigenvalue at the level of rounding. */
  readonly seemsSingular?: boolean;
}

/** Exact elimination takes about size⁵ operations on words. */
const EXACT_SIZE = 40;
const EXACT_WORK = 3e8;
const CORNER = 256;

/** Throws if H has negative curvature beyond rounding on the null space of the equalities. */
export const convexityOf = once((form: Form): Convexity => {
  const floor = assumedFloor(form);
  return floor ? { floor } : provedConvexity(form.shape);
});

export const liveVariables = once((shape: Shape) => variablesWhere(shape, (j) => isLive(shape, j)));

export const discsOf = once((shape: Shape) => floorByDominance(shape, liveVariables(shape)));

export const hasEqualityRows = ({ n, role }: Shape): boolean => role.includes(EQUALITY, n);

const provedConvexity = once((shape: Shape): Convexity => {
  const discs = discsOf(shape);
  // The diagonal of a graph's Laplacian is a rounded sum, so its discs miss 0 by a little.
  const isNear = discs && discs.least >= -(2 ** -46) * shape.hNorm;
  if (isNear && (discs.least >= 0 || prefersProducts(shape))) return { floor: discs };
  const found = ofHAlone(shape) ?? (shape.F.rows > 0 || hasEqualityRows(shape) ? withRows(shape) : undefined);
  if (!found) throw refusalOf(shape);
  return found;
});

/** Blocks of H that are dominant need no factor, and small ones can be decided exactly. */
function ofHAlone(shape: Shape): Convexity | undefined {
  const blocks = hardBlocks(shape);
  const isHard = new Uint8Array(shape.n);
  for (const block of blocks) for (const j of block) isHard[j] = 1;
  const hard = variablesWhere(shape, (j) => isHard[j] === 1);
  const easy = floorByDominance(
    shape,
    variablesWhere(shape, (j) => isLive(shape, j) && !isHard[j]),
  );
  const joined = (...parts: (Floor | undefined)[]): Floor | undefined =>
    parts.every((part) => part !== undefined) ? joinFloors(shape, parts) : undefined;
  const layoutOf = (isIn: (j: number) => boolean): KktLayout => layOut(shape, (k) => k < shape.n && isIn(k), 'H');
  const definite = (layout: KktLayout): Floor | undefined =>
    complete(floorByShifts(layout, SHIFTS_OF_H.slice(0, 1)))?.floor;

  const weighted = prefersProducts(shape, hard.length)
    ? joined(easy, complete(floorByWeights(shape, hard)))
    : undefined;
  if (weighted) return { floor: weighted };
  const layout = layoutOf((j) => isHard[j] === 1);
  // If a corner of a dense H is not definite, that spares a whole factorisation.
  const isHopeless =
    shape.H.isFull && hard.length > 2 * CORNER && !definite(layoutOf((j) => isHard[j] === 1 && j < hard[CORNER]));
  let floor = isHopeless ? undefined : joined(easy, definite(layout));
  const small = blocks.filter((block) => block.length <= EXACT_SIZE);
  if (!floor && small.length > 0 && small.reduce((work, { length }) => work + length ** 5 + shape.n, 0) <= EXACT_WORK) {
    for (const block of small) for (const j of block) isHard[j] = 0;
    floor = joined(
      easy,
      definite(layoutOf((j) => isHard[j] === 1)),
      ...small.map((block) => floorExactly(shape, block)),
    );
  }
  if (floor) return { floor };
  const nearly = upToRounding(layout, 0);
  floor = joined(easy, nearly?.floor);
  return floor && { floor, seemsSingular: nearly?.seemsSingular };
}

/** Where H is convex only with F'F, or only on the null space of the equalities. */
function withRows(shape: Shape): Convexity | undefined {
  const layout = equalityLayout(shape);
  const found = complete(floorByShifts(layout, hasEqualityRows(shape) ? SHIFT_PAIRS : SHIFTS_OF_H));
  return found ?? upToRounding(layout, 2 ** -4);
}

/** A floor −δ, from the diagonal raised by what rounding in a factorisation can take away. */
function upToRounding(layout: KktLayout, rowShift: number): Convexity | undefined {
  const { shape, matrix } = layout;
  const { n, size, hNorm } = shape;
  const [curvature, diagonal] = [curvatureOf(shape), curvatureDiagonal(shape)];
  const level = 2 ** -52 * (matrix.symbolic.longestRow + 2);
  const prove = floorsByFactor(layout);
  const rises = [(j: number) => 2 * level * (Math.abs(diagonal[j]) || hNorm), () => 4 * level * hNorm];
  for (const riseOf of rises) {
    const attempt = prove((k) => (k < n ? -riseOf(k) : k < size ? rowShift * curvature[k] : 2 ** -40));
    // Small pivots can blow the margins up, and δ would then be more than rounding.
    if (!attempt.floor || attempt.floor.least < -(2 ** 10) * level * hNorm) continue;
    const rise = layout.members
      .subarray(0, layout.variables)
      .reduce((least, j) => Math.min(least, riseOf(j)), Infinity);
    return { floor: attempt.floor, seemsSingular: leastEigenvalue(layout, attempt, 3) < 4 * rise };
  }
  return undefined;
}

/** The connected parts of H that have a row which is not clearly dominant. */
function hardBlocks(shape: Shape): Int32Array[] {
  const { n, H } = shape;
  if (H.isFull && n > EXACT_SIZE) {
    const diagonal = diagonalOf(H);
    return [
      variablesWhere(shape, (j) => isLive(shape, j) && (diagonal[j] !== 0 || largest(H.values, j * n, j * n + n) > 0)),
    ];
  }
  const { index, stride } = rowIndices(H);
  const [isSeen, queue, blocks] = [new Uint8Array(n), new Int32Array(n), new Array<Int32Array>()];
  for (let root = 0, end = 0; root < n; root++) {
    if (isSeen[root] || !isLive(shape, root)) continue;
    const first = end;
    isSeen[(queue[end++] = root)] = 1;
    let isHard = false;
    for (let next = first; next < end; next++) {
      const j = queue[next];
      let [diagonal, others] = [0, 0];
      for (let p = H.colPtr[j]; p < H.colPtr[j + 1]; p++) {
        const i = index[p - stride * j];
        if (H.values[p] === 0 || !isLive(shape, i)) continue;
        if (i === j) diagonal = H.values[p];
        else others += Math.abs(H.values[p]);
        if (!isSeen[i]) isSeen[(queue[end++] = i)] = 1;
      }
      isHard ||= !(diagonal >= (1 + 2 ** -20) * others);
    }
    if (isHard) blocks.push(queue.subarray(first, end).sort());
  }
  return blocks;
}

/** A floor that needs no help from the equalities, or from fixed variables. Undefined if H is not convex without them. */
export function floorEverywhere(form: Form): Floor | undefined {
  const { floor } = convexityOf(form);
  return floor.isEverywhere ? floor : withoutConstraints(form.shape);
}

const withoutConstraints = once((shape: Shape): Floor | undefined => {
  const free = shapeOf(
    shape,
    shape.role.map((_, k) => (k < shape.n ? INEQUALITY : DROPPED)),
  );
  const discs = discsOf(free);
  if (discs && (discs.least >= 0 || prefersProducts(free))) return discs;
  return (ofHAlone(free) ?? (shape.F.rows > 0 ? withRows(free) : undefined))?.floor;
});
