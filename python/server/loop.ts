// A criterion for a loop in Python. With each check it says how far x must move before another could end the loop, so
// that Python can keep most iterates to itself. That only steers: a check that is not sent is "running", with no bound.
import { badOption } from '../../cli/faults.js';
import { checkTracePath } from '../../cli/overwrite.js';
import { openTrace } from '../../cli/trace-file.js';
import {
  type Best,
  type Check,
  type CriterionOptions,
  type Iterate,
  type ProblemInput,
  traceHeader,
  type TraceHeader,
  type Verdict,
} from '../../index.js';
import { bestPoint } from '../../src/criterion/answer.js';
import { checkReading, traceInHindsight } from '../../src/criterion/criterion.js';
import { addHindsight, sampleSize } from '../../src/criterion/hindsight.js';
import { gainAt } from '../../src/criterion/measure.js';
import { createMonitor, type Monitor } from '../../src/criterion/monitor.js';
import { checkOptions, CRITERION_RULES, flag } from '../../src/criterion/options.js';
import { modelOf } from '../../src/criterion/prepare.js';
import { isFiniteVector } from '../../src/criterion/read-iterate.js';
import { LEAST_TARGET, NEAR_EARLY } from '../../src/criterion/settings.js';
import { toModel } from '../../src/problem/validate.js';
import { createTarget } from '../../src/proof/index.js';
import { enclosuresOf } from '../../src/search/index.js';
import { named } from './problem.js';

export interface LoopOptions extends CriterionOptions {
  everyCheck?: boolean;
  traceFile?: string;
}

export interface Loop {
  plan: {
    n: number;
    /** The size of the sample for hindsight. */
    samples: number;
    /**
     * An x that has moved by more than absolute + relative·‖x‖ since the last one is not near its end, so Python need
     * not wait for its check. Absent where it must wait for all.
     */
    far?: { absolute: number; relative: number };
  };
  /** The set-up, which Python need not wait for. */
  start: () => void;
  check: (iteration: number, iterate: Iterate) => { check: Check; clearance: number };
  /** The verdict on an x that was not sent in its turn. It has no effect on the run. */
  judge: (x: Float64Array) => Verdict;
  /** `isSearched`: x* is first looked for, if the loop has not come near enough to show it. */
  trace: (isSearched: boolean) => { trace: Check[]; header: TraceHeader };
  best: () => Best | undefined;
  /** Completes the trace file. */
  close: () => Promise<void>;
}

const RULES = {
  ...CRITERION_RULES,
  everyCheck: flag,
  traceFile: [(value: unknown) => typeof value === 'string', 'a path'] as const,
};

/** These options are about each check, or count them. */
const SEE_ALL = ['everyCheck', 'traceFile', 'traceLimit', 'details', 'keepIterates', 'onCheck', 'patience'] as const;

/** With fewer numbers in the problem, waiting for the set-up and for each answer costs too little to be worth avoiding. */
const LEAST_OVERLAPPED = 2 ** 17;

function sizeOf(problem: ProblemInput): number {
  const { n, quadratic, A, C, penalties } = toModel(problem);
  return [quadratic.H, quadratic.F, A, C, ...penalties.map(({ D }) => D)].reduce(
    (sum, { values }) => sum + values.length,
    n,
  );
}

export function createLoop(problem: ProblemInput, given: LoopOptions): Loop {
  checkOptions(given, RULES);
  const { traceFile, onHindsight, measure = 'distance', relativeEpsilon = 0 } = given;
  checkTracePath(traceFile, []);
  const header = traceHeader(problem, given);
  const n = header.problem.variables;
  let file = traceFile === undefined ? undefined : openTrace(traceFile, header);
  let sampled: Check[] = [];
  const keepSample = (rows: Check[]): void => {
    const last = monitor.last();
    sampled = last ? [...rows, last] : rows;
    onHindsight?.(rows);
  };
  const options = file ? { ...given, onHindsight: keepSample } : given;
  const seesAll = given.refine === false || SEE_ALL.some((key) => given[key]);
  const mayOverlap = measure === 'distance' && !seesAll && !given.onProgress && sizeOf(problem) >= LEAST_OVERLAPPED;
  const far = {
    absolute: NEAR_EARLY * (header.options.epsilon ?? 0),
    relative: NEAR_EARLY * Math.max(relativeEpsilon, LEAST_TARGET),
  };
  let monitor: Monitor;
  let lastX: Float64Array | undefined;

  /** No x within this distance of the one checked can meet the target, unless more is learnt of x*. */
  function clearanceOf(check: Check, x: Float64Array | undefined): number {
    if (seesAll || !x || check.status !== 'running' || check.message || monitor.schedule.isBusy()) return 0;
    const { bound, lowerBound } = check.nearby ?? check;
    if (bound === Infinity) return Infinity;
    const { question } = monitor;
    // The schedule tightens a bound once the middle of the two meets the target, so it must see those iterates too.
    const room = (bound + lowerBound) / 2 - createTarget(question, options)(x);
    return room > 0 ? room / (gainAt(question.form, question.measure, x) * (1 + relativeEpsilon)) : 0;
  }

  return {
    plan: { n, samples: sampleSize(n), far: mayOverlap ? far : undefined },
    start() {
      monitor = createMonitor(modelOf(problem, options.assume), options);
    },
    check(iteration, iterate) {
      const reading = monitor.read(iterate);
      reading.skipped = Math.max(0, iteration - 1 - (monitor.last()?.iteration ?? 0));
      const check = checkReading(monitor, reading);
      file?.write(check);
      return { check: named(check, problem), clearance: clearanceOf(check, (lastX = reading.x)) };
    },
    judge: (x) => monitor.judged(isFiniteVector(x) ? x : undefined)[0],
    trace(isSearched) {
      const trace = isSearched ? traceInHindsight(monitor, options.checkTimeLimit) : monitor.trace();
      // The last row need not fall on the sample.
      const last = monitor.last();
      if (last && lastX && isFiniteVector(lastX)) addHindsight(last, monitor.judged(lastX)[0]);
      return { trace, header };
    },
    best: () => bestPoint(enclosuresOf(monitor.knowledge), monitor.question),
    async close() {
      const closing = file?.close(sampled);
      file = undefined;
      if ((await closing) === false) throw badOption(`Cannot write the whole trace to ${traceFile}`);
    },
  };
}
