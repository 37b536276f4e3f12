import { describe, expect, it } from 'vitest';
import { solve } from '../../index.js';
import { isCertificate } from '../../src/proof/farkas.js';
import { distanceToNullSpace, systemOn } from '../../src/proof/farkas-system.js';
import { contradictionAlong } from '../../src/search/no-minimiser/farkas.js';
import { precise } from '../../src/linalg/double-double.js';
import { dyadic } from '../../src/linalg/rational-dyadic.js';
import { toForm } from '../../src/problem/form.js';
import { toModel } from '../../src/problem/validate.js';
import { exactRows, isFeasible, solveExactly } from '../support/oracle.js';
import { DATA, plainDot, sparseIdentity, toCsc, withRepeatedEntries } from '../support/problems.js';
import { createRandom, fill, forSeeds, overAllSeeds } from '../support/random.js';
import { compare, multiply, square, squaredDistance } from '../support/rational.js';

const free = (n, constraints) => ({
  H: sparseIdentity(n),
  v: fill(n, (j) => (j % 3) - 1),
  lower: null,
  ...constraints,
});
const formOf = (problem) => toForm(toModel(problem));

/** `y` is for the rows as given. With `at`, each bound may move by its rounding level at that point. */
function prove(problem, y, at) {
  const form = formOf(problem);
  const { n, size, scale } = form.structure;
  const ray = new Float64Array(size).map((_, k) => (k < n ? 0 : y[k - n] / scale[k]));
  return contradictionAlong(form, ray, at && Float64Array.from(at))?.message;
}

/** Rows whose combination by y is 0, rounding aside. */
function cancellingRows(n, y, number) {
  const rows = y.slice(1).map(() => fill(n, number));
  return [
    fill(
      n,
      (j) =>
        -plainDot(
          y.slice(1),
          rows.map((row) => row[j]),
        ) / y[0],
    ),
    ...rows,
  ];
}

function cycle(n, gap, weight = () => 1) {
  const weights = fill(n, weight);
  const entries = weights.flatMap((a, i) => [
    [i, i, a],
    [i, (i + 1) % n, -a],
  ]);
  return free(n, { C: toCsc(n, n, entries), cLower: weights.map((a, i) => (i === 0 ? a * gap : 0)) });
}

describe('proveInfeasible', () => {
  it('agrees with exact arithmetic on systems at the edge of feasibility', () => {
    const counts = { feasible: 0, proved: 0 };
    forSeeds(600, (random) => {
      const [n, m, data] = [random.integer(2, 4), random.integer(3, 6), random.pick(Object.keys(DATA))];
      const number = () => DATA[data](random);
      const y = fill(m, (i) => (i === 0 ? 1 : Math.abs(number())));
      const [C, x] = [cancellingRows(n, y, number), fill(n, number)];
      const gap = random.pick([0, 1e-16, 1e-15, 1e-12, 1e-3, 1]) * random.pick([1, 1, -1]);
      const problem = free(n, {
        C: random.chance(0.2) ? withRepeatedEntries(random, C) : C,
        cLower: C.map((row) => plainDot(row, x) + gap),
        lower: x.map((entry) => random.pick([null, null, entry, entry - 1])),
        upper: x.map((entry) => random.pick([null, null, null, entry + 1])),
      });
      if (formOf(problem).perturbation > 0) return;
      const noise = random.pick([0, 1e-14, 1e-7]);
      // At a point with entries of this size, every bound may move by `allowed` at least.
      const size = random.pick([0, 0, 4, 2 ** 42]);
      const ofTerms = 2 ** -50 * size * Math.min(0.99, ...C.map((row) => 0.99 * Math.max(...row.map(Math.abs))));
      // However large the point, no move comes near a right-hand side.
      const bounds = [...problem.cLower, ...problem.lower, ...problem.upper].map(Math.abs).filter((bound) => bound > 0);
      const allowed = Math.min(ofTerms, 2 ** -16 * Math.min(...bounds));
      const message = prove(
        problem,
        y.map((entry) => entry + noise * random.real()),
        size > 0 ? fill(n, () => size) : undefined,
      );
      const feasible = isFeasible(problem, allowed);
      if (feasible) expect(message, JSON.stringify(problem)).toBeUndefined();
      counts.feasible += feasible;
      counts.proved += message !== undefined;
    });
    overAllSeeds(() => expect(Math.min(counts.feasible, counts.proved)).toBeGreaterThan(50));
  });

  const triangle = cycle(3, 2 ** -30);

  it('names the rows that contradict each other', () => {
    expect(prove(triangle, [1, 1, 1])).toBe('row 0 of C, row 1 of C and row 2 of C cannot hold together');
  });

  it('names the row from which presolve made a bound', () => {
    const C = [
      [2, 0, 0],
      [1, 1, 1],
      [0, 1, -1],
    ];
    const problem = free(3, { C, cLower: [2, null, null], cUpper: [null, 0, 0], lower: [null, 0, null] });
    expect(prove(problem, [0, -1, -1])).toBe(
      'row 0 of C, row 1 of C, row 2 of C and the limits on x[1] cannot hold together',
    );
  });

  it('respects the moves allowed, to the last bit', () => {
    const loop = cycle(4, 2 ** -18);
    loop.cLower = loop.cLower.map((bound, i) => bound + (-1) ** i);
    const at = (size) =>
      prove(
        loop,
        [1, 1, 1, 1],
        fill(4, () => size),
      );
    // Each row has two terms, so it may move by 2⁻⁴⁹ of their size.
    expect(at(2 ** 29)).toBeUndefined();
    expect(at(2 ** 29 * (1 - 2 ** -53))).toBeDefined();
  });

  it('lets no move come near the right-hand sides, however large x is', () => {
    expect(
      prove(
        cycle(4, 4),
        [1, 1, 1, 1],
        fill(4, () => 2 ** 80),
      ),
    ).toBeDefined();
  });

  it('does not take rows that are dependent only up to rounding for a contradiction', () => {
    const problem = free(2, {
      A: [
        [0.1, 0.3],
        [1, 3],
      ],
      b: [1, 0],
    });
    expect(isFeasible(problem)).toBe(true);
    expect(prove(problem, [10, -1])).toBeUndefined();
  });

  it('sees what doubles lose in adding up repeated entries', () => {
    const entries = fill(3, (i) => [
      [i, i, 1],
      [i, (i + 1) % 3, -1],
    ]).flat();
    const problem = { ...triangle, C: toCsc(3, 3, [...entries, [0, 0, 2 ** -200]]) };
    expect(isFeasible(problem)).toBe(true);
    expect(prove(problem, [1, 1, 1])).toBeUndefined();
  });

  it.each([NaN, Infinity, 0, -1])('rejects a ray of %s', (entry) => {
    expect(prove(triangle, [entry, entry, entry])).toBeUndefined();
  });
});

