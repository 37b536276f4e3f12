import { describe, expect, it } from 'vitest';
import * as paper from '../../src/paper/index.js';
import { distance, dot, forAll, paperProblems, segment, withCandidate } from './problems.js';

const { bestS, corollary32, corollary34, dualForm, dualObjective, residualBound, theorem33, theta } = paper;

describe.each([0, 40])('on problems with known solutions, H bent by %i', (bend) => {
  const each = (body) =>
    forAll(withCandidate(paperProblems(bend)), ({ problem, x: xStar, u: uStar, xHat, candidate: u }) => {
      const dual = dualForm(problem);
      const x = paper.primalPoint(dual, u);
      // Corollary 3.2 can hold with equality, and these formulas leave rounding out.
      body({ dual, u, uStar, x, xHat, error: distance(x, xStar) * (1 - 1e-3) - 1e-5 });
    });

  it('Corollary 3.2 holds with the true δ', () =>
    each(({ dual, u, uStar, error }) => {
      expect(corollary32(dual, dualObjective(dual, u) - dualObjective(dual, uStar))).toBeGreaterThan(error);
    }));

  it('Theorem 3.3 holds, and is finite', () =>
    each(({ dual, u, xHat, error }) => {
      expect(theorem33(dual, u, xHat)).toBeGreaterThan(error);
      expect(theorem33(dual, u, xHat)).toBeLessThan(Infinity);
    }));

  it("its bracket is Δ(z, u) + ½(1 − θ²)u'Pu, as in the proof", () =>
    each(({ dual, u, x, xHat }) => {
      const t = theta(x, xHat);
      const uPu = dot(u, x) - dot(u, dual.c);
      const gap = paper.gap(dual, paper.perturbedPoint(x, xHat), u);
      expect(dot(x, u) + paper.g(dual, u, xHat)(t)).toBeCloseTo(gap + ((1 - t * t) * uPu) / 2, 6);
    }));

  it('Corollary 3.4 is Theorem 3.3 where x ≥ 0, and Infinity elsewhere', () =>
    each(({ dual, u, x, xHat }) => {
      if (Math.min(...x) < 0) expect(corollary34(dual, u)).toBe(Infinity);
      else expect(corollary34(dual, u)).toBe(theorem33(dual, u, xHat));
    }));

  it('the best s beats a grid on [0, θ], and still gives a bound', () =>
    each(({ dual, u, x, xHat, error }) => {
      const [s, g] = [bestS(dual, u, xHat), paper.g(dual, u, xHat)];
      for (let i = 0; i <= 20; i++) expect(g(s)).toBeLessThan(g((theta(x, xHat) * i) / 20) + 1e-9);
      expect(theorem33(dual, u, xHat, s)).toBeGreaterThan(error);
      expect(theorem33(dual, u, xHat, s)).toBeLessThanOrEqual(theorem33(dual, u, xHat));
    }));

  it('the residual form holds', () =>
    each(({ dual, u, xHat, error }) => expect(residualBound(dual, u, xHat)).toBeGreaterThan(error)));

  it('a fitted interior point gives a bound that holds and is no worse', () =>
    each(({ dual, u, xHat, error }) => {
      const bound = theorem33(dual, u, paper.fitInteriorPoint(dual, u, xHat));
      expect(bound).toBeGreaterThan(error);
      expect(bound).toBeLessThanOrEqual(theorem33(dual, u, xHat));
    }));
});

describe('on a problem worked by hand', () => {
  const dual = dualForm(segment);
  const xHat = [0.5, 0.5];

  it('gives θ, z, the constants and the bounds', () => {
    expect(theta([1.5, -0.5], xHat)).toBe(0.5);
    expect(paper.perturbedPoint(Float64Array.of(1.5, -0.5), xHat)).toEqual([1, 0]);
    expect(paper.constants12(dual, xHat)).toEqual({ zeta: [-1.5, 0.5], rho: 0.25, tau: -1 });
    // At u = 0 the bracket is g(½) = ¼.
    expect(theorem33(dual, [0, 0], xHat)).toBeCloseTo(Math.SQRT1_2, 12);
    // At u = (0, ½): x = (1¼, −¼), s = ½ and x'u + g(s) = −⅛ + ⅜.
    expect(residualBound(dual, [0, 0.5], xHat)).toBeCloseTo(Math.SQRT1_2, 12);
    expect(corollary34(dual, [0, 2])).toBeCloseTo(Math.SQRT2, 12);
  });

  it('gives Infinity for a negative number under the root', () => {
    expect(corollary32(dual, -1e-300)).toBe(Infinity);
    expect(corollary32({ ...dual, lambdaMax: 0 }, -1)).toBe(Infinity);
    expect(theorem33({ ...dual, k: dual.k - 1 }, [0, 0], xHat)).toBe(Infinity);
  });

  it.each([[[-1, 2]], [[NaN, 0]], [[Infinity, 0]], [[1e300, 0]]])('gives Infinity for u = %j', (u) => {
    expect(theorem33(dual, u, xHat)).toBe(Infinity);
    expect(corollary34(dual, u)).toBe(Infinity);
    expect(residualBound(dual, u, xHat)).toBe(Infinity);
  });

  it('gives Infinity for an s outside [0, θ]', () => {
    expect([0.6, -0.1].map((s) => theorem33(dual, [0, 0], xHat, s))).toEqual([Infinity, Infinity]);
  });

  it('refuses wrong arguments', () => {
    expect(() => theorem33(dual, [0], xHat)).toThrow('u has length 1');
    expect(() => theorem33(dual, [0, '1'], xHat)).toThrow('u[1] must be a number');
    expect(() => theorem33(dual, [0, 0], [1, 0])).toThrow('xHat[1] is 0');
    expect(() => theorem33(dual, [0, 0], [1, 1])).toThrow('misses row 0');
  });
});
