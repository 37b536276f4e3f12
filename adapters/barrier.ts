import { checkOptions } from '../src/criterion/options.js';
import { convexForm } from '../src/criterion/prepare.js';
import type { FullIterate } from '../src/criterion/types.js';
import { centralPath } from '../src/methods/barrier.js';
import { toIterate } from '../src/problem/multipliers.js';
import type { ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';
import { withResiduals } from './residuals.js';

/** Iterates of the barrier method on the LCP. It has no options yet, and ends only when it can go no further. */
export function barrier(problem: ProblemInput, options: Record<string, never> = {}): Generator<FullIterate, void> {
  checkOptions(options, {});
  const form = convexForm(toModel(problem));
  return (function* () {
    if (form.perturbation === Infinity) return;
    for (const { x, z } of centralPath(form)) yield withResiduals(form.model, toIterate(form, x.high, z.high));
  })();
}
