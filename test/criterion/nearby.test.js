// What is known of data that differ in their last digits is kept apart from what is known of the problem as given.
import { describe, expect, it } from 'vitest';
import { certify, createCriterion, finishTrace, run, solve } from '../../index.js';
import { gram } from '../support/convex.js';
import { truthOf } from '../support/lemke.js';
import { plainDot } from '../support/problems.js';
import { createRandom, fill, forSeeds } from '../support/random.js';
import { dot, sign, subtract, sum } from '../support/rational.js';
import { plantLargeFit } from '../support/regressions.js';
import { hasArrived, sharpest } from '../support/truth.js';
import { expectAsGiven, expectEnding } from '../support/verdicts.js';

/** Three units go by one of three routes. As doubles 1.1 + 2.2 is more than 3.3, so all take the second. */
const TIE = { v: [1.1 + 2.2, 3.3, 5], A: [[1, 1, 1]], b: [3] };
const [BY_FIRST, BY_SECOND, APART] = [[3, 0, 0], [0, 3, 0], Math.sqrt(18)];

/** As doubles, 0.7 and 0.1 do not make up 0.8. */
const SHORT = { H: { diagonal: [1, 2] }, v: [0, 0], C: [[1, 1]], cLower: [0.8], upper: [0.7, 0.1] };

const NO_BOUND = { bound: Infinity, lowerBound: 0, guarantee: 'none' };
const tiny = expect.closeTo(0, 12);

/** A range is true of this error, which may itself be off by a rounding. */
function expectHolds([lowerBound, bound], error) {
  expect(lowerBound).toBeLessThanOrEqual(error * (1 + 1e-15));
  expect(bound).toBeGreaterThanOrEqual(error * (1 - 1e-15));
}

describe('costs that tie but for their last digits', () => {
  it('give certify the error as given, and a nearby problem that x solves', () => {
    const certificate = certify(TIE, { x: BY_FIRST });
    expectAsGiven(truthOf(TIE), BY_FIRST, certificate);
    expect(certificate).toMatchObject({
      guarantee: 'proved',
      bound: expect.closeTo(APART, 9),
      best: { x: BY_SECOND },
      nearby: { bound: tiny, lowerBound: 0, hPerturbation: 0, objectiveBounds: fill(2, () => expect.closeTo(9.9, 12)) },
    });
    // The two costs can meet halfway, and no sooner.
    expect(certificate.nearby.vPerturbation).toBeGreaterThanOrEqual((TIE.v[0] - TIE.v[1]) / 2);
    expect(certificate.nearby.vPerturbation).toBeLessThan(2 ** -49 * 3.3);
  });

  it('end a loop on the dearer route "nearby", and not done', () => {
    const criterion = createCriterion(TIE);
    let check = { status: 'running' };
    for (let k = 0; k < 60 && check.status === 'running'; k++) {
      const x = [3 - 2 ** -k, 0, 2 ** -k];
      expectAsGiven(truthOf(TIE), x, (check = criterion.check({ x })));
    }
    expect(check).toMatchObject({ status: 'nearby', done: false, bound: expect.closeTo(APART, 5) });
    expect(check.nearby.bound).toBeLessThanOrEqual(1e-6);
    // √2·2⁻²¹ is the first error within the target.
    expect(check.iteration).toBeGreaterThanOrEqual(22);
    expect(check.iteration).toBeLessThanOrEqual(25);
    expect(criterion.best.x).toEqual(BY_SECOND);
  });

  it('end solve, and a loop on the cheaper route, "converged" with no word of a nearby problem', () => {
    for (const { status, x, nearby, message } of [solve(TIE), run(TIE, [{ x: BY_SECOND }])])
      expect([status, x, nearby, message]).toEqual(['converged', BY_SECOND, undefined, undefined]);
  });
});

