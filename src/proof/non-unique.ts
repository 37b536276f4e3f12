// One minimiser of perhaps many: T1 and T2 in docs/proofs.md.
import { zeros } from '../linalg/allocate.js';
import { addSizes, addTransposedSizes } from '../linalg/csc.js';
import { up } from '../linalg/rounding.js';
import { largest } from '../linalg/vector.js';
import { EQUALITY, type StandardForm } from '../problem/form.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { ballAbout, type Enclosure, fixedAmong } from './enclosure.js';
import { type Examined, type Point, timesF } from './evaluate.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import type { FeasiblePoint } from './feasible-point.js';
import { NOT_COMPARABLE, UNDERFLOW_LEVEL } from './nearby.js';

/** The share of the terms of Fx that the noise of double-double may leave in the misfit. */
const MISFIT_NOISE = 2 ** -90;

/**
 * T1: for each entry of v, the furthest that it may move at a point. That is a backward error in the data beside it.
 */
export function allowedSlopes({ structure, v, g }: StandardForm, { x, z }: Point): Float64Array {
  const { n, H, F, M, hNorm } = structure;
  const terms = addSizes(zeros(n), H, x.high);
  addTransposedSizes(terms, M, z.high.subarray(n));
  // An objective that is itself near underflow would drown in that allowance.
  const size = Math.max(largest(v), H.values.length + F.values.length > 0 ? hNorm : 0);
  const least = size === 0 || size > 2 ** 200 * UNDERFLOW_LEVEL ? UNDERFLOW_LEVEL : 0;
  for (let j = 0; j < n; j++) terms[j] = ROUNDING_LEVEL * (terms[j] + Math.abs(v[j])) + least;
  if (F.rows === 0) return terms;
  const noise = addSizes(g.map(Math.abs), F, x.high);
  // A move of F acts on the misfit alone. A misfit within the last digits of g can be taken up by g, whole.
  const ofRows = timesF(structure, x, true, g).high.map((misfit, i) => {
    const share = Math.abs(misfit) <= ROUNDING_LEVEL * Math.abs(g[i]) ? 1 : ROUNDING_LEVEL;
    return share * Math.abs(misfit) + MISFIT_NOISE * noise[i];
  });
  return addTransposedSizes(terms, F, ofRows);
}

/** T1: the most that v may move however large x grows. Without v and g there is nothing for a move to be taken for. */
function limitOfV({ form: { structure, v, g, lower, upper }, z }: Examined, delta: number): number {
  const given = largest(addTransposedSizes(v.map(Math.abs), structure.F, g));
  if (given === 0) return Infinity;
  // x is long for a reason where a constraint keeps it from the origin, or holds it back.
  const held = (k: number): number => (z.high[k] === 0 ? 0 : Math.abs((z.high[k] > 0 ? lower : upper)[k]));
  const length = lower.reduce((most, bound, k) => Math.max(most, bound, -upper[k], held(k)), 0);
  const share = FAR_BELOW + (delta > 0 ? (2 ** 8 * delta) / structure.hNorm : 0);
  return Math.min(NOT_COMPARABLE * given, share * Math.max(given, structure.hNorm * length)) + UNDERFLOW_LEVEL;
}

/** Rounding of terms up to 2²⁰ times as large as the data. */
const FAR_BELOW = 2 ** -30;

/** T1: the point is a minimiser once v has taken up its residual, and the diagonal of H has risen by δ. */
export function encloseNonUnique(feasible: FeasiblePoint, convexity: CurvatureBound): Enclosure | undefined {
  const { point } = feasible;
  const { form, x, residuals } = point;
  const { n, scale, objectiveScale } = form.structure;
  if (!feasible.isClosed || !convexity.isGlobal || !isAbout(convexity, form)) return undefined;
  const delta = Math.max(0, -convexity.least);
  const allowed = allowedSlopes(form, point);
  const ofDelta = delta * largest(x.high);
  let most = 0;
  let mostGiven = 0;
  let rise = 0;
  for (let j = 0; j < n; j++) {
    if (!(residuals[j] <= allowed[j] + ofDelta && allowed[j] < Infinity)) return undefined;
    const move = up(residuals[j] + up(delta * up(Math.abs(x.high[j]) + Math.abs(x.low[j]))));
    most = Math.max(most, move);
    mostGiven = Math.max(mostGiven, up(move * scale[j]));
    rise = Math.max(rise, up(up(delta * scale[j]) * scale[j]));
  }
  if (!(most <= limitOfV(point, delta))) return undefined;
  const vPerturbation = up(mostGiven / objectiveScale);
  const hPerturbation = delta > 0 ? up(rise / objectiveScale) : 0;
  // S5: a weight may move with v, but not as far as 0.
  if (form.model.l1?.some((weight) => weight > 0 && weight <= vPerturbation)) return undefined;
  return ballAbout(feasible, 0, 0, convexity, {
    vPerturbation,
    hPerturbation,
    vMove: most,
    nonUnique: { fixed: fixedBy(point, 2 ** 10 * (largest(allowed) + ofDelta)) },
  });
}

/**
 * T3: every minimiser lies on each bound that has a multiplier. One below `least` may be the work of the move alone.
 */
function fixedBy({ form: { structure }, z }: Examined, least: number): Int32Array {
  const isFixed = (j: number): boolean =>
    structure.role[j] === EQUALITY || Math.abs(z.high[j]) > Math.abs(z.low[j]) + least;
  return fixedAmong(structure, isFixed);
}
