import { describe, expect, it } from 'vitest';
import { covers } from '../../src/linalg/known-patterns.js';
import { fillReducingOrder } from '../../src/linalg/ordering.js';
import { analyse } from '../../src/linalg/symbolic.js';
import { arrow, forEachEntry, full, grid, pattern, range, scattered, seeded, tall } from './ldl-matrices.js';

const natural = (upper) => Int32Array.from(range(upper.cols));
const sorted = (order) => [...order].sort((a, b) => a - b);

/** Eliminates on the explicit graph: in `order`, or else always at a node of least degree. */
function eliminate(upper, order) {
  const neighbours = range(upper.cols).map(() => new Set());
  forEachEntry(upper, (i, j) => i !== j && neighbours[i].add(j) && neighbours[j].add(i));
  const left = new Set(range(upper.cols));
  const rowLengths = range(upper.cols).fill(1);
  const below = range(upper.cols).map((k) => {
    const pivot = order?.[k] ?? [...left].reduce((a, b) => (neighbours[b].size < neighbours[a].size ? b : a));
    left.delete(pivot);
    for (const i of neighbours[pivot]) {
      rowLengths[i]++;
      neighbours[i].delete(pivot);
      for (const j of neighbours[pivot]) if (i !== j) neighbours[i].add(j);
    }
    return neighbours[pivot].size;
  });
  return { below, entries: below.reduce((a, b) => a + b, 0), longestRow: Math.max(0, ...rowLengths) };
}

describe('fillReducingOrder', () => {
  it('gives a permutation of any pattern', () => {
    const random = seeded(1);
    for (let trial = 0; trial < 400; trial++) {
      const upper = scattered(trial % 150, random() ** 4, random);
      expect(sorted(fillReducingOrder(upper))).toEqual(range(upper.cols));
    }
  });

  it('fills about as little as exact minimum degree', () => {
    for (const upper of [grid(20, 2), grid(7, 3), scattered(300, 0.015, seeded(2))]) {
      expect(analyse(upper).entries).toBeLessThan(1.1 * eliminate(upper).entries);
    }
  });

  it('leaves a tree without fill', () => {
    const random = seeded(3);
    expect(analyse(pattern(2000, (j) => (j > 0 ? [Math.floor(random() * j)] : []))).entries).toBe(1999);
  });

  it('puts dense rows last', () => {
    const upper = arrow(50_000);
    expect(fillReducingOrder(upper).at(-1)).toBe(0);
    expect(analyse(upper).entries).toBe(upper.rowIdx.length - upper.cols);
    expect(sorted(fillReducingOrder(tall(5, 500)).slice(500))).toEqual(range(5));
  });

  it('puts each row of a long band straight after its variables', () => {
    // Three neighbouring variables to a row, with all the rows after the variables.
    const n = 1000;
    const upper = pattern(2 * n - 2, (j) => (j < n ? [] : [j - n, j - n + 1, j - n + 2]));
    const order = [...fillReducingOrder(upper)];
    expect(order).toEqual([0, 1, ...range(n - 2).flatMap((i) => [i + 2, n + i])]);
    expect(analyse(upper).longestRow).toBeLessThanOrEqual(6);
  });

  it('takes no band that is wide', () => {
    const upper = grid(40, 2);
    expect(analyse(upper).entries).toBeLessThan(0.5 * analyse(upper, natural(upper)).entries);
  });

  it('keeps the order of a full matrix', () => {
    expect([...fillReducingOrder(full(30))]).toEqual(range(30));
  });
});

it('a pattern is covered only by one that has all its entries', () => {
  const band = (widthAt) => pattern(9, (j) => range(j).filter((i) => j - i <= widthAt(j)));
  const [whole, thinner] = [band(() => 2), band((j) => (j === 5 ? 1 : 2))];
  const moved = pattern(9, (j) => (j === 8 ? [0, 7] : range(j).slice(-2)));
  expect([whole, thinner, moved, full(8)].map((other) => covers(whole, other))).toEqual([true, true, false, false]);
  expect(covers(thinner, whole)).toBe(false);
});

describe('analyse', () => {
  it('counts what elimination really fills, in its own order and in a given one', () => {
    const random = seeded(4);
    for (let trial = 0; trial < 200; trial++) {
      const upper = trial % 25 === 0 ? full(trial / 5) : scattered(trial % 50, random() ** 3, random);
      const given = trial % 2 ? natural(upper).reverse() : fillReducingOrder(upper);
      const { order, below, entries, longestRow } = analyse(upper, given);
      expect({ below: [...below], entries, longestRow }).toEqual(eliminate(upper, order));
      expect(entries).toBe(eliminate(upper, given).entries);
    }
  });

  it('refuses a factor that is too large, and says how far it got', () => {
    const refusal = (size) => () => analyse(arrow(size), Int32Array.from(range(size)));
    expect(refusal(200_000)).toThrow(expect.objectContaining({ code: 'too-large' }));
    expect(refusal(200_000)).toThrow('3e+7 entries at row 7747 of 200000');
    expect(refusal(7800)).toThrow('3e+7 entries at row 7747 of 7800');
    expect(refusal(7700)).not.toThrow();
  });
});
