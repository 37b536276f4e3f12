import { complete } from '../linalg/steps.js';
import type { ProblemInput } from '../problem/types.js';
import { enclosureOf } from '../search/knowledge.js';
import { createMonitor } from './monitor.js';
import { checkOptions, CRITERION_RULES } from './options.js';
import { modelOf } from './prepare.js';
import type { Criterion, CriterionOptions } from './types.js';
import { bestOf } from './verdict.js';

/** A stopping rule for any solver's loop: `check(iterate).done` means that the error is proved to meet the target. */
export function createCriterion(problem: ProblemInput, options: CriterionOptions = {}): Criterion {
  checkOptions(options, CRITERION_RULES);
  const monitor = createMonitor(modelOf(problem, options.assume), options);
  return {
    check(iterate) {
      const reading = monitor.read(iterate);
      const work = monitor.study(reading);
      if (work) complete(work);
      return monitor.publish(monitor.judge(reading.x), reading);
    },
    get trace() {
      return monitor.trace();
    },
    get best() {
      return bestOf(enclosureOf(monitor.knowledge), monitor.gauge);
    },
  };
}
