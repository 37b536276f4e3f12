import { largest, squaredDistance, toArray } from '../linalg/vector.js';
import { once } from '../problem/form.js';
import { type Enclosure, errorOf, type ErrorMeasure, isAsGiven, optimalValue } from '../proof/index.js';
import type { Ending } from '../search/knowledge.js';
import type { Best, Optimum, Perturbations, Verdict } from './types.js';

export function verdictOn(x: Float64Array | undefined, enclosure: Enclosure | undefined, gauge: ErrorMeasure): Verdict {
  const verdict: Verdict = { bound: Infinity, lowerBound: 0, guarantee: 'none' };
  if (x && enclosure) [verdict.lowerBound, verdict.bound] = errorOf(x, enclosure, gauge);
  if (enclosure && verdict.bound < Infinity) {
    verdict.guarantee = enclosure.form.model.assume ? 'assumed' : isAsGiven(enclosure) ? 'proved' : 'nearby';
    if (!isAsGiven(enclosure)) Object.assign(verdict, movesOf(enclosure));
  }
  if (gauge.kind !== 'distance') verdict.measure = gauge.kind;
  return verdict;
}

function movesOf(enclosure: Enclosure): Perturbations {
  const { perturbation, vPerturbation, hPerturbation } = enclosure;
  if (isAsGiven(enclosure)) return {};
  return { perturbation, ...(vPerturbation > 0 && { vPerturbation }), ...(hPerturbation > 0 && { hPerturbation }) };
}

export function bestOf(enclosure: Enclosure | undefined, gauge: ErrorMeasure): Best | undefined {
  if (!enclosure) return undefined;
  const x = answerOf(enclosure);
  return { x: toArray(x), bound: errorOf(x, enclosure, gauge)[1], ...movesOf(enclosure) };
}

/** What holds for a nearby problem is left out where the verdict does not say that the data have moved. */
export function optimumOf(enclosure: Enclosure | undefined, ending: Ending | undefined, verdict: Verdict): Optimum {
  if (ending)
    return { objectiveBounds: ending.status === 'infeasible' ? [Infinity, Infinity] : [-Infinity, -Infinity] };
  if (!enclosure || (!isAsGiven(enclosure) && verdict.perturbation === undefined))
    return { objectiveBounds: [-Infinity, Infinity] };
  return { objectiveBounds: [...optimalValue(enclosure)], ...(enclosure.fixed && { mayBeMany: true }) };
}

/** Below this share of the largest entry lies the noise of double-double. */
const NOISE = 2 ** -70;

/** The centre as people expect an answer: exactly on the bounds that it presses, and with 0 for noise. */
export const answerOf = once(({ form, centre, radius, z }: Enclosure): Float64Array => {
  const size = largest(centre);
  const noise = size <= radius ? radius : Math.min(radius, NOISE * size);
  const answer = centre.map((entry, j) => {
    const [lower, upper] = [form.lower[j] / form.shape.scale[j], form.upper[j] / form.shape.scale[j]];
    if (entry - lower <= (z[j] > 0 ? radius : noise)) return lower + 0;
    if (upper - entry <= (z[j] < 0 ? radius : noise)) return upper + 0;
    return Math.abs(entry) <= noise ? 0 : entry;
  });
  // A wide ball does not know its face, and moving that far would only add to the bound.
  return squaredDistance(answer, centre) <= (radius / 8) ** 2 ||
    radius <= 2 ** -40 * size ||
    (size <= radius && radius < NOISE)
    ? answer
    : centre;
});
