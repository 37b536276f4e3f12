// Support vector machines and the lasso.
import { addScaled, clamp, distance, dot, matrix, random, vector } from './arrays.js';

function twoClouds(n, features, seed) {
  const { normal } = random(seed);
  const label = vector(n, (i) => (i % 2 ? 1 : -1));
  return { label, points: matrix(n, features, (i) => normal() + (1.1 * label[i]) / Math.sqrt(features)) };
}

/** The dual of a kernel SVM by SMO, ten pairs a step. With few features the kernel is singular to rounding. */
export function kernelSvm({ n, features, cost, seed }) {
  const { label: y, points } = twoClouds(n, features, seed);
  const H = matrix(n, n, (i, j) => y[i] * y[j] * Math.exp(-(distance(points[i], points[j]) ** 2) / features));
  function start() {
    const [x, slope] = [vector(n), vector(n, () => -1)];
    const room = (t, sign) => (sign * y[t] > 0 ? cost - x[t] : x[t]);
    function pair() {
      let [i, top] = [-1, -Infinity];
      for (let t = 0; t < n; t++) {
        if (room(t, 1) > 0 && -y[t] * slope[t] > top) {
          top = -y[t] * slope[t];
          i = t;
        }
      }
      let [j, gain, length] = [-1, 0, 0];
      for (let t = 0; t < n; t++) {
        const rise = top + y[t] * slope[t];
        if (!(rise > 0 && room(t, -1) > 0)) continue;
        const curvature = Math.max(1e-12, 2 - 2 * y[i] * y[t] * H[i][t]);
        if (rise * rise > gain * curvature) {
          gain = (rise * rise) / curvature;
          j = t;
          length = rise / curvature;
        }
      }
      if (j < 0) return;
      length = Math.min(length, room(i, 1), room(j, -1));
      x[i] = clamp(x[i] + y[i] * length, 0, cost);
      x[j] = clamp(x[j] - y[j] * length, 0, cost);
      addScaled(slope, y[i] * length, H[i]);
      addScaled(slope, -y[j] * length, H[j]);
    }
    return { x, step: () => [...Array(10)].forEach(pair) };
  }
  return { problem: { H, v: vector(n, () => -1), A: [y], b: [0], upper: cost }, start };
}

/** Coordinate descent on ½‖Fx − g‖² + v'x within 0 ≤ x ≤ upper, given F by columns. A step is one sweep. */
function coordinateDescent(columns, g, v, upper, seed) {
  const [n, { uniform }] = [columns.length, random(seed)];
  const [x, residual, curvature] = [vector(n), g.map((t) => -t), columns.map((c) => dot(c, c))];
  const order = Int32Array.from(x, (_, j) => j);
  function step() {
    for (let k = 0; k < n; k++) {
      const other = k + Math.floor(uniform() * (n - k));
      const j = order[other];
      order[other] = order[k];
      order[k] = j;
      const next = clamp(x[j] - (dot(columns[j], residual) + v[j]) / curvature[j], 0, upper);
      if (next !== x[j]) addScaled(residual, next - x[j], columns[j]);
      x[j] = next;
    }
  }
  return { x, step };
}

const fromColumns = (columns) => matrix(columns[0].length, columns.length, (i, j) => columns[j][i]);

/** The dual of a linear SVM without a bias. H = F'F has rank `features`, and would not fit in memory. */
export function linearSvm({ n, features, cost, seed }) {
  const { label, points } = twoClouds(n, features, seed);
  const [columns, v] = [points.map((point, i) => point.map((t) => t * label[i])), vector(n, () => -1)];
  const start = () => coordinateDescent(columns, vector(features), v, cost, seed);
  return { problem: { F: fromColumns(columns), v, upper: cost }, start };
}

/** The lasso with more features than samples, each weight split into two non-negative parts. */
export function lasso({ samples, features, share, seed }) {
  const { normal, uniform } = random(seed);
  const data = matrix(features, samples, () => normal() / Math.sqrt(samples));
  const g = vector(samples, () => 0.02 * normal());
  for (const column of data) if (uniform() < 0.03) addScaled(g, normal(), column);
  const penalty = share * Math.max(...data.map((column) => Math.abs(dot(column, g))));
  const [columns, v] = [[...data, ...data.map((c) => c.map((t) => -t))], vector(2 * features, () => penalty)];
  return {
    problem: { F: fromColumns(columns), g, v, lower: 0 },
    start: () => coordinateDescent(columns, g, v, Infinity, seed),
  };
}
