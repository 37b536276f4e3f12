// Small problems built backwards from a solution and its multipliers.
import { fill } from './random.js';

/**
 * With dyadic data all arithmetic here is exact, so the planted x is the minimiser. With the others it is off by
 * rounding, a degenerate vertex splits or vanishes, and only the oracle knows the truth.
 */
export const DATA = {
  dyadic: (random) => random.integer(-16, 16) / 8,
  decimal: (random) => random.integer(-20, 20) / 10,
  real: (random) => random.real(-2, 2),
};

export const plainDot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
const gram = (rows, n) => fill(n, (i) => fill(n, (j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)));
const plus = (P, Q, scale = 1) => P.map((row, i) => row.map((entry, j) => entry + scale * Q[i][j]));
const unit = (n, j, size = 1) => fill(n, (i) => (i === j ? size : 0));

/** A problem under construction. Each constraint is placed relative to x, and pulls the gradient by its multiplier. */
function createDraft(random, data, n) {
  const number = () => DATA[data](random);
  const nonZero = () => number() || 1;
  const positive = () => Math.abs(nonZero());
  const x = fill(n, number);
  const pull = fill(n, () => 0);
  const problem = { A: [], b: [], C: [], cLower: [], cUpper: [] };
  Object.assign(problem, { lower: fill(n, () => null), upper: fill(n, () => null) });
  const apply = (row, multiplier) => row.forEach((entry, j) => (pull[j] += multiplier * entry));
  const sides = (value, below, above) => [below === null ? null : value - below, above === null ? null : value + above];
  // Constraints that `active` makes have room in this direction, so that they leave an interior.
  const inward = fill(n, nonZero);

  const draft = {
    ...{ random, n, x, problem, pull, number, nonZero, positive },
    row: () => fill(n, () => (random.chance(0.8) ? nonZero() : 0)),
    room: () => (random.chance(0.5) ? null : positive()),
    H: plus(
      gram(
        fill(n, () => fill(n, number)),
        n,
      ),
      fill(n, (j) => unit(n, j, 0.25)),
    ),
    equality(row, multiplier = number()) {
      problem.A.push(row);
      problem.b.push(plainDot(row, x));
      apply(row, multiplier);
    },
    inequality(row, below, above, multiplier = 0) {
      const [lower, upper] = sides(plainDot(row, x), below, above);
      problem.C.push(row);
      problem.cLower.push(lower);
      problem.cUpper.push(upper);
      apply(row, multiplier);
    },
    bound(j, below, above, multiplier = 0) {
      [problem.lower[j], problem.upper[j]] = sides(x[j], below, above);
      pull[j] += multiplier;
    },
    active(row, size = positive()) {
      if (plainDot(row, inward) >= 0) draft.inequality(row, 0, draft.room(), size);
      else draft.inequality(row, draft.room(), 0, -size);
    },
    activeBound(j, size = positive()) {
      if (inward[j] > 0) draft.bound(j, 0, draft.room(), size);
      else draft.bound(j, draft.room(), 0, -size);
    },
    /** Slack rows, and slack bounds on the variables that have none. */
    pad() {
      repeat(random.integer(0, 2), () => draft.inequality(draft.row(), positive(), draft.room()));
      for (let j = 0; j < n; j++) {
        if (problem.lower[j] === null && problem.upper[j] === null) draft.bound(j, draft.room(), draft.room());
      }
    },
    /** Rows that are independent, since each starts with a zero more than the last. */
    staircase: (count) => fill(count, (i) => fill(n, (j) => (j < i ? 0 : j === i ? 2 : number()))),
  };
  return draft;
}

function repeat(count, action) {
  for (let i = 0; i < count; i++) action(i);
}

/** Independent active constraints with positive multipliers, and an interior. */
function regular(draft, equalities = draft.random.integer(0, Math.min(2, draft.n - 1))) {
  const rows = draft.staircase(draft.n);
  rows.forEach((row, i) => {
    if (i < equalities) draft.equality(row);
    else if (draft.random.chance(0.3)) draft.active(row);
    else if (draft.random.chance(0.4)) draft.activeBound(i);
  });
  return rows.slice(0, equalities);
}

