// The paper's x̂. The proofs never trust it: it only suggests the step that F2 then checks.
import { onceInSteps, shared, type Steps } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { sidesOf } from '../methods/barrier-step.js';
import { cOf, project, withFixedValues } from '../methods/dual.js';
import { slackOf } from '../methods/guess.js';
import { centralPoint } from '../methods/interior.js';
import { fitsLpSolver, solveLp13 } from '../paper/lp13.js';
import type { Form } from '../problem/form.js';
import { activityOf, distanceToRows } from '../proof/index.js';
import { ifItFits } from './cost.js';
import { independenceOf } from './independence.js';
import { likelyFloor } from './lambda.js';

type Interior = Steps<Float64Array | undefined>;

/** The proposal, moved onto the equalities, if its slacks stand clear of rounding. */
export function* verifyInterior(form: Form, proposal: ArrayLike<number> | undefined): Interior {
  const independence = proposal && (yield* independenceOf(form.shape));
  if (!independence) return undefined;
  const isFree = independence.rows.length === 0;
  const x = isFree ? withFixedValues(form, proposal) : project(form, project(form, proposal));
  const activity = activityOf(form, x);
  const offset = distanceToRows(independence, activity, (k) => form.lower[k]);
  const { constraint, sign } = sidesOf(form);
  const isClear = (k: number, i: number): boolean =>
    slackOf(form, activity, k, sign[i]) > 16 * (activity.error[k] + form.shape.rowNorm[k] * offset);
  return constraint.every(isClear) ? x : undefined;
}

/**
 * The user's proposal if it passes. Else from LP (13) where javascript-lp-solver can take it, and from the barrier
 * method. A refined point needs a tiny lift, for which any x̂ is good, and the barrier method's comes cheaper.
 */
export function interiorSource(form: Form, proposal: Float64Array | undefined, isAnyGood: boolean): () => Interior {
  function* find(): Interior {
    if (!(yield* independenceOf(form.shape))) return undefined;
    const [first, second] = isAnyGood ? [fromBarrier, fromLp13] : [fromLp13, fromBarrier];
    return (yield* verifyInterior(form, proposal)) ?? (yield* first(form)) ?? (yield* second(form));
  }
  return shared(ifItFits(find()));
}

const fromBarrier = onceInSteps(function* (form: Form): Interior {
  return yield* verifyInterior(form, yield* centralPoint(form));
});

const fromLp13 = onceInSteps(function* (form: Form): Interior {
  const { n, size, rows } = form.shape;
  const rowsFirst = (sides: Float64Array): Float64Array => sides.map((_, i) => sides[(i + n) % size]);
  const polyhedron = { rows, lower: rowsFirst(form.lower), upper: rowsFirst(form.upper) };
  if (!fitsLpSolver(polyhedron)) return undefined;
  // Slacks beyond the size of the paper's c, and of the sides that keep x from 0, would gain little.
  const ofC = (yield* likelyFloor(form)) ? largest(cOf(form)) : 0;
  const cap = form.lower.reduce((most, lower, k) => Math.max(most, lower, -form.upper[k]), ofC);
  return yield* verifyInterior(form, solveLp13(polyhedron, cap || 1)?.x);
});
