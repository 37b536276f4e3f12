// Each solver loop with the criterion, set-up included, beside the bare loop that is told when to stop. Names narrow
// the loops: `node bench/solver-loops.js short lasso`.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { createCriterion } from 'qpbound';
import { ms, timeOnce, vector, verdict } from './measure.js';
import { audit, EPSILON } from './solver-loops/audit.js';
import { JOBS, loopsNamed, reportGroups } from './solver-loops/groups.js';
import { LONG } from './solver-loops/jobs.js';

const MEANS = { long: 1.2, short: 1.5 };
const WORST = { long: 1.6, short: 2.5 };

/** The median of three pairs of neighbouring runs. */
function costOf({ problem, start }, needed) {
  function bare({ step }) {
    for (let k = 0; k < needed; k++) step();
  }
  function wrapped({ x, w, step }) {
    const criterion = createCriterion(problem, { epsilon: EPSILON });
    do step();
    while (criterion.check({ x, w }).status === 'running');
  }
  const pairs = vector(3, () => {
    const [without, withIt] = [bare, wrapped].map((job) => timeOnce({ before: start, job }));
    return { bare: without, ratio: withIt / without };
  });
  return pairs.sort((a, b) => a.ratio - b.ratio)[1];
}

function measure(job) {
  const run = audit(job, createCriterion);
  return { ...run, megabytes: process.resourceUsage().maxRSS / 1024, ...costOf(job, run.needed) };
}

/** In a process of its own, so that its first run is cold and its memory is its own. Undefined if it fails. */
function ratioOf(name) {
  const args = [fileURLToPath(import.meta.url), '--one', name];
  const child = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 600_000 });
  if (child.status !== 0) {
    console.log(`FAILED ${name}: ${child.error?.message ?? /^\w*Error.*/m.exec(child.stderr)?.[0] ?? child.signal}`);
    process.exitCode = 1;
    return undefined;
  }
  const { steps, needed, unknown, longest, status, megabytes, bare, ratio } = JSON.parse(child.stdout);
  const detail = [
    `bare loop ${ms(bare)}`,
    `${steps} steps for ${needed}`,
    `no bound yet ${Math.round((100 * unknown) / steps)}%`,
    `longest check ${ms(longest)}`,
    `${Math.round(megabytes)} MB`,
    status,
  ];
  verdict(name, ratio, { atMost: WORST[name in LONG ? 'long' : 'short'] }, detail.join(', '));
  if (steps > 1.05 * needed + 2) verdict(`${name}, steps taken`, steps, { atMost: 1.05 * needed + 2 }, 'it stops late');
  return ratio;
}

const args = process.argv.slice(2);
if (args[0] === '--one') console.log(JSON.stringify(measure(JOBS[args[1]]())));
else reportGroups(new Map(loopsNamed(args).map((name) => [name, ratioOf(name)])), 'warm', MEANS);
