// The Charnes–Semple bound, with λ for all of null(A): B1 in docs/proofs/.
import { copyOf, zeros } from '../linalg/allocate.js';
import { multiples } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { symmetricNormBound } from '../linalg/norms.js';
import { normUp, rootUp, up } from '../linalg/rounding.js';
import { dot, largest } from '../linalg/vector.js';
import type { Claim } from '../problem/claim.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { fromScaled } from '../problem/matrices.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import type { FeasiblePoint } from './feasible-point.js';
import { gapOf, wayToP } from './gap.js';

/** How far the problem that a claim is about may be from the one given, in the units given. */
export interface Moves {
  readonly perturbation: number;
  readonly vPerturbation: number;
  readonly hPerturbation: number;
}

export interface Ball {
  readonly centre: Readonly<Float64Array>;
  readonly radius: number;
}

/** That the problem has a minimiser in the ball, and unless `nonUnique` is there, none outside it. */
export type Enclosure = Claim<
  Moves & {
    form: StandardForm;
    /** In the user's units. */
    centre: Readonly<Float64Array>;
    radius: number;
    /** The same ball in the scaled variables, where it is round. */
    scaled: Ball;
    /** Present where there may be many minimisers, with the variables that are fixed at every one of them. */
    nonUnique?: { readonly fixed: Readonly<Int32Array> };
    /** The δ of the curvature bound that showed it convex, in the scaled units, as is `objectiveGap`. */
    delta: number;
    /** T1: how far each diagonal entry of the form's H has risen, if any may have. */
    rise?: Readonly<Float64Array>;
    /** The most that an entry of the form's v has moved, if one has. */
    vMove?: number;
    /** M3: a feasible point lies within `offset` of the centre, with an objective at most `excess` above the least. */
    objectiveGap: { readonly offset: number; readonly excess: number };
    /** The multipliers that proved it, as doubles. That of a bound may err by the rounding of the gradient (R10). */
    z: Readonly<Float64Array>;
    /** Q6: the enclosure for the problem with slack variables, where this one comes from that. */
    lifted?: Enclosure;
  }
>;

export function isAsGiven({ perturbation, vPerturbation, hPerturbation }: Moves): boolean {
  return perturbation === 0 && vPerturbation === 0 && hPerturbation === 0;
}

/**
 * B1: the ball about (p + q)/2. `roundingError` joins the residual's norm (N2), which only ever widens the ball. A
 * curvature bound that shows H convex without F allows B5.
 */
export function enclose(
  feasible: FeasiblePoint,
  curvature: CurvatureBound,
  roundingError = 0,
  ofH?: CurvatureBound,
): Enclosure | undefined {
  const { point, step, qOffset, pOffset } = feasible;
  const { form, gMove } = point;
  const { structure } = form;
  if (!isAbout(curvature, form) || !curvature.isGlobal || !(curvature.least > 0 && roundingError >= 0))
    return undefined;
  const lambda = up(1 / curvature.least);
  // g = (p − q)/2 is within `offset` of t/2.
  const offset = up(up(pOffset + qOffset) / 2);
  const normG = up(up((step ? normUp(step.t) : 0) / 2) + offset);
  const ofStep = step ? up(up(step.tHt / 4) + up(offset * step.normHt)) : 0;
  const gHg = up(ofStep + up(up(structure.hNorm * offset) * offset));
  const radiusFor = (residual: number, norm: number): number => {
    const r = up(up(residual + up(norm * qOffset)) + roundingError);
    const half = up(up(lambda * r) / 2);
    const energy = up(up(gapOf(feasible) + gHg) + up(r * normG));
    return up(up(half + up(Math.sqrt(up(up(half * half) + up(lambda * energy))))) + offset);
  };
  if (gMove === undefined || !ofH || !isAbout(ofH, form) || !ofH.isGlobal || ofH.needsF || !(ofH.least >= 0)) {
    return ballAbout(feasible, 0.5, radiusFor(point.residual, structure.hNorm), curvature);
  }
  // B5: a move of g moves the minimiser by √λ times as much, where a move of v moves it by λ times.
  const ofMove = up(up(Math.sqrt(lambda)) * up(normUp(gMove) + up(structure.fNorm * qOffset)));
  return ballAbout(
    feasible,
    0.5,
    up(radiusFor(point.movedResidual, symmetricNormBound(structure.H)) + ofMove),
    curvature,
  );
}

/** The ball about the point plus a share of its step, widened by what is lost in rounding that centre to doubles. */
export function ballAbout(
  feasible: FeasiblePoint,
  share: 0 | 0.5,
  distance: number,
  convexity: CurvatureBound,
  ofMany?: Partial<Pick<Enclosure, 'vPerturbation' | 'hPerturbation' | 'vMove' | 'rise' | 'nonUnique'>>,
): Enclosure | undefined {
  const { point, step, perturbation } = feasible;
  const { form, x, z, room, residual } = point;
  const centre = zeros(form.structure.n);
  const misses = zeros(form.structure.n);
  passes.centreOf(0, centre.length, centre, misses, x, step?.t, share);
  const balls = ballsAbout(form.structure, centre, distance, misses);
  const lost = normOfMisses(misses);
  const { radius } = balls.scaled;
  const toP = up(wayToP(feasible));
  const offset = up(toP + lost);
  const rho = up(radius + offset);
  const delta = Math.max(0, -convexity.least);
  const slope = up(up(residual + up(form.structure.hNorm * toP)) + up(delta * rho));
  const objectiveGap = { offset, excess: up(gapOf(feasible) + up(slope * rho)) };
  const moves = { perturbation, vPerturbation: 0, hPerturbation: 0, ...ofMany };
  const ball: Omit<Enclosure, never> = { form, delta, objectiveGap, z: copyOf(room?.z ?? z.high), ...moves, ...balls };
  return ball.radius < Infinity ? (ball as Enclosure) : undefined;
}

export const fixedAmong = ({ n }: Structure, isFixed: (j: number) => boolean): Int32Array =>
  multiples(n, 1).filter(isFixed);

/** Each miss may have met two roundings. The root of the allowance for underflow covers what that took from them. */
const normOfMisses = (misses: Float64Array): number => rootUp(dot(misses, misses), misses.length + 4);

/** P5: holds every point within `distance` of one whose entries differ from the centre's by at most `misses`. */
export function ballsAbout(
  structure: Structure,
  centre: Float64Array,
  distance: number,
  misses: Float64Array,
): Ball & { scaled: Ball } {
  const scaled = { centre, radius: up(distance + normOfMisses(misses)) };
  if (!structure.unit) return { scaled, ...scaled };
  const given = fromScaled(structure, centre);
  const radius = up(up(structure.largestUnit * up(distance)) + normOfMisses(fromScaled(structure, misses)));
  return { centre: given, radius: largest(given) < Infinity ? radius : Infinity, scaled };
}
