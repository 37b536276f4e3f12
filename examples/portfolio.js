// Solves a portfolio problem by projected gradient, and stops when the weights are proved to be within ε of the best.
// Usage: node examples/portfolio.js [OUT.jsonl]
import { writeFileSync } from 'node:fs';
import { formatTrace, projectedGradient, run, traceHeader } from 'qpbound';

const output = process.argv[2] ?? 'portfolio.jsonl';

// Made-up assets: expected return, exposure to the stock market and to interest rates, and risk of their own.
const assets = [
  { name: 'large shares', gain: 0.07, exposure: [0.16, 0.01], own: 0.04 },
  { name: 'small shares', gain: 0.085, exposure: [0.2, 0.0], own: 0.09 },
  { name: 'foreign shares', gain: 0.075, exposure: [0.15, 0.01], own: 0.1 },
  { name: 'property', gain: 0.05, exposure: [0.13, 0.05], own: 0.11 },
  { name: 'long bonds', gain: 0.035, exposure: [-0.01, 0.09], own: 0.02 },
  { name: 'short bonds', gain: 0.02, exposure: [0.0, 0.02], own: 0.02 },
  { name: 'company bonds', gain: 0.04, exposure: [0.04, 0.06], own: 0.03 },
  { name: 'gold', gain: 0.03, exposure: [0.02, 0.02], own: 0.15 },
];
const aversion = 3;
const covariance = (a, b) => a.exposure[0] * b.exposure[0] + a.exposure[1] * b.exposure[1] + (a === b ? a.own ** 2 : 0);

// The weights add up to 1, and each lies between 0 (the default of `lower`) and 30%.
const problem = {
  name: 'portfolio',
  H: assets.map((a) => assets.map((b) => aversion * covariance(a, b))),
  v: assets.map(({ gain }) => -gain),
  A: [assets.map(() => 1)],
  b: [1],
  upper: 0.3,
};
const options = { epsilon: 1e-8 };
const { status, x, bound, guarantee, iterations, trace } = run(problem, projectedGradient(problem), options);

// Rounded for display, and raised first so that a bound stays a bound.
const show = (value) => (1.005 * value).toExponential(2);
console.log('iteration   error at most');
const step = Math.ceil(iterations / 10);
for (const row of trace.filter((check, i) => i % step === 0 || check.done)) {
  console.log(`${String(row.iteration).padStart(9)}   ${show(row.bound)}`);
}
console.log(`\n${status} after ${iterations} iterations: ‖x − x*‖ ≤ ${show(bound)}, ${guarantee}\n`);
assets.forEach(({ name }, j) => console.log(`${name.padEnd(15)} ${(100 * Math.abs(x[j])).toFixed(4).padStart(8)}%`));

writeFileSync(output, formatTrace(trace, 'jsonl', traceHeader(problem, options)));
console.log(`\nWrote the trace to ${output}. To plot it: npx qpbound report ${output} -o portfolio.html`);
