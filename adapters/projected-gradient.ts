import { checkOptions, PROJECTED_GRADIENT_RULES } from '../src/criterion/options.js';
import { convexForm } from '../src/criterion/prepare.js';
import type { FullIterate } from '../src/criterion/types.js';
import { complete } from '../src/linalg/steps.js';
import { distanceBetween } from '../src/linalg/vector.js';
import type { DualPoint } from '../src/methods/dual.js';
import { primalGradient } from '../src/methods/primal-gradient.js';
import { dualProjectedGradient } from '../src/methods/projected-gradient.js';
import { dualProximalGradient } from '../src/methods/proximal-gradient.js';
import type { StandardForm } from '../src/problem/form.js';
import { toIterate } from '../src/problem/multipliers.js';
import type { ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';
import { likelyCurvature, needsMatrixFree } from '../src/search/index.js';

export interface ProjectedGradientOptions {
  /** Use restarted Nesterov acceleration. Default `false`. */
  accelerated?: boolean;
}

/**
 * Iterates of projected gradient on the dual (6), each with x = Pu + c, or with a proximal step where P does not exist.
 * Where the factor would be too large, it works on x itself. It ends only when it can go no further.
 */
export function projectedGradient(
  problem: ProblemInput,
  options: ProjectedGradientOptions = {},
): Generator<FullIterate, void> {
  checkOptions(options, PROJECTED_GRADIENT_RULES);
  const form = convexForm(toModel(problem));
  const { accelerated = false } = options;
  return (function* () {
    if (form.perturbation === Infinity) return;
    let previous: Float64Array | undefined;
    for (const { x, z } of pointsOf(form, accelerated)) {
      const iterate: FullIterate = toIterate(form, x, z);
      // The length of the step is the residual of a fixed-point method.
      if (previous) iterate.log = { step: distanceBetween(iterate.x, previous) };
      (previous ??= new Float64Array(iterate.x.length)).set(iterate.x);
      yield iterate;
    }
  })();
}

function pointsOf(form: StandardForm, accelerated: boolean): Iterable<DualPoint> {
  if (needsMatrixFree(form.structure)) return primalGradient(form);
  return (complete(likelyCurvature(form)) ? dualProjectedGradient : dualProximalGradient)(form, accelerated);
}
