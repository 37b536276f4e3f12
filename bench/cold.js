// What a script pays that wraps one loop once: fresh processes, with the import of the package included. Names narrow
// the loops: `node bench/cold.js short lasso`.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, ms, vector, verdict } from './measure.js';
import { EPSILON } from './solver-loops/audit.js';
import { JOBS, loopsNamed, reportGroups } from './solver-loops/groups.js';

/** With `bareSteps`, the loop is told when to stop. */
async function runOnce(name, bareSteps) {
  const { problem, start } = JOBS[name]();
  const { x, w, step } = start();
  const before = performance.now();
  const criterion = bareSteps ? undefined : (await import('qpbound')).createCriterion(problem, { epsilon: EPSILON });
  let steps = 0;
  do {
    step();
    steps++;
  } while (criterion ? criterion.check({ x, w }).status === 'running' : steps < Number(bareSteps));
  return { steps, time: performance.now() - before };
}

const fresh = (...args) =>
  JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--one', ...args]));

/** The median of three pairs of neighbouring runs. */
function ratioOf(name) {
  const pairs = vector(3, () => {
    const { steps, time } = fresh(name);
    return [time, fresh(name, steps).time];
  });
  const ratio = median(pairs.map(([wrapped, bare]) => wrapped / bare));
  verdict(`${name}, cold`, ratio, {}, `bare loop ${ms(median(pairs.map(([, bare]) => bare)))}`);
  return ratio;
}

const args = process.argv.slice(2);
if (args[0] === '--one') console.log(JSON.stringify(await runOnce(args[1], args[2])));
else reportGroups(new Map(loopsNamed(args).map((name) => [name, ratioOf(name)])), 'cold', { long: 1.35, short: 3 });
