// Long-only portfolios, by accelerated projected gradient.
import { addScaled, dot, matrix, random, vector } from './arrays.js';
import { fista } from './fista.js';

function largestEigenvalue(n, multiply) {
  let [x, y, size] = [vector(n, (i) => 1 + Math.sin(i * i)), vector(n), 0];
  for (let k = 0; k < 60; k++) {
    multiply(x, y);
    size = Math.sqrt(dot(y, y));
    x = y.map((t) => t / size);
  }
  return 1.05 * size;
}

function projectOnSimplex(a, out) {
  let level = -Infinity;
  for (;;) {
    let [sum, count] = [0, 0];
    for (let i = 0; i < a.length; i++) {
      if (a[i] > level) {
        sum += a[i];
        count++;
      }
    }
    if (!((sum - 1) / count > level)) break;
    level = (sum - 1) / count;
  }
  for (let i = 0; i < a.length; i++) out[i] = Math.max(0, a[i] - level);
}

function longOnly(multiply, v) {
  const lipschitz = largestEigenvalue(v.length, multiply);
  return () => fista({ multiply, v, lipschitz, project: projectOnSimplex });
}

/** A long-only portfolio whose covariance is F'F plus a diagonal. */
export function factorPortfolio({ n, factors, seed }) {
  const { normal, uniform } = random(seed);
  const F = matrix(factors, n, (k) => (k ? 0.05 * normal() : 0.16 + 0.05 * normal()));
  const [diagonal, v] = [vector(n, () => (0.1 + 0.3 * uniform()) ** 2), vector(n, () => -0.007 - 0.003 * normal())];
  function multiply(x, y) {
    for (let i = 0; i < n; i++) y[i] = diagonal[i] * x[i];
    for (const row of F) addScaled(y, dot(row, x), row);
  }
  return { problem: { F, H: { diagonal }, v, A: [vector(n, () => 1)], b: [1] }, start: longOnly(multiply, v) };
}

/** A long-only portfolio on a sample covariance. With fewer days than assets it is indefinite by rounding. */
export function samplePortfolio({ n, days, seed }) {
  const { normal, uniform } = random(seed);
  const market = vector(days, () => 0.01 * normal());
  const returns = Array.from({ length: n }, () => {
    const [beta, own] = [1 + 0.3 * normal(), 0.005 + 0.015 * uniform()];
    const series = market.map((t) => beta * t + own * normal());
    const mean = series.reduce((sum, t) => sum + t) / days;
    return series.map((t) => t - mean);
  });
  const H = matrix(n, n, (i, j) => (252 * dot(returns[i], returns[j])) / (days - 1));
  const v = vector(n, () => -0.007 - 0.003 * normal());
  const multiply = (x, y) => H.forEach((row, i) => (y[i] = dot(row, x)));
  return { problem: { H, v, A: [vector(n, () => 1)], b: [1] }, start: longOnly(multiply, v) };
}
