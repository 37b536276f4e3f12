// The Python module: small certificates, a path of lassos beside JavaScript, and loops in NumPy beside the bare ones.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonOrSkip } from './find-python.js';
import { median, ms, verdict } from './measure.js';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const python = pythonOrSkip('python', ['numpy', 'scipy']);
const env = { ...process.env, PYTHONPATH: path('../python') };
const run = (script, ...args) => JSON.parse(execFileSync(python, [path(script), ...args], { env, maxBuffer: 2 ** 26 }));

const [first, ...later] = run('time_calls.py', 'small');
verdict('a small certify after the first, in ms', median(later), { atMost: 5 }, `the first takes ${ms(first)}`);

// Both sides start cold. Python's time includes the start of Node, and JavaScript's the import.
const { time, F, g, weights } = run('time_calls.py', 'path');
const start = performance.now();
const { prepare, solve } = await import('qpbound');
const lasso = prepare({ F, g, lower: null });
if (!weights.every((l1) => solve(lasso.with({ l1 })).status === 'converged')) throw new Error('A lasso was not solved');
const own = performance.now() - start;
verdict('a path of 50 lassos / JavaScript', time / own, { atMost: 1.5 }, `${ms(time)} beside ${ms(own)}`);

const n = 100_000;
const { checks, copies } = run('time_checks.py', String(n));
const [check, copy] = [median(checks), median(copies)];
verdict(
  `a check that is sent / a copy to Node, n = ${n}`,
  check / copy,
  { atMost: 3 },
  `${ms(check)} beside ${ms(copy)}`,
);

for (const name of run('time_loops.py')) {
  const { bare, cold, warm, needed, steps } = run('time_loops.py', name);
  const detail = `bare ${ms(1000 * bare)}, ${(warm / bare).toFixed(2)} with Node running; ${steps} steps, ${needed} needed`;
  verdict(`${name}, wrapped / bare`, cold / bare, name.startsWith('short') ? {} : { atMost: 2 }, detail);
}
