// The objective with its rounding: M1 to M4 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import type { ExactMatrix } from '../linalg/assemble.js';
import { addProduct, addTransposedProduct } from '../linalg/csc.js';
import { precise } from '../linalg/double-double.js';
import { normBound, restNorm } from '../linalg/norms.js';
import { down, gamma, normUp, rootDown, rootUp, up } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import { difference, differenceError, dotRange, normRange, type Range } from '../linalg/sums.js';
import { dot, scaled } from '../linalg/vector.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { normaliser } from '../problem/quadratic.js';
import type { Enclosure } from './enclosure.js';
import { activityOf, gradientOf, timesF, timesH } from './evaluate.js';
import { penaltyRange, slopeOfPenalties } from './penalty-values.js';

/** R9: a product in plain doubles with M, or with M' for a symmetric M, errs by at most this times ‖e‖. */
const productErrorOf = once((M: ExactMatrix): number => up(up(gamma(M.cols + 1) * normBound(M)) + restNorm(M)));

/** M1: ‖Md‖ for any d within `reach` of e, where `norm` is at least ‖M‖ and `length` at least ‖e‖. */
export function imageRange(M: ExactMatrix, norm: number, e: Float64Array, length: number, reach: number): Range {
  if (M.values.length === 0) return [0, 0];
  const image = addProduct(zeros(M.rows), M, e);
  const squared = dot(image, image);
  // The root of the allowance for underflow covers that of the products too.
  const width = up(up(up(productErrorOf(M) * length) + up(norm * reach)) + 2 ** -480);
  return [Math.max(0, down(rootDown(squared, M.rows + 1) - width)), up(rootUp(squared, M.rows + 1) + width)];
}

/** M2: d'Hd + ‖Fd‖² for any d within `reach` of e. */
export function curvatureRange(structure: Structure, e: Float64Array, reach: number, length = normUp(e)): Range {
  const [least, most] = structure.H.values.length === 0 ? [0, 0] : rangeOfH(structure, e, length, reach);
  const [shortest, longest] = imageRange(structure.F, structure.fNorm, e, length, reach);
  return [down(least + down(shortest * shortest)), up(most + up(longest * longest))];
}

function rangeOfH(structure: Structure, e: Float64Array, length: number, reach: number): Range {
  const { n, H, hNorm } = structure;
  const widen = ([least, most]: Range, normHe: number): Range => {
    const width = up(up(up(2 * reach) * normHe) + up(up(hNorm * reach) * reach));
    return [down(least - width), up(most + width)];
  };
  const He = addTransposedProduct(zeros(n), H, e);
  const value = dot(e, He);
  const normHe = normUp(He);
  const miss = up(up(productErrorOf(H) * length) + 2 ** -480);
  const error = up(up(miss + up(gamma(n) * normHe)) * length);
  // Along a flat direction, rounding in doubles is all that is left of the product.
  if (error <= Math.abs(value) / 256) return widen([down(value - error), up(value + error)], up(normHe + miss));
  const precisely = timesH(structure, precise(e), true);
  return widen(dotRange(precisely, e), normRange(precisely)[1]);
}

/** f(x), in the units given. */
export function objectiveRange(form: StandardForm, x: Float64Array): Range {
  const { structure, v, vRest, g, model } = form;
  const [twice, ...twiceRest] = [v, ...vRest].map((part) => scaled(part, 2));
  const [least, most] = dotRange(timesH(structure, precise(x), false, twice, twiceRest), x);
  const [short, long] = normRange(timesF(structure, precise(x), false, g));
  const scale = 2 * structure.objectiveScale;
  const [low, high] = withPenalties([down(least + down(short * short)), up(most + up(long * long))], form, x, 2);
  return [down(down(low / scale) + model.constant), up(up(high / scale) + model.constant)];
}

/** Q5: adds the penalties at x, times ±1 or ±2. */
function withPenalties(range: Range, form: StandardForm, x: Float64Array, factor: number): Range {
  if (!form.penalties) return range;
  const ends = penaltyRange(form, x).map((end) => factor * end);
  return [down(range[0] + Math.min(...ends)), up(range[1] + Math.max(...ends))];
}

const gradientAtCentre = once(({ form, scaled: { centre } }: Enclosure) => {
  const gradient = gradientOf(form, precise(centre), false);
  return { gradient, norm: normRange(gradient)[1] };
});

/** At least the norm of the gradient at the centre: of the user's objective, by the scaled variables. */
function slopeOf(enclosure: Enclosure): number {
  return up(gradientAtCentre(enclosure).norm / enclosure.form.structure.objectiveScale);
}

/** M3: the most that f changes over a way of this length, within `distance` of the centre. */
function changeOver(enclosure: Enclosure, length: number, distance: number): number {
  const { hNorm, objectiveScale } = enclosure.form.structure;
  const gain = up(up(hNorm * distance) + penaltySlopeOf(enclosure, distance));
  return up(up(slopeOf(enclosure) + up(gain / objectiveScale)) * length);
}

