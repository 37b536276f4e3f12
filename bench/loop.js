// A user's loop with the criterion, beside the same loop told in advance when to stop.
import { createCriterion, solve } from 'qpbound';
import { denseDefinite, median, ms, randomSource, timeOnce, vector, verdict } from './measure.js';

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
const bare = () => loop((_, count) => count === needed);
const wrapped = () => {
  const criterion = createCriterion(problem, { epsilon });
  stopped = loop((x) => criterion.check({ x }).done);
};
// The machine's speed drifts by more than the criterion costs, so each ratio is of two neighbouring runs.
const pairs = vector(17, () => [wrapped, bare].map((job) => timeOnce({ job }))).slice(2);
const [withIt, without] = [0, 1].map((i) => ms(median(pairs.map((pair) => pair[i]))));
const ratio = median(pairs.map(([a, b]) => a / b));
const detail = `${withIt} for ${stopped} steps, beside ${without} for ${needed}`;
verdict('a loop with the criterion / the bare loop', ratio, { atMost: 1.2 }, detail);
