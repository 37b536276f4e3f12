// The longest check of a loop under `checkTimeLimit`, on a problem whose proof takes a second.
import { readFileSync } from 'node:fs';
import { barrier, createCriterion, parseProblem, prepare } from 'qpbound';
import { corpusEntry } from '../test/support/corpus-files.js';
import { ms, timeOnce, verdict } from './measure.js';

const { path, scale } = corpusEntry('LISWET1');
const problem = () => parseProblem(readFileSync(path));

/** The barrier method's x alone. Once it has ended, its last x is checked again, as a solver at rest would give it. */
function loop(checkTimeLimit) {
  const criterion = createCriterion(prepare(problem()), { epsilon: 1e-6 * scale, checkTimeLimit });
  const iterates = barrier(problem());
  const times = [];
  for (let x, check; check?.status === undefined || check.status === 'running';) {
    x = iterates.next().value?.x ?? x;
    times.push(timeOnce({ job: () => (check = criterion.check({ x })) }));
    if (check.status !== 'running' && !check.done) throw new Error(check.status);
  }
  return { checks: times.length, longest: Math.max(...times), total: times.reduce((sum, time) => sum + time) };
}

const describe = ({ checks, longest, total }) => `${ms(longest)} of ${ms(total)} in ${checks} checks`;
const [paused, whole] = [loop(0.005), loop(undefined)];
verdict(
  'the longest check / all checks, with a limit of 5 ms',
  paused.longest / paused.total,
  { atMost: 0.1 },
  describe(paused),
);
verdict('the same with no limit', whole.longest / whole.total, {}, describe(whole));