/** Each kind adds its constraints to a draft. */
export const KINDS = {
  regular,
  'zero multipliers'(draft) {
    draft.staircase(draft.n).forEach((row, i) => {
      const size = i === 0 || draft.random.chance(0.6) ? 0 : draft.positive();
      if (draft.random.chance(0.5)) draft.active(row, size);
      else draft.activeBound(i, size);
    });
  },
  'more active rows than variables'(draft) {
    const size = () => (draft.random.chance(0.3) ? 0 : draft.positive());
    repeat(draft.n + draft.random.integer(1, 3), () => draft.active(draft.row(), size()));
    if (draft.random.chance(0.5)) draft.activeBound(0, size());
  },
  'dependent equalities'(draft) {
    const [first, second] = regular(draft, 2);
    const [a, b] = [draft.nonZero(), draft.nonZero()];
    draft.equality(first.map((entry, j) => a * entry + b * second[j]));
  },
  'repeated rows'(draft) {
    regular(draft, 1);
    draft.active(draft.row());
    const copy = (row, factor = draft.random.pick([1, -1, 2, 3])) => row.map((entry) => factor * entry);
    draft.equality(copy(draft.problem.A[0]));
    draft.active(copy(draft.problem.C[0]));
  },
  'an equality as two inequalities'(draft) {
    regular(draft, 0);
    const [row, factor] = [draft.row(), draft.random.pick([1, 1, 2, 3])];
    draft.inequality(row, 0, null, draft.positive());
    draft.inequality(
      row.map((entry) => -factor * entry),
      0,
      null,
      draft.positive(),
    );
  },
  'fixed variables'(draft) {
    repeat(draft.n, (j) => (j === 0 || draft.random.chance(0.4)) && draft.bound(j, 0, 0, draft.number()));
    if (draft.random.chance(0.5)) draft.equality(draft.row());
    draft.active(draft.row());
  },
  'empty and singleton rows'(draft) {
    regular(draft);
    draft.equality(unit(draft.n, -1));
    draft.inequality(unit(draft.n, -1), 0, draft.room());
    draft.active(unit(draft.n, draft.n - 1, draft.nonZero()));
  },
  'a row that forces its variables'(draft) {
    const row = fill(draft.n, (j) => (j < 2 || draft.random.chance(0.5) ? draft.positive() : 0));
    row.forEach((entry, j) => entry > 0 && draft.bound(j, 0, draft.room(), draft.positive()));
    draft.inequality(row, null, 0, -draft.positive());
    draft.active(draft.row());
  },
  'a single feasible point'(draft) {
    const rows = draft.staircase(draft.n);
    rows.push(draft.x.map((_, j) => -rows.reduce((sum, row) => sum + row[j], 0)));
    for (const row of rows) draft.inequality(row, 0, null, draft.positive());
  },
  'singular H'(draft) {
    // A budget row, and a covariance matrix that is definite on its null space only.
    const { n } = draft;
    const factors = fill(n - 1, (i) =>
      fill(n, (j) => (j === i ? draft.positive() + 1 : j === n - 1 ? -draft.positive() : 0)),
    );
    draft.H = gram(factors, n);
    draft.equality(fill(n, () => 1));
    repeat(n - 1, (j) => draft.random.chance(0.4) && draft.activeBound(j));
  },
  'indefinite H'(draft) {
    const rows = regular(draft, draft.random.integer(1, Math.min(2, draft.n - 1)));
    draft.H = plus(draft.H, gram(rows, draft.n), -draft.random.pick([8, 64]));
  },
  'ill-conditioned H'(draft) {
    const { n, random } = draft;
    regular(draft);
    const ridge = 2 ** -random.integer(10, 26);
    draft.H = plus(
      gram([draft.row()], n),
      fill(n, (j) => unit(n, j, ridge)),
    );
  },
};

