// How far is each solver's default answer from the optimum? Usage: node examples/audit.js [PROBLEM_FILE ...]
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { certify, parseProblem, prepare } from 'qpbound';
import { highs } from 'qpbound/highs';
import { quadprog } from 'qpbound/quadprog';
import { scs } from 'qpbound/scs';

/** Fit a quartic with non-negative coefficients to eᵗ at 21 points of [0, 1], by least squares. */
function curveFit() {
  const times = Array.from({ length: 21 }, (_, i) => i / 20);
  const powers = [0, 1, 2, 3, 4];
  const sum = (term) => times.reduce((total, t) => total + term(t), 0);
  return {
    H: powers.map((i) => powers.map((j) => sum((t) => t ** (i + j)))),
    v: powers.map((i) => -sum((t) => t ** i * Math.exp(t))),
  };
}

/** One plain run: its answer, if any, and the solver's own word for how it went. */
async function defaultAnswer(solver, problem) {
  const run = solver(problem, { once: true });
  const first = await run.next();
  return first.done ? { claim: first.value } : { answer: first.value, claim: (await run.next()).value };
}

async function auditSolver(solver, problem) {
  const { answer, claim } = await defaultAnswer(solver, problem);
  if (!answer) return [claim];
  const { lowerBound, bound, best } = certify(problem, answer);
  if (!best) return [claim, '0', 'unknown'];
  const size = best.x.reduce((norm, entry) => Math.hypot(norm, entry), 0);
  const share = size > best.bound ? `${((100 * bound) / size).toPrecision(2)}%` : '';
  // Three digits can be 0.5% off, so widen first: the printed numbers are bounds too.
  return [claim, (0.995 * lowerBound).toExponential(2), (1.006 * bound).toExponential(2), share];
}

async function audit(title, problem) {
  const print = (cells) => console.log(cells.reduce((line, cell) => line + `${cell} `.padEnd(15), '  ').trimEnd());
  console.log(title);
  print(['solver', 'says', 'error at least', 'at most', 'of ‖x*‖']);
  for (const solver of [quadprog, highs, scs]) {
    print([solver.name, ...(await auditSolver(solver, problem).catch((error) => [`failed: ${error.message}`]))]);
  }
}

const files = process.argv.slice(2);
if (files.length === 0) await audit('A curve fit in 5 variables', prepare(curveFit()));
for (const file of files) {
  try {
    await audit(basename(file), prepare(parseProblem(readFileSync(file))));
  } catch (error) {
    console.error(`${file}: ${error.message}`);
    process.exitCode = 2;
  }
}
