// Small problems that are degenerate exactly. Their numbers are short, so no arithmetic here rounds.
import { gram, plantConvex } from './convex.js';
import { truthAbout, truthOf } from './lemke.js';
import { plainDot } from './problems.js';
import { fill } from './random.js';
import { exact } from './rational.js';

const matrix = (random, rows, n, most = 3) => fill(rows, () => fill(n, () => random.integer(-most, most)));
const times = (M, x) => M.map((row) => plainDot(row, x));
const columnOf = (M, j) => M.map((row) => row[j]);

/** Rows and bounds of which many pass through x. Nothing keeps the objective bounded. */
function constraintsThrough(random, x, rows = random.integer(1, 4)) {
  const room = () => random.pick([0, 0, 1, 2, null]);
  const sides = (values, sense) => values.map((value, _, __, by = room()) => (by === null ? null : value + sense * by));
  const [A, C] = [matrix(random, random.integer(0, 1), x.length), matrix(random, rows, x.length)];
  return {
    ...(A.length > 0 && { A, b: times(A, x) }),
    ...{ C, cLower: sides(times(C, x), -1), cUpper: sides(times(C, x), 1), lower: sides(x, -1), upper: sides(x, 1) },
  };
}

function draft(random, rank = random.integer(0, 2)) {
  const n = random.integer(2, 4);
  const [x, v] = matrix(random, 2, n);
  const B = matrix(random, rank, n);
  const curvature =
    rank > 0 && random.chance(0.5) ? { F: B, g: B.map(() => random.integer(-5, 5)) } : { H: gram(B, n) };
  return { x, problem: { ...curvature, v, ...constraintsThrough(random, x) } };
}

function addRow(problem, row, lower, upper) {
  problem.C.push(row);
  problem.cLower.push(lower);
  problem.cUpper.push(upper);
}

/** Each gives a truth of lemke.js. */
export const DEGENERATE = {
  ties: (random) => truthOf(plantConvex(random, { hold: 0.4, n: random.integer(2, 4) }).problem),
  'a cost parallel to a row'(random) {
    const { problem } = draft(random, 0);
    return truthOf({ ...problem, v: problem.C[0].map((entry) => 3 * entry) });
  },
  'duplicate and dependent rows'(random) {
    const { problem, x } = draft(random);
    const [first, last] = [problem.C[0], problem.C.at(-1)];
    const rows = [first, first.map((entry) => -3 * entry), first.map((entry, j) => entry + last[j])];
    for (const row of rows) addRow(problem, row, plainDot(row, x), random.pick([null, null, plainDot(row, x)]));
    return truthOf(problem);
  },
  'duplicate columns'(random) {
    const { problem } = draft(random, 2);
    const factor = random.pick([1, 1, -1, 3]);
    const widen = (row) => [...row, factor * row[0]];
    const wide = { ...problem, v: widen(problem.v), lower: [...problem.lower, 0], upper: [...problem.upper, null] };
    for (const key of ['H', 'F', 'A', 'C']) if (problem[key]) wide[key] = problem[key].map(widen);
    wide.H?.push(wide.H[0].map((entry) => factor * entry));
    return truthOf(wide);
  },
  'exact fits'(random) {
    const n = random.integer(2, 6);
    const F = matrix(random, random.integer(1, n + 2), n, 10);
    const x = fill(n, () => random.pick([0, random.integer(1, 9)]));
    const problem = { F, g: times(F, x), v: x.map(() => 0), lower: random.pick([0, 0, -Infinity]) };
    return truthAbout(problem, x.map(exact));
  },
  'nearly parallel rows'(random) {
    const { problem, x } = draft(random);
    const tilt = 2 ** -random.integer(20, 44);
    const row = (problem.A ?? problem.C)[0].map((entry) => entry + tilt * random.integer(-3, 3));
    const side = plainDot(row, x) + tilt * random.integer(-1, 1);
    addRow(
      problem,
      row,
      ...random.pick([
        [side, null],
        [null, side],
        [side, side],
      ]),
    );
    return truthOf(problem);
  },
  'an H of low rank in long integers'(random) {
    const n = random.integer(3, 5);
    const [B, [x]] = [matrix(random, random.integer(1, 2), n, 30_000), matrix(random, 1, n)];
    const H = gram(B, n);
    const v = times(H, x).map((entry) => random.pick([0, 0, 0, 1]) - entry);
    return truthOf({ H, v, ...constraintsThrough(random, x, 1) });
  },
  'an H that is convex only on the equalities'(random) {
    const { problem, x } = draft(random, 0);
    const n = x.length;
    const a = fill(n, (j) => random.integer(j === 0 ? 1 : -2, 2));
    const [s] = matrix(random, 1, n);
    const convex = { ...problem, H: gram(matrix(random, random.integer(0, 2), n), n), A: [a], b: [plainDot(a, x)] };
    // The objective gains (a'x − b)·s'x, which is 0 at every feasible point.
    const H = convex.H.map((row, i) => row.map((entry, j) => entry + a[i] * s[j] + s[i] * a[j]));
    const v = convex.v.map((entry, j) => entry - convex.b[0] * s[j]);
    return { ...truthOf(convex), problem: { ...convex, H, v } };
  },
  'rows that contradict each other, or just fail to'(random) {
    const { problem, x } = draft(random);
    const rows = matrix(random, 2, x.length);
    for (const row of rows) addRow(problem, row, plainDot(row, x), null);
    const total = x.map((_, j) => rows[0][j] + 2 * rows[1][j]);
    addRow(problem, total, null, plainDot(total, x) - random.pick([0, 1, 2 ** -20, 2 ** -36]));
    return truthOf(problem);
  },
  'open directions'(random) {
    const { problem } = draft(random, random.integer(0, 1));
    const open = (sides) => sides.map((side) => (random.chance(0.6) ? null : side));
    const v = problem.v.map((entry) => entry * random.pick([1, 1, 0, 2 ** -30]));
    return truthOf({
      ...problem,
      v,
      lower: open(problem.lower),
      upper: open(problem.upper),
      cUpper: open(problem.cUpper),
    });
  },
};

/**
 * n variables and n rows, built backwards from the vertex x, with far more rows through it than it needs. Each
 * variable has a bound with a multiplier or is curved, so that x is the only minimiser.
 */
export function plantVertex(random, n, rank) {
  const x = fill(n, (j) => (j < rank ? random.integer(1, 3) : 0));
  const B = fill(rank, (i) => fill(n, (j) => (j < i ? 0 : j === i ? 8 : random.integer(-1, 1))));
  const C = matrix(random, n - 10, n);
  for (let i = 0; i < 5; i++) {
    C.push(C[i].map((entry, j) => entry + C[i + 1][j]));
    C.push(C[i].map((entry) => entry + 2 ** -30 * random.integer(-2, 2)));
  }
  const w = C.map(() => random.pick([0, 0, 1, 2]));
  const H = gram(B, n);
  const v = x.map((_, j) => plainDot(columnOf(C, j), w) + (j < rank ? 0 : random.integer(1, 3)) - plainDot(H[j], x));
  const cLower = times(C, x).map((value, i) => value - (w[i] > 0 ? 0 : random.pick([0, 0, 1])));
  return { x, problem: { H, v, C, cLower } };
}
