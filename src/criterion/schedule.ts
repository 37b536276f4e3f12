// When to refine. Work is counted in multiply-adds, not in time, so that runs repeat exactly.
import type { Knowledge } from '../bound/learn.js';
import { type Effort, refineFace, refineFromScratch } from '../bound/refine.js';
import { largest, squaredDistance } from '../linalg/vector.js';
import { createGuesser, guessFromX, violationOf } from '../methods/guess.js';
import { fullLayout } from '../methods/kkt-layout.js';
import { activityOf, toPoint } from '../methods/point.js';

/** Two iterates that both meet the target are within twice the target of each other. This leaves room to spare. */
const NEAR = 64;
/** A factorisation this cheap is not worth putting off. */
const CHEAP = 3e5;
/** The share of the solver's own work that refinement may spend ahead of need. */
const SHARE = 0.1;
/** Factorisations that a typical run of the barrier method takes. */
const BARRIER_ROUNDS = 25;
/** On dependent rows a face solve keeps its first multipliers. This far above the gradient they would drown it. */
const ABSURD = 2 ** 36;

/** Refines from the face that an iterate suggests, and gives the number of factorisations used. */
export function refineFromIterate(
  knowledge: Knowledge,
  x: Float64Array,
  z: Float64Array | undefined,
  effort: Effort,
): number {
  const { form } = knowledge;
  const activity = activityOf(form, x);
  const size = z ? largest(z) : 0;
  const hints = size > 0 && size <= ABSURD * (form.shape.hNorm * largest(x) + largest(form.v)) ? z : undefined;
  const guess = hints ? createGuesser(form)(activity, hints) : guessFromX(form, activity);
  return refineFace(knowledge, guess, toPoint(x, hints ?? new Float64Array(form.shape.size)), effort);
}

/** All that refinement can do: the iterate's own face first, and the barrier method if that is not enough. */
export function refineFully(
  knowledge: Knowledge,
  x?: Float64Array,
  z?: Float64Array,
  shouldStop?: () => boolean,
): void {
  if (!knowledge.settled && x) refineFromIterate(knowledge, x, z, { rounds: 10 });
  if (!knowledge.settled) refineFromScratch(knowledge, shouldStop);
}

/** Gives a function to call on each iterate until all is settled. `hints` gives its multipliers, if it has any. */
export function createSchedule(
  knowledge: Knowledge,
  shouldStop?: () => boolean,
): (x: Float64Array, target: number, hints: () => Float64Array | undefined) => void {
  const { shape } = knowledge.form;
  // No solver's step costs less than a product with the matrices.
  const stepCost = shape.H.values.length + 2 * shape.M.values.length + shape.size;
  const previous = new Float64Array(shape.n).fill(NaN);
  let [checks, nextTry, spent] = [0, 1, 0];

  return (x, target, hints) => {
    const roundCost = fullLayout(shape).symbolic.flops / 4 + 20 * stepCost;
    const isNear = Math.sqrt(squaredDistance(x, previous)) <= NEAR * target;
    previous.set(x);
    const earned = (SHARE * ++checks * stepCost) / roundCost;
    if (isNear || roundCost <= CHEAP || earned - spent >= BARRIER_ROUNDS) {
      refineFully(knowledge, x, hints(), shouldStop);
    } else if (checks >= nextTry) {
      // A solver may jump to the answer, so early iterates are tried even before work has been earned.
      const mayBeDone = checks <= 4 && violationOf(knowledge.form, activityOf(knowledge.form, x)) <= NEAR * target;
      const isTentative = earned - spent < 2;
      if (!mayBeDone && isTentative) return;
      spent += refineFromIterate(knowledge, x, hints(), { rounds: Math.max(5, earned - spent), isTentative });
      nextTry = 2 * checks;
    }
  };
}
