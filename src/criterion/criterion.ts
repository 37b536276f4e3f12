import { QpError } from '../error.js';
import { complete, deadlineIn, endsBy } from '../linalg/steps.js';
import type { ProblemInput } from '../problem/types.js';
import { enclosuresOf, explain, isFinished } from '../search/index.js';
import { announceHindsight, createMonitor, type Monitor, searchForHindsight } from './monitor.js';
import { checkOptions, CRITERION_RULES, FINISH_RULES } from './options.js';
import { modelOf } from './prepare.js';
import type { Reading } from './read-iterate.js';
import type { Check, Criterion, CriterionOptions, RunOptions } from './types.js';
import { bestPoint } from './answer.js';

const monitors = new WeakMap<Criterion, Monitor>();
/** Of the traces that were read before their hindsight was known. */
const unfinished = new WeakMap<readonly Check[], Monitor>();

/** A stopping rule for any solver's loop: `check(iterate).done` means that the error is proved to meet the target. */
export function createCriterion(problem: ProblemInput, options: CriterionOptions = {}): Criterion {
  checkOptions(options, CRITERION_RULES);
  const monitor = createMonitor(modelOf(problem, options.assume), options);
  const criterion: Criterion = {
    check: (iterate) => checkReading(monitor, monitor.read(iterate)),
    get trace() {
      const rows = monitor.trace();
      if (isFinished(monitor.knowledge)) unfinished.delete(rows);
      else unfinished.set(rows, monitor);
      return rows;
    },
    get best() {
      return bestPoint(enclosuresOf(monitor.knowledge), monitor.question);
    },
  };
  monitors.set(criterion, monitor);
  return criterion;
}

export function checkReading(monitor: Monitor, reading: Reading): Check {
  const work = monitor.study(reading);
  if (work) complete(work);
  const { knowledge, options } = monitor;
  if (knowledge.known.noMinimiser) endsBy(deadlineIn(options.checkTimeLimit), explain(knowledge));
  return monitor.publish(monitor.judge(reading.x), reading);
}

/**
 * For a loop that ends before it is done: searches for x*, within `timeLimit` seconds, and gives the trace with its
 * hindsight.
 */
export function finishTrace(criterion: Criterion, options: Pick<RunOptions, 'timeLimit'> = {}): Check[] {
  checkOptions(options, FINISH_RULES);
  const monitor = monitors.get(criterion);
  if (!monitor) throw new QpError('invalid-option', 'finishTrace needs what createCriterion returned');
  return traceInHindsight(monitor, options.timeLimit);
}

/** The same for the rows of a criterion, whose search may be unfinished. Any others are given back as they are. */
export function finishRows<Rows extends readonly Check[]>(rows: Rows, deadline: number): Rows | Check[] {
  const monitor = unfinished.get(rows);
  if (!monitor) return rows;
  endsBy(deadline, searchForHindsight(monitor));
  return monitor.trace();
}

export function traceInHindsight(monitor: Monitor, timeLimit = Infinity): Check[] {
  endsBy(deadlineIn(timeLimit), searchForHindsight(monitor));
  announceHindsight(monitor);
  return monitor.trace();
}
