// Seeded data, and the arithmetic that the solver loops share.

export const vector = (n, entry = () => 0) => Float64Array.from({ length: n }, (_, i) => entry(i));
export const matrix = (rows, cols, entry) => Array.from({ length: rows }, (_, i) => vector(cols, (j) => entry(i, j)));
export const clamp = (t, low, high) => (t < low ? low : t > high ? high : t);

export function random(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  // The first values from a small seed are small too.
  for (let i = 0; i < 9; i++) uniform();
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

export function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function addScaled(y, factor, x) {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

export function distance(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

/** CSC from `column(j, put)`, which calls `put(row, value)` for each entry. */
export function csc(rows, cols, column) {
  const [colPtr, rowIdx, values] = [new Int32Array(cols + 1), [], []];
  function put(row, value) {
    rowIdx.push(row);
    values.push(value);
  }
  for (let j = 0; j < cols; j++) {
    column(j, put);
    colPtr[j + 1] = values.length;
  }
  return { rows, cols, colPtr, rowIdx: Int32Array.from(rowIdx), values: Float64Array.from(values) };
}

/** CSC from [row, column, value] triples, which add up. */
export function fromTriples(rows, cols, triples) {
  const columns = Array.from({ length: cols }, () => new Map());
  for (const [i, j, value] of triples) columns[j].set(i, (columns[j].get(i) ?? 0) + value);
  return csc(rows, cols, (j, put) => {
    for (const [i, value] of [...columns[j]].sort(([a], [b]) => a - b)) put(i, value);
  });
}
