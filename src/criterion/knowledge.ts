import { findInterior, verifyInterior } from '../bound/interior-point.js';
import type { Knowledge } from '../bound/learn.js';
import { once } from '../problem/form.js';
import { readVector } from '../problem/read-values.js';
import type { Model } from '../problem/types.js';
import { convexForm } from './prepare.js';
import type { CriterionOptions } from './types.js';

/** What is known of a problem before any iterate: only a contradiction that presolve found. */
export function startKnowledge(
  model: Model,
  { strict = false, refine = true, details = false, interiorPoint }: CriterionOptions,
  goal: Knowledge['goal'],
  frugal = false,
): Knowledge {
  const { n } = model;
  const proposal =
    interiorPoint === undefined
      ? undefined
      : readVector('interiorPoint', interiorPoint, n, `there are ${n} variables`, 'invalid-option');
  const form = convexForm(model);
  // An interior point that fails verification is a wrong hint like any other.
  const interiorOf = once(() => verifyInterior(form, proposal) ?? findInterior(form, frugal && refine && !details));
  const infeasibility = strict || form.perturbation === Infinity ? form.contradiction : undefined;
  const interior = (): Float64Array | undefined => interiorOf(form);
  return { form, strict, interior, goal, frugal, infeasibility, settled: !!infeasibility, spreads: 0 };
}
