// Problems of up to 150 variables with rounded data, whose structure makes their truth affordable.
// Each gives the problem, and `nearest(x)`, which is the nearest minimiser, unless there is none.
import assert from 'node:assert/strict';
import { globalMinimisers, gram, writeOut } from './convex.js';
import { truthOf } from './lemke.js';
import { plusGram } from './moved.js';
import { plainDot } from './problems.js';
import { fill } from './random.js';
import { abs, compare, countPositive, dot, sign, solveClosely, subtract, ZERO } from './rational.js';
import { sparse } from './regressions.js';

const same = (entry) => entry;
const tenths = (random, least, most) => random.integer(10 * least, 10 * most) / 10;

/** For a box and any H. Undefined in the rare case that minimisers tie. */
function truthOnBox(problem) {
  const [xStar, other] = globalMinimisers(writeOut(problem));
  return other ? undefined : { problem, nearest: () => xStar };
}

/** A rank-deficient Gram matrix once rounded, with v in its range up to rounding. */
function roundedGram(random, n, rank, round, spread) {
  const unit = fill(n, () => 2 ** random.integer(-spread, spread));
  const H = gram(
    fill(rank, () => unit.map((size) => size * random.real())),
    n,
  ).map((row) => row.map(round));
  const inside = unit.map((size) => random.real() / size);
  return { H, v: H.map((row) => -plainDot(row, inside)), unit };
}

function gramOnBox(random, round) {
  const [n, size] = [random.integer(2, 3), 2 ** random.integer(-6, 12)];
  const { H, v } = roundedGram(random, n, 1, round, 0);
  const times = (row) => row.map((entry) => size * entry);
  return truthOnBox({ H: H.map(times), v: times(v), lower: fill(n, () => -2), upper: fill(n, () => 2) });
}

/** Each gives the truth of a problem of two or three variables. */
const HARD_BLOCKS = {
  tie(random) {
    const [a, b] = fill(2, () => random.integer(1, 40));
    return truthOf({ v: [a / 10 + b / 10, (a + b) / 10], A: [[1, 1]], b: [tenths(random, 1, 3)], lower: [0, 0] });
  },
  /** It may be infeasible by rounding. */
  tight(random) {
    const [a, b] = fill(2, () => random.integer(1, 40));
    const limits = { C: [[1, 1]], cLower: [(a + b) / 10], lower: [0, 0], upper: [a / 10, b / 10] };
    return truthOf({
      H: gram(
        [
          [1, 0.5],
          [0, 1],
        ],
        2,
      ),
      v: [random.real(), random.real()],
      ...limits,
    });
  },
  dependentColumns(random) {
    const F = fill(5, (i) => i + tenths(random, 0, 0.9)).map((t) => [1, t, 0.3 * t + 0.7]);
    const isExact = random.chance(0.5);
    const g = F.map(([, t]) => 1.1 * t + (isExact ? 0.2 : random.real()));
    return truthOf({ F, g, v: [0, 0, 0], lower: [null, null, null] });
  },
  years(random) {
    const F = fill(5, (i) => fill(3, (j) => Math.fround((1990.1 + i) ** j)));
    return truthOf({ F, g: F.map(() => random.real()), v: [0, 0, 0], lower: [null, null, null] });
  },
  double: (random) => gramOnBox(random, same),
  single: (random) => gramOnBox(random, Math.fround),
};

/** One variable with a small cost alone, or up to two with curvature. */
function easyBlock(random, n) {
  const H = fill(n, (i) => fill(n, (j) => (i === j ? Math.fround(random.real(1, 2)) : 0.25)));
  const box = { lower: fill(n, () => -1), upper: fill(n, () => 1) };
  if (n === 1 && random.chance(0.3)) return truthOnBox({ v: [random.double(-16, -4)], ...box });
  return truthOnBox({ H, v: fill(n, () => random.real(-3, 3)), ...box });
}

