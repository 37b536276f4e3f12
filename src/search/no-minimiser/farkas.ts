// From an approximate Farkas ray to a certificate. The steps I1 to I6 are in docs/proofs/.
import { QpError } from '../../error.js';
import { zeros } from '../../linalg/allocate.js';
import { addTransposedProduct } from '../../linalg/csc.js';
import type { Precise } from '../../linalg/double-double.js';
import { add, dyadic } from '../../linalg/rational-dyadic.js';
import { largest } from '../../linalg/vector.js';
import type { PathPoint } from '../../methods/barrier.js';
import type { StandardForm } from '../../problem/form.js';
import { nameOf, sourceOf } from '../../problem/presolve.js';
import {
  allowedMoves,
  type Dependency,
  type Infeasible,
  proveContradiction,
  proveInfeasible,
  proveInfeasibleNear,
  type System,
  systemOn,
} from '../../proof/index.js';
import { inWords, MOST_NAMES } from '../names.js';
import { MOST_DEPENDENT, RAY_NOISE } from '../settings.js';
import type { Finding, Knowledge, NoMinimiser } from '../types.js';
import { dependencyOf, exactMultipliers } from './farkas-exact.js';
import { project, screen } from './farkas-ray.js';

/** What presolve has found. */
export function contradictionOf(form: StandardForm): NoMinimiser | undefined {
  const claim = proveContradiction(form);
  return claim && { claim, message: form.contradiction! };
}

/**
 * A contradiction within rounding level of the terms at x does not end the run, but it closes every route to "proved".
 */
export function findingOfRay(
  { form, strict, known }: Knowledge,
  { x, z, tau, isLast }: PathPoint,
): Finding | undefined {
  const ray = z.high;
  // x grows like 1/τ where there is no minimiser, which says nothing of how long a feasible point would be.
  const noMinimiser = contradictionAlong(form, ray, x.high, Math.min(1, tau) * largest(x.high));
  if (noMinimiser) return { noMinimiser };
  const asGiven = strict || (isLast && !known.byRounding) ? contradictionAlong(form, ray) : undefined;
  return asGiven && (strict ? { noMinimiser: asGiven } : { byRounding: asGiven });
}

/**
 * Says which constraints contradict each other, if that can be proved even after each bound has moved by its rounding
 * level at `at`. `ray` has an entry for each constraint, positive at a lower bound, and is only a hint. So is `length`, a guess at the size of a feasible x.
 */
export function contradictionAlong(
  form: StandardForm,
  ray: Float64Array,
  at?: Float64Array,
  length = 0,
): NoMinimiser | undefined {
  const allowed = at && allowedMoves(form, at);
  const screened = screen(form, ray.subarray(form.structure.n), length, allowed);
  if (!screened) return undefined;
  // Small entries are mostly the bounded part of the multipliers, but a true ray may have some too.
  const cutoff = Math.sqrt(Math.max(screened.residual, RAY_NOISE));
  const hasSmall = screened.y.some((entry) => entry !== 0 && Math.abs(entry) <= cutoff);
  try {
    for (const least of hasSmall ? [cutoff, 0] : [0]) {
      const projected = project(form, screened, least);
      if (!projected || !screen(form, projected.y.high, length, allowed)) continue;
      const claim = certify(form, projected.system, projected.y, at);
      if (claim) return { message: describeContradiction(form, projected.y.high), claim };
    }
  } catch (error) {
    // A system too large to factor leaves the question open; the problem itself may still be solved.
    if (!(error instanceof QpError && error.code === 'too-large')) throw error;
  }
  return undefined;
}

/** The ways to make M'y vanish on the system's columns, cheapest first: I4, I5 and I6. */
function certify(form: StandardForm, system: System, y: Precise, at?: Float64Array): Infeasible | undefined {
  const { rows, columns } = system;
  let claim = proveInfeasibleNear(form, y, columns, [], at);
  if (claim || columns.length === 0) return claim;
  const exact = exactMultipliers(
    system,
    rows.map((row) => add(dyadic(y.high[row]), dyadic(y.low[row]))),
  );
  if (exact) return proveInfeasible(form, rows, exact, at);
  const dependencies: Dependency[] = [];
  for (let rest = system; !claim && dependencies.length < MOST_DEPENDENT;) {
    const dependency = dependencyOf(rest);
    if (!dependency) break;
    const [dependent] = dependency.keys();
    dependencies.push(dependency);
    rest = systemOn(
      system.structure,
      y.high,
      rest.columns.filter((j) => j !== dependent),
    );
    claim = proveInfeasibleNear(form, y, columns, dependencies, at);
  }
  return claim;
}

/** Names the rows with the largest multipliers, and then the bounds. */
export function describeContradiction(form: StandardForm, y: Float64Array): string {
  const { n, size, M } = form.structure;
  const z = zeros(size);
  addTransposedProduct(z, M, y, -1).set(y, n);
  const noise = RAY_NOISE * largest(z);
  const involved = Array.from(z.keys()).filter((k) => (k < n ? Math.abs(z[k]) > noise : z[k] !== 0));
  involved.sort((a, b) => Number(a < n) - Number(b < n) || Math.abs(z[b]) - Math.abs(z[a]));
  const named = involved.slice(0, MOST_NAMES).map((k) => sourceOf(form, k, z[k]));
  named.sort((a, b) => Number(a < n) - Number(b < n) || a - b);
  const names = named.map((k) => (k < n ? 'the limits on ' : '') + nameOf(form.structure, k));
  const others = involved.length - names.length;
  if (others > 0) names.push(`${others} more ${others === 1 ? 'constraint' : 'constraints'}`);
  return `${inWords(names)} cannot hold together`;
}
