// Exact dependencies, with floating point for the rest: docs/proofs/exact.md.
import type { Csc } from '../../linalg/csc.js';
import { type Dependence, findDependence } from '../../linalg/dependencies.js';
import { copyPrecise } from '../../linalg/double-double.js';
import * as passes from '../../linalg/machine/passes.js';
import { listOf } from '../../linalg/marks.js';
import { shared, type Steps } from '../../linalg/steps.js';
import { countDifferences, distanceBetween, largest, toArray } from '../../linalg/vector.js';
import { withinBudget, type Work } from '../../linalg/work.js';
import { moveOntoActiveSet } from '../../methods/active-set.js';
import type { Start } from '../../methods/exact-pivots.js';
import type { ActiveSet } from '../../methods/guess.js';
import { copyPoint, withProducts } from '../../methods/point.js';
import type { StandardForm, Structure } from '../../problem/form.js';
import { freeVariables, unknownsOf } from '../../problem/kkt-triangle.js';
import { fromScaled, toScaled } from '../../problem/matrices.js';
import {
  encloseOneOfMany,
  type Enclosure,
  equationsOf,
  type Examined,
  type FeasiblePoint,
  flatnessOf,
  proveFeasible,
  proveFeasibleOnDependentRows,
} from '../../proof/index.js';
import { boxed, onBudget } from '../budget.js';
import { type Candidate, hasTie, refitted, stronglyActive, touchedSet } from '../candidates/candidate.js';
import { isSpoiltByRounding, meetsGoal } from '../choice.js';
import { exactConvexity } from '../curvature/exact-convexity.js';
import { curvatureOnActiveSet } from '../curvature/on-active-set.js';
import { hasCurvature, tighten } from '../curvature/tighten.js';
import { towardsInterior } from '../feasibility/feasible-point.js';
import { independenceOn } from '../feasibility/independence.js';
import { learn } from '../knowledge.js';
import { GRADIENT_NOISE, LEAST_INWARDS, INWARDS } from '../settings.js';
import type { Knowledge } from '../types.js';

/** The directions without curvature, if there are any, on the last sets that were looked at. Points that follow often share them. */
const lastFlat = new WeakMap<Knowledge, { touched: ActiveSet; strong: ActiveSet; flat?: Dependence }>();

function* flatDirectionsAt(knowledge: Knowledge, start: Start): Steps<Dependence | undefined> {
  const { form } = knowledge;
  const point = { ...start, form };
  const touched = touchedSet(point);
  const strong = stronglyActive(point, GRADIENT_NOISE);
  const last = lastFlat.get(knowledge);
  if (last && countDifferences(last.touched, touched) + countDifferences(last.strong, strong) === 0) return last.flat;
  // Without exact convexity they would prove nothing.
  if (!(yield* exactConvexity(knowledge))) return undefined;
  const flat = yield* onBudget(knowledge, flatDirections(form, touched, strong));
  lastFlat.set(knowledge, { touched, strong, flat });
  return flat;
}

/** The variables whose columns, on the active set, are exact combinations of others. */
export function* pinnedAt(knowledge: Knowledge, start: Start): Steps<readonly number[]> {
  return (yield* flatDirectionsAt(knowledge, start))?.dependent ?? [];
}

/** Of several minimisers, the one nearest to x is kept. */
export function* withDependencies(
  knowledge: Knowledge,
  candidate: Candidate,
  x = fromScaled(candidate.form.structure, candidate.iterate),
): Steps {
  const { form } = knowledge;
  // Rows that contradict each other, or a slope that no step removes, rule out an exact dependency.
  if (candidate.quality === 'stalled' || candidate.quality === 'sloped' || isSpoiltByRounding(knowledge)) return;
  const isUnique = yield* hasCurvature(candidate);
  const flat = isUnique ? undefined : yield* flatDirectionsAt(knowledge, candidate);
  if (!isUnique && !flat) return;
  yield;
  const touched = touchedSet(candidate);
  const onBounds = { ...copyPoint(candidate.point), misfit: candidate.point.misfit };
  moveOntoActiveSet(form, touched, onBounds);
  const point = refitted(form, stronglyActive(candidate, GRADIENT_NOISE), onBounds);
  yield;
  const byInterior = isUnique ? shared(towardsInterior(candidate, knowledge, true)) : undefined;
  const feasible =
    (point && (yield* onDependentRows(knowledge, point, touched, !!candidate.provesPrecisely, byInterior))) ??
    (byInterior && (yield* byInterior()));
  if (!feasible) return;
  const enclosure = flat
    ? yield* alongFlatDirections(knowledge, candidate, feasible, flat)
    : yield* tighten(knowledge, candidate, feasible);
  const anchor = enclosure?.nonUnique && { point: candidate.point, active: candidate.active };
  const preciseFace = candidate.provesPrecisely ? anchor?.active : undefined;
  learn(knowledge, { enclosure, anchor, preciseFace, isDefinite: !flat && !hasTie(candidate) }, x);
}

