// The KKT matrix on some of the variables and rows, ordered and analysed.
import type { Csc } from '../linalg/csc.js';
import { fillReducingOrderInSteps } from '../linalg/ordering.js';
import { complete, onceInSteps, type Steps } from '../linalg/steps.js';
import { analyseInSteps } from '../linalg/symbolic.js';
import { LEAST_DENSE, sparseSymmetric, type Symmetric } from '../linalg/symmetric.js';
import type { Claim } from './claim.js';
import { EQUALITY, isLive, once, type Shape } from './form.js';
import { chooseMembers, denseMatrix, type Members, placesOf, upperTriangle } from './kkt-triangle.js';

/** `"full"` has H and F; `"H"` leaves F out; `"rows"` leaves both out. */
export type Blocks = 'full' | 'H' | 'rows';

interface Layout extends Members {
  readonly shape: Shape;
  readonly blocks: Blocks;
  readonly matrix: Symmetric;
  /** Absent where the matrix is dense. */
  readonly upper?: Csc;
}

/** That `matrix` is what `members` and `blocks` say. */
export type KktLayout = Claim<Layout>;

/** Rows so few that no order beats putting them last. */
export const FEW_ROWS = 64;

/** Whether k is a variable that is not fixed, or an equality row. */
function isInEqualitySystem({ n, role }: Shape, k: number): boolean {
  return k < n ? role[k] !== EQUALITY : role[k] === EQUALITY;
}

const allMembers = once((shape: Shape) => chooseMembers(shape, (k) => isLive(shape, k), true));

/** One ordering serves every large system of a shape: leaving rows out of an elimination adds no fill. */
const sharedOrder = onceInSteps(function* (shape: Shape): Steps<Int32Array> {
  const all = allMembers(shape);
  return (yield* fillReducingOrderInSteps(upperTriangle(shape, all, true))).map((i) => all.members[i]);
});

export const fullLayoutInSteps = onceInSteps((shape: Shape) => layOutInSteps(shape, (k) => isLive(shape, k)));

export const equalityLayoutInSteps = onceInSteps((shape: Shape) => {
  const isAll = shape.role.every((_, k) => isLive(shape, k) === isInEqualitySystem(shape, k));
  return isAll ? fullLayoutInSteps(shape) : layOutInSteps(shape, (k) => isInEqualitySystem(shape, k));
});

export const fullLayout = (shape: Shape): KktLayout => complete(fullLayoutInSteps(shape));
export const equalityLayout = (shape: Shape): KktLayout => complete(equalityLayoutInSteps(shape));

/** The equalities alone. Where H is diagonal, they have the pattern of `equalityLayout`, whose analysis then serves. */
export function* equalityRowsLayout(shape: Shape): Steps<KktLayout> {
  const { H, F } = shape;
  const isDiagonal =
    F.rows === 0 && H.values.length <= H.cols && H.rowIdx.every((i, p) => p >= H.colPtr[i] && p < H.colPtr[i + 1]);
  const isFew = shape.size - shape.n <= FEW_ROWS;
  if (!isDiagonal || isFew) return yield* layOutInSteps(shape, (k) => isInEqualitySystem(shape, k), 'rows');
  const layout = yield* equalityLayoutInSteps(shape);
  const upper = upperTriangle(shape, layout, false);
  return { ...layout, blocks: 'rows', upper, matrix: sparseSymmetric(upper, layout.matrix.symbolic) } as KktLayout;
}

/** The system on the live constraints that `isMember` picks. */
export function layOut(shape: Shape, isMember: (k: number) => boolean, blocks?: Blocks): KktLayout {
  return complete(layOutInSteps(shape, isMember, blocks));
}

export function* layOutInSteps(
  shape: Shape,
  isMember: (k: number) => boolean,
  blocks: Blocks = 'full',
): Steps<KktLayout> {
  const chosen = chooseMembers(shape, (k) => isLive(shape, k) && isMember(k), blocks === 'full');
  if (!(shape.H.isFull && blocks !== 'rows' && chosen.variables >= LEAST_DENSE && isSquat(chosen))) {
    return yield* sparseLayout(shape, chosen, blocks);
  }
  return { ...chosen, shape, blocks, matrix: denseMatrix(shape, chosen) } as KktLayout;
}

/** The same system with its pattern written out, which a factorisation in double-double needs. */
export function withPattern(layout: KktLayout): KktLayout {
  return layout.upper ? layout : complete(sparseLayout(layout.shape, layout, layout.blocks));
}

const isSquat = ({ members, variables }: Members): boolean => members.length <= 2 * variables;

function* sparseLayout(shape: Shape, chosen: Members, blocks: Blocks): Steps<KktLayout> {
  const { members, variables, constraints } = chosen;
  const upper = upperTriangle(shape, chosen, blocks !== 'rows');
  const matrix = sparseSymmetric(upper, yield* analyseInSteps(upper, yield* orderOf(shape, chosen, upper, blocks)));
  return { members, variables, constraints, shape, blocks, matrix, upper } as KktLayout;
}

function* orderOf(shape: Shape, chosen: Members, upper: Csc, blocks: Blocks): Steps<Int32Array> {
  const { members, variables } = chosen;
  const order = new Int32Array(members.length);
  // Where H is dense no order saves much, and variables before rows is the stable one.
  const isDense = upper.colPtr[variables] >= (variables * variables) / 4 && isSquat(chosen);
  if (blocks === 'rows' ? members.length - variables <= FEW_ROWS : isDense) {
    for (let i = 0; i < order.length; i++) order[i] = i;
    return order;
  }
  const { H, F, M, size } = shape;
  const isSmallPart = 8 * upper.values.length < H.values.length / 2 + F.values.length + M.values.length + size;
  if (isSmallPart || H.isFull || F.isFull) return yield* fillReducingOrderInSteps(upper);
  const place = placesOf(shape, members);
  let count = 0;
  for (const k of yield* sharedOrder(shape)) if (place[k] >= 0) order[count++] = place[k];
  return order;
}