describe('the steps of the proof', () => {
  it('I2: allows for the worst multipliers within the radius', () => {
    const form = formOf(
      free(2, {
        C: [
          [1, 1],
          [-1, 1],
        ],
        cLower: [1, -0.5],
        upper: [null, 0],
      }),
    );
    const within = (radius, vanishing) =>
      isCertificate(form, { rows: [0, 1], y: [1, 1].map(dyadic), radius, vanishing });
    expect(within(0.25, [0])).toBe(true);
    expect(within(0.375, [0])).toBe(false);
    expect(within(2 ** -1074, [])).toBe(false);
  });

  it('I4: is never below the distance to the null space', () => {
    let proved = 0;
    forSeeds(150, (random) => {
      const n = random.integer(1, 3);
      const m = n + random.integer(1, 2);
      const skew = 2 ** -random.integer(0, 24);
      const rows = fill(m, () => random.real()).map((entry) => fill(n, () => entry + skew * random.real()));
      const C = random.chance(0.3) ? withRepeatedEntries(random, rows) : rows;
      const { structure } = formOf(free(n, { C, cLower: 0 }));
      const y = Float64Array.from(rows, () => random.real());
      const radius = distanceToNullSpace(
        systemOn(
          structure,
          y,
          fill(n, (j) => j),
        ),
        precise(y),
      );
      if (radius === undefined) return;
      const A = exactRows(C)[0].map((_, j) => exactRows(C).map((row, i) => multiply(row[j], structure.scale[n + i])));
      const nearest = solveExactly({
        H: sparseIdentity(m),
        v: Array.from(y, (e) => -e),
        A,
        b: fill(n, () => 0),
        lower: null,
      });
      expect(compare(square(radius), squaredDistance(y, nearest))).toBe(1);
      proved++;
    });
    overAllSeeds(() => expect(proved).toBeGreaterThan(50));
  });
});

describe('solve proves large problems on free variables infeasible', () => {
  const random = createRandom(1);
  const reals = (length) => fill(length, () => random.real());
  const positive = (length) => fill(length, () => random.real(0.5, 1));
  const whole = (length, most) => fill(length, () => random.integer(1, most));
  it.each([
    ['a cycle of 10,000 differences', () => cycle(10_000, 1000)],
    ['a cycle whose rows have real factors', () => cycle(2000, 100, () => random.real(1, 2))],
    [
      '201 dense inequalities',
      () => free(200, { C: cancellingRows(200, positive(201), () => random.real()), cLower: 1 }),
    ],
    ['250 dense equalities', () => free(200, { A: fill(250, () => reals(200)), b: reals(250) })],
    [
      'dependent dense equalities',
      () =>
        free(200, { A: cancellingRows(200, [1, ...whole(99, 9)], () => random.integer(-1e6, 1e6)), b: positive(100) }),
    ],
    ['bounds of 1e18 in place of none', () => ({ ...cycle(100, 1), lower: -1e18, upper: 1e18 })],
  ])('%s', (_, make) => {
    const { status, message, iterations } = solve(make());
    expect(status).toBe('infeasible');
    expect(message).toMatch(/^row \d+ of [AC], .* more constraints cannot hold together/);
    expect(iterations).toBeLessThan(30);
  });
});
