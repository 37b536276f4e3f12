// The paper's x̂. The proofs never trust it: it only suggests the step that F2 then checks.
import { onceInSteps, shared, type Steps } from '../linalg/steps.js';
import { sidesOf } from '../methods/barrier-step.js';
import { project, withFixedValues } from '../methods/dual.js';
import { slackOf } from '../methods/guess.js';
import { centralPoint } from '../methods/interior.js';
import type { Form } from '../problem/form.js';
import { toScaled } from '../problem/matrices.js';
import { activityOf, distanceToRows } from '../proof/index.js';
import { ifItFits } from './cost.js';
import { independenceOf } from './independence.js';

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

/** The user's proposal if it passes, and else the barrier method's. */
export function interiorSource(form: Form, proposal?: Float64Array): () => Interior {
  function* find(): Interior {
    if (!(yield* independenceOf(form.shape))) return undefined;
    return (yield* verifyInterior(form, proposal && toScaled(form.shape, proposal))) ?? (yield* fromBarrier(form));
  }
  return shared(ifItFits(find()));
}

const fromBarrier = onceInSteps(function* (form: Form): Interior {
  return yield* verifyInterior(form, yield* centralPoint(form));
});
