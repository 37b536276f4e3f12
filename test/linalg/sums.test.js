import { describe, expect, it } from 'vitest';
import { assemble } from '../../src/linalg/assemble.js';
import { addProduct as addPlainProduct, addSizes, addTransposedSizes, fullMatrix } from '../../src/linalg/csc.js';
import { precise } from '../../src/linalg/double-double.js';
import {
  addByColumns,
  addPrecise,
  addRounded,
  addTo,
  copySums,
  difference,
  differenceError,
  zeroSums,
} from '../../src/linalg/sums.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { abs, add, compare, multiply, subtract, sum, toNumber, ZERO } from '../support/rational.js';
import { draw, isWithin, RANGES } from './ranges.js';

const ROWS = 6;

/** Each column is a list of [row, value]. Rows repeat, so that the matrix has a `rest`. */
function matrixOf(columns, rows = ROWS) {
  const colPtr = new Int32Array(columns.length + 1);
  columns.forEach((column, j) => (colPtr[j + 1] = colPtr[j] + column.length));
  const rowIdx = Int32Array.from(columns.flat(), ([row]) => row);
  const values = Float64Array.from(columns.flat(), ([, value]) => value);
  return assemble({ rows, cols: columns.length, colPtr, rowIdx, values });
}

const isFiniteAt = ({ high, low, error }, i) => [high[i], low[i], error[i]].every(Number.isFinite);
const holds = ({ high, low, error }, i, truth) => isWithin(add(high[i], low[i]), truth, error[i]);

/** Adds a random product to entries 1 and 2, and gives the exact terms of each. */
function addProduct(random, sums, isPrecise, [least, most]) {
  const columns = fill(2, () =>
    fill(random.integer(0, 8), () => [random.integer(0, ROWS - 1), draw(random, least, most)]),
  );
  const range = random.pick([
    [least, most],
    [-4, 0],
  ]);
  const x = precise(Float64Array.from(fill(ROWS, () => (random.chance(0.1) ? 0 : draw(random, ...range)))));
  const sign = random.pick([1, -1]);
  if (isPrecise) {
    x.low.set(x.high.map((entry) => entry * random.real() * 2 ** -53));
    addPrecise(sums, 1, matrixOf(columns), x, sign);
  } else addRounded(sums, 1, matrixOf(columns), x.high, sign);
  return columns.map((column) => column.map(([i, value]) => multiply(sign * value, add(x.high[i], x.low[i]))));
}

it('a full matrix gives the plain products of its sparse form', () => {
  forSeeds(40, (random) => {
    const [rows, cols] = [random.integer(1, 11), random.integer(1, 11)];
    const integers = (length) => Float64Array.from(fill(length, () => random.integer(-3, 3)));
    const full = fullMatrix(rows, cols, integers(rows * cols));
    const [x, y] = [integers(cols), integers(rows)];
    const products = (M) =>
      [addPlainProduct(y.slice(), M, x, -2), addSizes(y.slice(), M, x), addTransposedSizes(x.slice(), M, y)].join();
    expect(products(full)).toBe(products({ ...full, isFull: false }));
  });
});

