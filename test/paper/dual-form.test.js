import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { prepare } from '../../index.js';
import * as paper from '../../src/paper/index.js';
import { distance, dot, forAll, identity, paperProblems, segment, times, withCandidate } from './problems.js';

const { dualForm } = paper;
const expectNear = (a, b) => expect(distance(a.flat(), b.flat())).toBeLessThan(1e-8 * (1 + Math.hypot(...b.flat())));
const zerosLike = (a) => a.flat().map(() => 0);

describe.each([
  ['a definite H', 0],
  ['an H that is definite only on the null space of A', 40],
])('with %s', (_, bend) => {
  const each = (body) =>
    forAll(withCandidate(paperProblems(bend)), (known) => {
      const dual = dualForm(known.problem);
      body({ ...known, ...dual, dual });
    });

  it('Proposition 2.1 (1): AP = 0', () =>
    each(({ A, P }) => expectNear(A.mmul(P).to2DArray(), zerosLike(A.to2DArray()))));

  it('Proposition 2.1 (3): PHP = P', () =>
    each(({ H, P }) => expectNear(P.mmul(H).mmul(P).to2DArray(), P.to2DArray())));

  it('Proposition 2.1 (4): A(Pu + c) = b', () =>
    each(({ problem, dual, candidate }) =>
      expectNear(times(problem.A, paper.primalPoint(dual, candidate)), problem.b),
    ));

  it("Proposition 2.1 (5): c'HP = −v'P", () =>
    each(({ H, P, c, v }) => {
      expectNear(Matrix.rowVector(c).mmul(H).mmul(P).to2DArray(), Matrix.rowVector(v).mmul(P).neg().to2DArray());
    }));

  it("Proposition 2.1 (6): ½c'Hc + v'c = −k", () =>
    each(({ problem, c, v, k }) => expectNear([dot(c, times(problem.H, c)) / 2 + dot(v, c)], [-k])));

  it('u* solves the LCP, closes the gap, and gives x* and y*', () =>
    each(({ dual, x, u, y }) => {
      expectNear(paper.primalPoint(dual, u), x);
      expectNear(paper.equalityMultipliers(dual, u), y);
      expectNear([paper.lcpResidual(dual, u)], [0]);
      expect(paper.gap(dual, x, u)).toBeCloseTo(0, 6);
    }));

  it('the gap at a feasible point is at least the excess of its objective', () =>
    each(({ problem: { H, v }, dual, x, xHat, candidate }) => {
      const objective = (p) => dot(p, times(H, p)) / 2 + dot(v, p);
      expect(paper.gap(dual, xHat, candidate)).toBeGreaterThan(objective(xHat) - objective(x) - 1e-7);
    }));

  it('λ_m is the norm of P', () =>
    each(({ P, lambdaMax }) => expectNear([lambdaMax], [new SingularValueDecomposition(P).norm2])));
});

it('Proposition 2.1 (2): ‖P‖ ≤ ‖H⁻¹‖', () =>
  forAll(paperProblems(), ({ problem }) => {
    const { H, lambdaMax } = dualForm(problem);
    expect(lambdaMax * new SingularValueDecomposition(H).diagonal.at(-1)).toBeLessThan(1 + 1e-12);
  }));

describe('dualForm', () => {
  it('matches a problem worked by hand, also when prepared', () => {
    for (const dual of [dualForm(segment), dualForm(prepare(segment))]) {
      expectNear(dual.P.to2DArray(), [0.5, -0.5, -0.5, 0.5]);
      expectNear([dual.c, dual.k, dual.lambdaMax], [1.5, -0.5, 1.75, 1]);
      expect(Array.isArray(dual.c)).toBe(true);
      expect(paper.lcpResidual(dual, new Float64Array(2))).toBeCloseTo(0.5, 12);
    }
  });

  it.each([0, 1e-14])('keeps its digits when H has the eigenvalue %s', (small) => {
    const dual = dualForm({ ...segment, H: Matrix.diag([1, small]) });
    expectNear([dual.P.to1DArray(), dual.c, dual.k].flat(), [1, -1, -1, 1, 2, -1, 2]);
  });

  it('takes rows of very different sizes, and as many as there are variables', () => {
    const dual = dualForm({ ...segment, A: [[1, 1], [1e-30, -1e-30]], b: [3, 1e-30] }); // prettier-ignore
    expectNear([dual.c, dual.lambdaMax], [2, 1, 0]);
  });

  it.each([
    [{ C: [[1, 0]], cUpper: [1] }, 'invalid-problem', 'inequalities C'],
    [{ lower: null }, 'invalid-problem', 'lower[0] is -Infinity'],
    [{ upper: [null, 3] }, 'invalid-problem', 'upper[1] is 3'],
    [{ A: Matrix.ones(2, 2), b: [1, 1] }, 'invalid-problem', 'full row rank'],
    [{ H: Matrix.diag([1, -1]) }, 'not-strictly-convex', 'null space'],
    [{ H: Matrix.ones(2, 2) }, 'not-strictly-convex', 'null space'],
    [{ H: identity(2001), v: new Float64Array(2001), A: [], b: [] }, 'too-large', '2001'],
  ])('refuses a problem outside the paper (%#)', (change, code, words) => {
    const error = expect.objectContaining({ code, message: expect.stringContaining(words) });
    expect(() => dualForm({ ...segment, ...change })).toThrow(error);
  });
});