describe('a problem that is infeasible by rounding', () => {
  it('has no bound, best point or optimal value, but in `nearby`', () => {
    const result = solve(SHORT, { epsilon: 1e-12 });
    const certificate = certify(SHORT, { x: [0.7, 0.1] });
    expect(result).toMatchObject({ status: 'nearby', x: [expect.closeTo(0.7, 12), expect.closeTo(0.1, 12)] });
    for (const outcome of [result, certificate]) {
      expect(outcome).toMatchObject({ ...NO_BOUND, best: undefined, nearby: { bound: tiny, vPerturbation: 0 } });
      expect(outcome.objectiveBounds[1]).toBe(Infinity);
      expect(outcome.nearby.objectiveBounds).toEqual(fill(2, () => expect.closeTo(0.255, 12)));
      // Three sides can share the gap.
      expect(sign(subtract(3 * outcome.nearby.perturbation, sum([0.8, -0.7, -0.1])))).toBe(1);
      expect(outcome.nearby.perturbation).toBeLessThan(2 ** -49);
    }
  });

  it('keeps a loop running while x is far from the nearby minimiser', () => {
    expect(createCriterion(SHORT, { details: true }).check({ x: [0.4, 0.5] })).toMatchObject({
      ...NO_BOUND,
      status: 'running',
      nearby: { bound: expect.closeTo(0.5, 9), lowerBound: expect.closeTo(0.5, 9) },
    });
  });
});

describe('marginals that balance only to rounding', () => {
  /** On a line, with the squared distance as the cost, the best plan keeps the order. */
  function leastCost(supply, demand) {
    const [from, to] = [supply, demand].map((masses) =>
      fill(masses.length + 1, (k) => masses.slice(0, k).reduce((all, mass) => all + mass, 0)),
    );
    const moved = (i, j) => Math.max(0, Math.min(from[i + 1], to[j + 1]) - Math.max(from[i], to[j]));
    return supply.flatMap((_, i) => demand.map((_, j) => moved(i, j) * (i - j) ** 2)).reduce((a, b) => a + b);
  }

  it.each([1e-4, 1e-9, 1e-12, 1e-15, 1e-20])('are "nearby", though one of them is %d', (small) => {
    forSeeds(6, (random) => {
      const n = random.integer(3, 7);
      const normalised = (masses) => masses.map((mass) => mass / masses.reduce((a, b) => a + b));
      const masses = () => fill(n, () => random.real(0.1, 1));
      const supply = normalised(masses().with(random.integer(0, n - 1), small));
      let demand = supply;
      while (sign(subtract(sum(supply), sum(demand))) === 0) demand = normalised(masses());
      const cells = fill(n * n, (k) => [Math.floor(k / n), k % n]);
      const A = fill(2 * n, (i) => cells.map(([from, to]) => Number(i === from || i === n + to)));
      const v = cells.map(([from, to]) => (from - to) ** 2);
      const result = solve({ v, A, b: [...supply, ...demand] }, { epsilon: 1e-9 });
      expect(result.status, result.message).toBe('nearby');
      expect(result).toMatchObject({ ...NO_BOUND, objective: expect.closeTo(leastCost(supply, demand), 7) });
      expect(result.nearby.perturbation).toBeLessThan(2 ** -48);
    });
  });
});

