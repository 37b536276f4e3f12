// Where there are many minimisers: the one nearest to x.
import { copyOf, zeros } from '../../linalg/allocate.js';
import { addSizes, zeroMatrix } from '../../linalg/csc.js';
import { once, type Steps } from '../../linalg/steps.js';
import { difference } from '../../linalg/sums.js';
import { distanceBetween, largest, plus } from '../../linalg/vector.js';
import type { Start } from '../../methods/exact-pivots.js';
import { type ActiveSet, activeWithin } from '../../methods/guess.js';
import { toPoint } from '../../methods/point.js';
import { isHeld, type Structure } from '../../problem/form.js';
import { toLifted } from '../../problem/lifted.js';
import { scaleEntries, toScaled } from '../../problem/matrices.js';
import { activityOf, type Enclosure } from '../../proof/index.js';
import { candidatesFrom } from '../candidates/active-set.js';
import { nearestOnFace } from '../candidates/multiprecision.js';
import { oneOfMany } from '../choice.js';
import { needsMatrixFree } from '../cost.js';
import { convexityOf } from '../curvature/convexity.js';
import { activeByMultipliers, gradientScale } from '../curvature/on-active-set.js';
import { learn } from '../knowledge.js';
import { reported } from '../progress.js';
import * as settings from '../settings.js';
import type { Knowledge } from '../types.js';
import { towardsAnchor, withDependencies } from './dependencies.js';
import { inRationals } from './exact.js';
import { onLifted } from './lifted.js';
import { withMovedObjective } from './nearby.js';
import { projectOnNullSpace } from './null-space.js';

/** Doubles work on the nearby minimiser, even where only the exact one that follows it is reported. */
const latestOf = (knowledge: Knowledge): Enclosure | undefined => oneOfMany({ ...knowledge, strict: false });

/** The inequalities that are active at every minimiser. A multiplier at the level of rounding holds nothing. */
function activeAtAll({ form, scaled, z }: Enclosure): ActiveSet {
  return activeByMultipliers(form, z, settings.MINIMISER_NOISE * gradientScale(form, scaled.centre));
}

/**
 * Solves again from x, with the bounds that x touches held too. Flat directions stay as x has them. Gives the number of
 * solves.
 */
export function* recentre(knowledge: Knowledge, x: Float64Array): Steps<number> {
  const before = knowledge.solves;
  yield* towards(knowledge, x, solveFrom);
  return knowledge.solves - before;
}

type Move = (knowledge: Knowledge, x: Float64Array) => Steps;

function* towards(knowledge: Knowledge, x: Float64Array, move: Move): Steps {
  const { model, penalties } = knowledge.form;
  if (penalties) return yield* onLifted(knowledge, (lifted) => towards(lifted, toLifted(model, x), move), x);
  yield* reported(knowledge, 'nearest', move(knowledge, x));
  yield* followAsGiven(knowledge, x);
}

const followed = new WeakSet<Start>();

/** Where one of many minimisers is proved, and floating point has found one nearer to x, proves that too. */
function* followAsGiven(knowledge: Knowledge, x: Float64Array): Steps {
  if (knowledge.known.preciseFace) yield* reported(knowledge, 'multiprecision', nearestOnFace(knowledge, x));
  const { proved, nearby, start, anchor } = knowledge.known;
  if (!proved?.nonUnique || !nearby?.nonUnique || !start || followed.has(start)) return;
  followed.add(start);
  const candidate = anchor && towardsAnchor(knowledge.form, anchor, start, x);
  if (candidate) yield* reported(knowledge, 'dependencies', withDependencies(knowledge, candidate, x));
  if (knowledge.known.nearby) yield* reported(knowledge, 'rationals', inRationals(knowledge, x));
}

function* solveFrom(knowledge: Knowledge, x: Float64Array): Steps {
  const { form } = knowledge;
  const one = latestOf(knowledge);
  if (!one) return;
  const start = toScaled(form.structure, x);
  yield* minimiserFrom(knowledge, activeWithin(form, activityOf(form, start), 0, activeAtAll(one)), start, x);
}

