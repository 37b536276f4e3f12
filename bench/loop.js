// A user's loop with the criterion, beside the same loop told in advance when to stop.
import { createCriterion, solve } from 'qpbound';
import { denseDefinite, ms, randomSource, sideBySide, vector, verdict } from './measure.js';

const n = 400;
const epsilon = 1e-6;
const random = randomSource(1);
const H = denseDefinite(n, 150, 0.018, random);
const v = vector(n, () => 0.1 * random());
const problem = { H, v, lower: 0, upper: 10 };
const rows = H.map((row) => Float64Array.from(row));
const stepSize = 0.4;

function step(x, gradient) {
  for (let i = 0; i < n; i++) {
    const row = rows[i];
    let sum = v[i];
    for (let j = 0; j < n; j++) sum += row[j] * x[j];
    gradient[i] = sum;
  }
  for (let i = 0; i < n; i++) x[i] = Math.min(10, Math.max(0, x[i] - stepSize * gradient[i]));
}

function loop(isDone) {
  const [x, gradient] = [new Float64Array(n), new Float64Array(n)];
  for (let count = 1; ; count++) {
    step(x, gradient);
    if (isDone(x, count)) return count;
  }
}

const optimum = solve(problem, { epsilon: 1e-11 }).x;
const needed = loop((x) => Math.hypot(...x.map((entry, i) => entry - optimum[i])) <= epsilon);
let stopped;
const [bare, wrapped] = sideBySide([
  () => loop((_, count) => count === needed),
  () => {
    const criterion = createCriterion(problem, { epsilon });
    stopped = loop((x) => criterion.check({ x }).done);
  },
]);
const detail = `${ms(wrapped)} for ${stopped} steps, beside ${ms(bare)} for ${needed}`;
verdict('a loop with the criterion / the bare loop', wrapped / bare, { atMost: 1.2 }, detail);
