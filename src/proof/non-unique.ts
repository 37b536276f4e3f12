// One minimiser of perhaps many: T1 and T2 in docs/proofs/.
import { flags, zeros } from '../linalg/allocate.js';
import { addSizes, addTransposedSizes } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { listOf } from '../linalg/marks.js';
import { sumUp, up } from '../linalg/rounding.js';
import { dot, largest, plus, sizesOf } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { addCurvature } from '../problem/objective.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import { diameterOf } from './diameter.js';
import { ballAbout, type Enclosure } from './enclosure.js';
import { type Examined, type Point, timesF } from './evaluate.js';
import type { FeasiblePoint } from './feasible-point.js';
import { NOT_COMPARABLE, UNDERFLOW_LEVEL } from './nearby.js';

/** The share of the terms of Fx that a solve in double-double may leave in the misfit. */
const MISFIT_NOISE = 2 ** -60;

/** T1: for each entry of g, the furthest that it may move at x. With a `level` of 0, that is the noise alone. */
export function allowedMovesOfG({ structure, g }: StandardForm, x: Float64Array, level = ROUNDING_LEVEL): Float64Array {
  const ofG = plus(zeros(g.length).fill(UNDERFLOW_LEVEL), sizesOf(g), level);
  return plus(ofG, addSizes(sizesOf(g), structure.F, x), MISFIT_NOISE);
}

/** T1: for each entry of v, the furthest that it may move at a point. That is the rounding of its own terms. */
export function allowedSlopes({ structure, v, g }: StandardForm, { x, z, misfit }: Point): Float64Array {
  const { n, H, F, M, hNorm } = structure;
  const terms = addSizes(zeros(n), H, x.high);
  addTransposedSizes(terms, M, z.high.subarray(n));
  // A move of F acts on the misfit alone.
  if (F.rows > 0) addTransposedSizes(terms, F, (misfit ?? timesF(structure, x, true, g)).high);
  // An objective that is itself near underflow would drown in that allowance.
  const size = Math.max(largest(v), H.values.length + F.values.length > 0 ? hNorm : 0);
  const least = size === 0 || size > 2 ** 200 * UNDERFLOW_LEVEL ? UNDERFLOW_LEVEL : 0;
  return plus(zeros(n).fill(least), plus(terms, sizesOf(v)), ROUNDING_LEVEL);
}

/** T1: the most that v may move however large x grows. Without v and g there is nothing for a move to be taken for. */
function limitOfV({ form: { structure, v, g, lower, upper }, x, z }: Examined, delta: number): number {
  const given = largest(addTransposedSizes(sizesOf(v), structure.F, g));
  if (given === 0) return Infinity;
  // x is long for a reason where a constraint keeps it from the origin, or holds it back.
  const byBounds = passes.lengthByBounds(0, structure.size, lower, upper, z.high, 0);
  // It is so too where the curvature along it is far above rounding.
  const rounding = Math.max(delta, ROUNDING_LEVEL * structure.hNorm) * dot(x.high, x.high);
  const isCurved =
    delta > 0 && rounding <= NOT_COMPARABLE * dot(x.high, addCurvature(zeros(structure.n), structure, x.high));
  const length = Math.max(byBounds, isCurved ? largest(x.high) : 0);
  const share = FAR_BELOW + (delta > 0 ? (2 ** 8 * delta) / structure.hNorm : 0);
  return Math.min(NOT_COMPARABLE * given, share * Math.max(given, structure.hNorm * length)) + UNDERFLOW_LEVEL;
}

/** Rounding of terms up to 2²⁰ times as large as the data. */
const FAR_BELOW = 2 ** -30;

/** T1: the point is a minimiser once g has moved, v has taken up the residual, and the diagonal of H has risen. */
export function encloseNonUnique(feasible: FeasiblePoint, convexity: CurvatureBound): Enclosure | undefined {
  const { point } = feasible;
  const { form, x, residuals } = point;
  const { n, scale, objectiveScale } = form.structure;
  if (form.penalties || !feasible.isClosed || !convexity.isGlobal || !isAbout(convexity, form)) return undefined;
  const ofG = slopesOfG(point);
  if (!ofG) return undefined;
  const rise = convexity.rise?.slice() ?? zeros(n);
  const allowed = allowedSlopes(form, point);
  // Where x can run away, the rise would stop it at a point that owes everything to rounding.
  const isBounded = convexity.least < 0 && diameterOf(form, feasible.move) < Infinity;
  const figures = zeros(4);
  const status = passes.movesOfV(
    0,
    n,
    figures,
    residuals,
    allowed,
    rise,
    ofG,
    scale,
    x,
    point.z.high,
    point.gradient,
    isBounded,
    0,
  );
  if (status !== 0) return undefined;
  const [most, mostGiven, mostRise, noise] = figures;
  if (!(most <= limitOfV(point, Math.max(0, -convexity.least)))) return undefined;
  const vPerturbation = up(mostGiven / objectiveScale);
  const hPerturbation = mostRise > 0 ? up(mostRise / objectiveScale) : 0;
  return ballAbout(feasible, 0, 0, convexity, {
    vPerturbation,
    hPerturbation,
    vMove: most,
    rise,
    nonUnique: { fixed: fixedBy(point, 2 ** 10 * noise) },
  });
}

/** At least |F'e| for the move e of g. Undefined if an entry of g has moved by more than it may. */
function slopesOfG({ form, x, gMove }: Examined): Float64Array | undefined {
  const { n, F } = form.structure;
  if (!gMove) return zeros(n);
  const allowed = allowedMovesOfG(form, x.high);
  if (!gMove.every((move, i) => move <= allowed[i] && move < Infinity)) return undefined;
  const slopes = addTransposedSizes(zeros(n), F, gMove);
  if (F.rest) addTransposedSizes(slopes, F.rest, gMove);
  return slopes.map((sum) => sumUp(sum, F.rows + (F.rest?.values.length ?? 0) + 2));
}

/**
 * T3: every minimiser lies on each bound that has a multiplier. One below `least` may be the work of the move alone.
 */
function fixedBy({ form: { structure }, z }: Examined, least: number): Int32Array {
  const isFixed = flags(structure.n);
  passes.markFixed(0, structure.n, isFixed, structure.role, z, least);
  return listOf(isFixed);
}
