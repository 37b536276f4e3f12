// The key penalties, against exact truth.
import { describe, expect, it } from 'vitest';
import { barrier, certify, createCriterion, prepare, projectedGradient, run, solve } from '../../index.js';
import { KINDS, truthWithPenalties } from '../support/penalties.js';
import { plainDot, withRepeatedEntries } from '../support/problems.js';
import { watchSteps } from '../support/progress.js';
import { createRandom, fill, forSeeds, overAllSeeds } from '../support/random.js';
import { compare, square, toNumber } from '../support/rational.js';

function expectTrue(truth, x, { bound = Infinity, lowerBound = 0 }, measure, isUnique) {
  const [least, most] = truth.squaredError(x, measure, isUnique);
  expect(bound === Infinity || compare(square(bound), least) >= 0, 'FALSE: the bound is below the error').toBe(true);
  expect(compare(square(lowerBound), most), 'FALSE: lowerBound is above the error').toBeLessThanOrEqual(0);
  return Math.sqrt(toNumber(most));
}

function expectValue({ value }, [low, high]) {
  expect(compare(low, value) <= 0 && compare(value, high) <= 0, 'FALSE: objectiveBounds').toBe(true);
  expect(high - low).toBeLessThan(1e-6 * (1 + Math.abs(high)));
}

function drawTerm(random, kind, row, number) {
  const D = fill(random.integer(1, 3), row);
  const weight = () => random.pick([0, 1, 1, 1]) * Math.abs(number() || 1);
  return {
    kind,
    D,
    ...(random.chance(0.8) && { d: D.map(number) }),
    ...(random.chance(0.7) && { weight: random.chance(0.5) ? weight() : D.map(weight) }),
    ...(kind === 'quantile' && { level: random.pick([0.5, 0.25, 0.1, 0.3, 0.9, 0, 1]) }),
    ...(kind === 'huber' && { delta: random.pick([0.5, 1, 0.3, 1.345]) }),
  };
}

function withConstraints(random, problem, row, number, units) {
  const sides = units.map((unit) => random.pick([[], [], [], [0], [undefined, unit], [-unit, unit / 2]]));
  return {
    ...problem,
    lower: sides.map(([least = -Infinity]) => least),
    upper: sides.map(([, most = Infinity]) => most),
    ...(random.chance(0.15) && { A: [row()], b: [0] }),
    ...(random.chance(0.25) && { C: [row()], cUpper: [number()] }),
  };
}

/** One minimiser, with data that use all their digits, and at times units far apart. */
function drawDefinite(random, seed) {
  const spread = random.pick([0, 0, 12]);
  const units = fill(random.integer(1, 3), () => 2 ** random.integer(-spread, spread));
  const row = () => units.map((unit) => random.real() / unit);
  const kinds = [KINDS[seed % 6], ...(random.chance(0.4) ? [random.pick(KINDS)] : [])];
  const F = fill(units.length, row);
  const problem = {
    F,
    g: F.map(() => random.real()),
    v: row().map((entry) => random.pick([0, 1]) * entry),
    penalties: kinds.map((kind) => drawTerm(random, kind, row, () => 2 * random.real())),
    ...(random.chance(0.2) && { l1: row().map(Math.abs) }),
  };
  return { units, problem: withConstraints(random, problem, row, () => random.real(0.1, 1), units) };
}

/** Small whole numbers, which tie: often many minimisers, or none. */
function drawTied(random, seed) {
  const units = fill(random.integer(1, 3), () => 1);
  const number = () => random.integer(-2, 2);
  const row = () => units.map(number);
  const kinds = [KINDS[seed % 6], ...(random.chance(0.4) ? [random.pick(KINDS)] : [])];
  const problem = {
    ...(random.chance(0.3) && { F: [row()], g: [number()] }),
    v: row().map((entry) => random.pick([0, 0, 0.5]) * entry),
    penalties: kinds.map((kind) => drawTerm(random, kind, row, number)),
    ...(random.chance(0.2) && { l1: row().map(Math.abs) }),
  };
  return withConstraints(random, problem, row, number, units);
}