/** Small problems side by side, with their variables shuffled. A few are hard. */
export function plantBlocks(random, size) {
  // A double's rounding is no reason for a rise in single precision, so H has only one of the two.
  const left = random.pick(['single', 'double']);
  const kinds = Object.keys(HARD_BLOCKS).filter((kind) => kind !== left);
  const blocks = [];
  let n = 0;
  for (const hard = random.integer(1, 3); n < size;) {
    const room = size - n;
    const block =
      blocks.length < hard && room > 1
        ? HARD_BLOCKS[random.pick(kinds)](random)
        : easyBlock(random, Math.min(room, random.integer(1, 2)));
    if (!block || block.problem.v.length > room) continue;
    blocks.push({ ...block, first: n });
    n += block.problem.v.length;
  }
  const order = fill(n, same);
  for (let j = 1; j < n; j++) {
    const other = random.integer(0, j);
    [order[j], order[other]] = [order[other], order[j]];
  }
  const shuffled = (all) => order.map((j) => all[j]);
  const entries = (key, missing) => shuffled(blocks.flatMap(({ problem }) => problem[key] ?? problem.v.map(missing)));
  const rows = (read) =>
    blocks.flatMap(({ problem, first }) => (read(problem) ?? []).map((row) => order.map((j) => row[j - first] ?? 0)));
  const H = shuffled(rows(({ H, v }) => H ?? gram([], v.length)));
  const problem = {
    ...{ H: random.chance(0.5) ? sparse(H) : H, v: entries('v') },
    ...{ lower: entries('lower'), upper: entries('upper', () => null) },
  };
  for (const [matrix, side] of [
    ['F', 'g'],
    ['A', 'b'],
    ['C', 'cLower'],
  ]) {
    const all = rows((of) => of[matrix]);
    if (all.length > 0)
      Object.assign(problem, { [matrix]: all, [side]: blocks.flatMap((of) => of.problem[side] ?? []) });
  }
  const nearest = (x) =>
    shuffled(blocks.flatMap((of) => of.nearest(of.problem.v.map((_, j) => x[order.indexOf(of.first + j)]))));
  return { problem, ...(blocks.every((block) => block.nearest) && { nearest }) };
}

/**
 * A fit in which some columns are combinations of their neighbours, but for a small gap or for rounding alone. It is
 * banded where it is large. The minimiser is known to within `doubt`.
 */
export function plantFit(random, n) {
  const band = n > 40 ? 3 : n + 6;
  const [round, gap] = random.pick([
    [same, 0],
    [same, 0],
    [same, 10 ** -random.integer(6, 13)],
    [Math.fround, 0],
  ]);
  const unit = fill(n, () => 2 ** random.integer(-4, 4));
  const isMixed = (j) => j % 12 === 1;
  const F = fill(n + 6, (i) => {
    // Extra rows keep the rounding of the first mixed column from being 0 throughout.
    const centre = i < n ? i : 0;
    const row = fill(n, (j) => (Math.abs(centre - j) > band ? 0 : random.real() + (i === j ? 4 : 0)));
    const mixed = (j) => (0.3 * row[j - 1] + 0.7 * (row[j + 1] ?? 0)) * (1 + gap * random.real());
    return row.map((entry, j) => round(unit[j] * (isMixed(j) ? mixed(j) : entry)));
  });
  const inside = unit.map((size) => random.real() / size);
  const noise = random.pick([0, 0, 1e-9, 1]);
  const g = F.map((row) => plainDot(row, inside) + noise * random.real());

  // Some variables are held where they are, and then get a bound on the side that the gradient presses.
  const isHeld = fill(n, (j) => j % 12 > 3 && random.chance(0.2));
  const free = (all) => all.filter((_, j) => !isHeld[j]);
  const column = (j) => F.map((row) => row[j]);
  const target = F.map((row, i) =>
    subtract(
      g[i],
      dot(
        row,
        inside.map((entry, j) => (isHeld[j] ? entry : 0)),
      ),
    ),
  );
  const size = free(unit).length;
  const normal = plusGram(
    fill(size, () => fill(size, () => ZERO)),
    F.map(free),
  );
  const found = solveClosely(
    normal,
    free(fill(n, column)).map((of) => dot(of, target)),
  );
  const xStar = inside.map((entry, j) => (isHeld[j] ? entry : found.shift()));
  const misfit = F.map((row, i) => subtract(dot(row, xStar), g[i]));
  const slopes = fill(n, (j) => (isHeld[j] ? dot(column(j), misfit) : ZERO));
  // A slope too slight to be sure of gets both bounds.
  const side = (sense) =>
    slopes.map((slope, j) =>
      isHeld[j] && (sign(slope) === sense || compare(abs(slope), 2 ** -200) < 0) ? inside[j] : null,
    );
  const problem = { F: n > 40 && random.chance(0.7) ? sparse(F) : F, g, lower: side(1), upper: side(-1) };
  return { problem, nearest: () => xStar, doubt: 2 ** -250 };
}

/** A dense H of low rank, which rounding has made indefinite. The variables are free, so there is no minimiser. */
export function plantIndefinite(random, n) {
  const [rank, round] = [random.integer(1, Math.min(3, n - 1)), random.pick([Math.fround, Math.fround, same])];
  for (let draw = 0; draw < 100; draw++) {
    const { H, v } = roundedGram(random, n, rank, round, random.pick([0, 5]));
    const corner = H.slice(0, 8).map((row) => row.slice(0, 8));
    if (countPositive(corner) < corner.length) return { problem: { H, v, lower: null } };
  }
  assert.fail('Rounding has left every H semidefinite');
}
