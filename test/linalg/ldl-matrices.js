// Symmetric test matrices, as upper triangles with every diagonal entry present.

export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x85ebca6b) >>> 0) / 2 ** 32;
  };
}

/** `above(j)` lists the rows of column j above the diagonal, ascending. */
export function pattern(size, above) {
  const colPtr = new Int32Array(size + 1);
  const rows = [];
  for (let j = 0; j < size; j++) {
    for (const i of above(j)) rows.push(i);
    colPtr[j + 1] = rows.push(j);
  }
  return { rows: size, cols: size, colPtr, rowIdx: Int32Array.from(rows) };
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);
export const full = (size) => pattern(size, range);
export const scattered = (size, density, random) => pattern(size, (j) => range(j).filter(() => random() < density));

export function grid(side, dimensions) {
  const strides = range(dimensions).map((axis) => side ** (dimensions - 1 - axis));
  return pattern(side ** dimensions, (j) => strides.filter((s) => Math.floor(j / s) % side > 0).map((s) => j - s));
}

/** A band whose first row is dense. */
export const arrow = (size) => pattern(size, (j) => [...new Set([0, j - 2, j - 1])].filter((i) => i >= 0 && i < j));

/** A few variables against many dense constraints. */
export const tall = (variables, constraints) => pattern(variables + constraints, (j) => range(Math.min(j, variables)));

export function forEachEntry({ cols, colPtr, rowIdx }, visit) {
  for (let j = 0; j < cols; j++) for (let p = colPtr[j]; p < colPtr[j + 1]; p++) visit(rowIdx[p], j, p);
}

/** Values with a dominant diagonal of mixed signs, so that every order of elimination is stable. */
export function dominantValues(upper, random) {
  const values = Float64Array.from(upper.rowIdx, () => (2 * random() - 1) / 3);
  const sums = new Float64Array(upper.cols);
  forEachEntry(upper, (i, j, p) => {
    sums[i] += Math.abs(values[p]);
    sums[j] += Math.abs(values[p]);
  });
  sums.forEach((sum, j) => (values[upper.colPtr[j + 1] - 1] = (random() < 0.5 ? -1 : 1) * (sum + 1)));
  return values;
}

export function multiply(upper, values, x) {
  const product = new Float64Array(upper.cols);
  forEachEntry(upper, (i, j, p) => {
    product[i] += values[p] * x[j];
    if (i !== j) product[j] += values[p] * x[i];
  });
  return product;
}

export const distance = (x, y) => x.reduce((most, entry, i) => Math.max(most, Math.abs(entry - y[i])), 0);