const measuresFor = (random, n) => [
  'distance',
  'max',
  'energy',
  'objective',
  { variables: [n - 1] },
  { variables: [0, n - 1], norm: 'max' },
  { map: fill(2, () => fill(n, () => random.integer(-3, 3))) },
];

describe('penalties', () => {
  it('enclose the error in every measure, and the optimal value', () => {
    forSeeds(36, (random, seed) => {
      const { problem, units } = drawDefinite(random, seed);
      const truth = truthWithPenalties(problem);
      for (const measure of measuresFor(random, units.length)) {
        const distance = random.pick([0, 1e-9, 1e-3, 2]);
        const x = truth.xStar.map((entry, j) => toNumber(entry) + distance * units[j] * random.real());
        const certificate = certify(problem, { x }, { measure });
        expect(certificate.guarantee).toBe('proved');
        const error = expectTrue(truth, x, certificate, measure, true);
        expect(certificate.bound).toBeLessThanOrEqual(1.01 * error + 1e-6);
        expectTrue(truth, certificate.best.x, certificate.best, measure, true);
        expectValue(truth, certificate.objectiveBounds);
      }
    });
  });

  it('are solved, with slopes that balance the gradient', () => {
    forSeeds(48, (random, seed) => {
      const { problem } = drawDefinite(random, seed);
      const truth = truthWithPenalties(problem);
      const result = solve(problem, { epsilon: 1e-8, method: random.pick(['barrier', 'projected-gradient']) });
      expect(result.status).toBe('converged');
      expectTrue(truth, result.x, result, 'distance', true);
      expect(result.objective).toBeCloseTo(toNumber(truth.value), 7);
      const { F, g, v, A = [], C = [], penalties } = problem;
      const { x, u, y, w, z } = result;
      const misfit = F.map((row, i) => plainDot(row, x) - g[i]);
      x.forEach((_, j) => {
        const along = (M, by) =>
          plainDot(
            M.map((row) => row[j]),
            by,
          );
        const D = penalties.flatMap((term) => term.D);
        const terms = [along(F, misfit), v[j], along(D, z), -along(A, y), -along(C, w), -u[j]];
        expect(Math.abs(terms.reduce((a, b) => a + b))).toBeLessThanOrEqual(1e-7 * (1 + Math.hypot(...terms)));
      });
    });
  });

  it('end as they should with ties, weights of 0, many minimisers or none', () => {
    const met = { converged: 0, unbounded: 0, infeasible: 0, many: 0 };
    forSeeds(96, (random, seed) => {
      const problem = drawTied(random, seed);
      const truth = truthWithPenalties(problem);
      // A level such as 0.1 can tie to within its last digits, which `strict` decides.
      const result = solve(problem, { strict: true });
      expect(result.status).toBe(truth.status);
      met[truth.status]++;
      if (result.ray) expect(result.ray).toHaveLength(problem.v.length);
      if (truth.status !== 'converged') return;
      expectTrue(truth, result.x, result);
      expectValue(truth, result.objectiveBounds);
      const x = truth.xStar.map((entry) => toNumber(entry) + random.integer(-8, 8) / random.pick([4, 1024]));
      const certificate = certify(problem, { x });
      const error = expectTrue(truth, x, certificate);
      expect((certificate.nearby ?? certificate).bound).toBeLessThanOrEqual(1.05 * error + 1e-6);
      met.many += Number(!!certificate.mayBeMany);
      const measure = random.pick(measuresFor(random, x.length));
      expectTrue(truth, x, certify(problem, { x }, { measure }), measure);
    });
    overAllSeeds(() => expect(Math.min(...Object.values(met))).toBeGreaterThan(0));
  });

  it('are true at every check of a loop and in hindsight, whatever the hints', () => {
    forSeeds(36, (random, seed) => {
      const { problem } = drawDefinite(random, seed);
      const truth = truthWithPenalties(problem);
      const [seen, isWrong] = [[], random.chance(0.3)];
      function* iterates() {
        for (const iterate of random.pick([barrier, projectedGradient])(problem)) {
          seen.push(Array.from(iterate.x));
          yield isWrong ? { ...iterate, z: iterate.z.map(() => random.real(-9, 9)) } : iterate;
        }
      }
      const options = { maxIterations: 20, keepIterates: true, details: random.chance(0.5) };
      for (const row of run(problem, iterates(), options).trace.filter(({ refined }) => !refined)) {
        const x = seen[row.iteration - 1];
        expectTrue(truth, x, row, 'distance', true);
        expectTrue(truth, x, { bound: row.hindsightBound, lowerBound: row.hindsightLowerBound }, 'distance', true);
      }
    });
  });

  it.each([barrier, projectedGradient])('are solved by the iterates of %o themselves', (method) => {
    forSeeds(24, (random, seed) => {
      const problem = drawTied(random, seed);
      if (truthWithPenalties(problem).status !== 'converged') return;
      expect(run(problem, method(problem, {}), { measure: 'objective', epsilon: 1e-5, strict: true }).status).toBe(
        'converged',
      );
    });
  });

  it('follow new d and weight, through 0 and back', () => {
    forSeeds(18, (random, seed) => {
      const { problem } = drawDefinite(random, seed);
      const prepared = prepare(problem);
      for (const weight of [2, 0, 0.3]) {
        const changes = problem.penalties.map((term, i) =>
          i > 0 ? {} : { weight, d: term.D.map(() => random.real()) },
        );
        const penalties = problem.penalties.map((term, i) => ({ ...term, ...changes[i] }));
        const result = solve(prepared.with({ penalties: random.pick([changes, penalties]) }));
        expect(result.status).toBe('converged');
        expectTrue(truthWithPenalties({ ...problem, penalties }), result.x, result, 'distance', true);
      }
      expect(solve(prepared).x).toEqual(solve(problem).x);
    });
  });

  it('take a sparse D whose repeated entries do not add up in doubles', () => {
    forSeeds(18, (random, seed) => {
      const { problem } = drawDefinite(random, seed);
      problem.penalties[0].D = withRepeatedEntries(random, problem.penalties[0].D);
      const result = solve(problem, { epsilon: 0 });
      expect(result.guarantee).toBe('proved');
      expectTrue(truthWithPenalties(problem), result.x, result, 'distance', true);
    });
  });

  it.each([
    ['level − 1', { kind: 'quantile', level: 0.1, weight: 0.7 * 2 ** 60 }, 0.63 * 2 ** 60],
    ['weight·delta', { kind: 'huber', delta: 0.9, weight: 0.7 * 2 ** 60 }, 0.63 * 2 ** 60],
  ])('do not round %s', (_, term, v) => {
    // v cancels the slope but for its last digits, and those alone place x*.
    const problem = { F: [[1]], v: [v], penalties: [{ ...term, D: [[1]], d: 2 ** 20 }], lower: null };
    const truth = truthWithPenalties(problem);
    const result = solve(problem);
    expect([result.status, toNumber(truth.xStar[0]) === 0]).toEqual(['converged', false]);
    expectTrue(truth, result.x, result, 'distance', true);
  });
});

