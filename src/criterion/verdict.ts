import { type Enclosure, errorOf } from '../bound/enclosure.js';
import { toArray } from '../linalg/vector.js';
import type { Best, Verdict } from './types.js';

export function verdictOn(x: Float64Array | undefined, enclosure: Enclosure | undefined): Verdict {
  if (!x || !enclosure) return { bound: Infinity, lowerBound: 0, guarantee: 'none' };
  const { bound, lowerBound } = errorOf(x, enclosure);
  if (bound === Infinity) return verdictOn(undefined, undefined);
  const { perturbation } = enclosure;
  return perturbation > 0
    ? { bound, lowerBound, guarantee: 'nearby', perturbation }
    : { bound, lowerBound, guarantee: 'proved' };
}

export function bestOf(enclosure: Enclosure | undefined): Best | undefined {
  if (!enclosure) return undefined;
  const { centre, perturbation } = enclosure;
  return { x: toArray(centre), bound: errorOf(centre, enclosure).bound, ...(perturbation > 0 && { perturbation }) };
}
