import { checkOptions, SOLVE_RULES } from '../src/criterion/options.js';
import { convexForm, modelOf, prepareModel } from '../src/criterion/prepare.js';
import type { Result, SolveOptions } from '../src/criterion/types.js';
import { centralPathInSteps } from '../src/methods/barrier.js';
import { fromScaled } from '../src/problem/matrices.js';
import { toIterate } from '../src/problem/multipliers.js';
import type { ProblemInput } from '../src/problem/types.js';
import { needsMatrixFree } from '../src/search/index.js';
import { createDriver } from './drive.js';
import { projectedGradient } from './projected-gradient.js';
import { withResiduals } from './residuals.js';
import { drain } from './run.js';

/** Solves a problem to a proved distance from its optimum: `run` on a bundled method, with `shortcut` on. */
export function solve(problem: ProblemInput, options: SolveOptions = {}): Result {
  checkOptions(options, SOLVE_RULES);
  const started = performance.now();
  const model = modelOf(problem, options.assume);
  const form = convexForm(model);
  const timeLimit = (options.timeLimit ?? Infinity) - (performance.now() - started) / 1000;
  const { shortcut = true } = options;
  const driver = createDriver(model, { ...options, timeLimit, shortcut, isBundled: true });
  if (options.method === 'projected-gradient' || needsMatrixFree(form.structure)) {
    return drain(driver, projectedGradient(prepareModel(model), { accelerated: true }), (iterate) =>
      driver.feed(iterate),
    );
  }
  // The search gets the path itself, so that it never has to run the barrier method a second time.
  const isLean = shortcut && options.refine !== false && !options.details;
  return drain(driver, centralPathInSteps(form), (point) => {
    if (!point) return driver.pause();
    const x = point.x.high;
    return driver.feed(
      isLean ? { x: fromScaled(form.structure, x) } : withResiduals(model, toIterate(form, x, point.z.high)),
      point,
    );
  });
}