/** `x` is the planted solution. */
export function plant(random, kind, data, n = random.integer(2, 6)) {
  const draft = createDraft(random, data, n);
  KINDS[kind](draft);
  draft.pad();
  const { H, x, pull } = draft;
  const problem = { H, v: pull.map((entry, j) => entry - plainDot(H[j], x)), ...draft.problem };
  if (problem.A.length === 0) for (const key of ['A', 'b']) delete problem[key];
  if (problem.C.length === 0) for (const key of ['C', 'cLower', 'cUpper']) delete problem[key];
  return { problem, x };
}

/** The paper's form Ax = b, x ≥ 0 with dyadic data, its minimiser x, and an interior point. */
export function plantPaperForm(random, n = random.integer(3, 7)) {
  const draft = createDraft(random, 'dyadic', n);
  const x = fill(n, (j) => (j === 0 || (j < n - 1 && random.chance(0.4)) ? 0 : draft.positive()));
  // Each row is orthogonal to x̂ − x, whose first entry is 1.
  const xHat = x.map((_, j) => (j === 0 ? 1 : draft.positive()));
  const A = draft.staircase(random.integer(2, 3)).slice(1);
  for (const row of A) row[0] = -row.reduce((sum, entry, j) => sum + entry * (xHat[j] - x[j]), 0);
  const y = A.map(draft.number);
  const v = x.map((entry, j) => {
    const u = entry === 0 ? draft.positive() : 0;
    return (
      u +
      plainDot(
        y,
        A.map((row) => row[j]),
      ) -
      plainDot(draft.H[j], x)
    );
  });
  return { problem: { H: draft.H, v, A, b: A.map((row) => plainDot(row, x)) }, x, xHat };
}

/** The same problem with its objective, its x and each row multiplied by the powers of two given. */
export function rescale(problem, { objective = 1, x = 1, row = () => 1 }) {
  const times = (entries, factor) => entries.map((entry, i) => (entry === null ? null : entry * factor(i)));
  // A bound of 1e20 or more would mean none.
  const rowFactor = () => Math.min(row(), 2 ** 56 / x);
  const [ofA, ofC] = [problem.A?.map(rowFactor), problem.C?.map(rowFactor)];
  const rows = (M, factors) => M.map((entries, i) => times(entries, () => factors[i]));
  return {
    H: problem.H.map((entries) => times(entries, () => objective)),
    v: times(problem.v, () => objective * x),
    lower: times(problem.lower, () => x),
    upper: times(problem.upper, () => x),
    ...(ofA && { A: rows(problem.A, ofA), b: times(problem.b, (i) => ofA[i] * x) }),
    ...(ofC && {
      C: rows(problem.C, ofC),
      cLower: times(problem.cLower, (i) => ofC[i] * x),
      cUpper: times(problem.cUpper, (i) => ofC[i] * x),
    }),
  };
}

/** CSC from a list of [row, column, value], in which entries may repeat. */
export function toCsc(rows, cols, entries) {
  const sorted = [...entries].sort((a, b) => a[1] - b[1]);
  const colPtr = fill(cols + 1, () => 0);
  for (const [, j] of sorted) colPtr[j + 1]++;
  for (let j = 0; j < cols; j++) colPtr[j + 1] += colPtr[j];
  return { rows, cols, colPtr, rowIdx: sorted.map(([i]) => i), values: sorted.map(([, , value]) => value) };
}

/** CSC with each entry split in two, whose exact sum is close to it and is seldom a double. */
export function withRepeatedEntries(random, M) {
  const split = (value, i, j, part = value * random.real(-0.3, 0.3)) => [
    [i, j, part],
    [i, j, value - part],
  ];
  const entries = M.flatMap((row, i) => row.flatMap((value, j) => (value === 0 ? [] : split(value, i, j))));
  return toCsc(M.length, M[0].length, entries);
}

export const sparseIdentity = (n) =>
  toCsc(
    n,
    n,
    fill(n, (j) => [j, j, 1]),
  );
