// The guarantee "nearby" for the sides: N1 in docs/proofs.md.
import { zeros } from '../linalg/allocate.js';
import { addTransposedSizes } from '../linalg/csc.js';
import { sumUp, up } from '../linalg/rounding.js';
import { difference, differenceError } from '../linalg/sums.js';
import { EQUALITY, type Form } from '../problem/form.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { type Examined, multiplierSize } from './evaluate.js';
import type { Gap } from './gap.js';

/** Where all terms are 0, the error bounds still hold their allowance for underflow, which this covers. */
export const UNDERFLOW_LEVEL = 2 ** -900;

/** For each constraint, the furthest that its sides may move at x: rounding level of its own terms. */
export function allowedMoves({ shape: { n, size, rows } }: Form, x: Float64Array): Float64Array {
  const allowed = zeros(size);
  allowed.set(x);
  addTransposedSizes(allowed.subarray(n), rows, x);
  for (let k = 0; k < size; k++) allowed[k] = ROUNDING_LEVEL * Math.abs(allowed[k]) + UNDERFLOW_LEVEL;
  return allowed;
}

/**
 * N1: moves each side that the point may break, and each that carries a multiplier, until it passes through the
 * point. Undefined if the point breaks a side by more than rounding level.
 */
export function proveNearby(point: Examined): Gap | undefined {
  const { form, activity, x, z } = point;
  const { n, size, role } = form.shape;
  const allowed = allowedMoves(form, x.high);
  let [s, isClosed, move, furthest] = [0, true, 0, 0];
  for (let k = 0; k < size; k++) {
    if (k < n && role[k] === EQUALITY) continue;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const side = sign > 0 ? form.lower[k] : form.upper[k];
      if (!Number.isFinite(side)) continue;
      const slack = sign * difference(activity, k, side);
      const error = differenceError(activity, k, side);
      const holds = role[k] !== EQUALITY && slack >= error;
      if ((slack === 0 && error === 0) || (holds && error < Infinity && !(sign * z.high[k] > 0))) continue;
      const distance = up(Math.abs(slack) + error);
      if (distance <= allowed[k] && allowed[k] < Infinity) {
        move = Math.max(move, distance);
        furthest = Math.max(furthest, up(distance * form.reach[k]));
      } else if (holds && distance < Infinity) {
        s += multiplierSize(point, k) * distance;
        isClosed = false;
      } else return undefined;
    }
  }
  const perturbation = furthest === 0 ? form.perturbation : up(form.perturbation + furthest);
  return { point, s: sumUp(s, size + 2), isClosed, qOffset: 0, pOffset: 0, move, perturbation } as Gap;
}
