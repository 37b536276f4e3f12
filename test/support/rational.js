// Exact fractions { n, d } with d > 0. They share no code with the library, so that they can judge it.
// Fractions are not reduced: the denominators that meet in a sum mostly divide each other.

export const ZERO = { n: 0n, d: 1n };
export const ONE = { n: 1n, d: 1n };

/** The exact value of a finite double. A fraction stays as it is. */
export function exact(x) {
  if (typeof x === 'object') return x;
  if (!Number.isFinite(x)) throw new RangeError(`${x} is not a finite number`);
  let shift = 0n;
  for (; !Number.isInteger(x); shift += 16n) x *= 65536;
  return { n: BigInt(x), d: 1n << shift };
}

export function add(first, second) {
  const [a, b] = [exact(first), exact(second)];
  if (a.n === 0n || b.n === 0n) return a.n === 0n ? b : a;
  const [small, large] = a.d < b.d ? [a, b] : [b, a];
  const ratio = large.d / small.d;
  if (ratio * small.d === large.d) return { n: small.n * ratio + large.n, d: large.d };
  return { n: a.n * b.d + b.n * a.d, d: a.d * b.d };
}

export function multiply(first, second) {
  const [a, b] = [exact(first), exact(second)];
  return a.n === 0n || b.n === 0n ? ZERO : { n: a.n * b.n, d: a.d * b.d };
}

export function divide(first, second) {
  const { n, d } = exact(second);
  if (n === 0n) throw new RangeError('Division by zero');
  return multiply(first, n > 0n ? { n: d, d: n } : { n: -d, d: -n });
}

export const negate = (a) => multiply(a, { n: -1n, d: 1n });
export const subtract = (a, b) => add(a, negate(b));
export const square = (a) => multiply(a, a);
export const sign = (a) => Number(exact(a).n > 0n) - Number(exact(a).n < 0n);
export const abs = (a) => (sign(a) < 0 ? negate(a) : exact(a));
export const sum = (terms) => Array.from(terms).reduce((total, term) => add(total, term), ZERO);
export const dot = (a, b) => sum(Array.from(a, (entry, i) => multiply(entry, b[i])));
export const squaredDistance = (a, b) => sum(Array.from(a, (entry, i) => square(subtract(entry, b[i]))));

/** −1, 0 or 1. Either number may be ±Infinity; NaN throws. */
export function compare(a, b) {
  if (Math.abs(a) === Infinity) return a === b ? 0 : Math.sign(a);
  return Math.abs(b) === Infinity ? -Math.sign(b) : sign(subtract(a, b));
}

/** To within an ulp or so. */
export function toNumber({ n, d }) {
  if (n === 0n) return 0;
  const shift = 80 - 4 * (n.toString(16).length - d.toString(16).length);
  const quotient = shift > 0 ? (n << BigInt(shift)) / d : n / (d << BigInt(-shift));
  return Number(quotient) * 2 ** -(shift >> 1) * 2 ** ((shift >> 1) - shift);
}

/** A row times a positive number that makes it whole. */
function wholeRow(row) {
  const entries = row.map(exact);
  const common = entries.reduce((all, { d }) => (all % d === 0n ? all : d % all === 0n ? d : all * d), 1n);
  return entries.map(({ n, d }) => n * (common / d));
}

/** One step of Bareiss's elimination, on the rows from `first` on. Every division is exact. */
function clearColumn(rows, k, first, previous) {
  for (let i = first; i < rows.length; i++) {
    const factor = rows[i][k];
    if (i !== k) rows[i] = rows[i].map((entry, j) => (entry * rows[k][k] - factor * rows[k][j]) / previous);
  }
  return rows[k][k];
}

/** The solution of Kx = b for each b of `sides`. Undefined if K is singular. */
export function solveLinear(K, sides) {
  const size = K.length;
  const rows = K.map((row, i) => wholeRow([...row, ...sides.map((b) => b[i])]));
  for (let k = 0, previous = 1n; k < size; k++) {
    const found = rows.findIndex((row, i) => i >= k && row[k] !== 0n);
    if (found < 0) return undefined;
    [rows[k], rows[found]] = [rows[found], rows[k]];
    previous = clearColumn(rows, k, 0, previous);
  }
  return sides.map((_, s) => rows.map((row, i) => divide({ n: row[size + s], d: 1n }, { n: row[i], d: 1n })));
}

/** The number of positive eigenvalues of a symmetric matrix, by Jacobi's rule. Undefined if a leading minor is 0. */
export function countPositive(K) {
  const rows = K.map(wholeRow);
  let count = 0;
  for (let k = 0, previous = 1n; k < rows.length; k++) {
    if (rows[k][k] === 0n) return undefined;
    if (rows[k][k] > 0n === previous > 0n) count++;
    previous = clearColumn(rows, k, k + 1, previous);
  }
  return count;
}

export const isPositiveDefinite = (K) => countPositive(K) === K.length;

const PLACES = 560n;
const toFixedPoint = (a) => (exact(a).n << PLACES) / exact(a).d;

/**
 * Eliminates in the upper triangle of a symmetric matrix, and in any further columns, while the pivots are positive. In
 * fixed point the numbers do not grow, and each step errs by under a unit in each entry.
 */
function eliminate(rows) {
  return rows.every((row, k) => {
    if (row[k] <= 0n) return false;
    const later = [...row.keys()].filter((j) => j > k && row[j] !== 0n);
    for (const i of later.filter((i) => i < rows.length))
      for (const j of later) if (j >= i) rows[i][j] -= (row[i] * row[j]) / row[k];
    return true;
  });
}

/** Whether no eigenvalue of a symmetric matrix is below `least` − 2⁻⁵⁰⁰. A yes is a proof. */
export function isSemidefinite(K, least = 0) {
  // The diagonal pays beforehand for all the errors of its row.
  const shift = toFixedPoint(subtract(2 ** -500, least)) - BigInt(K.length + 1) ** 2n;
  return eliminate(K.map((row, i) => row.map((entry, j) => toFixedPoint(entry) + (i === j ? shift : 0n))));
}

/** The solution of Kx = b for a definite K, proved to be within 2⁻²⁵⁰ by its residual and K's least eigenvalue. */
export function solveClosely(K, b) {
  const rows = K.map((row, i) => [...row, b[i]].map(toFixedPoint));
  if (!isSemidefinite(K, 2 ** -170) || !eliminate(rows)) throw new RangeError('The matrix is too near to singular');
  const whole = [];
  for (let k = K.length - 1; k >= 0; k--) {
    const known = whole.reduce((total, entry, j) => total + rows[k][j] * entry, 0n);
    whole[k] = ((rows[k].at(-1) << PLACES) - known) / rows[k][k];
  }
  const x = whole.map((n) => ({ n, d: 1n << PLACES }));
  const residual = squaredDistance(
    K.map((row) => dot(row, x)),
    b,
  );
  if (compare(residual, 2 ** -842) > 0) throw new RangeError('The residual is too large');
  return x;
}
