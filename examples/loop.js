// A hand-written solver loop, with the criterion added in the three marked lines.
import { createCriterion } from 'qpbound'; // 1

// Minimise ½x'Hx + v'x subject to x ≥ 0: `lower` defaults to 0. The answer is (1, 0, 2).
const H = [
  [4, 1, 0],
  [1, 3, 1],
  [0, 1, 2],
];
const v = [-4, -2, -4];

const criterion = createCriterion({ H, v }, { epsilon: 1e-8 }); // 2
let x = [0, 0, 0];
for (let k = 0; k < 10_000; k++) {
  const gradient = H.map((row, i) => row.reduce((sum, entry, j) => sum + entry * x[j], v[i]));
  x = x.map((entry, i) => Math.max(0, entry - 0.2 * gradient[i]));
  if (criterion.check({ x }).status !== 'running') break; // 3
}

console.log(x, criterion.trace.at(-1));
