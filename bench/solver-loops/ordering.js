// Projections on order constraints, by Hildreth's method.
import { csc, fromTriples, random, vector } from './arrays.js';

/** Isotonic regression by Hildreth's method, whose iterates are not feasible. */
export function isotonic({ n, seed }) {
  const { normal } = random(seed);
  const data = vector(n, (i) => (10 * i) / n + 0.01 * normal());
  const C = csc(n - 1, n, (j, put) => {
    if (j > 0) put(j - 1, 1);
    if (j < n - 1) put(j, -1);
  });
  function start() {
    const [x, w] = [data.slice(), vector(n - 1)];
    function step() {
      for (let i = 0; i < n - 1; i++) {
        const change = Math.max(-w[i], 0.9 * (x[i] - x[i + 1]));
        w[i] += change;
        x[i] -= change;
        x[i + 1] += change;
      }
    }
    return { x, step };
  }
  return { problem: { H: csc(n, n, (j, put) => put(j, 1)), v: data.map((t) => -t), C, cLower: 0, lower: null }, start };
}

const GAP = 25 / 1024;

/** Labels pushed apart by Hildreth's method, which hands over its multipliers too. */
export function labels({ n, seed }) {
  const { uniform } = random(seed);
  const wish = vector(n, () => (0.75 * n * uniform()) / 1024).sort();
  const height = vector(n, () => 1000 * uniform());
  const pairs = [];
  for (let i = 0; i < n; i++) {
    for (let j = i + 1, found = 0; j < n && found < 3; j++) {
      if (Math.abs(height[i] - height[j]) >= 12) continue;
      pairs.push([i, j]);
      found++;
    }
  }
  const [left, right] = [0, 1].map((end) => Int32Array.from(pairs, (pair) => pair[end]));
  function start() {
    const [x, w] = [wish.slice(), vector(pairs.length)];
    function step() {
      for (let k = 0; k < w.length; k++) {
        const change = Math.max(-w[k], (GAP - x[right[k]] + x[left[k]]) / 2);
        w[k] += change;
        x[right[k]] += change;
        x[left[k]] -= change;
      }
    }
    return { x, w, step };
  }
  const C = fromTriples(
    pairs.length,
    n,
    pairs.flatMap(([i, j], k) => [
      [k, i, -1],
      [k, j, 1],
    ]),
  );
  return {
    problem: { H: { diagonal: vector(n, () => 1) }, v: wish.map((t) => -t), C, cLower: GAP, lower: null },
    start,
  };
}
