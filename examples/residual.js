// A small residual is not a small error: one run of gradient descent, with its residual beside its true error.
// Usage: node examples/residual.js [OUT.svg|OUT.html]
import { writeFileSync } from 'node:fs';
import { createCriterion, report } from 'qpbound';

const epsilon = 1e-6;
const output = process.argv[2] ?? 'residual.html';

// A loaded string of 100 beads, some of which rest on a floor. H takes second differences.
const n = 100;
const each = (entry) => Array.from({ length: n }, (_, i) => entry(i));
const H = each((i) => each((j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0)));
const v = each((i) => (i < 80 ? -1e-3 : 2e-2));

const criterion = createCriterion({ H, v }, { epsilon });
let x = each(() => 0);
let check;
do {
  const next = each((i) => Math.max(0, x[i] - (2 * x[i] - (x[i - 1] ?? 0) - (x[i + 1] ?? 0) + v[i]) / 4));
  // The norm of the projected gradient, which is what such a loop usually stops on.
  const residual = 4 * Math.hypot(...each((i) => next[i] - x[i]));
  check = criterion.check({ x, log: { residual } });
  x = next;
} while (check.status === 'running');

const tooEarly = criterion.trace.find((row) => row.log.residual <= epsilon);
console.log(`The residual is below ${epsilon} at iteration ${tooEarly.iteration}.`);
console.log(`The error is then ${Math.round(tooEarly.lowerBound / epsilon)} times that.`);
console.log(`The error is below ${epsilon} at iteration ${check.iteration}.`);

const format = output.endsWith('.svg') ? 'svg' : 'html';
writeFileSync(output, report(criterion, { format, epsilon, title: 'A small residual is not a small error' }));
console.log(`Wrote the plot to ${output}`);
