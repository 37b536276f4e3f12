import { QpError } from '../error.js';
import { complete } from '../linalg/steps.js';
import type { Form } from '../problem/form.js';
import { readVector } from '../problem/read-values.js';
import { proveContradiction } from '../proof/index.js';
import { convexityOf } from '../search/curvature/convexity.js';
import { coarseCurvature } from '../search/curvature/on-equalities.js';
import { refusalOf } from '../search/curvature/refusal.js';
import { interiorSource } from '../search/feasibility/interior-point.js';
import type { Aim, Knowledge } from '../search/knowledge.js';
import type { RunOptions } from './types.js';

/** What is known of a problem before any iterate: only a contradiction that presolve found. */
export function startKnowledge(form: Form, options: RunOptions, aim: Aim): Knowledge {
  const { strict = false, refine = true, interiorPoint } = options;
  const { n, assume } = form.model;
  const proposal =
    interiorPoint === undefined
      ? undefined
      : readVector('interiorPoint', interiorPoint, n, `there are ${n} variables`, 'invalid-option');
  if (strict && assume)
    throw new QpError('invalid-option', '`strict` accepts only what is proved, so it cannot go with `assume`');
  const claim = strict || form.perturbation === Infinity ? proveContradiction(form) : undefined;
  if (!claim) checkHypothesis(form, refine, strict);
  // An interior point that fails verification is a wrong hint like any other.
  const interior = interiorSource(form, proposal, !refine);
  const proof = claim && { claim, message: form.contradiction! };
  // Once presolve has moved a side, nothing is left to prove of the problem as given.
  return { form, strict, aim, interior, known: { proof, deadEnd: form.perturbation > 0 ? 'no-proof' : undefined } };
}

function checkHypothesis(form: Form, refine: boolean, strict: boolean): void {
  if (strict && convexityOf(form).isSingle) throw refusalOf(form.shape);
  if (!refine && !complete(coarseCurvature(form))) {
    throw new QpError(
      'not-strictly-convex',
      "`refine: false` keeps to the paper's route, which needs H positive definite on the null space of the " +
        'equalities. This H is not, or is too near singular for a proof. The default takes any convex problem.',
    );
  }
}
