import { describe, expect, it } from 'vitest';
import { createLdl } from '../../src/linalg/ldl.js';
import { analyse } from '../../src/linalg/symbolic.js';
import { distance, dominantValues, forEachEntry, full, multiply, pattern, scattered, seeded } from './ldl-matrices.js';

function solveWith(create, upper, values, rhs, rule) {
  const factor = create(analyse(upper));
  const replaced = factor.factor(values, rule);
  const x = Float64Array.from(rhs);
  factor.solve(x);
  return { x, replaced };
}

const createPreciseLdl = (symbolic) => createLdl(symbolic, true);

describe('a factor in double-double', () => {
  it('solves sparse indefinite systems', () => {
    const random = seeded(1);
    for (let size = 0; size < 80; size++) {
      const upper = scattered(size, random() ** 2, random);
      const values = dominantValues(upper, random);
      const truth = Float64Array.from({ length: size }, random);
      const { x } = solveWith(createPreciseLdl, upper, values, multiply(upper, values, truth));
      expect(distance(x, truth)).toBeLessThan(1e-14);
    }
  });

  it('solves fourth differences, where doubles lose most digits', () => {
    const size = 20_000;
    const upper = pattern(size, (j) => [j - 2, j - 1].filter((i) => i >= 0));
    const values = new Float64Array(upper.rowIdx.length);
    forEachEntry(upper, (i, j, p) => (values[p] = [6, -4, 1][j - i]));
    const truth = Float64Array.from({ length: size }, (_, i) => 1 + (i % 7));
    const rhs = multiply(upper, values, truth);
    expect(distance(solveWith(createLdl, upper, values, rhs).x, truth)).toBeGreaterThan(1e-6);
    expect(distance(solveWith(createPreciseLdl, upper, values, rhs).x, truth)).toBeLessThan(1e-14);
  });

  it('replaces a small pivot', () => {
    const rule = { threshold: Float64Array.of(1e-20, 1e-20), replacement: Float64Array.of(7, -2) };
    const { x, replaced } = solveWith(createPreciseLdl, full(2), Float64Array.of(1, 1, 1), [3, 1], rule);
    expect([replaced, ...x]).toEqual([1, 2, 1]);
  });
});