describe('a large problem with penalties', () => {
  /** With whole numbers, v is exactly what makes x a minimiser with these slopes. */
  function plant(random, kind, rows, n) {
    const x = fill(n, () => random.integer(-9, 9));
    const D = fill(rows, () => fill(n, () => random.integer(-9, 9)));
    const isBent = ['absolute', 'hinge', 'quantile'].includes(kind);
    const t = fill(rows, (i) => (isBent && i < n ? 0 : (random.pick([-1, 1]) * (2 * random.integer(0, 400) + 1)) / 64));
    const [least, most] = {
      absolute: [-1, 1],
      hinge: [0, 1],
      quantile: [-0.75, 0.25],
      huber: [-4, 4],
      'squared-hinge': [0, Infinity],
      square: [-Infinity, Infinity],
    }[kind];
    const z = t.map((entry) =>
      isBent && entry === 0
        ? (3 * least + 5 * most) / 8
        : Math.min(Math.max(isBent ? entry * Infinity : entry, least), most),
    );
    const term = {
      kind,
      D,
      d: D.map((row, i) => plainDot(row, x) - t[i]),
      ...{ quantile: { level: 0.25 }, huber: { delta: 4 } }[kind],
    };
    const v = x.map(
      (_, j) =>
        -plainDot(
          D.map((row) => row[j]),
          z,
        ),
    );
    return { x, z, problem: { v, penalties: [term], lower: null } };
  }
  const distance = (a, b) => Math.hypot(...a.map((entry, j) => entry - b[j]));

  it.each(KINDS)('of the kind %s is proved from a noisy x, with no method', (kind) => {
    const random = createRandom(1);
    const { x, problem } = plant(random, kind, 1500, 20);
    const [noisy, watch] = [x.map((entry) => entry + 1e-7 * random.real()), watchSteps()];
    const { bound, lowerBound } = certify(problem, { x: noisy }, watch.options);
    expect([lowerBound < distance(noisy, x) * (1 + 1e-9), bound > distance(noisy, x) * (1 - 1e-9)]).toEqual([
      true,
      true,
    ]);
    expect(bound).toBeLessThan(1.001 * lowerBound);
    expect(watch.steps.map(({ step }) => step)).toEqual(['iterate']);
    const result = solve(problem);
    expect([result.status, distance(result.x, x) <= result.bound]).toEqual(['converged', true]);
  });

  /** A picture of flat tiles. The slopes within a tile are strictly inside their box, and far from unique. */
  function plantPicture(random, side) {
    const x = fill(side * side, (p) => ((Math.floor(p / side / 8) * 5 + Math.floor((p % side) / 8) * 3) % 11) / 2);
    const edges = x.flatMap((_, p) =>
      [(p + 1) % side ? p + 1 : Infinity, p + side].filter((q) => q < x.length).map((q) => [p, q]),
    );
    const z = edges.map(([p, q]) => Math.sign(x[q] - x[p]) || random.integer(-7, 7) / 8);
    const g = x.slice();
    edges.forEach(([p, q], e) => ((g[q] += z[e]), (g[p] -= z[e])));
    const D = {
      rows: edges.length,
      cols: x.length,
      rowPtr: fill(edges.length + 1, (e) => 2 * e),
      colIdx: edges.flat(),
      values: edges.flatMap(() => [-1, 1]),
    };
    return { x, z, problem: { F: { diagonal: x.map(() => 1) }, g, penalties: [{ kind: 'absolute', D }], lower: null } };
  }

  it('of total variation is proved from x alone, and with no method from z', () => {
    const random = createRandom(2);
    const { x, z, problem } = plantPicture(random, 32);
    const noisy = x.map((entry) => entry + 1e-8 * random.real());
    for (const iterate of [{ x: noisy }, { x: noisy, z }]) {
      const watch = watchSteps();
      const { bound, lowerBound } = certify(problem, iterate, watch.options);
      expect([lowerBound < distance(noisy, x), distance(noisy, x) < bound, bound < 1.001 * lowerBound]).toEqual([
        true,
        true,
        true,
      ]);
      expect(watch.finder()).toBe(iterate.z ? 'iterate' : 'barrier');
      expect(watch.factorisations()).toBeLessThan(16);
    }
  });

  it('with l1 takes as little work from noisy zeros as from exact ones', () => {
    const random = createRandom(3);
    const F = fill(150, () => fill(600, () => random.real()));
    const problem = prepare({ F, g: F.map((row) => row[0] - row[1] + random.real()), l1: 5, lower: null });
    const { x } = solve(problem);
    const [exact, noisy] = [0, 1e-7].map((noise) => {
      const watch = watchSteps();
      const iterate = { x: x.map((entry) => entry + (entry ? 1e-7 : noise) * random.real()) };
      expect(certify(problem, iterate, watch.options).bound).toBeLessThan(1e-5);
      return watch.work();
    });
    expect(noisy).toBeLessThan(1.5 * exact);
  });

  it.each([
    ['briefly', 600],
    ['for long', 6000],
  ])('stops on time where x oscillates %s, with or without details', (_, length) => {
    const { x, problem } = plant(createRandom(4), 'quantile', 1500, 20);
    // The error comes near 0 only at every few turns.
    const errorAt = (k) => Math.exp((-12 * k) / length) * (1.03 + Math.cos((k * 300) / length));
    const needed = fill(2 * length, errorAt).findIndex((error) => error < 0.99e-6);
    for (const details of [false, true]) {
      const criterion = createCriterion(problem, { details });
      let k = 0;
      while (criterion.check({ x: x.map((entry, j) => entry + (j ? 0 : errorAt(k))) }).status === 'running') k++;
      expect(k).toBe(needed);
    }
  });
});