describe('the rounding of one block', () => {
  it('does not pay for the small cost of a variable beside it', () => {
    forSeeds(6, (random) => {
      const B = fill(2, () => fill(8, () => random.real(-90, 90)));
      const block = gram(B, 8).map((row) => row.map(Math.fround));
      const inside = fill(8, () => random.real(-20, 20));
      const problem = {
        H: [...block.map((row) => [...row, 0]), fill(9, () => 0)],
        v: [...block.map((row) => -plainDot(row, inside)), -1e-3],
        ...{ lower: -50, upper: 50 },
      };
      // The last variable is 50 at every minimiser, of this problem and of any that is nearby.
      const result = solve(problem);
      expect([hasArrived(result), result.x[8]]).toEqual([true, expect.closeTo(50, 6)]);
      for (const last of [-50, 0, 49]) {
        const certificate = certify(problem, { x: result.x.with(8, last) });
        expect(Math.min(certificate.bound, sharpest(certificate).bound)).toBeGreaterThanOrEqual(50 - last);
      }
    });
  });

  /** A dense definite block, and two variables with a curvature of −0.7·`depth` along their difference. */
  function besideSaddle(round, depth, coupling, n = 300) {
    const random = createRandom(n);
    const H = fill(n + 2, () => fill(n + 2, () => 0));
    const put = (i, j, entry) => (H[i][j] = H[j][i] = round(entry));
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < i; j++) put(i, j, random.real() / 40);
      put(i, i, random.real(1, 2));
      for (const j of [n, n + 1]) put(i, j, coupling * random.real());
    }
    for (const j of [n, n + 1]) put(j, j, 0.7);
    put(n, n + 1, 0.7 * (1 + depth));
    return { H, v: fill(n + 2, (j) => (j < n ? random.real() : 0)), lower: -100, upper: 100 };
  }

  // Each depth is far beyond the rounding of a row of two entries, and within that of a row of 300.
  describe.each([
    ['single', Math.fround, 4e-6],
    ['double', (entry) => entry, 2e-13],
  ])('in %s precision', (_, round, depth) => {
    it.each([0, 1e-12, 1e-8])('does not excuse a saddle that is coupled to it by %d', (coupling) => {
      const problem = besideSaddle(round, depth, coupling);
      const refusal = expect.objectContaining({ code: 'not-strictly-convex' });
      expect(() => solve(problem)).toThrow(refusal);
      expect(() => certify(problem, { x: problem.v.map(() => 0) })).toThrow(refusal);
    });

    it('is solved where the small block is definite', () => {
      expect(solve(besideSaddle(round, -0.01, 1e-8)).status).toBe('converged');
    });
  });
});

describe('the trace', () => {
  const shares = [1, 0.5, 0.125, 0];

  it.each([false, true])('keeps hindsight as given apart from that for a tie, with keepIterates %s', (keepIterates) => {
    const criterion = createCriterion(TIE, { keepIterates });
    const points = shares.map((share) => [3 - share, 0, share]);
    for (const x of points) criterion.check({ x });
    const rows = finishTrace(criterion);
    expect(rows).toHaveLength(points.length);
    rows.forEach((row, k) => {
      const error = Math.hypot(points[k][0], 3, points[k][2]);
      expectHolds([row.lowerBound, row.bound], error);
      expectHolds([row.hindsightLowerBound, row.hindsightBound], error);
      expect(row).toMatchObject({ hindsightBound: expect.closeTo(error, 9), hindsightGuarantee: 'proved' });
      if (keepIterates) expect(row.bound).toBeCloseTo(error, 9);
      // The nearest point of the edge between the two routes, and the end of it where the loop has stopped.
      expect(row.nearby.hindsightBound).toBeGreaterThanOrEqual(Math.sqrt(1.5) * shares[k] - 1e-12);
      expect(row.nearby.hindsightBound).toBeLessThanOrEqual(Math.SQRT2 * shares[k] + 1e-9);
      expect(row.nearby.hindsightLowerBound).toBeLessThanOrEqual(Math.sqrt(1.5) * shares[k] + 1e-12);
      expect(row.nearby.vPerturbation).toBeGreaterThan(0);
    });
  });

  it.each([false, true])(
    'has hindsight only in `nearby` if nothing is feasible, with keepIterates %s',
    (keepIterates) => {
      const iterates = shares.map((share) => ({ x: [0.7 - share, 0.1] }));
      const { status, trace } = run(SHORT, iterates, { keepIterates, shortcut: false });
      expect([status, trace.length]).toEqual(['nearby', shares.length]);
      trace.forEach((row, k) => {
        const error = expect.closeTo(shares[k], 9);
        expect(row).toMatchObject({
          ...NO_BOUND,
          done: false,
          nearby: { hindsightBound: error, hindsightLowerBound: error },
        });
        expect([row.hindsightBound, row.hindsightGuarantee, row.liveBound]).toEqual([undefined, undefined, undefined]);
      });
    },
  );
});

