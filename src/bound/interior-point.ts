// The paper's x̂. The proofs never trust it: it only suggests the step that F2 then checks.
import { largest } from '../linalg/vector.js';
import { sidesOf } from '../methods/barrier-step.js';
import { cOf, project } from '../methods/dual.js';
import { slackOf } from '../methods/guess.js';
import { centralPoint } from '../methods/interior.js';
import { activityOf } from '../methods/point.js';
import { fitsLpSolver, solveLp13 } from '../paper/lp13.js';
import { type Form, once } from '../problem/form.js';
import { distanceToEqualities, independenceOf } from './equalities.js';

/** The proposal, moved onto the equalities, if its slacks stand clear of rounding. */
export function verifyInterior(form: Form, proposal: ArrayLike<number> | undefined): Float64Array | undefined {
  const independence = independenceOf(form.shape);
  if (!proposal || !independence) return undefined;
  const x = project(form, project(form, proposal));
  const activity = activityOf(form, x);
  const offset = distanceToEqualities(independence, activity, form.lower);
  const { constraint, sign } = sidesOf(form);
  const isClear = (k: number, i: number): boolean =>
    slackOf(form, activity, k, sign[i]) > 16 * (activity.error[k] + form.shape.rowNorm[k] * offset);
  return constraint.every(isClear) ? x : undefined;
}

/** From LP (13) where javascript-lp-solver can take it, and from the barrier method beyond that and on failure. */
export function findInterior(form: Form, isAnyGood = false): Float64Array | undefined {
  if (!independenceOf(form.shape)) return undefined;
  // A refined point needs a tiny lift, for which any x̂ serves, and the barrier method's comes cheaper.
  return isAnyGood ? (fromBarrier(form) ?? fromLp13(form)) : (fromLp13(form) ?? fromBarrier(form));
}

const fromLp13 = once((form: Form) => verifyInterior(form, byLp13(form)));
const fromBarrier = once((form: Form) => verifyInterior(form, centralPoint(form)));

function byLp13(form: Form): Float64Array | undefined {
  const { n, size, rows } = form.shape;
  const rowsFirst = (sides: Float64Array): Float64Array => sides.map((_, i) => sides[(i + n) % size]);
  const polyhedron = { rows, lower: rowsFirst(form.lower), upper: rowsFirst(form.upper) };
  if (!fitsLpSolver(polyhedron)) return undefined;
  // Slacks beyond the size of the paper's c, and of the sides that keep x from 0, would gain little.
  const cap = form.lower.reduce((most, lower, k) => Math.max(most, lower, -form.upper[k]), largest(cOf(form)));
  return solveLp13(polyhedron, cap || 1)?.x;
}
