// The bound with λ taken on the active set: C1, C2, C4 and Q4 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import { diagonalOf } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { marks } from '../linalg/marks.js';
import { restNorm, symmetricNormBound } from '../linalg/norms.js';
import { down, normUp, up } from '../linalg/rounding.js';
import { difference } from '../linalg/sums.js';
import { clamped } from '../linalg/vector.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import { diameterOf } from './diameter.js';
import { ballAbout, type Enclosure } from './enclosure.js';
import { columnNormsOf, type Examined } from './evaluate.js';
import type { FeasiblePoint } from './feasible-point.js';
import { errorOfMiss, gapOf, wayToP } from './gap.js';

/** Radii to try, as multiples of the one that would do if κ were 0. */
const ROOM = [1.01, 2, 2 ** 3, 2 ** 6, 2 ** 10, 2 ** 15, 2 ** 20, 2 ** 30];

/** C2: a ball that holds every minimiser, from convexity and a curvature bound on the strongly active set. */
export function encloseOnActiveSet(
  feasible: FeasiblePoint,
  convexity: CurvatureBound,
  onActiveSet: CurvatureBound,
  roundingError = 0,
): Enclosure | undefined {
  const distance = distanceToMinimisers(feasible, convexity, onActiveSet, roundingError);
  return distance === undefined ? undefined : ballAbout(feasible, 0, distance, convexity);
}

/** C2: how far they can be from the point, in the problem with the `pinned` variables fixed where p has them. */
export function distanceToMinimisers(
  feasible: FeasiblePoint,
  convexity: CurvatureBound,
  onActiveSet: CurvatureBound,
  roundingError: number,
  pinned: readonly number[] = [],
): number | undefined {
  const { point } = feasible;
  const { structure } = point.form;
  if (
    !isAbout(convexity, point.form) ||
    !isAbout(onActiveSet, point.form) ||
    !convexity.isGlobal ||
    !(roundingError >= 0)
  )
    return undefined;
  // C1 needs the weights of both.
  if (convexity.needsEqualities || onActiveSet.needsEqualities) return undefined;
  const delta = Math.max(0, -convexity.least);
  const { excess, reach } = parabolasOf(feasible, onActiveSet);
  const t = excess
    ? down(down(down(onActiveSet.least / 2) - up(excess * delta)) / excess)
    : down(down(onActiveSet.least / 2) - delta);
  if (!(t > 0)) return undefined;
  const kappa = kappaOf(point, convexity, onActiveSet, pinned);
  const toP = up(wayToP(feasible));
  const residualAtP = (residual: number, norm: number): number => up(up(residual + up(norm * toP)) + roundingError);

  function radiusFor(s: number, R: number): number {
    const excludes = (rho: number): boolean => {
      const ofGap = up((2 * s) / rho);
      const slope = up(up(ofGap + R) + up(up(delta * rho) / 2));
      return up(up(up(ofGap + 2 * R) / rho) + up(kappa * up(slope * slope))) < t;
    };
    const least = (R + Math.sqrt(R * R + 2 * s * t)) / t + (2 * s * Math.sqrt(kappa / t) || 0);
    const rho = ROOM.map((room) => room * least).find(excludes);
    if (rho === undefined || !(rho > 0)) return Infinity;
    const diameter = delta > 0 ? diameterOf(point.form, feasible.move) : 0;
    if (!(Math.max(rho, diameter) <= reach)) return Infinity;
    return diameter <= rho || excludes(diameter) ? rho : Infinity;
  }
  let rho = radiusFor((excess ? 2 : 1) * gapOf(feasible), residualAtP(point.residual, structure.hNorm));
  if (point.gMove && delta === 0 && !convexity.needsF) {
    // C4: a move of g joins the gap, which costs √λ, and not the residual, which costs λ.
    const e = up(normUp(point.gMove) + up(structure.fNorm * toP));
    const R = residualAtP(point.movedResidual, symmetricNormBound(structure.H));
    rho = Math.min(rho, radiusFor(2 * up(gapOf(feasible) + up(e * e)), 2 * R));
  }
  return rho < Infinity ? up(rho + toP) : undefined;
}

/**
 * Q4: of the rows whose parabolas lend their curvature. `excess` is the proof's c, or 0 if there are none. All of them
 * stay on their parabolas within `reach` of p.
 */
function parabolasOf(feasible: FeasiblePoint, { weight }: CurvatureBound): { excess: number; reach: number } {
  const { form, activity, room } = feasible.point;
  const { n, size, firstOfD, rowNorm } = form.structure;
  let excess = 0;
  let reach = Infinity;
  const way = wayToP(feasible);
  for (let k = firstOfD; k < size && weight && room && form.penalties; k++) {
    const { bend, stiffness } = form.penalties;
    if (stiffness[k] === 0 || weight[k - n] === 0) continue;
    excess = Math.max(excess, 1, up((2 * weight[k - n]) / stiffness[k]));
    if (room.margin[k] === Infinity) continue;
    const miss = up(Math.abs(difference(activity, k, bend[k])) + errorOfMiss(feasible, bend[k], k, way));
    reach = Math.min(reach, down(down(down(room.margin[k] / stiffness[k]) - miss) / rowNorm[k]));
  }
  return { excess, reach };
}

/** C1: at least the largest w²/u² over the active inequalities and bends. Infinity if one has no multiplier. */
function kappaOf(
  { form: { structure, penalties }, z, room }: Examined,
  convexity: CurvatureBound,
  onActiveSet: CurvatureBound,
  pinned: readonly number[],
): number {
  const { n, size, role, H, F, M } = structure;
  const squared = zeros(size);
  const weight = squared.subarray(n);
  for (const curvature of [convexity, onActiveSet]) clamped(weight, curvature.weight);
  const needsNone = marks(size, onActiveSet.variables);
  for (const j of pinned) needsNone[j] = 1;
  const common = up(up(Math.max(0, -convexity.least) + up(onActiveSet.least / 2)) + restNorm(H));
  passes.squaredWeights(0, n, squared, diagonalOf(H), columnNormsOf(F), M, weight, common, restNorm(M));
  return passes.kappaOf(0, size, squared, role, needsNone, penalties?.stiffness, z, room?.margin, n, M.rows + 7, 0);
}
