// The paper's x̂. The proofs never trust it: it only suggests the step that F2 then checks.
import * as passes from '../../linalg/machine/passes.js';
import { onceInSteps, shared, type Steps } from '../../linalg/steps.js';
import { difference } from '../../linalg/sums.js';
import { largest } from '../../linalg/vector.js';
import { inequalitiesOf } from '../../methods/barrier-step.js';
import { project, withFixedValues } from '../../methods/dual.js';
import { centralPoint } from '../../methods/interior.js';
import { equalityKkt } from '../../methods/kkt.js';
import { fitsLpSolver, type Polyhedron, solveLp13 } from '../../paper/lp13.js';
import type { StandardForm } from '../../problem/form.js';
import { toScaled } from '../../problem/matrices.js';
import { activityOf, distanceToRows } from '../../proof/index.js';
import { ifItFits } from '../cost.js';
import { INTERIOR_MARGIN, QUICK_TABLEAU } from '../settings.js';
import { independenceOf } from './independence.js';

type Interior = Steps<Float64Array | undefined>;

/** The proposal, moved onto the equalities, if its slacks stand clear of rounding. */
function* verifyInterior(form: StandardForm, proposal: ArrayLike<number> | undefined): Interior {
  const independence = proposal && (yield* independenceOf(form.structure));
  if (!independence) return undefined;
  const isFree = independence.rows.length === 0;
  // `project` cannot pause, so its factor is made here.
  if (!isFree) yield* equalityKkt(form.structure);
  const x = isFree ? withFixedValues(form, proposal) : project(form, project(form, proposal));
  const activity = activityOf(form, x);
  const offset = distanceToRows(independence, activity, form.lower);
  const { constraint, sign, value } = inequalitiesOf(form);
  const isClear = (k: number, i: number): boolean =>
    sign[i] * difference(activity, k, value[i]) >
    INTERIOR_MARGIN * (activity.error[k] + form.structure.rowNorm[k] * offset);
  return constraint.every(isClear) ? x : undefined;
}

/**
 * The first that passes of the user's proposal, the solution of LP (13), and the barrier method's point. The paper's
 * route takes the LP wherever it fits, and the search only where it is quick.
 */
export function interiorSource(form: StandardForm, proposal?: Float64Array, isPaperOnly = false): () => Interior {
  function* find(): Interior {
    if (!(yield* independenceOf(form.structure))) return undefined;
    const given = yield* verifyInterior(form, proposal && toScaled(form.structure, proposal));
    const fits = !given && fitsLpSolver(polyhedronOf(form), isPaperOnly ? undefined : QUICK_TABLEAU);
    return given ?? (fits ? yield* fromLp13(form) : undefined) ?? (yield* fromBarrier(form));
  }
  return shared(ifItFits(find()));
}

/** The LP numbers the rows before the variables. */
function polyhedronOf({ structure: { n, rows }, lower, upper }: StandardForm): Polyhedron {
  const rowsFirst = (bounds: Float64Array): Float64Array => bounds.map((_, k) => bounds[(k + n) % bounds.length]);
  return { rows, lower: rowsFirst(lower), upper: rowsFirst(upper) };
}

const fromLp13 = onceInSteps(function* (form: StandardForm): Interior {
  const { structure, v, g, lower, upper } = form;
  // The LP is often unbounded, so its slack is capped at about the size that the data give x.
  const byBounds = passes.lengthByBounds(0, structure.size, lower, upper, undefined, 0);
  const byObjective = structure.hNorm >= 1 ? (largest(v) + structure.fNorm * largest(g)) / structure.hNorm : 0;
  yield;
  return yield* verifyInterior(form, solveLp13(polyhedronOf(form), Math.max(byBounds, byObjective) || 1)?.x);
});

const fromBarrier = onceInSteps(function* (form: StandardForm): Interior {
  return yield* verifyInterior(form, yield* centralPoint(form));
});
