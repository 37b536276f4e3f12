// Narrows intervals by linear equations: A6 in docs/proofs/analysis.md.
import { gamma, TINY, up } from '../linalg/rounding.js';
import type { Range } from '../linalg/sums.js';
import type { Work } from '../linalg/work.js';
import type { Intervals } from './surroundings.js';

/** That Σ factor·unknown lies in the range. Each factor is not 0, and within two roundings of the true one. */
export interface Equation {
  readonly terms: readonly (readonly [unknown: number, factor: number])[];
  readonly range: Range;
}

/** Around a cycle the intervals may shrink for ever, a little each time. */
const MOST_SWEEPS = 20;
const NOTABLE = 2 ** -10;

/** In place. */
export function* propagate(equations: readonly Equation[], intervals: Intervals): Work<void> {
  const cost = equations.reduce((sum, { terms }) => sum + 20 * terms.length, 0);
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MOST_SWEEPS; sweep++) {
    yield cost;
    hasMoved = false;
    for (const equation of sweep % 2 ? equations.toReversed() : equations) {
      for (const side of [1, -1]) hasMoved = narrow(equation, side, intervals) || hasMoved;
    }
  }
}

/** Each term is at most the top of the range less the least of the others. With side −1, all signs are turned. */
function narrow({ terms, range }: Equation, side: number, { low, high }: Intervals): boolean {
  const top = side > 0 ? range[1] : -range[0];
  const least = terms.map(([k, factor]) => side * factor * (side * factor > 0 ? low : high)[k]);
  let [sum, size, open] = [0, Math.abs(top), 0];
  for (const term of least) {
    if (term === -Infinity) open++;
    else [sum, size] = [sum + term, size + Math.abs(term)];
  }
  const error = gamma(terms.length + 8) * size + TINY;
  let hasMoved = false;
  terms.forEach(([k, factor], t) => {
    const isOpen = least[t] === -Infinity;
    if (open > Number(isOpen)) return;
    const room = up(top - sum + (isOpen ? 0 : least[t]) + error);
    // Once for the division, and twice for the factor.
    const limit = up(up(up(room / Math.abs(factor))));
    const [ends, sign] = side * factor > 0 ? [high, 1] : [low, -1];
    if (!(limit < sign * ends[k])) return;
    hasMoved ||= sign * ends[k] - limit > NOTABLE * Math.abs(limit);
    ends[k] = sign * limit;
  });
  return hasMoved;
}
