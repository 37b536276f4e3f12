// Membranes, stacked boxes and a frame.
import { addScaled, csc, dot, fromTriples, random, vector } from './arrays.js';

/** A membrane over a bump, by projected SOR. */
export function obstacle({ side, dimensions, offset = 0.47 }) {
  const [n, h] = [side ** dimensions, 1 / (side + 1)];
  const strides = [1, side, side * side].slice(0, dimensions);
  const place = (i, stride) => Math.floor(i / stride) % side;
  const lower = vector(n, (i) => 0.3 - 3 * strides.reduce((sum, s) => sum + ((place(i, s) + 1) * h - offset) ** 2, 0));
  const H = csc(n, n, (j, put) => {
    for (const s of strides.toReversed()) if (place(j, s) > 0) put(j - s, -1);
    put(j, 2 * dimensions);
    for (const s of strides) if (place(j, s) < side - 1) put(j + s, -1);
  });
  const [v, omega] = [vector(n, () => h * h), 2 / (1 + Math.sin(5 * h))];
  function start() {
    const x = lower.map((t) => Math.max(0, t));
    const { colPtr, rowIdx, values } = H;
    function step() {
      for (let j = 0; j < n; j++) {
        let slope = v[j];
        for (let p = colPtr[j]; p < colPtr[j + 1]; p++) slope += values[p] * x[rowIdx[p]];
        x[j] = Math.max(lower[j], x[j] - (omega * slope) / (2 * dimensions));
      }
    }
    return { x, step };
  }
  return { problem: { H, v, lower }, start };
}

/** Stacks of boxes, by projected Gauss–Seidel. Four corners hold three degrees of freedom, so the impulses are not unique. */
export function contacts({ stacks, height, seed }) {
  const [{ normal, uniform }, bodies] = [random(seed), stacks * height];
  const n = 4 * bodies;
  const softness = vector(bodies, () => 1 / Math.sqrt(0.5 + uniform()));
  const corners = [
    [1, 1, 1],
    [1, 1, -1],
    [1, -1, 1],
    [1, -1, -1],
  ];
  const F = csc(3 * bodies, n, (j, put) => {
    const body = j >> 2;
    if (body % height) corners[j & 3].forEach((t, k) => put(3 * body - 3 + k, -t * softness[body - 1]));
    corners[j & 3].forEach((t, k) => put(3 * body + k, t * softness[body]));
  });
  const g = vector(3 * bodies, (i) => (i % 3 ? 0.01 * normal() : 0.16) / softness[Math.floor(i / 3)]);
  const { colPtr, rowIdx, values } = F;
  function push(velocity, j, impulse) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) velocity[rowIdx[p]] += values[p] * impulse;
  }
  function start() {
    const [x, velocity] = [vector(n), g.map((t) => -t)];
    function step() {
      for (let j = 0; j < n; j++) {
        let [slope, curvature] = [0, 0];
        for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
          slope += values[p] * velocity[rowIdx[p]];
          curvature += values[p] ** 2;
        }
        const next = Math.max(0, x[j] - slope / curvature);
        push(velocity, j, next - x[j]);
        x[j] = next;
      }
    }
    return { x, step };
  }
  function leastError(x, minimiser) {
    const change = vector(3 * bodies);
    for (let j = 0; j < n; j++) push(change, j, x[j] - minimiser[j]);
    return Math.sqrt(dot(change, change) / 32);
  }
  return { problem: { F, g, lower: 0 }, start, leastError };
}

function forEachEntry({ cols, colPtr, rowIdx, values }, visit) {
  for (let j = 0; j < cols; j++) for (let p = colPtr[j]; p < colPtr[j + 1]; p++) visit(rowIdx[p], j, values[p]);
}

/** The contacts with H = F'F formed in doubles, as physics texts write it. */
export function contactMatrix(options) {
  const job = contacts(options);
  const { F, g } = job.problem;
  const [rows, v] = [Array.from(g, () => []), vector(F.cols)];
  forEachEntry(F, (i, j, value) => {
    rows[i].push([j, value]);
    v[j] -= value * g[i];
  });
  const H = fromTriples(
    F.cols,
    F.cols,
    rows.flatMap((row) => row.flatMap(([i, a]) => row.map(([j, b]) => [i, j, a * b]))),
  );
  return { ...job, problem: { H, v } };
}

/** A braced frame under its own weight, by plain conjugate gradients. H is not diagonally dominant. */
export function frame({ width, height, seed }) {
  const [{ uniform }, n, triples] = [random(seed), 2 * width * height, []];
  const node = (i, j) => (i < 0 ? -1 : 2 * (i * height + j));
  for (let i = -1; i < width; i++) {
    for (let j = 0; j < height; j++) {
      for (const [di, dj] of [
        [1, 0],
        [0, 1],
        [1, 1],
        [1, -1],
      ]) {
        if (i + di < 0 || i + di >= width || j + dj < 0 || j + dj >= height) continue;
        const stiffness = (0.5 + uniform()) / Math.hypot(di, dj) ** 3;
        const ends = [
          [node(i, j), -1],
          [node(i + di, j + dj), 1],
        ].filter(([at]) => at >= 0);
        const bar = ends
          .flatMap(([at, sign]) => [
            [at, sign * di],
            [at + 1, sign * dj],
          ])
          .filter(([, t]) => t);
        for (const [r, a] of bar) for (const [c, b] of bar) triples.push([r, c, stiffness * a * b]);
      }
    }
  }
  const [H, v] = [fromTriples(n, n, triples), vector(n, (j) => (j % 2) / n / 100)];
  function start() {
    const [x, residual, direction, image] = [vector(n), v.map((t) => -t), v.map((t) => -t), vector(n)];
    const { colPtr, rowIdx, values } = H;
    let size = dot(residual, residual);
    function step() {
      if (size < 1e-60) return;
      for (let j = 0; j < n; j++) {
        let sum = 0;
        for (let p = colPtr[j]; p < colPtr[j + 1]; p++) sum += values[p] * direction[rowIdx[p]];
        image[j] = sum;
      }
      const [length, before] = [size / dot(direction, image), size];
      addScaled(x, length, direction);
      addScaled(residual, -length, image);
      size = dot(residual, residual);
      for (let j = 0; j < n; j++) direction[j] = residual[j] + (size / before) * direction[j];
    }
    return { x, step };
  }
  return { problem: { H, v, lower: null }, start };
}
