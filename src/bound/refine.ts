// Refinement: from a guessed face, or from the barrier method, to an enclosure as tight as double-double allows.
import { centralPath, type PathPoint } from '../methods/barrier.js';
import { solveFaces } from '../methods/face.js';
import { countDifferences, createGuesser, type Face } from '../methods/guess.js';
import { evaluate, type Point } from '../methods/point.js';
import { type Knowledge, learnFace, learnFaintRay, learnGap, learnRay } from './learn.js';
import { proveNearby } from './nearby.js';
import { proveWithInterior } from './prove.js';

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
      // The proofs need the products of both parts of x, and in doubles the path has those of the high part alone.
      const whole = point.isPrecise ? point : { ...point, ...evaluate(form, point, true) };
      const isProved = learnGap(knowledge, whole, proveWithInterior(form, whole, interior));
      if (!isProved && !strict && point.isLast && !interior()) learnGap(knowledge, whole, proveNearby(form, whole));
    }
    if (point.isLast && !knowledge.settled && !knowledge.enclosure) learnFaintRay(knowledge, point);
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
