// Each conflict is infeasible in fractions, and feasible without any one member. Each ray is one.
import { expect, it } from 'vitest';
import { certify, createCriterion, runAsync, barrier, solve } from '../../index.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { isFeasible } from '../support/simplex.js';

function membersOf({ v, A = [], b, C = [], cLower, cUpper, lower, upper }, { equalities, rows, variables }) {
  return [
    ...equalities.map((i) => ({ row: A[i], lower: b[i], upper: b[i] })),
    ...rows.map((i) => ({ row: C[i], lower: cLower[i], upper: cUpper[i] })),
    ...variables.map((j) => ({ row: v.map((_, i) => Number(i === j)), lower: lower[j], upper: upper[j] })),
  ];
}

const everything = ({ v, A = [], C = [] }) => ({
  equalities: [...A.keys()],
  rows: [...C.keys()],
  variables: [...v.keys()],
});

function expectIrreducible(problem, conflict) {
  expect(Object.keys(conflict)).toEqual(['equalities', 'rows', 'variables']);
  for (const list of Object.values(conflict)) expect(list).toEqual([...new Set(list)].sort((a, b) => a - b));
  const members = membersOf(problem, conflict);
  if (isFeasible(members)) throw new Error('FALSE conflict');
  if (!members.every((_, i) => isFeasible(members.toSpliced(i, 1)))) throw new Error('FALSE irreducibility');
}

/** Short rows give presolve work, and decimals leave rows dependent only up to rounding. */
function someProblem(random, n, number) {
  const density = random.pick([0.3, 0.6, 1]);
  const row = () => fill(n, () => (random.chance(density) ? number(3) : 0));
  const limits = (count) => {
    const lower = fill(count, () => number(4));
    const upper = lower.map((bound) => bound + (random.chance(0.01) ? -1 : Math.abs(number(4))));
    return [lower, upper].map((side, i) => side.map((bound) => (random.chance(0.4) ? (i - 0.5) / 0 : bound)));
  };
  const [A, C] = [fill(random.integer(0, n >> 1), row), fill(random.integer(1, 2 * n), row)];
  if (random.chance(0.3)) C.push(C[0].map((entry, j) => 3 * entry + random.pick(C)[j] * random.integer(0, 1)));
  const [[lower, upper], [cLower, cUpper]] = [limits(n), limits(C.length)];
  const H = { diagonal: fill(n, () => random.integer(0, 1)) };
  return { H, v: row(), ...(A.length > 0 && { A, b: A.map(() => number(4)) }), C, cLower, cUpper, lower, upper };
}

it.each([
  ['whole numbers', (random) => (most) => random.integer(-most, most)],
  ['decimals', (random) => (most) => random.integer(-most, most) / 10],
  ['numbers of all sizes', (random) => () => random.double(-12, 12)],
])('finds an irreducible conflict among %s', (_, numbers) => {
  const sizes = [];
  forSeeds(100, (random) => {
    const n = random.integer(1, 8);
    const problem = { ...someProblem(random, n, numbers(random)), ...(random.chance(0.2) && { l1: 1 }) };
    const options = { strict: random.chance(0.3) };
    const x = fill(n, () => 0);
    const { status, conflict } = random.chance(0.5) ? solve(problem, options) : certify(problem, { x }, options);
    if (status !== 'infeasible') return expect(conflict).toBeUndefined();
    expectIrreducible(problem, conflict);
    sizes.push(Object.values(conflict).flat().length);
  });
  overAllSeeds(() => expect(sizes).toEqual(expect.arrayContaining([1, 2, 3, 4, 5])));
});

/** x₀ ≥ 0, each x is at least 1 above the one before, and the last is at most 10. */
const chain = (n) => ({
  v: fill(n, () => 1),
  C: fill(n - 1, (i) => fill(n, (j) => Number(j === i + 1) - Number(j === i))),
  cLower: fill(n - 1, () => 1),
  cUpper: fill(n - 1, () => Infinity),
  lower: fill(n, (j) => (j === 0 ? 0 : -Infinity)),
  upper: fill(n, (j) => (j === n - 1 ? 10 : Infinity)),
});

