// The KKT matrix on some of the variables and rows, ordered and analysed.
import { integers } from '../linalg/allocate.js';
import { type Csc, multiples } from '../linalg/csc.js';
import { countEntries, gramOf } from '../linalg/gram.js';
import { covers, forPattern, isSame, type KnownPatterns } from '../linalg/known-patterns.js';
import * as passes from '../linalg/machine/passes.js';
import { fillReducingOrderInSteps } from '../linalg/ordering.js';
import { complete, once, onceInSteps, shared, type Steps } from '../linalg/steps.js';
import { analyseInSteps, type Symbolic } from '../linalg/symbolic.js';
import { LEAST_DENSE, sparseSymmetric, type Symmetric } from '../linalg/symmetric.js';
import { areEqual, countDifferences } from '../linalg/vector.js';
import type { Claim } from './claim.js';
import { liveAmong, type Structure } from './form.js';
import { chooseMembers, denseMatrix, type Members, placesOf, unknownsOf, upperTriangle } from './kkt-triangle.js';

/** `"full"` has H and F; `"H"` leaves F out; `"rows"` leaves both out. */
export type Blocks = 'full' | 'H' | 'rows';

interface Layout extends Members {
  readonly structure: Structure;
  readonly blocks: Blocks;
  readonly matrix: Symmetric;
  /** Absent where the matrix is dense. */
  readonly upper?: Csc;
}

/** That `matrix` is what `members` and `blocks` say. */
export type KktLayout = Claim<Layout>;

/** Rows so few that no order beats putting them last. */
export const FEW_ROWS = 64;

/** Problems that `with` has made from one another share the work on each pattern that they have in common. */
const ordersOf = once<object, KnownPatterns<Int32Array>>(() => []);
const analysesOf = once<object, KnownPatterns<Symbolic>>(() => []);
const ORDERS_KEPT = { serves: covers, most: 1, entries: Infinity };
/** A solve meets about this many systems. The entries take some 30 MB. */
const ANALYSES_KEPT = { serves: isSame, most: 12, entries: 2 ** 20 };

const orderingOf = once<Structure, { steps?: () => Steps<Int32Array> }>(() => ({}));

/**
 * One ordering serves every large system of a structure: leaving rows out of an elimination adds no fill. The first to
 * ask is often the whole system, whose triangle is then `given`.
 */
function sharedOrder(structure: Structure, { members }: Members, given?: Csc): Steps<Int32Array> {
  return (orderingOf(structure).steps ??= shared(orderOfAll(structure, members, given)))();
}

function* orderOfAll(structure: Structure, members: Int32Array, given?: Csc): Steps<Int32Array> {
  const all = chooseMembers(structure, liveAmong(structure), true);
  const upper = given && areEqual(members, all.members) ? given : upperTriangle(structure, all, true);
  yield;
  const order = yield* forPattern(ordersOf(structure.family), upper, ORDERS_KEPT, fillReducingOrderInSteps(upper));
  return orderAmong(order, all.members, order.length);
}

export const fullLayoutInSteps = onceInSteps((structure: Structure) => layOutInSteps(structure, liveAmong(structure)));

export const equalityLayoutInSteps = onceInSteps((structure: Structure) => {
  const isIn = unknownsOf(structure);
  return countDifferences(isIn, liveAmong(structure)) === 0
    ? fullLayoutInSteps(structure)
    : layOutInSteps(structure, isIn);
});

export const fullLayout = (structure: Structure): KktLayout => complete(fullLayoutInSteps(structure));
export const equalityLayout = (structure: Structure): KktLayout => complete(equalityLayoutInSteps(structure));

/** The system on the live constraints that are marked. */
export function layOut(structure: Structure, isMember: Uint8Array, blocks?: Blocks): KktLayout {
  return complete(layOutInSteps(structure, isMember, blocks));
}

/**
 * An active set is often solved on, proved on, and solved on again in double-double. A layout can be large, so the
 * structures that share their rows keep only one between them.
 */