describe('bad penalties', () => {
  const term = { kind: 'absolute', D: [[1, 2]] };

  it.each([
    [term, 'penalties must be an array of terms, but is an object'],
    [[term, 3], 'penalties[1] must be an object'],
    [[{ ...term, kind: 'l1' }], 'penalties[0].kind must be one of "absolute", '],
    [[{ kind: 'hinge' }], 'penalties[0].D must be an array of rows'],
    [[term, { ...term, D: [[1]] }], 'penalties[1].D[0] has length 1, but there are 2 variables'],
    [[{ ...term, D: [1, 2] }], 'penalties[0].D is a list of 2 numbers, which do not show its shape'],
    [[{ ...term, d: [1, 2] }], 'penalties[0].d has length 2, but penalties[0].D has 1 row'],
    [[{ ...term, d: NaN }], 'penalties[0].d must be a finite number'],
    [[{ ...term, weight: [-1] }], 'penalties[0].weight[0] must be 0 or more'],
    [[{ ...term, weights: 1 }], 'Unknown key "weights" in penalties[0]. Did you mean "weight"?'],
    [[{ ...term, kind: 'quantile' }], 'penalties[0].level must be a number from 0 to 1, but is undefined'],
    [[{ ...term, kind: 'quantile', level: 90 }], 'penalties[0].level must be a number from 0 to 1, but is 90'],
    [[{ ...term, kind: 'huber', delta: 0 }], 'penalties[0].delta must be a number above 0'],
    [[{ ...term, delta: 1 }], 'penalties[0].delta belongs to "huber"'],
    [
      [{ ...term, kind: 'huber', delta: 1e-200, weight: 1e-200 }],
      'penalties[0].weight[0] times its delta comes too near',
    ],
  ])('are named: %j', (penalties, message) => {
    expect(() => prepare({ penalties, lower: null })).toThrow(message);
  });

  it('are named in a change and in an iterate', () => {
    const prepared = prepare({ penalties: [term], lower: null });
    expect(() => prepare({ penalties: [term] })).toThrow('A problem with penalties must state lower');
    expect(() => prepared.with({ penalties: [] })).toThrow('penalties has length 0, but the problem has 1');
    expect(() => prepared.with({ penalties: [{ kind: 'hinge' }] })).toThrow(
      'The kind and D of penalties[0] cannot change',
    );
    expect(() => prepared.with({ penalties: [{ D: [[1, 3]] }] })).toThrow('cannot change');
    expect(() => certify(prepared, { x: [0, 0], z: [1, 1] })).toThrow('z has length 2');
  });
});