describe.each(RANGES)('numbers %s', (_, ...range) => {
  it('the error covers a product by columns, full or sparse', () => {
    let judged = 0;
    forSeeds(60, (random) => {
      const cols = random.integer(1, 11);
      const full = fullMatrix(ROWS, cols, Float64Array.from(fill(ROWS * cols, () => draw(random, ...range))));
      const x = precise(Float64Array.from(fill(cols, () => (random.chance(0.2) ? 0 : draw(random, ...range)))));
      const [sums, isPrecise] = [zeroSums(ROWS), random.chance(0.5)];
      if (isPrecise) x.low.set(x.high.map((entry) => entry * random.real() * 2 ** -53));
      if (range[0] > 500) for (const part of [x.high, x.low]) part.set(part.map((entry) => entry * 2 ** -1023));
      addByColumns(sums, random.chance(0.7) ? full : { ...full, isFull: false }, x, isPrecise);
      for (let i = 0; i < ROWS; i++) {
        if (!isFiniteAt(sums, i)) continue;
        judged++;
        const terms = Array.from(x.high, (high, j) => multiply(full.values[j * ROWS + i], add(high, x.low[j])));
        expect(holds(sums, i, sum(terms))).toBe(true);
      }
    });
    overAllSeeds(() => expect(judged).toBeGreaterThan(0));
  });

  it('the error covers any mix of additions, and differenceError the subtraction of a side', () => {
    let judged = 0;
    forSeeds(150, (random) => {
      const sums = zeroSums(3);
      const truth = [ZERO, ZERO, ZERO];
      for (let step = random.integer(1, 3); step > 0; step--) {
        const terms = addProduct(random, sums, random.chance(0.6), range);
        for (const i of [1, 2]) truth[i] = add(truth[i], sum(terms[i - 1]));
        if (random.chance(0.7)) continue;
        const value = draw(random, ...range);
        const missed = random.pick([0, value * 2 ** -60, -value / 8]);
        addTo(sums, 1, value, Math.abs(missed));
        truth[1] = sum([truth[1], value, missed]);
      }
      for (const i of [0, 1, 2].filter((i) => isFiniteAt(sums, i))) {
        judged += i > 0;
        expect(holds(sums, i, truth[i])).toBe(true);
        for (const side of [0, sums.high[i], sums.high[i] + sums.low[i], draw(random, ...range)]) {
          const [value, error] = [difference(sums, i, side), differenceError(sums, i, side)];
          expect(error === Infinity || isWithin(value, subtract(truth[i], side), error)).toBe(true);
        }
      }
    });
    overAllSeeds(() => expect(judged).toBeGreaterThan(0));
  });
});

it.each([
  ['addRounded', false, 2 ** -48],
  ['addPrecise', true, 2 ** -98],
])('the error of %s is small beside the terms', (_, isPrecise, share) => {
  forSeeds(100, (random) => {
    const sums = zeroSums(3);
    const [terms] = addProduct(random, sums, isPrecise, [-60, 60]);
    expect(sums.error[1]).toBeLessThanOrEqual(share * toNumber(sum(terms.map(abs))) + 1e-280);
  });
});

it('covers a long sum whose terms cancel', () => {
  forSeeds(10, (random) => {
    const half = fill(300, () => [draw(random, -20, 20), draw(random, -20, 20)]);
    const pairs = [...half, [1e-9, 1 / 3], ...half.map(([a, b]) => [b, -a])];
    const M = matrixOf([pairs.map(([a], i) => [i, a])], pairs.length);
    const x = Float64Array.from(pairs, ([, b]) => b);
    const sums = zeroSums(2);
    addRounded(sums, 0, M, x);
    addPrecise(sums, 1, M, precise(x));
    for (const i of [0, 1]) expect(holds(sums, i, multiply(1e-9, 1 / 3))).toBe(true);
    expect(sums.error[1]).toBeLessThan(1e-12 * sums.error[0]);
  });
});

it('covers products that underflow to 0', () => {
  const sums = zeroSums(2);
  const [M, x] = [matrixOf([[[0, 1e-200]]], 1), Float64Array.of(1e-200)];
  addRounded(sums, 0, M, x);
  addPrecise(sums, 1, M, precise(x));
  for (const i of [0, 1]) expect(compare(differenceError(sums, i, 0), multiply(1e-200, 1e-200))).toBe(1);
});

it('leaves no finite error after an overflow, even where the terms cancel', () => {
  const sums = zeroSums(2);
  const [M, x] = [
    matrixOf(
      [
        [
          [0, 1e200],
          [1, -1e200],
        ],
      ],
      2,
    ),
    Float64Array.of(1e200, 1e200),
  ];
  addRounded(sums, 0, M, x);
  addPrecise(sums, 1, M, precise(x));
  for (const i of [0, 1]) expect(Number.isFinite(differenceError(sums, i, 0))).toBe(false);
});

it('knows that an empty sum is exactly 0', () => {
  const sums = zeroSums(1);
  addRounded(sums, 0, matrixOf([[]], 1), Float64Array.of(3));
  addPrecise(sums, 0, matrixOf([[]], 1), precise(Float64Array.of(3)));
  addTo(sums, 0, 0, 0);
  expect([difference(sums, 0, 0), differenceError(sums, 0, 0)]).toEqual([0, 0]);
});

it('copies sums apart from their source', () => {
  const sums = zeroSums(1);
  addPrecise(sums, 0, matrixOf([[[0, 0.1]]], 1), precise(Float64Array.of(0.3)));
  const copy = copySums(sums);
  expect(copy).toEqual(sums);
  addTo(sums, 0, 1, 0);
  expect(holds(copy, 0, multiply(0.1, 0.3))).toBe(true);
});
