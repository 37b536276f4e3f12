// One run of a loop with the criterion, in which every check is compared with the true error.
import { distance } from './arrays.js';

export const EPSILON = 1e-6;

/** The solver's limit stands in for a minimiser, and is good to about this. */
const DOUBT = 1e-9;
const MOST_STEPS = 1e6;

function limitOf({ start, rests = 1 }) {
  const { x, step } = start();
  const before = x.slice();
  for (let steps = 0, rested = 0; steps < MOST_STEPS; steps += 50) {
    for (let k = 0; k < 50; k++) step();
    rested = distance(x, before) < 5e-12 ? rested + 1 : 0;
    if (rested === rests) return x;
    before.set(x);
  }
  throw new Error('The solver itself does not converge');
}

/** Throws on a false bound. `needed` is the first step within EPSILON, and `unknown` counts checks with no bound. */
export function audit(job, createCriterion) {
  const limit = limitOf(job);
  const { x, w, step } = job.start();
  const criterion = createCriterion(job.problem, { epsilon: EPSILON });
  let [needed, unknown, longest] = [Infinity, 0, 0];
  for (let steps = 1; steps <= 2 * needed + 2; steps++) {
    step();
    const start = performance.now();
    const check = criterion.check({ x, w });
    longest = Math.max(longest, performance.now() - start);
    const { status, nearby } = check;
    const most = distance(x, limit);
    const least = job.leastError?.(x, limit) ?? most;
    const hasArrived = status === 'converged' || status === 'nearby';
    // With `nearby` the limit stands in for that problem's minimiser, and the given one's may lie further off.
    const { bound, lowerBound } = nearby ?? check;
    if (
      !(Math.min(bound, check.bound) >= least - DOUBT && lowerBound <= most + DOUBT) ||
      (hasArrived && bound > EPSILON)
    ) {
      throw new Error(`False bound at step ${steps}: ${lowerBound} to ${bound}, for an error of ${least} to ${most}`);
    }
    if (bound === Infinity) unknown++;
    if (hasArrived || most <= 0.99 * EPSILON) needed = Math.min(needed, steps);
    if (hasArrived) return { steps, needed, unknown, longest, status };
  }
  throw new Error(`Not done after twice the ${needed} steps needed`);
}