/** Projects x on the polyhedron of minimisers. Each pass is accurate to a share of the distance that it starts from. */
export const findNearest = (knowledge: Knowledge, x: Float64Array): Steps => towards(knowledge, x, closeIn);

function* closeIn(knowledge: Knowledge, x: Float64Array): Steps {
  const distance = (): number => distanceBetween(x, latestOf(knowledge)?.centre ?? x);
  for (
    let count = 0, before = Infinity;
    count < settings.MOST_NEAREST_PASSES && distance() < before / 2 && distance() > 0;
    count++
  ) {
    before = distance();
    if (needsMatrixFree(knowledge.form.structure)) yield* solveFrom(knowledge, x);
    else yield* project(knowledge, latestOf(knowledge)!, x, before);
  }
}

/** "Nearest" is in the user's norm, so the projection is in the user's variables. */
const inUserUnits = once((structure: Structure) => {
  const { n, scale, unit } = structure;
  const [H, F, M] = [structure.H, structure.F, structure.M].map(
    (B) => (unit && scaleEntries(B, undefined, scale.subarray(0, n))) ?? B,
  );
  return { H, F, M, rowNorm: addSizes(zeros(M.rows), M, zeros(n).fill(1)) };
});

function* project(knowledge: Knowledge, one: Enclosure, x: Float64Array, distance: number): Steps {
  const { form } = knowledge;
  const { structure } = form;
  const { n, scale } = structure;
  const matrices = inUserUnits(structure);
  const active = activeAtAll(one);
  const activity = activityOf(form, one.scaled.centre);
  const noise = settings.MINIMISER_NOISE * largest(one.scaled.centre);
  const room = (k: number, bound: number, sign: number): number => {
    const slack = -sign * difference(activity, k, bound);
    if (isHeld(structure, active, k) || slack <= noise) return 0;
    const way = slack / distance / (k < n ? scale[k] : 1);
    // The nearest minimiser is no further from the centre than x is.
    return sign * (way <= 2 * (k < n ? 1 : matrices.rowNorm[k - n]) ? way : Infinity);
  };
  const lower = form.lower.map((bound, k) => room(k, bound, -1));
  const upper = form.upper.map((bound, k) => room(k, bound, 1));
  const target = plus(x, one.centre, -1).map((entry) => entry / distance);
  // Where H is convex only on the equalities, minimisers need not share Hx, so curvature is left to the solve below.
  const flat = convexityOf(form).curvature.needsEqualities ? { ...matrices, H: zeroMatrix(n, n) } : matrices;
  const d = yield* projectOnNullSpace(flat, target, lower, upper);
  if (!d) return;
  const step = d.map((entry, k) => entry * scale[k]);
  const start = plus(one.scaled.centre, step, distance);
  let isFound = false;
  yield* minimiserFrom(knowledge, active, start, x, () => (isFound = true));
  if (isFound) return;
  const touched = activeWithin(
    form,
    activityOf(form, start),
    settings.PROJECTION_ERROR * distance * Math.max(largest(step), 1 / structure.largestUnit) + noise,
    active,
  );
  yield* minimiserFrom(knowledge, touched, start, x);
}

function minimiserFrom(
  knowledge: Knowledge,
  active: ActiveSet,
  start: Float64Array,
  x: Float64Array,
  onFound?: () => void,
): Steps {
  const kept = knowledge.known.factors;
  const point = toPoint(start, copyOf(latestOf(knowledge)?.z ?? active));
  return candidatesFrom(
    knowledge,
    { rounds: settings.ROUNDS_FOR_NEAREST, next: 'never', active, point, kept },
    function* (candidate) {
      const enclosure = yield* withMovedObjective(knowledge, candidate);
      if (!enclosure) return false;
      learn(knowledge, { enclosure, start: candidate, factors: candidate.factors }, x);
      onFound?.();
      return true;
    },
  );
}
