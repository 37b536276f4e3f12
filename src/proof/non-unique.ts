// One minimiser of perhaps many: T1 and T2 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import { addSizes, addTransposedSizes } from '../linalg/csc.js';
import { gamma, sumUp, TINY, up } from '../linalg/rounding.js';
import { difference, differenceError } from '../linalg/sums.js';
import { dot, largest } from '../linalg/vector.js';
import { EQUALITY, type StandardForm } from '../problem/form.js';
import { addCurvature } from '../problem/objective.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { ballAbout, type Enclosure, fixedAmong } from './enclosure.js';
import { type Examined, type Point, timesF } from './evaluate.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import { diameterOf } from './diameter.js';
import type { FeasiblePoint } from './feasible-point.js';
import { NOT_COMPARABLE, UNDERFLOW_LEVEL } from './nearby.js';

/** The share of the terms of Fx that a solve in double-double may leave in the misfit. */
const MISFIT_NOISE = 2 ** -60;

/** T1: for each entry of g, the furthest that it may move at x. With a `level` of 0, that is the noise alone. */
export function allowedMovesOfG({ structure, g }: StandardForm, x: Float64Array, level = ROUNDING_LEVEL): Float64Array {
  return addSizes(g.map(Math.abs), structure.F, x).map(
    (terms, i) => level * Math.abs(g[i]) + MISFIT_NOISE * terms + UNDERFLOW_LEVEL,
  );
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
  return terms.map((term, j) => ROUNDING_LEVEL * (term + Math.abs(v[j])) + least);
}

/** T1: the most that v may move however large x grows. Without v and g there is nothing for a move to be taken for. */
function limitOfV({ form: { structure, v, g, lower, upper }, x, z }: Examined, delta: number): number {
  const given = largest(addTransposedSizes(v.map(Math.abs), structure.F, g));
  if (given === 0) return Infinity;
  // x is long for a reason where a constraint keeps it from the origin, or holds it back.
  const held = (k: number): number => (z.high[k] === 0 ? 0 : Math.abs((z.high[k] > 0 ? lower : upper)[k]));
  const byBounds = lower.reduce((most, bound, k) => Math.max(most, bound, -upper[k], held(k)), 0);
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
  let most = 0;
  let mostGiven = 0;
  let mostRise = 0;
  let noise = 0;
  for (let j = 0; j < n; j++) {
    const ofRise = up(rise[j] * up(Math.abs(x.high[j]) + Math.abs(x.low[j])));
    const limit = allowed[j] + rise[j] * Math.abs(x.high[j]);
    const together = isBounded ? risenResidual(point, j, rise[j]) : Infinity;
    if (!(Math.min(residuals[j], together) <= limit && limit < Infinity)) return undefined;
    const move = up(Math.min(up(residuals[j] + ofRise), together) + ofG[j]);
    most = Math.max(most, move);
    mostGiven = Math.max(mostGiven, up(move * scale[j]));
    if (rise[j] > 0) mostRise = Math.max(mostRise, up(up(rise[j] * scale[j]) * scale[j]));
    noise = Math.max(noise, limit + ofG[j]);
  }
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

/** T1: at least |rⱼ + δⱼpⱼ|, where the multiplier of the bound is the high part of z. */
function risenResidual({ x, z, gradient }: Examined, j: number, rise: number): number {
  const pull = rise * x.high[j];
  const rest = z.high[j] - pull;
  const rounding = gamma(1) * (Math.abs(pull) + Math.abs(rest)) + rise * Math.abs(x.low[j]) + TINY;
  return sumUp(Math.abs(difference(gradient, j, rest)) + differenceError(gradient, j, rest) + rounding, 8);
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
  const isFixed = (j: number): boolean =>
    structure.role[j] === EQUALITY || Math.abs(z.high[j]) > Math.abs(z.low[j]) + least;
  return fixedAmong(structure, isFixed);
}
