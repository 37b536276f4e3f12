import { zeros } from '../linalg/allocate.js';
import * as passes from '../linalg/machine/passes.js';
import { once } from '../linalg/steps.js';
import { largest, squaredDistance, toArray } from '../linalg/vector.js';
import { type Enclosure, type Enclosures, type Question, type Verdict, verdictOn } from '../proof/index.js';
import * as settings from './settings.js';
import type { Best, Check } from './types.js';

export function bestPoint({ proved }: Enclosures, question: Question): Best | undefined {
  const x = proved && answerOf(proved);
  const { bound } = verdictOn(x, { proved }, question);
  return x && bound < Infinity ? { x: toArray(x), bound } : undefined;
}

/** Whether x meets the target, for the problem as given or for a nearby one. */
export const hasArrived = ({ status }: Pick<Check, 'status'>): boolean => status === 'converged' || status === 'nearby';

/** For steering only: the bound for the problem as given, or for a nearby one where that says more. */
export const leastBound = (verdict: Verdict): number => (verdict.nearby ?? verdict).bound;

/** The enclosure that says the most of the x which has this verdict. */
export function enclosureBehind(verdict: Verdict, { proved, nearby }: Enclosures): Enclosure | undefined {
  return verdict.nearby ? nearby : (proved ?? nearby);
}

/** The centre as people expect an answer: exactly on the bounds that it presses, and with 0 for noise. */
export const answerOf = once(({ form, centre, radius, z }: Enclosure): Float64Array => {
  const size = largest(centre);
  const noise = size <= radius ? radius : Math.min(radius, settings.ANSWER_NOISE * size);
  const answer = zeros(centre.length);
  passes.answerOf(0, centre.length, answer, centre, form.lower, form.upper, form.structure.scale, z, radius, noise);
  // A wide ball does not know its active set, and moving that far would only add to the bound.
  return squaredDistance(answer, centre) <= (radius / 8) ** 2 ||
    radius <= 2 ** -40 * size ||
    (size <= radius && radius < settings.ANSWER_NOISE)
    ? answer
    : centre;
});
