// The objective with its rounding: M2 to M4 in docs/proofs.md.
import { precise } from '../linalg/double-double.js';
import { down, normUp, up } from '../linalg/rounding.js';
import { difference, differenceError, dotRange, normRange, type Range } from '../linalg/sums.js';
import { type Form, once, type Shape } from '../problem/form.js';
import type { Enclosure } from './enclosure.js';
import { activityOf, gradientOf, timesF, timesH } from './evaluate.js';

/** M2: d'Hd + ‖Fd‖² for any d within `reach` of e. */
export function curvatureRange(shape: Shape, e: Float64Array, reach: number): Range {
  const rangeIn = (isPrecise: boolean): Range => {
    const He = timesH(shape, precise(e), isPrecise);
    const [least, most] = dotRange(He, e);
    const ofH = up(up(2 * reach * normRange(He)[1]) + up(up(shape.hNorm * reach) * reach));
    const [short, long] = normRange(timesF(shape, precise(e), isPrecise));
    const ofF = up(shape.fNorm * reach);
    const [shortest, longest] = [Math.max(0, down(short - ofF)), up(long + ofF)];
    return [down(down(least - ofH) + down(shortest * shortest)), up(up(most + ofH) + up(longest * longest))];
  };
  const plain = rangeIn(false);
  // Along a flat direction, rounding in doubles is all that is left of the product.
  const isBlurred = plain[0] < 0.99 * plain[1] && plain[1] > 2 ** 20 * shape.hNorm * reach * reach;
  return isBlurred ? rangeIn(true) : plain;
}

/** f(x), in the units given. */
export function objectiveRange(form: Form, x: Float64Array, isPrecise: boolean): Range {
  const { shape, v, g, model } = form;
  const twice = v.map((entry) => 2 * entry);
  const [least, most] = dotRange(timesH(shape, precise(x), isPrecise, twice), x);
  const [short, long] = normRange(timesF(shape, precise(x), isPrecise, g));
  const scale = 2 * shape.objectiveScale;
  return [
    down(down(down(least + down(short * short)) / scale) + model.constant),
    up(up(up(most + up(long * long)) / scale) + model.constant),
  ];
}

const gradientAtCentre = once(({ form, centre }: Enclosure) => {
  const gradient = gradientOf(form, precise(centre), true);
  return { gradient, norm: normRange(gradient)[1] };
});

/** At least the norm of the gradient at the centre, in the units given. */
export function slopeOf(enclosure: Enclosure): number {
  return up(gradientAtCentre(enclosure).norm / enclosure.form.shape.objectiveScale);
}

/** M3: the most that f changes over a way of this length, within `distance` of the centre. */
function changeOver(enclosure: Enclosure, length: number, distance: number): number {
  const { hNorm, objectiveScale } = enclosure.form.shape;
  return up(up(slopeOf(enclosure) + up(up(hNorm * distance) / objectiveScale)) * length);
}

/** M3: how far f at the centre can be from the least: by way of the ball, or of the feasible point. */
function offTheLeast(enclosure: Enclosure): number {
  const { radius, feasible, vPerturbation } = enclosure;
  const byBall = changeOver(enclosure, radius, radius);
  const byGap = up(changeOver(enclosure, feasible.offset, feasible.offset) + feasible.excess);
  return vPerturbation === 0 && byGap < byBall ? byGap : byBall;
}

/** M3: the most that the moves of v and H change f over such a way. */
function changeByMoves({ centre, vPerturbation, hPerturbation }: Enclosure, length: number, distance: number): number {
  if (vPerturbation === 0 && hPerturbation === 0) return 0;
  const ofV = up(vPerturbation * up(Math.sqrt(centre.length)));
  return up(up(ofV + up(hPerturbation * up(normUp(centre) + distance))) * length);
}

/** M3: holds the optimal value of the problem that the enclosure is about. */
export const optimalValue = once((enclosure: Enclosure): Range => {
  const { form, centre, radius } = enclosure;
  const [least, most] = objectiveRange(form, centre, true);
  const size = up(normUp(centre) + radius);
  const width = up(offTheLeast(enclosure) + changeByMoves(enclosure, size, radius));
  const [low, high] = [down(least - width), up(most + width)];
  return low <= high ? [low, high] : [-Infinity, Infinity];
});

/** M4: the larger of |f(x) − f*| and the violation, where e is x less the centre, and `reach` covers its rounding. */
export function objectiveError(x: Float64Array, e: Float64Array, reach: number, enclosure: Enclosure): Range {
  const { shape } = enclosure.form;
  const { radius, perturbation } = enclosure;
  const linear = dotRange(gradientAtCentre(enclosure).gradient, e);
  const curved = curvatureRange(shape, e, 0);
  const distance = up(normUp(e) + reach);
  const ofEnds = up(offTheLeast(enclosure) + changeOver(enclosure, up(reach - radius), distance));
  const width = up(ofEnds + changeByMoves(enclosure, distance, distance));
  const least = down(down(down(linear[0] + down(curved[0] / 2)) / shape.objectiveScale) - width);
  const most = up(up(up(linear[1] + up(curved[1] / 2)) / shape.objectiveScale) + width);
  const broken = violationRange(enclosure.form, x);
  return [Math.max(least, -most, down(broken[0] - perturbation)), Math.max(most, -least, up(broken[1] + perturbation))];
}

/** The most by which x breaks a constraint as it was given. P0 has checked that the sides scale exactly. */
function violationRange(form: Form, x: Float64Array): Range {
  const { n, size, rowsOfA, scale } = form.shape;
  const { lower, upper, b, cLower, cUpper } = form.model;
  const activity = activityOf(form, x);
  let [least, most] = [-Infinity, -Infinity];
  for (let k = 0; k < size; k++) {
    for (let sign = 1; sign >= -1; sign -= 2) {
      const ofC = sign > 0 ? cLower : cUpper;
      const given = k < n ? (sign > 0 ? lower : upper)[k] : k < n + rowsOfA ? b[k - n] : ofC[k - n - rowsOfA];
      if (!Number.isFinite(given)) continue;
      const excess = -sign * difference(activity, k, given * scale[k]);
      const error = differenceError(activity, k, given * scale[k]);
      least = Math.max(least, down(down(excess - error) / scale[k]));
      most = Math.max(most, up(up(excess + error) / scale[k]));
    }
  }
  return most === -Infinity ? [0, 0] : [least, most];
}
