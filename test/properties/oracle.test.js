import { describe, expect, it } from 'vitest';
import { isConvex, isFeasible, solveExactly } from '../support/oracle.js';
import { KINDS, plant, plantPaperForm } from '../support/problems.js';
import { forSeeds } from '../support/random.js';
import { compare, divide, squaredDistance } from '../support/rational.js';
import { createTruth } from '../support/truth.js';

describe('the exact oracle', () => {
  it.each(Object.keys(KINDS))('finds the planted solution: %s', (kind) => {
    forSeeds(5, (random) => {
      const { problem, x } = plant(random, kind, 'dyadic');
      expect(isConvex(problem)).toBe(true);
      expect(squaredDistance(x, solveExactly(problem)).n).toBe(0n);
    });
  });

  it("finds the planted solution in the paper's form", () => {
    forSeeds(10, (random) => {
      const { problem, x } = plantPaperForm(random);
      expect(squaredDistance(x, solveExactly(problem)).n).toBe(0n);
    });
  });

  it('finds a solution that no double holds', () => {
    expect(compare(solveExactly({ H: [[3]], v: [-1] })[0], divide(1, 3))).toBe(0);
  });

  it('knows that 0.1 + 0.2 is above 0.3', () => {
    const problem = { v: [0, 0], lower: [0.1, 0.2], C: [[1, 1]], cUpper: [0.3] };
    expect(isFeasible(problem)).toBe(false);
    expect(isFeasible(problem, 2 ** -55)).toBe(true);
  });

  it('catches a bound that is one ulp off', () => {
    const { expectTrue } = createTruth({ H: [[1]], v: [-1] });
    expectTrue([2], { bound: 1, lowerBound: 1, guarantee: 'proved' });
    expect(() => expectTrue([2], { bound: 1 - 2 ** -53, guarantee: 'proved' })).toThrow('FALSE');
    expect(() => expectTrue([2], { bound: 2, lowerBound: 1 + 2 ** -52, guarantee: 'proved' })).toThrow('FALSE');
  });
});