it('`nearby` under `assume` is marked as assumed, and gives the problem as given no bound', () => {
  const options = { assume: { leastEigenvalue: 0.5 } };
  const result = solve(SHORT, options);
  expect(result.status).toBe('nearby');
  for (const outcome of [result, result.trace.at(-1), certify(SHORT, { x: [0.7, 0.1] }, options)])
    expect(outcome).toMatchObject({ guarantee: 'assumed', bound: Infinity, nearby: { bound: expect.closeTo(0, 6) } });
  expect(result.best).toBeUndefined();
});

/** Lengths in inches and in centimetres, beside an intercept. */
const INCHES = [1.3, 2.9, 4.1, 5.7, 7.3, 9.9];
const LENGTHS = { F: INCHES.map((t) => [t, 1, 2.54 * t]), g: [2, 3, 7, 8, 8, 13], lower: null };

/** The last row is seven times the first, in decimals. */
const SEVENFOLD = {
  ...{ H: { diagonal: [1, 1, 1] }, v: [1, 0, -2], lower: null, b: [0.9, 1, 6.3] },
  A: [
    [0.1, 0.3, 0.7],
    [1, -1, 0],
    [0.7, 2.1, 4.9],
  ],
};

/** H is bb' once rounded, and v is in its range. */
function rankOne(round) {
  const b = [0.3, 1.7, -0.9, 1.1, 0.7, -1.3];
  return { H: gram([b], 6).map((row) => row.map(round)), v: b.map((entry) => -entry), lower: -10, upper: 10 };
}

const CAUSES = {
  tie: /costs .* tie/,
  infeasible: /infeasible by rounding/,
  unbounded: /unbounded by rounding/,
  columns: /columns .* dependent/,
  rows: /row \d+ of A.* dependent/,
  convex: /convex only/,
  single: /single precision/,
  budget: /budget/,
};

/** Each has a problem, its x unless solve is to find one, its causes, and what its message must name. */
const ENDINGS = {
  'a tie': [TIE, BY_FIRST, ['tie'], ['x[0]', 'x[1]']],
  'infeasible by rounding': [SHORT, undefined, ['infeasible'], ['row 0 of C']],
  'unbounded by rounding': [{ v: [3.3, -(1.1 + 2.2)], A: [[1, -1]], b: [0] }, [0, 0], ['unbounded'], ['x[0]', 'x[1]']],
  'dependent columns': [LENGTHS, undefined, ['columns'], ['x[0]', 'x[2]']],
  'dependent rows': [SEVENFOLD, undefined, ['rows'], ['row 0 of A', 'row 2 of A']],
  'an H that doubles have made indefinite': [rankOne((entry) => entry), undefined, ['convex'], []],
  'an H in single precision': [rankOne(Math.fround), undefined, ['convex', 'single'], []],
};

describe.each(Object.entries(ENDINGS))('%s', (_, [problem, given, causes, names]) => {
  const pointOf = () => given ?? solve(problem).x;

  it('is named as the cause of "nearby", and nothing else is', () => {
    const x = pointOf();
    const result = given
      ? run(
          problem,
          fill(5, () => ({ x })),
          { shortcut: false },
        )
      : solve(problem);
    expect(result.status).toBe('nearby');
    // The columns of an H that is singular up to rounding are dependent too.
    const kinds = Object.keys(CAUSES).filter((kind) => kind !== 'columns' || !causes.includes('convex'));
    for (const { message } of [result, result.trace.at(-1), certify(problem, { x })]) {
      expect(
        kinds.filter((kind) => CAUSES[kind].test(message)),
        message,
      ).toEqual(causes);
      for (const name of names) expect(message).toContain(name);
    }
  });

  it('never gets `nearby` under strict', () => {
    const [x, options] = [pointOf(), { strict: true }];
    if (causes.includes('single')) return expect(() => solve(problem, options)).toThrow(/single precision/);
    const results = [
      solve(problem, options),
      run(
        problem,
        fill(5, () => ({ x })),
        { ...options, keepIterates: true },
      ),
    ];
    const outcomes = [certify(problem, { x }, options), ...results.flatMap((result) => [result, ...result.trace])];
    expect(outcomes.filter(({ status, nearby }) => nearby || status === 'nearby')).toEqual([]);
  });
});

