// Refinement: from a guessed face, or from the barrier method, to an enclosure as tight as double-double allows.
import { centralPath, type PathPoint } from '../methods/barrier.js';
import { type FaceSolution, solveFaces } from '../methods/face.js';
import { countDifferences, createGuesser, type Face } from '../methods/guess.js';
import type { EvaluatedPoint, Point } from '../methods/point.js';
import type { Form } from '../problem/form.js';
import { enclose, type Enclosure, type Gap } from './enclosure.js';
import { proveInfeasible } from './farkas.js';
import { coarseLambda, sharpLambda } from './lambda.js';
import { allowedMoves, proveNearby } from './nearby.js';
import type { InteriorSource } from './paper-route.js';
import { proveOnFace, proveWithInterior } from './prove.js';

/** All that has been proved about one problem, and what is wanted of it. */
export interface Knowledge {
  readonly form: Form;
  readonly strict: boolean;
  readonly interior: InteriorSource;
  /** The radius beyond which more refinement is not worth its cost. */
  readonly goal: (centre: Float64Array) => number;
  /** Whether to do without the sharp λ where the coarse one meets the goal. */
  readonly frugal: boolean;
  enclosure?: Enclosure;
  /** Why the problem is infeasible. */
  infeasibility?: string;
  /** Refinement has met its goal, or has nothing more to give. */
  settled: boolean;
}

/** Keeps the tighter of two enclosures. */
export function learn(knowledge: Knowledge, enclosure: Enclosure | undefined): void {
  if (enclosure && enclosure.radius < (knowledge.enclosure?.radius ?? Infinity)) knowledge.enclosure = enclosure;
}

function learnGap(knowledge: Knowledge, point: EvaluatedPoint, gap: Gap | undefined): boolean {
  if (!gap) return false;
  const { form, goal } = knowledge;
  const isEnough = (enclosure?: Enclosure): boolean => !!enclosure && enclosure.radius <= goal(enclosure.centre);
  let enclosure = knowledge.frugal ? enclose(form, point, gap, coarseLambda(form.shape)) : undefined;
  if (!isEnough(enclosure)) enclosure = enclose(form, point, gap, sharpLambda(form.shape));
  learn(knowledge, enclosure);
  knowledge.settled ||= isEnough(enclosure);
  return enclosure !== undefined;
}

function learnRay(knowledge: Knowledge, ray: Float64Array, x: Float64Array): void {
  const { form, strict } = knowledge;
  knowledge.infeasibility ??= proveInfeasible(form, ray, strict ? undefined : allowedMoves(form, x));
  knowledge.settled ||= knowledge.infeasibility !== undefined;
}

function learnFace(knowledge: Knowledge, solution: FaceSolution, isPrecise: boolean): void {
  const { form, interior, strict } = knowledge;
  const { point, converged, ray } = solution;
  if (converged && learnGap(knowledge, point, proveOnFace(form, solution, isPrecise))) {
    knowledge.settled = true;
    return;
  }
  // A point that is not even feasible to rounding level is not worth the search for x̂.
  const nearby = proveNearby(form, point);
  if (nearby && learnGap(knowledge, point, proveWithInterior(form, point, interior))) knowledge.settled ||= converged;
  else if (nearby && !strict && !interior() && learnGap(knowledge, point, nearby)) knowledge.settled ||= converged;
  else if (ray) learnRay(knowledge, ray, point.x.high);
  else knowledge.settled ||= converged && nearby !== undefined && !interior();
}

/**
 * Solves on a guessed face. It goes on correcting the guess while the corrections shrink or stay few, for at most
 * `rounds` factorisations, and gives the number used.
 */
export function refineFace(knowledge: Knowledge, guess: Face, start: Point, rounds: number, isPrecise = false): number {
  let [used, fewest, setbacks] = [1, Infinity, 0];
  const mayCorrect = (changes: number): boolean => {
    if (changes >= fewest && changes > 2) setbacks++;
    fewest = Math.min(fewest, changes);
    return setbacks < 2 && used < rounds && ++used > 0;
  };
  for (const solution of solveFaces(knowledge.form, guess, start, { isPrecise, mayCorrect })) {
    learnFace(knowledge, solution, isPrecise);
    if (knowledge.settled) break;
  }
  return used;
}

/** Gives a function that learns what it can from each point of one run of the barrier method. */
export function followPath(knowledge: Knowledge): (point: PathPoint) => void {
  const { form, interior, strict } = knowledge;
  const guessFace = createGuesser(form);
  let previous: Face | undefined;
  let [failures, wait] = [0, 0];
  return (point) => {
    const face = guessFace(point.activity, point.z.high);
    const active = face.reduce((count, side) => count + side * side, 0);
    const isSteady = previous !== undefined && countDifferences(face, previous) <= 1 + active / 10;
    previous = face;
    if (point.isLast || (--wait < 0 && isSteady)) {
      refineFace(knowledge, face, point, point.isLast ? 20 : 5, point.isPrecise);
      wait = Math.min(++failures, 4);
    }
    if (knowledge.settled) return;
    learnRay(knowledge, point.z.high, point.x.high);
    // Far along the path its own points prove as much as a face would, however degenerate that face is.
    if (point.isLast || (point.isPrecise && failures > 1)) {
      const isProved = learnGap(knowledge, point, proveWithInterior(form, point, interior));
      if (!isProved && !strict && point.isLast && !interior()) learnGap(knowledge, point, proveNearby(form, point));
    }
    knowledge.settled ||= point.isLast;
  };
}

/** For when no guess helps: runs the barrier method until all is settled, or until told to stop. */
export function refineFromScratch(knowledge: Knowledge, shouldStop?: () => boolean): void {
  const follow = followPath(knowledge);
  for (const point of centralPath(knowledge.form)) {
    follow(point);
    if (knowledge.settled || shouldStop?.()) return;
  }
}
