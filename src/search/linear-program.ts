// Linear programs that the search poses for itself. They are solved in floating point, and give only proposals.
import type { Steps } from '../linalg/steps.js';
import { centralPathInSteps } from '../methods/barrier.js';
import { toForm } from '../problem/form.js';
import { toIterate } from '../problem/multipliers.js';
import type { FullIterate, ProblemData } from '../problem/types.js';
import { toModel } from '../problem/validate.js';

const MOST_STEPS = 100;

/** The first point of the central path that serves, or else its last. `left` is what remains of the first residuals. */
export function* followUntil(
  problem: ProblemData,
  serves: (point: FullIterate, left: number) => boolean,
): Steps<FullIterate | undefined> {
  const form = toForm(toModel(problem));
  if (form.perturbation === Infinity) return undefined;
  let last: FullIterate | undefined;
  let [count, remaining] = [0, 1];
  for (const point of centralPathInSteps(form)) {
    yield;
    if (!point) continue;
    last = toIterate(form, point.x.high, point.z.high);
    remaining *= 1 - point.progress;
    if (serves(last, remaining / point.tau) || ++count === MOST_STEPS) break;
  }
  return last;
}
