import { once } from '../linalg/steps.js';
import { largest, squaredDistance, toArray } from '../linalg/vector.js';
import { timesUnits } from '../problem/matrices.js';
import { fromParts } from '../problem/split.js';
import { answers, type Enclosure, isAsGiven, movesOf, type Question, type Verdict, verdictOn } from '../proof/index.js';
import * as settings from './settings.js';
import type { Best } from './types.js';

/** The verdict on x by the enclosure that says the most of it. One that meets the target as given always stands. */
export function judgedBy(
  enclosures: readonly Enclosure[],
  x: Float64Array | undefined,
  question: Question,
  target: number,
): [Verdict, Enclosure | undefined] {
  if (enclosures.length < 2) return [verdictOn(x, enclosures[0], question), enclosures[0]];
  const [proved, nearby] = isAsGiven(enclosures[0]) ? enclosures : enclosures.toReversed();
  const [asGiven, moved] = [proved, nearby].map((enclosure) => verdictOn(x, enclosure, question));
  const isMoved =
    asGiven.bound > target && (moved.bound <= target || moved.bound < settings.CLEARLY_LESS * asGiven.bound);
  return isMoved ? [moved, nearby] : [asGiven, proved];
}

export function bestPoint(enclosure: Enclosure | undefined, question: Question): Best | undefined {
  if (!answers(question, enclosure)) return undefined;
  const x = answerOf(enclosure);
  return { x: toArray(x), bound: verdictOn(x, enclosure, question).bound, ...movesOf(enclosure) };
}

/** The centre as people expect an answer: exactly on the bounds that it presses, and with 0 for noise. */
export const answerOf = once(({ form, centre, radius, scaled, z }: Enclosure): Float64Array => {
  const size = largest(centre);
  const noise = size <= radius ? radius : Math.min(radius, settings.ANSWER_NOISE * size);
  const parts = timesUnits(form.structure, scaled.centre).map((entry, j) => {
    const lower = form.lower[j] / form.structure.scale[j];
    const upper = form.upper[j] / form.structure.scale[j];
    if (entry - lower <= (z[j] > 0 ? radius : noise)) return lower + 0;
    if (upper - entry <= (z[j] < 0 ? radius : noise)) return upper + 0;
    return Math.abs(entry) <= noise ? 0 : entry;
  });
  const answer = fromParts(form.structure, parts);
  // A wide ball does not know its active set, and moving that far would only add to the bound.
  return squaredDistance(answer, centre) <= (radius / 8) ** 2 ||
    radius <= 2 ** -40 * size ||
    (size <= radius && radius < settings.ANSWER_NOISE)
    ? answer
    : centre;
});
