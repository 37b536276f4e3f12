// One run of projected gradient, measured three ways: the paper's bound, qpbound's, and the true error.
// Usage: node examples/compare.js [OUT.svg|OUT.html]
import { writeFileSync } from 'node:fs';
import { createCriterion, projectedGradient, report } from 'qpbound';

const epsilon = 1e-6;
const output = process.argv[2] ?? 'compare.html';

// The problem is built backwards from its solution, in numbers that doubles hold exactly: with u ≥ 0, and u = 0
// wherever x* > 0, the choice v = A'y + u − Hx* makes x* optimal.
const solution = [3, 1, 0, 0, 0, 0, 2, 4, 0, 0, 0, 1];
const u = [0, 0, 1, 0.5, 2, 0.25, 0, 0, 1, 3, 0.5, 0];
const y = 1;
const H = solution.map((_, i) => solution.map((_, j) => (i === j ? 2.125 : Math.abs(i - j) === 1 ? -1 : 0)));
const v = H.map((row, i) => y + u[i] - row.reduce((sum, entry, j) => sum + entry * solution[j], 0));
const problem = { H, v, A: [solution.map(() => 1)], b: [solution.reduce((sum, entry) => sum + entry)] };

// The run goes on after qpbound is done, until the paper's bound meets the target too.
const criterion = createCriterion(problem, { epsilon, details: true });
const [checks, rows] = [[], []];
for (const iterate of projectedGradient(problem)) {
  // A copy, and without the solver's log, since this plot is about the bounds that each check gave at the time.
  checks.push({ ...criterion.check(iterate), log: undefined });
  const { iteration, theorem33 = Infinity, bound } = checks.at(-1);
  const error = Math.hypot(...solution.map((entry, i) => iterate.x[i] - entry));
  rows.push({ iteration, theorem33, bound, error });
  if (theorem33 <= epsilon || iteration === 5000) break;
}

/** Seven digits, rounded up so that a bound stays a bound. */
function show(value) {
  const nearest = value.toExponential(6);
  const unit = Number(`1e${nearest.split('e')[1]}`) / 1e6;
  return Number(nearest) >= value ? nearest : (Number(nearest) + unit).toExponential(6);
}
const print = (...cells) => console.log(cells.map((cell) => String(cell).padStart(14)).join(''));

print('iteration', 'Theorem 3.3', 'qpbound', 'true error');
const step = Math.ceil(rows.length / 10);
for (const { iteration, theorem33, bound, error } of rows.filter((_, i) => i % step === 0)) {
  print(iteration, show(theorem33), show(bound), show(error));
}
const firstBelow = (key) => rows.find((row) => row[key] <= epsilon)?.iteration ?? 'never';
console.log(`\nThe first iteration at or below ${epsilon.toExponential()}:`);
print('', firstBelow('theorem33'), firstBelow('bound'), firstBelow('error'));

const plot = report(checks, {
  format: output.endsWith('.svg') ? 'svg' : 'html',
  title: 'Projected gradient: the paper’s bound, qpbound’s, and the true error',
  epsilon,
  curves: [{ label: 'true error', points: rows.map(({ iteration, error }) => [iteration, error]) }],
});
writeFileSync(output, plot);
console.log(`\nWrote the plot to ${output}`);
