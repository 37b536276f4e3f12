import { multiples } from '../linalg/csc.js';
import { largestAmong } from '../linalg/vector.js';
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
  const indices = measure.kind === 'variables' ? measure.variables : multiples(x.length, 1);
  const found = largestAmong(indices, sizeAt, settings.MOST_WORST, 2 * enclosure.radius);
  if (found.length === 0) return [];
  const total = indices.reduce((sum, j) => sum + sizeAt(j) ** 2, 0);
  let carried = 0;
  const last = found.findIndex((j) => (carried += sizeAt(j) ** 2) > settings.WORST_SHARE * total);
  return found
    .slice(0, last + 1 || settings.MOST_WORST)
    .map((j) => ({ variable: j, value: x[j], optimum: optimum[j] }));
}
