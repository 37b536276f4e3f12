import { checkOptions, PROJECTED_GRADIENT_RULES } from '../src/criterion/options.js';
import { convexForm } from '../src/criterion/prepare.js';
import { dualProjectedGradient } from '../src/methods/projected-gradient.js';
import { toIterate } from '../src/problem/multipliers.js';
import type { FullIterate, ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';

export interface ProjectedGradientOptions {
  /** Use restarted Nesterov acceleration. Default `false`. */
  accelerated?: boolean;
}

/** Iterates of projected gradient on the dual (6), each with x = Pu + c. It ends only when it can go no further. */
export function projectedGradient(
  problem: ProblemInput,
  options: ProjectedGradientOptions = {},
): Generator<FullIterate, void> {
  checkOptions(options, PROJECTED_GRADIENT_RULES);
  const form = convexForm(toModel(problem));
  const { accelerated = false } = options;
  return (function* () {
    if (form.perturbation === Infinity) return;
    for (const { x, z } of dualProjectedGradient(form, accelerated)) yield toIterate(form, x, z);
  })();
}
