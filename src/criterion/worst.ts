import type { Enclosure, ErrorMeasure } from '../proof/index.js';
import * as settings from './settings.js';
import type { WorstVariable } from './types.js';
import { answerOf } from './answer.js';

/**
 * The variables that carry most of the error, largest first. One that the enclosure cannot tell from x* is left out.
 */
export function worstOf(
  x: Float64Array | undefined,
  enclosure: Enclosure | undefined,
  measure: ErrorMeasure,
): WorstVariable[] {
  if (!x || !enclosure) return [];
  const optimum = answerOf(enclosure);
  const sizeAt = (j: number): number => (Number.isNaN(x[j]) ? Infinity : Math.abs(x[j] - optimum[j]));
  const found: number[] = [];
  let total = 0;
  let least = 2 * enclosure.radius;
  for (const j of measure.kind === 'variables' ? measure.variables : x.keys()) {
    const size = sizeAt(j);
    total += size * size;
    if (size <= least) continue;
    found.push(j);
    found.sort((a, b) => sizeAt(b) - sizeAt(a));
    if (found.length >= settings.MOST_WORST) least = sizeAt(found[(found.length = settings.MOST_WORST) - 1]);
  }
  let carried = 0;
  const last = found.findIndex((j) => (carried += sizeAt(j) ** 2) > settings.WORST_SHARE * total);
  return found
    .slice(0, last + 1 || settings.MOST_WORST)
    .map((j) => ({ variable: j, value: x[j], optimum: optimum[j] }));
}
