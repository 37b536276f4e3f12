// Proofs of infeasibility from an approximate Farkas ray. The steps I1 to I6 are in docs/infeasibility.md.
import { QpError } from '../error.js';
import { addTransposedProduct } from '../linalg/csc.js';
import type { Precise } from '../linalg/double-double.js';
import { add, type Dyadic, dyadic } from '../linalg/rational-dyadic.js';
import { largest } from '../linalg/vector.js';
import type { Form } from '../problem/form.js';
import { nameOf } from '../problem/presolve.js';
import { type Certificate, isCertificate } from './farkas-check.js';
import { dependentColumn, exactMultipliers } from './farkas-exact.js';
import { polish, type Ray, screen } from './farkas-ray.js';
import { distanceToNullSpace, type System, systemOn } from './farkas-system.js';

const MOST_DEPENDENT = 4;
const MOST_NAMES = 4;

/**
 * Says which constraints contradict each other, if it can prove that no x meets them even after each side k is
 * relaxed by allowed[k]. `ray` has an entry for each constraint, positive at a lower side, and is only a hint.
 */
export function proveInfeasible(form: Form, ray: Float64Array, allowed?: Float64Array): string | undefined {
  const screened = screen(form, ray.subarray(form.shape.n), allowed);
  if (!screened) return undefined;
  try {
    for (const [certificate, y] of candidates(form, screened, allowed)) {
      if (isCertificate(form, certificate, allowed)) return describe(form, y);
    }
  } catch (error) {
    // A system too large to factor leaves the question open; the problem itself may still be solved.
    if (!(error instanceof QpError && error.code === 'too-large')) throw error;
  }
  return undefined;
}

/** Certificates that may pass the check, each with its multipliers in doubles. */
function* candidates(form: Form, ray: Ray, allowed?: Float64Array): Generator<[Certificate, Float64Array]> {
  // Small entries are mostly the bounded part of the multipliers, but a true ray may have some too.
  const cutoff = Math.sqrt(Math.max(ray.residual, 2 ** -40));
  const hasSmall = ray.y.some((entry) => entry !== 0 && Math.abs(entry) <= cutoff);
  for (const least of hasSmall ? [cutoff, 0] : [0]) {
    const polished = polish(form, ray, least);
    if (!polished || !screen(form, polished.y.high, allowed)) continue;
    const { system, y } = polished;
    for (const certificate of certificatesNear(system, y)) yield [certificate, y.high];
  }
}

/** The ways to make M'y vanish on the system's columns, cheapest first. */
function* certificatesNear(system: System, y: Precise): Generator<Certificate> {
  const { rows, columns: vanishing } = system;
  const centre = rows.map((row) => entryOf(y, row));
  let radius = vanishing.length === 0 ? 0 : distanceToNullSpace(system, y);
  if (radius !== undefined) yield { rows, y: centre, radius, vanishing };
  if (vanishing.length === 0) return;

  const exact = exactMultipliers(system, centre);
  if (exact) yield { rows, y: exact, radius: 0, vanishing: [] };

  // I6: a column that depends on the others vanishes with them.
  for (let rest = system, count = 0; !exact && radius === undefined && count < MOST_DEPENDENT; count++) {
    const dependent = dependentColumn(rest);
    if (dependent === undefined) return;
    rest = systemOn(
      system.shape,
      y.high,
      rest.columns.filter((j) => j !== dependent),
    );
    radius = distanceToNullSpace(rest, y);
    if (radius !== undefined) yield { rows, y: centre, radius, vanishing };
  }
}

function entryOf({ high, low }: Precise, i: number): Dyadic {
  return add(dyadic(high[i]), dyadic(low[i]));
}

/** Names the rows with the largest multipliers, and then the bounds. */
function describe(form: Form, y: Float64Array): string {
  const { n, size, M } = form.shape;
  const z = new Float64Array(size);
  addTransposedProduct(z, M, y, -1).set(y, n);
  const noise = 2 ** -40 * largest(z);
  const involved = Array.from(z.keys()).filter((k) => (k < n ? Math.abs(z[k]) > noise : z[k] !== 0));
  involved.sort((a, b) => Number(a < n) - Number(b < n) || Math.abs(z[b]) - Math.abs(z[a]));
  const named = involved.slice(0, MOST_NAMES).map((k) => sourceOf(form, k, z[k]));
  named.sort((a, b) => Number(a < n) - Number(b < n) || a - b);
  const names = named.map((k) => (k < n ? 'the limits on ' : '') + nameOf(form.shape, k));
  const others = involved.length - names.length;
  if (others > 0) names.push(`${others} more ${others === 1 ? 'constraint' : 'constraints'}`);
  const last = names.pop();
  return `${names.length > 0 ? `${names.join(', ')} and ` : ''}${last} cannot hold together`;
}

/** The constraint of the problem as given from which presolve took the side of k that `sign` picks. */
function sourceOf({ reductions }: Form, k: number, sign: number): number {
  let [source, side] = [k, sign];
  for (let i = reductions.length - 1; i >= 0; i--) {
    const step = reductions[i];
    if (step.kind !== 'merge' || step.into !== source || !(side > 0 ? step.gaveLower : step.gaveUpper)) continue;
    [source, side] = [step.from, side * Math.sign(step.ratio)];
  }
  return source;
}
