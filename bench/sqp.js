// The recipe for sequential quadratic programming as it is printed, beside the same loop with each step prepared anew.
import { prepare, solve } from 'qpbound';
import { median, ms, sideBySide, verdict } from './measure.js';
import { RECIPES } from './printed.js';

const recipe = new Function('prepare', 'solve', 'console', RECIPES.get('Sequential quadratic programming'));

const anew = (problem) => ({ prepared: prepare(problem), with: (changes) => anew({ ...problem, ...changes }) });
const sharing = (problem, prepared = prepare(problem)) => ({
  prepared,
  with: (changes) => sharing(undefined, prepared.with(changes)),
});

/** The milliseconds of each run that go to qpbound, and the part of those that goes to set-up. */
function timed(start) {
  const runs = [];
  function job() {
    const run = { all: 0, setUp: 0 };
    function clocked(work, parts) {
      const before = performance.now();
      const result = work();
      for (const part of parts) run[part] += performance.now() - before;
      return result;
    }
    const wrap = (make) => {
      const made = clocked(make, ['all', 'setUp']);
      return { prepared: made.prepared, with: (changes) => wrap(() => made.with(changes)) };
    };
    function step({ prepared }, options) {
      const result = clocked(() => solve(prepared, options), ['all']);
      if (result.status !== 'converged') throw new Error(result.status);
      return result;
    }
    recipe((problem) => wrap(() => start(problem)), step, { log() {} });
    runs.push(run);
  }
  return { job, middle: (part) => median(runs.slice(runs.length >> 1).map((run) => run[part])) };
}

const [kept, fresh] = [sharing, anew].map(timed);
sideBySide([kept.job, fresh.job], 4);
const [time, freshTime] = [kept, fresh].map(({ middle }) => middle('all'));
verdict('SQP by .with / by prepare', time / freshTime, {}, `${ms(time)} beside ${ms(freshTime)}`);
verdict('the share of .with in that', kept.middle('setUp') / time, {}, ms(kept.middle('setUp')));