it('names the members, and counts those beyond ten', () => {
  const names = { variables: ['a', 'b', 'c'], rows: ['first', 'x[0]'] };
  expect(solve({ ...chain(3), upper: [null, null, 1], names }).message).toBe(
    'row "first", row "x[0]", the limits on "a" and the limits on "c" cannot hold together',
  );
  expect(solve(chain(20)).message).toMatch(/^row 0 of C, .* row 9 of C and 11 more constraints cannot hold together$/);
});

it('is not misled by an entry that is the prime of its check', () => {
  const { conflict } = solve({ v: [0, 0], C: [[2097143, 1]], cLower: 1, lower: null, upper: 0 });
  expect(conflict).toEqual({ equalities: [], rows: [0], variables: [0, 1] });
});

it('names the conflict that it lists, where there are two', () => {
  const { conflict, message } = solve({ v: [1, 1], lower: [1 + 2 ** -52, 0], upper: 1, C: [[0, 1]], cLower: 5 });
  expect(message.includes('x[0]')).toBe(conflict.variables.includes(0));
  expect(message.includes('row 0')).toBe(conflict.rows.includes(0));
});

it('names each variable that moves along a ray, whatever its units', () => {
  const { ray, message } = solve({ v: [-1, 0], A: [[1, -3e6]], b: [0], lower: null });
  expect(ray).toEqual([1, 1 / 3e6]);
  expect(message).toMatch(/direction in x\[0\] and x\[1\]$/);
});

it('gives a loop the conflict too', async () => {
  const problem = { ...chain(20), H: { diagonal: fill(20, () => 1) } };
  expectIrreducible(problem, (await runAsync(problem, barrier(problem))).conflict);
  const criterion = createCriterion({ ...problem, upper: fill(20, () => 0.5), lower: 0 });
  const check = criterion.check({ x: fill(20, () => 0) });
  expect(check).toMatchObject({ status: 'infeasible', conflict: { rows: [0], variables: [0, 1] } });
});

it('says so where time ran out, and still gives a conflict', () => {
  const problem = { ...chain(20), lower: fill(20, () => 0), upper: fill(20, () => 0.5) };
  const { status, conflict, message } = certify(problem, { x: problem.lower }, { timeLimit: 0 });
  expect(status).toBe('infeasible');
  expect(conflict).toEqual({ ...everything(problem), mayBeReducible: true });
  expect(message).toMatch(/did not finish$/);
});

it('gives a ray that stays feasible, has no curvature and lowers the objective', () => {
  let count = 0;
  forSeeds(300, (random) => {
    const n = random.integer(2, 6);
    const given = someProblem(random, n, (most) => random.integer(-most, most));
    const open = (side, none) => side.map((bound) => (random.chance(0.6) ? none : bound));
    const l1 = random.pick([0, 0.25]);
    const limits = { lower: open(given.lower, -Infinity), upper: open(given.upper, Infinity) };
    const problem = { ...given, ...limits, l1, cUpper: open(given.cUpper, Infinity) };
    const { status, ray } = solve(problem);
    if (status !== 'unbounded') return expect(ray).toBeUndefined();
    count++;
    const along = (row) => row.reduce((sum, entry, j) => sum + entry * ray[j], 0);
    expect([ray.length, Math.max(...ray.map(Math.abs))]).toEqual([n, 1]);
    expect(ray.filter((entry, j) => entry !== 0 && problem.H.diagonal[j] !== 0)).toEqual([]);
    expect(along(problem.v) + along(ray.map((entry) => l1 * Math.sign(entry)))).toBeLessThan(0);
    for (const { row, lower, upper } of membersOf(problem, everything(problem))) {
      if (lower > -Infinity) expect(along(row)).toBeGreaterThan(-1e-14);
      if (upper < Infinity) expect(along(row)).toBeLessThan(1e-14);
    }
  });
  overAllSeeds(() => expect(count).toBeGreaterThan(15));
});
