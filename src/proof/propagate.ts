// Narrows intervals by linear equations: A6 in docs/proofs/analysis.md.
import { gamma, TINY, up } from '../linalg/rounding.js';
import type { Range } from '../linalg/sums.js';
import type { Work } from '../linalg/work.js';
import type { Intervals } from './surroundings.js';

/** That Σ factor·unknown lies in the range. Each factor is not 0, and within two roundings of the true one. */
export interface Equation {
  readonly unknowns: number[];
  readonly factors: number[];
  readonly range: Range;
}

/** Around a cycle the intervals may shrink for ever, a little each time. */
const MOST_SWEEPS = 20;
const NOTABLE = 2 ** -10;

/** In place. */
export function* propagate(equations: readonly Equation[], intervals: Intervals): Work<void> {
  const cost = equations.reduce((sum, { factors }) => sum + 20 * factors.length, 0);
  for (let sweep = 0, hasMoved = true; hasMoved && sweep < MOST_SWEEPS; sweep++) {
    yield cost;
    hasMoved = false;
    for (const equation of sweep % 2 ? equations.toReversed() : equations) {
      for (const side of [1, -1]) hasMoved = narrow(equation, side, intervals) || hasMoved;
    }
  }
}

/** Each term is at most the top of the range less the least of the others. With side −1, all signs are turned. */
function narrow({ unknowns, factors, range }: Equation, side: number, { low, high }: Intervals): boolean {
  const top = side > 0 ? range[1] : -range[0];
  const leastOf = (t: number): number => side * factors[t] * (side * factors[t] > 0 ? low : high)[unknowns[t]];
  let sum = 0;
  let size = Math.abs(top);
  let open = -1;
  for (let t = 0; t < factors.length; t++) {
    const least = leastOf(t);
    if (least === -Infinity && open >= 0) return false;
    if (least === -Infinity) open = t;
    else {
      sum += least;
      size += Math.abs(least);
    }
  }
  const error = gamma(factors.length + 8) * size + TINY;
  // All are read before any is narrowed, since an unknown may have two terms.
  const rooms = factors.map((_, t) => (open < 0 ? top - sum + leastOf(t) : t === open ? top - sum : Infinity));
  let hasMoved = false;
  for (let t = 0; t < factors.length; t++) {
    // Once for the division, and twice for the factor.
    const limit = up(up(up(up(rooms[t] + error) / Math.abs(factors[t]))));
    const sign = side * factors[t] > 0 ? 1 : -1;
    const ends = sign > 0 ? high : low;
    if (!(limit < sign * ends[unknowns[t]])) continue;
    hasMoved ||= sign * ends[unknowns[t]] - limit > NOTABLE * Math.abs(limit);
    ends[unknowns[t]] = sign * limit;
  }
  return hasMoved;
}