const heldRows = (structure: Structure, active: ActiveSet): Uint8Array =>
  unknownsOf(structure, active).fill(0, 0, structure.n);

/** D3. A variable on its bound cannot move both ways, so it may be pinned, but takes no part in other directions. */
function* flatDirections(form: StandardForm, touched: ActiveSet, strong: ActiveSet): Work<Dependence | undefined> {
  const kept = heldRows(form.structure, touched);
  const free = freeVariables(form.structure, strong);
  const mayCombine = new Uint8Array(free.map((j) => Number(touched[j] === 0)));
  return yield* findDependence((listed) => flatnessOf(form, kept, listed), toArray(free), mayCombine);
}

/**
 * D2: a feasible point that lies exactly on every constraint that the point touches. Where the dependencies take
 * longer than floating point has so far, the other way to such a point is tried first.
 */
function* onDependentRows(
  knowledge: Knowledge,
  point: Examined,
  touched: ActiveSet,
  isPrecise: boolean,
  otherWay?: () => Steps<FeasiblePoint | undefined>,
): Steps<FeasiblePoint | undefined> {
  const { structure } = knowledge.form;
  const isIn = unknownsOf(structure, touched);
  const isMoving = (j: number): boolean => isIn[j] === 1;
  const rows = toArray(listOf(heldRows(structure, touched)));
  const matrixOn = (listed: readonly number[]): Csc => equationsOf(point, isMoving, listed);
  const search = findDependence(matrixOn, rows);
  const quick = otherWay && (yield* withinBudget(knowledge.work, boxed(search)));
  const feasible = otherWay && !quick ? yield* otherWay() : undefined;
  if (feasible) return feasible;
  const dependence = quick ? quick[0] : yield* onBudget(knowledge, search);
  for (const k of dependence?.dependent ?? []) isIn[k] = 0;
  const independence = yield* independenceOn(structure, isIn, isPrecise);
  if (!independence || !dependence) return independence && proveFeasible(point, independence);
  return yield* onBudget(knowledge, proveFeasibleOnDependentRows(point, independence, dependence));
}

function* alongFlatDirections(
  knowledge: Knowledge,
  candidate: Candidate,
  feasible: FeasiblePoint,
  flat: Dependence,
): Steps<Enclosure | undefined> {
  const { form, provesPrecisely: isPrecise } = candidate;
  const strong = stronglyActive(candidate, GRADIENT_NOISE);
  const found = yield* curvatureOnActiveSet(form, strong, { pinned: flat.dependent, isPrecise });
  const convexity = found && (yield* exactConvexity(knowledge));
  if (!convexity) return undefined;
  yield;
  const kept = heldRows(form.structure, touchedSet(candidate));
  const coarse = yield* onBudget(knowledge, encloseOneOfMany(feasible, convexity, found.curvature, kept, flat));
  const sharper = coarse && meetsGoal(knowledge, coarse) ? undefined : found.sharpen && (yield* found.sharpen());
  return (
    (sharper && (yield* onBudget(knowledge, encloseOneOfMany(feasible, convexity, sharper, kept, flat)))) ?? coarse
  );
}

/**
 * The minimiser nearest to x lies on constraints that need not be active. A little of the way towards the anchor takes
 * it off them, so that the anchor's multipliers and dependencies serve.
 */
export function towardsAnchor(form: StandardForm, anchor: Start, nearest: Start, x: Float64Array): Candidate {
  const from = nearest.point.x;
  const to = anchor.point.x;
  const iterate = toScaled(form.structure, x);
  const step = Math.max(INWARDS * distanceBetween(iterate, from.high), LEAST_INWARDS * largest(from.high));
  // A power of two, so that the mixture is as exact as its two ends.
  const share = Math.min(1, 2 ** Math.floor(Math.log2(step / distanceBetween(from.high, to.high) || 1)));
  const mixed = copyPrecise(from);
  for (const part of ['high', 'low'] as const) {
    passes.addStep(0, iterate.length, mixed, to[part], share);
    passes.addStep(0, iterate.length, mixed, from[part], -share);
  }
  const point = { x: mixed, z: copyPrecise(anchor.point.z) };
  // The nearest minimiser may have left the constraints that are active without a multiplier.
  const active = stronglyActive({ ...anchor, form }, GRADIENT_NOISE);
  moveOntoActiveSet(form, active, point);
  return {
    form,
    point: withProducts(form, point, true),
    active,
    iterate,
    isPrecise: true,
    quality: 'converged',
  };
}