const latestOf = once<Csc, { layout?: KktLayout }>(() => ({}));

export function* layOutInSteps(structure: Structure, isMember: Uint8Array, blocks: Blocks = 'full'): Steps<KktLayout> {
  const { H, F, M } = structure;
  const isIn = liveAmong(structure, isMember);
  const withoutF = chooseMembers(structure, isIn, false);
  if (blocks === 'rows') return yield* sparseLayout(structure, withoutF, blocks);
  const columns = withoutF.members.subarray(0, withoutF.variables);
  const entriesOfF = blocks === 'full' ? countEntries(F, columns) : 0;
  const isGram = prefersGram(withoutF.constraints, entriesOfF);
  const chosen = entriesOfF > 0 && !isGram ? chooseMembers(structure, isIn, true) : withoutF;
  const latest = latestOf(M);
  const { layout } = latest;
  // F is there as members or as a Gram matrix, so these say what the matrix is.
  const isAlike = layout?.structure === structure && !!layout.matrix.gram === isGram;
  if (isAlike && areEqual(layout.members, chosen.members)) return layout;
  const isDense = isGram || (H.isFull && chosen.variables >= LEAST_DENSE && isSquat(chosen));
  if (!isDense) return (latest.layout = yield* sparseLayout(structure, chosen, blocks));
  const matrix = denseMatrix(structure, chosen, isGram ? gramOf(F, columns) : undefined);
  return (latest.layout = { structure, blocks, matrix, ...chosen } as KktLayout);
}

/** Whether F'F takes the place of the rows of F: where the whole dense matrix is no larger than they are. */
export const prefersGram = (size: number, entriesOfF: number): boolean => entriesOfF > 0 && size ** 2 <= entriesOfF;

const isSquat = ({ members, variables }: Members): boolean => members.length <= 2 * variables;

function* sparseLayout(structure: Structure, chosen: Members, blocks: Blocks): Steps<KktLayout> {
  yield;
  const upper = upperTriangle(structure, chosen, blocks !== 'rows');
  yield;
  const analysis = analysisOf(structure, chosen, upper, blocks);
  const symbolic = yield* forPattern(analysesOf(structure.family), upper, ANALYSES_KEPT, analysis);
  yield;
  const matrix = sparseSymmetric(upper, symbolic);
  return { structure, blocks, matrix, upper, ...chosen } as KktLayout;
}

function* analysisOf(structure: Structure, chosen: Members, upper: Csc, blocks: Blocks): Steps<Symbolic> {
  return yield* analyseInSteps(upper, yield* orderOf(structure, chosen, upper, blocks));
}

function* orderOf(structure: Structure, chosen: Members, upper: Csc, blocks: Blocks): Steps<Int32Array> {
  const { members, variables, constraints } = chosen;
  // Where H is dense no order saves much, and variables before rows is the stable one.
  const isDense = upper.colPtr[variables] >= (variables * variables) / 4 && isSquat(chosen);
  if (blocks === 'rows' ? members.length - variables <= FEW_ROWS : isDense) return multiples(members.length, 1);
  const { n, H, F, M, size } = structure;
  const isSmallPart = 8 * upper.values.length < H.values.length / 2 + F.values.length + M.values.length + size;
  // With all its columns a wide F has its rows last, as a dense triangle. A few of those columns are a tall matrix.
  const isNarrower = members.length > constraints && 2 * variables <= n;
  if (isSmallPart || isNarrower || H.isFull || F.isFull) return yield* fillReducingOrderInSteps(upper);
  const all = yield* sharedOrder(structure, chosen, blocks === 'rows' ? undefined : upper);
  return orderAmong(all, placesOf(structure, members), members.length);
}

/** An order in other numbers, without the indices whose place is −1. */
function orderAmong(all: Int32Array, place: Int32Array, length: number): Int32Array {
  const order = integers(length);
  passes.listPlaces(0, all.length, order, place, all, place.length, 0);
  return order;
}
