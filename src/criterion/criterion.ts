import type { ProblemInput } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import { createMonitor } from './monitor.js';
import { checkOptions, CRITERION_RULES } from './options.js';
import type { Criterion, CriterionOptions } from './types.js';
import { bestOf } from './verdict.js';

/** A stopping rule for any solver's loop: `check(iterate).done` means that ‖x − x*‖ is proved to meet the target. */
export function createCriterion(problem: ProblemInput, options: CriterionOptions = {}): Criterion {
  checkOptions(options, CRITERION_RULES);
  const monitor = createMonitor(toModel(problem), options);
  return {
    check(iterate) {
      const reading = monitor.read(iterate);
      monitor.study(reading);
      return monitor.publish(monitor.judge(reading.x), reading);
    },
    get trace() {
      return monitor.trace();
    },
    get best() {
      return bestOf(monitor.knowledge.enclosure);
    },
  };
}
