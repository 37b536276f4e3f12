// Refinement: from a guessed face, or from the barrier method, to an enclosure as tight as double-double allows.
import { largest } from '../linalg/vector.js';
import { centralPath, type PathPoint } from '../methods/barrier.js';
import { solveFaces } from '../methods/face.js';
import { countDifferences, createGuesser, type Face } from '../methods/guess.js';
import { type Point, withProducts } from '../methods/point.js';
import { type Knowledge, learnFace, learnFaintRay, learnGap, learnRay } from './learn.js';
import { proveNearby } from './nearby.js';
import { proveWithInterior } from './prove.js';

export interface Effort {
  /** The most factorisations to spend. */
  readonly rounds: number;
  readonly isPrecise?: boolean;
  /** A better guess will come soon, so one that is far off is not worth correcting. */
  readonly isTentative?: boolean;
}

const sidesOn = (face: Face): number => face.reduce((count, side) => count + side * side, 0);

/**
 * Solves on a guessed face. It goes on correcting the guess while the corrections shrink or stay few, and gives the
 * number of factorisations used.
 */
export function refineFace(
  knowledge: Knowledge,
  guess: Face,
  start: Point,
  { rounds, isPrecise = false, isTentative = false }: Effort,
): number {
  let [used, fewest, setbacks] = [1, Infinity, 0];
  const hopeless = isTentative ? 32 + sidesOn(guess) / 16 : Infinity;
  const mayCorrect = (changes: number): boolean => {
    if (changes > hopeless) return false;
    if (changes >= fewest && changes > 2) setbacks++;
    fewest = Math.min(fewest, changes);
    return setbacks < 2 && used < rounds && ++used > 0;
  };
  for (const solution of solveFaces(knowledge.form, guess, start, { isPrecise, mayCorrect })) {
    learnFace(knowledge, solution, isPrecise, start.x.high);
    if (knowledge.settled) break;
  }
  return used;
}

/** Gives a function that learns what it can from each point of one run of the barrier method. */
export function followPath(knowledge: Knowledge): (point: PathPoint) => void {
  const { form, interior, strict } = knowledge;
  const guessFace = createGuesser(form);
  let previous: Face | undefined;
  let [failures, wait, previousSize] = [0, 0, Infinity];
  return (point) => {
    const { isLast, isPrecise } = point;
    const face = guessFace(point.activity, point.z.high);
    const isSteady = previous !== undefined && countDifferences(face, previous) <= 1 + sidesOn(face) / 10;
    previous = face;
    if (isLast || (--wait < 0 && isSteady)) {
      refineFace(knowledge, face, point, { rounds: isLast ? 20 : 5, isPrecise, isTentative: !isLast });
      wait = Math.min(++failures, 4);
    }
    if (knowledge.settled) return;
    // On an infeasible problem the multipliers grow along a ray.
    const size = largest(point.z.high);
    if (isLast || size > previousSize) learnRay(knowledge, point.z.high, point.x.high);
    previousSize = size;
    // Far along the path its own points prove as much as a face would, however degenerate that face is.
    if (isLast || (isPrecise && failures > 1)) {
      // The proofs need the products of both parts of x, and in doubles the path has those of the high part alone.
      const whole = isPrecise ? point : withProducts(form, point, true);
      const isProved = learnGap(knowledge, whole, proveWithInterior(form, whole, interior));
      if (!isProved && !strict && isLast && !interior()) learnGap(knowledge, whole, proveNearby(form, whole));
    }
    if (isLast && !knowledge.settled && !knowledge.enclosure) learnFaintRay(knowledge, point);
    knowledge.settled ||= isLast;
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
