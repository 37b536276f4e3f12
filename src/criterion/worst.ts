import type { Enclosure, ErrorMeasure } from '../proof/index.js';
import type { WorstVariable } from './types.js';
import { answerOf } from './answer.js';

/** The list ends at so many variables, or once they carry this share of the squared error. */
const MOST = 5;
const SHARE = 0.9;

/** The variables that carry most of the error, largest first. One that the enclosure cannot tell from x* is left out. */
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
    if (found.length >= MOST) least = sizeAt(found[(found.length = MOST) - 1]);
  }
  let carried = 0;
  const last = found.findIndex((j) => (carried += sizeAt(j) ** 2) > SHARE * total);
  return found.slice(0, last + 1 || MOST).map((j) => ({ variable: j, value: x[j], optimum: optimum[j] }));
}
