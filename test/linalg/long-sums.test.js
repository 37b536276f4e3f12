// Sums over vectors of lengths on both sides of each threshold, against BigInt arithmetic.
import { describe, expect, it } from 'vitest';
import { seeded } from './ldl-matrices.js';
import { loadLinalg, MACHINES } from './machines.js';

const LENGTHS = [1, 2, 3, 4, 5, 48, 49, 50, 51, 2047, 2048, 2049, 48_003];

/** Whole numbers, so that every sum is exact in any order. */
const integers = (length, random) => Float64Array.from({ length }, () => Math.round(2000 * random()));
const total = (length, term) => Number(Array.from({ length }, (_, i) => BigInt(term(i))).reduce((a, b) => a + b));

describe.each(MACHINES)('%s', (_, hasWasm) => {
  const load = () => loadLinalg(hasWasm, 'vector', 'csc', 'sums', 'ldl', 'symmetric');

  it('takes each entry once, whatever an earlier vector has left behind', async () => {
    const { dot, squaredDistance } = await load();
    const [random, spoilt] = [seeded(1), new Float64Array(50_000).fill(NaN)];
    for (const length of LENGTHS) {
      const [a, b] = [length + 7, length].map((count) => integers(count, random));
      expect(dot(spoilt, spoilt)).toBeNaN();
      expect(dot(b, a.subarray(5))).toBe(total(length, (i) => a[i + 5] * b[i]));
      expect(squaredDistance(a.subarray(7), b)).toBe(total(length, (i) => (a[i + 7] - b[i]) ** 2));
    }
  });

  it('keeps NaN and Infinity, wherever they stand', async () => {
    const { largest, squaredDistance } = await load();
    for (const length of LENGTHS) {
      for (const place of [0, length >> 1, length - 1]) {
        const withEntry = (entry) => new Float64Array(length).fill(entry, place, place + 1);
        expect(squaredDistance(withEntry(NaN), withEntry(0))).toBeNaN();
        expect(squaredDistance(withEntry(0), withEntry(-Infinity))).toBe(Infinity);
        expect([NaN, -Infinity, -3].map((entry) => largest(withEntry(entry)))).toEqual([NaN, Infinity, 3]);
      }
    }
  });

  it('gives NaN for a vector that ends too soon', async () => {
    const { dot, squaredDistance } = await load();
    const ones = new Float64Array(200).fill(1);
    expect(squaredDistance(ones, ones)).toBe(0);
    expect(squaredDistance(ones.subarray(1), ones)).toBeNaN();
    expect(dot(ones, ones.subarray(1))).toBeNaN();
  });

  it('R2: bounds the error of a product with a full matrix whose terms cancel', async () => {
    const { addRounded, fullMatrix, zeroSums } = await load();
    const [rows, random] = [403, seeded(2)];
    const [values, x] = [3 * rows, rows].map((count) => integers(count, random).map((entry) => entry * 1_000_003));
    const sums = zeroSums(3);
    addRounded(sums, 0, fullMatrix(rows, 3, values), x);
    for (let j = 0; j < 3; j++) {
      const terms = Array.from(x, (entry, i) => BigInt(entry) * BigInt(values[j * rows + i]));
      const miss = Math.abs(Number(terms.reduce((sum, term) => sum - term, BigInt(sums.low[j]))));
      const size = terms.reduce((sum, term) => sum + Math.abs(Number(term)), 0);
      expect(miss).toBeGreaterThan(0);
      expect(miss).toBeLessThanOrEqual(sums.error[j]);
      expect(sums.error[j] / (rows * 2 ** -53 * size)).toBeCloseTo(1, 1);
    }
  });

  it('leaves a factor as it is', async () => {
    const { createLdl, denseSymmetric, dot } = await load();
    const matrix = denseSymmetric(new Float64Array(200).fill(201), (j, out, at) => out.fill(1, at, at + 200 - j));
    const ldl = createLdl(matrix.symbolic);
    ldl.factor(matrix.valuesWith(matrix.diagonal));
    dot(...[0, 1].map(() => new Float64Array(40_000).fill(NaN)));
    for (const entry of ldl.solve(new Float64Array(200).fill(400))) expect(entry).toBeCloseTo(1, 12);
  });
});
