// One check from the Python module, beside a plain copy of the same bytes to a Node process.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { pythonOrSkip } from './find-python.js';
import { median, ms, verdict } from './measure.js';

const n = 100_000;
const path = (name) => fileURLToPath(new URL(name, import.meta.url));
const env = { ...process.env, PYTHONPATH: path('../python') };
const output = execFileSync(pythonOrSkip('python', ['numpy']), [path('time_checks.py'), String(n)], { env });
const { checks, copies } = JSON.parse(output);
const [check, copy] = [median(checks), median(copies)];
verdict(
  `a check from Python / a copy to Node, n = ${n}`,
  check / copy,
  { atMost: 3 },
  `${ms(check)} beside ${ms(copy)}`,
);