describe('independent columns', () => {
  it('are not named among those that are dependent', () => {
    expect(solve(LENGTHS).message.match(/x\[\d+\]/g)).toEqual(['x[0]', 'x[2]']);
  });

  it.each([1e-4, 1e-7, 1e-10, 1e-12])('that differ by %d are not called dependent, whatever else is rounded', (gap) => {
    const F = INCHES.map((t, i) => [0, 0, t, t * (1 + (i % 2) * gap)]);
    const problem = {
      ...{ H: { diagonal: [1, 2, 0, 0] }, F, g: F.map((row) => row[2] + row[3]) },
      ...{ C: [[1, 1, 0, 0]], cLower: [0.8], lower: [0, 0, null, null], upper: [0.7, 0.1, null, null] },
    };
    const result = solve(problem);
    expect(result.status).toBe('nearby');
    for (const { message } of [result, certify(problem, { x: result.x })]) {
      expect(message).toMatch(CAUSES.infeasible);
      expect(message).not.toMatch(CAUSES.columns);
    }
  });

  it.each([
    { n: 100, power: 26, isSparse: false },
    { n: 160, power: 36, isSparse: true },
  ])('of an ill-conditioned fit end "converged": %o', (kind) => {
    const truth = plantLargeFit(createRandom(3), kind);
    const result = solve(truth.problem, { relativeEpsilon: 1e-8 });
    expectEnding(truth, result);
    expect([result.nearby, result.mayBeMany, result.message]).toEqual([undefined, undefined, undefined]);
  });

  it('of a dense fit that is exact but for its conditioning end "converged"', () => {
    // Each column adds its own small part to one long vector, and all sums are exact.
    const random = createRandom(5);
    const [n, long] = [120, fill(130, () => random.integer(1, 9) * 2 ** 34)];
    const F = long.map((entry, i) => fill(n, (j) => entry + (i === j ? 500 : random.integer(-2, 2))));
    const x = fill(n, () => random.integer(-9, 9));
    const g = F.map((row) => plainDot(row, x));
    expect(F.filter((row, i) => sign(subtract(dot(row, x), g[i])) !== 0)).toEqual([]);
    const problem = { F, g, lower: null };
    expectEnding({ problem, status: 'converged', value: 0, nearest: () => x }, solve(problem));
  });
});

it('the energy has no lower bound where the risen H is not semidefinite on a fixed variable', () => {
  // x₁ is fixed, so x₀ is free of cost, and (2²⁶, 0, 0, 0) is a minimiser from which x has no energy.
  const H = [
    [0, 2 ** -27, 0, 0],
    [2 ** -27, 1, 0, 0],
    [0, 0, 1, 1],
    [0, 0, 1, 1 - 2 ** -53],
  ];
  const problem = { H, lower: [null, 0, null, null], upper: [null, 0, null, null] };
  expect(certify(problem, { x: [0, 1, 0, 0] }, { measure: 'energy' }).nearby.lowerBound).toBe(0);
});

it('the optimum is marked as assumed even where x has no bound', () => {
  const certificate = certify({ H: [[1]], v: [-1] }, { x: [NaN] }, { assume: { leastEigenvalue: 1 } });
  expect(certificate).toMatchObject({ bound: Infinity, guarantee: 'assumed', best: { x: [1] } });
});
