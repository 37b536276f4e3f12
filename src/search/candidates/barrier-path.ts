// Candidates from the points of the barrier method, for when no iterate helps.
import { copyOf, signs, zeros } from '../../linalg/allocate.js';
import { countMarked } from '../../linalg/marks.js';
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, largest } from '../../linalg/vector.js';
import type { PathPoint } from '../../methods/barrier.js';
import { type ActiveSet, BEND, guessFromMultipliers } from '../../methods/guess.js';
import { copyPoint, withProducts } from '../../methods/point.js';
import type { StandardForm } from '../../problem/form.js';
import { isFinished } from '../choice.js';
import { learn } from '../knowledge.js';
import { findingOfRay } from '../no-minimiser/farkas.js';
import * as settings from '../settings.js';
import type { Knowledge } from '../types.js';
import { type Effort, refineActiveSet } from './active-set.js';
import type { Candidate } from './candidate.js';
import { proveCandidate } from './prove.js';

/**
 * Learns from each point of one run. Yields each candidate that is solved for, `"diverged"` once if τ falls far, and
 * nothing where it only pauses.
 */
export function* followPath(
  knowledge: Knowledge,
  points: Iterable<PathPoint | undefined>,
): Generator<Candidate | 'diverged' | undefined, void> {
  const ratios = zeros(knowledge.form.structure.size);
  const isWorthTrying = createSteadiness();
  /** The size of the multipliers when they were last looked at. */
  let seenZ: number | undefined;
  let hasDiverged = false;
  for (const point of points) {
    if (!point) {
      yield;
      continue;
    }
    const active = guessFromMultipliers(knowledge.form, point.activity, point.z.high, ratios);
    yield;
    if (point.isPrecise && !knowledge.known.inDoubles) learn(knowledge, { inDoubles: asStart(knowledge.form, point) });
    let solved = isWorthTrying(point, active) ? yield* tryActiveSet(knowledge, point, active) : undefined;
    // On an infeasible problem the multipliers grow along a ray.
    const z = largest(point.z.high);
    const hasGrown = z > settings.RAY_GROWTH * (seenZ ??= z);
    if (!solved && !isFinished(knowledge) && !knowledge.form.penalties && (point.isLast || hasGrown))
      learn(knowledge, findingOfRay(knowledge, point));
    if (hasGrown || z < seenZ) seenZ = z;
    if (!solved && !hasDiverged && point.tau < settings.DIVERGED_TAU) {
      hasDiverged = true;
      yield 'diverged';
    }
    // At the end of the path its own point proves as much as an active set would, however degenerate that is.
    if (!solved && !isFinished(knowledge) && point.isLast) {
      const last = asCandidate(knowledge.form, point, active);
      if (yield* proveCandidate(knowledge, last)) solved = last;
    }
    yield solved;
    if (point.isLast || isFinished(knowledge)) return;
  }
}

function asCandidate(form: StandardForm, { x, z }: PathPoint, active: ActiveSet): Candidate {
  const point = withProducts(form, copyPoint({ x, z }), true);
  return { form, point, active, iterate: point.x.high, isPrecise: true, quality: 'interior' };
}

/** Far from the end of the path, the trends of `guessFromMultipliers` swing from step to step, so they are left out. */
const asStart = (form: StandardForm, point: PathPoint): Candidate =>
  asCandidate(form, point, guessFromMultipliers(form, point.activity, point.z.high));

/** Bends are often dependent, and a correction of those seldom ends soon. So they count for little. */
function steadyAmong(active: ActiveSet): number {
  const bends = active.length - countDifferences(active, signs(active.length).fill(BEND));
  return countMarked(active) - (1 - settings.STEADY) * bends;
}

/** Gives a function that says of each point whether its active set has become steady enough to try. */
function createSteadiness(): (point: PathPoint, active: ActiveSet) => boolean {
  let previous: ActiveSet | undefined;
  let tries = 0;
  let wait = 0;
  return ({ isLast, isOptimal, progress }, active) => {
    const isDue = --wait < (progress >= settings.LONG_STEP ? 0 : -settings.MOST_SHORT_STEPS);
    const isSteady =
      isDue && previous && countDifferences(active, previous) <= 1 + settings.STEADY * steadyAmong(active);
    previous = active;
    if (!isLast && !isOptimal && !isSteady) return false;
    wait = Math.min(++tries, settings.LONGEST_WAIT);
    return true;
  };
}

function tryActiveSet(knowledge: Knowledge, point: PathPoint, active: ActiveSet): Steps<Candidate | undefined> {
  const effort: Effort = point.isLast
    ? { rounds: settings.ROUNDS_AT_END, next: 'never' }
    : { rounds: settings.ROUNDS_ON_PATH, next: 'soon' };
  const origin = point.isPrecise ? 'precise path' : 'path';
  point.release?.();
  // The method waits, so only what the candidates keep needs a copy: the high part of x.
  const x = { high: copyOf(point.x.high), low: point.x.low };
  return refineActiveSet(knowledge, { ...effort, origin, active, point: { x, z: point.z } });
}
