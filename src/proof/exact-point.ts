// A vector of doubles needs no interior and no independent rows to be feasible: F4 in docs/proofs/.
import { forEachTerm } from '../linalg/assemble.js';
import { exactSum, pushProduct } from '../linalg/double-double.js';
import { sumUp, up } from '../linalg/rounding.js';
import type { Steps } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { EQUALITY, type StandardForm } from '../problem/form.js';
import { type Examined, multiplierSize } from './evaluate.js';
import type { FeasiblePoint } from './feasible-point.js';

/** The constraints between two pauses. */
const PER_STEP = 2 ** 11;

/** F4: a point without low parts is itself feasible, if exact arithmetic finds that it meets every constraint. */
export function* proveFeasibleExactly(point: Examined): Steps<FeasiblePoint | undefined> {
  const { form, x, z } = point;
  if (largest(x.low) !== 0) return undefined;
  let s = 0;
  let isClosed = true;
  for (let k = 0; k < form.structure.size; k++) {
    if (k % PER_STEP === PER_STEP - 1) yield;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const bound = sign > 0 ? form.lower[k] : form.upper[k];
      if (!Number.isFinite(bound)) continue;
      const slack = exactDifference(form, x.high, k, bound);
      if (!slack || !(sign * (slack.at(-1) ?? 0) >= 0)) return undefined;
      if (slack.length === 0 || form.structure.role[k] === EQUALITY || !(sign * z.high[k] > 0)) continue;
      s += multiplierSize(point, k) * slack.reduce((sum, part) => up(sum + Math.abs(part)), 0);
      isClosed = false;
    }
  }
  const { perturbation } = form;
  return {
    point,
    s: sumUp(s, form.structure.size + 2),
    isClosed,
    qOffset: 0,
    pOffset: 0,
    move: 0,
    perturbation,
  } as FeasiblePoint;
}

/** The value of constraint k at x, less `bound`, as the parts of `exactSum`. */
function exactDifference({ structure }: StandardForm, x: Float64Array, k: number, bound: number): number[] | undefined {
  // A rounded difference has the right sign, and R1 covers its size.
  if (k < structure.n) return x[k] === bound ? [] : [x[k] - bound];
  const terms = [-bound];
  let isExact = true;
  forEachTerm(structure.rows, k - structure.n, (j, value) => (isExact &&= pushProduct(terms, value, x[j])));
  const parts = exactSum(terms);
  return isExact && parts.every(Number.isFinite) ? parts : undefined;
}