/** It costs two products, so it is kept for each power of two of the distance. */
function penaltySlopeOf(enclosure: Enclosure, distance: number): number {
  if (!enclosure.form.penalties) return 0;
  const kept = keptSlopes(enclosure);
  const reach = enclosure.form.structure.compliance ? Math.max(distance, 2 / normaliser(distance)) : 0;
  if (!kept.has(reach)) kept.set(reach, slopeOfPenalties(enclosure.form, enclosure.scaled.centre, reach));
  return kept.get(reach)!;
}

const keptSlopes = once<Enclosure, Map<number, number>>(() => new Map());

/** M3: how far f at the centre can be from the least: by way of the ball, or of the feasible point. */
const offTheLeast = once((enclosure: Enclosure): number => {
  if (enclosure.lifted) {
    const [atCentre, least] = [objectiveRange(enclosure.form, enclosure.scaled.centre), optimalValue(enclosure.lifted)];
    return up(Math.max(atCentre[1] - least[0], least[1] - atCentre[0]));
  }
  const {
    form,
    scaled: { radius },
    objectiveGap,
    vPerturbation,
  } = enclosure;
  const byBall = changeOver(enclosure, radius, radius);
  const byFeasiblePoint = up(
    changeOver(enclosure, objectiveGap.offset, objectiveGap.offset) +
      up(objectiveGap.excess / form.structure.objectiveScale),
  );
  return vPerturbation === 0 && byFeasiblePoint < byBall ? byFeasiblePoint : byBall;
});

/** M3: the most that the moves of v and H change f over such a way. */
function changeByMoves(
  { form, scaled: { centre }, vMove, delta }: Enclosure,
  length: number,
  distance: number,
): number {
  if (vMove === undefined) return 0;
  const ofV = up(vMove * up(Math.sqrt(centre.length)));
  return up(up(up(ofV + up(delta * up(normUp(centre) + distance))) * length) / form.structure.objectiveScale);
}

/** M3: holds the optimal value of the problem that the enclosure is about. */
export const optimalValue = once((enclosure: Enclosure): Range => {
  if (enclosure.lifted) return optimalValue(enclosure.lifted);
  const {
    form,
    scaled: { centre, radius },
  } = enclosure;
  const [least, most] = objectiveRange(form, centre);
  const size = up(normUp(centre) + radius);
  const width = up(offTheLeast(enclosure) + changeByMoves(enclosure, size, radius));
  const low = down(least - width);
  const high = up(most + width);
  return low <= high ? [low, high] : [-Infinity, Infinity];
});

/**
 * M4: the larger of |f(x) − f*| and the violation, where x is `given` scaled, e is x less the centre, and `reach`
 * covers its rounding.
 */
export function objectiveError(
  given: Float64Array,
  x: Float64Array,
  e: Float64Array,
  reach: number,
  enclosure: Enclosure,
): Range {
  const { form, perturbation } = enclosure;
  const { structure } = form;
  const { radius } = enclosure.scaled;
  const linear = dotRange(gradientAtCentre(enclosure).gradient, e);
  const curved = curvatureRange(structure, e, 0);
  const distance = up(normUp(e) + reach);
  const ofEnds = up(offTheLeast(enclosure) + changeOver(enclosure, up(reach - radius), distance));
  const width = up(ofEnds + changeByMoves(enclosure, distance, distance));
  const smooth: Range = [down(linear[0] + down(curved[0] / 2)), up(linear[1] + up(curved[1] / 2))];
  const rise = withPenalties(withPenalties(smooth, form, x, 1), form, enclosure.scaled.centre, -1);
  const least = down(down(rise[0] / structure.objectiveScale) - width);
  const most = up(up(rise[1] / structure.objectiveScale) + width);
  const broken = violationRange(form, given, x);
  return [Math.max(least, -most, down(broken[0] - perturbation)), Math.max(most, -least, up(broken[1] + perturbation))];
}

/** The most by which x breaks a constraint as it was given. P0 has checked that the bounds scale exactly. */
function violationRange(form: StandardForm, unscaled: Float64Array, x: Float64Array): Range {
  const { n, firstOfD, rowsOfA, scale } = form.structure;
  const { lower, upper, b, cLower, cUpper } = form.model;
  const activity = activityOf(form, x);
  let least = -Infinity;
  let most = -Infinity;
  for (let j = 0; j < unscaled.length; j++) {
    const excess = Math.max(lower[j] - unscaled[j], unscaled[j] - upper[j]);
    if (excess > -Infinity) [least, most] = [Math.max(least, down(excess)), Math.max(most, up(excess))];
  }
  for (let k = n; k < firstOfD; k++) {
    for (let sign = 1; sign >= -1; sign -= 2) {
      const ofC = sign > 0 ? cLower : cUpper;
      const given = k < n + rowsOfA ? b[k - n] : ofC[k - n - rowsOfA];
      if (!Number.isFinite(given)) continue;
      const excess = -sign * difference(activity, k, given * scale[k]);
      // R1 also covers what underflow took from x in scaling it.
      const error = up(differenceError(activity, k, given * scale[k]));
      least = Math.max(least, down(down(excess - error) / scale[k]));
      most = Math.max(most, up(up(excess + error) / scale[k]));
    }
  }
  return most === -Infinity ? [0, 0] : [least, most];
}
