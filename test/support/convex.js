// Small convex problems that may have many minimisers, and their truth in fractions.
import { exactProblem, exactRows, solveExactly } from './oracle.js';
import { DATA, plainDot } from './problems.js';
import { fill } from './random.js';
import { add, compare, dot, multiply, negate, sign, solveLinear, square, squaredDistance } from './rational.js';
import { subtract, sum, toNumber, ZERO } from './rational.js';
import { expectCoherent, insist } from './truth.js';

export const gram = (rows, n) => fill(n, (i) => fill(n, (j) => rows.reduce((all, row) => all + row[i] * row[j], 0)));
const identity = (n) => fill(n, (i) => fill(n, (j) => Number(i === j)));

/** How the curvature B'B is written down. */
const WRITINGS = {
  H: (B, n) => ({ H: gram(B, n) }),
  F: (B) => (B.length > 0 ? { F: B } : {}),
  both: (B, n) => ({ H: gram(B.slice(1), n), ...(B.length > 0 && { F: B.slice(0, 1) }) }),
};

/**
 * A problem with a singular H, built backwards from a minimiser x. With dyadic data that is exact. `hold` is the chance
 * that an inequality through x has a multiplier, so that a low one leaves many minimisers.
 */
export function plantConvex(
  random,
  { data = 'dyadic', rank, hold = 0.7, boxed = false, rows = 3, n = random.integer(2, 5) },
) {
  const number = () => DATA[data](random);
  const positive = () => Math.abs(number()) || 1;
  const B = fill(rank ?? random.integer(0, n - 1), () => fill(n, number));
  const x = fill(n, number);
  const curvature = WRITINGS[random.pick(Object.keys(WRITINGS))](B, n);
  const g = curvature.F?.map(number);
  const v = gram(B, n).map(
    (row, j) =>
      (g
        ? plainDot(
            g,
            curvature.F.map((of) => of[j]),
          )
        : 0) - plainDot(row, x),
  );
  const pull = (row, multiplier) => row.forEach((entry, j) => (v[j] += multiplier * entry));
  const sidesFor = (row, mayBeOpen) => {
    const [value, side] = [plainDot(row, x), random.pick([1, 1, -1, 0])];
    const room = (sense) =>
      side === sense ? value : mayBeOpen && random.chance(0.5) ? null : value - sense * positive();
    if (random.chance(hold)) pull(row, side * positive());
    return [room(1), room(-1)];
  };
  const bounds = identity(n).map((row) => sidesFor(row, !boxed));
  const [A, C] = [random.integer(0, Math.min(rows, 2, n - 1)), random.integer(0, rows)].map((count) =>
    fill(count, () => fill(n, number)),
  );
  for (const row of A) pull(row, number());
  const sides = C.map((row) => sidesFor(row, true));
  const problem = {
    ...{ ...curvature, ...(g && { g }), v },
    ...{ lower: bounds.map(([lower]) => lower), upper: bounds.map(([, upper]) => upper) },
    ...(A.length > 0 && { A, b: A.map((row) => plainDot(row, x)) }),
    ...(C.length > 0 && { C, cLower: sides.map(([lower]) => lower), cUpper: sides.map(([, upper]) => upper) }),
  };
  return { problem, x, B };
}

/** The problem in fractions, with F'F in H. */
export function writeOut({ F, g, constant = 0, ...problem }) {
  const n = problem.v.length;
  const data = exactProblem({ ...problem, H: problem.H ?? gram([], n) });
  const rows = exactRows(F);
  const column = (j) => rows.map((row) => row[j]);
  const target = g ?? rows.map(() => 0);
  return {
    H: data.H.map((row, i) => row.map((entry, j) => add(entry, dot(column(i), column(j))))),
    v: data.v.map((entry, j) => subtract(entry, dot(column(j), target))),
    constant: add(constant, multiply(dot(target, target), 0.5)),
    constraints: data.constraints,
  };
}

export const energyOf = ({ H }, d) =>
  dot(
    d,
    H.map((row) => dot(row, d)),
  );
export const objectiveOf = (data, x) => sum([multiply(energyOf(data, x), 0.5), dot(data.v, x), data.constant]);

/** The most by which x breaks a constraint. */
export function violationOf({ constraints }, x) {
  const excesses = constraints.flatMap(({ row, lower, upper }) => [
    lower !== -Infinity ? subtract(lower, dot(row, x)) : ZERO,
    upper !== Infinity ? subtract(dot(row, x), upper) : ZERO,
  ]);
  return excesses.reduce((most, excess) => (compare(excess, most) > 0 ? excess : most), ZERO);
}

/** For dyadic data: the minimiser nearest to a point. They are the feasible points with the Bx and the v'x of one. */
export function nearestMinimiser({ problem, x, B }, point) {
  const { A = [], b = [], C, cLower, cUpper, lower, upper, v } = problem;
  const rows = [...B, v];
  const equalities = { A: [...A, ...rows], b: [...b, ...rows.map((row) => plainDot(row, x))] };
  const objective = { H: identity(x.length), v: Array.from(point, (entry) => -entry) };
  return solveExactly({ ...objective, ...equalities, C, cLower, cUpper, lower, upper });
}

/**
 * For a bounded feasible set and any H: the vertices of the set of global minimisers. Each is the one stationary point
 * on some active set, so all of them are tried.
 */
export function globalMinimisers(data) {
  const n = data.v.length;
  let [best, least] = [[], Infinity];
  function visit(k, face) {
    if (k < data.constraints.length) {
      const { row, lower, upper } = data.constraints[k];
      visit(k + 1, face);
      for (const side of new Set([lower, upper].filter((side) => Math.abs(side) !== Infinity)))
        if (face.length < n) visit(k + 1, [...face, { row, side }]);
      return;
    }
    const K = [
      ...data.H.map((row, j) => [...row, ...face.map((of) => of.row[j])]),
      ...face.map(({ row }) => [...row, ...face.map(() => ZERO)]),
    ];
    const x = solveLinear(K, [[...data.v.map(negate), ...face.map(({ side }) => side)]])?.[0].slice(0, n);
    if (!x || sign(violationOf(data, x)) > 0) return;
    const order = compare(objectiveOf(data, x), least);
    if (order < 0) [best, least] = [[x], objectiveOf(data, x)];
    else if (order === 0 && best.every((other) => sign(squaredDistance(other, x)) > 0)) best.push(x);
  }
  visit(0, []);
  return best;
}

/** How far a minimiser of a well-conditioned problem can move when its data move at rounding level. */
export const NEARBY_SLACK = 2 ** -36;

/** lowerBound² ≤ `squared` ≤ bound², exactly. The same holds for `nearby`, within `NEARBY_SLACK`. */
export function expectWithin(squared, verdict, context) {
  const error = Math.sqrt(toNumber(squared));
  const must = (holds, claim) => holds || insist(false, claim, { ...context, ...verdict, error });
  function expectRange({ bound, lowerBound = 0 }, slack, owner) {
    must(bound === Infinity || compare(square(bound + slack), squared) >= 0, `FALSE: ${owner}bound is below the error`);
    must(
      lowerBound <= slack || compare(square(lowerBound - slack), squared) <= 0,
      `FALSE: ${owner}lowerBound is above the error`,
    );
  }
  expectCoherent(verdict, context);
  expectRange(verdict, 0, '');
  if (verdict.nearby) expectRange(verdict.nearby, NEARBY_SLACK, 'nearby.');
  return error;
}
