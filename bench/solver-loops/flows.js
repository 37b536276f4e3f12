// Problems whose variables are flows along edges.
import { addScaled, clamp, csc, distance, matrix, random, vector } from './arrays.js';
import { fista } from './fista.js';

/** Total-variation denoising of an image, by its dual: a flow along each edge. Cycles make the minimisers many. */
export function denoise({ side, weight, seed }) {
  const [{ normal }, pixels, from, to] = [random(seed), side * side, [], []];
  const inDisc = (i) => Math.hypot((i % side) - side / 2, i / side - side / 2) < side / 3;
  const g = vector(pixels, (i) => +inDisc(i) + 0.1 * normal());
  function addEdge(a, b) {
    from.push(a);
    to.push(b);
  }
  for (let i = 0; i < pixels; i++) {
    if (i % side < side - 1) addEdge(i, i + 1);
    if (i + side < pixels) addEdge(i, i + side);
  }
  const n = from.length;
  function imageOf(x, image = vector(pixels)) {
    image.fill(0);
    for (let e = 0; e < n; e++) {
      image[from[e]] -= x[e];
      image[to[e]] += x[e];
    }
    return image;
  }
  const [scratch, v] = [vector(pixels), vector(n, (e) => g[from[e]] - g[to[e]])];
  function multiply(x, y) {
    imageOf(x, scratch);
    for (let e = 0; e < n; e++) y[e] = scratch[to[e]] - scratch[from[e]];
  }
  function project(a, out) {
    for (let e = 0; e < n; e++) out[e] = clamp(a[e], -weight, weight);
  }
  const F = csc(pixels, n, (e, put) => {
    put(from[e], -1);
    put(to[e], 1);
  });
  return {
    problem: { F, g, lower: -weight, upper: weight },
    start: () => fista({ multiply, v, lipschitz: 8, project }),
    leastError: (x, minimiser) => distance(imageOf(x), imageOf(minimiser)) / Math.sqrt(8),
  };
}

/** Optimal transport by the primal-dual hybrid gradient method. Its iterates are not feasible, and may stand still. */
export function transport({ size, seed }) {
  const [{ uniform }, n] = [random(seed), size * size];
  const [from, to] = [matrix(size, 2, uniform), matrix(size, 2, uniform)];
  const supply = vector(size, () => 50 + Math.floor(100 * uniform()));
  const demand = supply.map((_, i) => supply[(i + 1) % size] + 7 * (i % 2 ? 1 : -1));
  const b = Float64Array.from([...supply, ...demand], (t) => t / 4096);
  const v = vector(n, (k) =>
    from[Math.floor(k / size)].reduce((sum, t, axis) => sum + (t - to[k % size][axis]) ** 2, 0),
  );
  function start() {
    const [x, price, miss, length] = [vector(n), vector(2 * size), vector(2 * size), 1 / Math.sqrt(2 * size)];
    function step() {
      miss.set(b);
      for (let i = 0, k = 0; i < size; i++) {
        for (let j = size; j < 2 * size; j++, k++) {
          const next = Math.max(0, x[k] - 0.1 * length * (v[k] - price[i] - price[j]));
          miss[i] -= 2 * next - x[k];
          miss[j] -= 2 * next - x[k];
          x[k] = next;
        }
      }
      addScaled(price, 9.9 * length, miss);
    }
    return { x, step };
  }
  const A = csc(2 * size, n, (k, put) => {
    put(Math.floor(k / size), 1);
    put(size + (k % size), 1);
  });
  return { problem: { v, A, b }, start, rests: 400 };
}
