// The exact minimiser of a small problem, by a dual active-set method in fractions. Each answer is verified.
import assert from 'node:assert/strict';
import { fill } from './random.js';
import { add, compare, divide, dot, exact, isPositiveDefinite, multiply, negate } from './rational.js';
import { sign, solveLinear, subtract, ZERO } from './rational.js';

/** Rows of fractions, from rows of numbers or from CSC whose entries may repeat. */
export function exactRows(matrix = []) {
  if (Array.isArray(matrix)) return matrix.map((row) => Array.from(row, exact));
  const { rows, cols, colPtr, rowIdx, values } = matrix;
  const dense = fill(rows, () => fill(cols, () => ZERO));
  for (let j = 0; j < cols; j++) {
    for (let p = colPtr[j]; p < colPtr[j + 1]; p++) dense[rowIdx[p]][j] = add(dense[rowIdx[p]][j], values[p]);
  }
  return dense;
}

/** H's symmetric part, and the bounds, the rows of A and the rows of C as one list of { row, lower, upper }. */
export function exactProblem({ H, v, A, b, C, cLower, cUpper, lower = 0, upper }) {
  const side = (sides, i, missing) => (typeof sides === 'number' ? sides : (sides?.[i] ?? missing));
  const limited = (rows, least, most) =>
    rows.map((row, i) => ({ row, lower: side(least, i, -Infinity), upper: side(most, i, Infinity) }));
  const identity = exactRows(v.map((_, i) => v.map((_, j) => Number(i === j))));
  return {
    H: exactRows(H).map((row, i, all) => row.map((entry, j) => multiply(add(entry, all[j][i]), 0.5))),
    v: v.map(exact),
    constraints: [
      ...limited(identity, lower, upper),
      ...limited(exactRows(A), b, b),
      ...limited(exactRows(C), cLower, cUpper),
    ],
  };
}

/** Constraints as row·x ≥ side or row·x = side, with each bound moved outward by `relax`. */
function halfSpaces(constraints, relax) {
  return constraints.flatMap(({ row, lower, upper }) => {
    if (lower === upper && relax === 0) return [{ row, side: exact(lower), isEquality: true }];
    const sides = lower > -Infinity ? [{ row, side: subtract(lower, relax) }] : [];
    return upper < Infinity ? [...sides, { row: row.map(negate), side: subtract(-upper, relax) }] : sides;
  });
}

const slack = ({ row, side }, x) => subtract(dot(row, x), side);

/** The minimiser on an active set with its multipliers, and how both change as `force` is taken from the gradient. */
function solveFace({ H, v }, face, force = v.map(() => ZERO)) {
  const zeros = face.map(() => ZERO);
  const K = [
    ...H.map((row, j) => [...row, ...face.map((member) => negate(member.row[j]))]),
    ...face.map(({ row }) => [...row, ...zeros]),
  ];
  const sides = [
    [...v.map(negate), ...face.map(({ side }) => side)],
    [...force, ...zeros],
  ];
  return solveLinear(K, sides).map((all) => ({ x: all.slice(0, v.length), u: all.slice(v.length) }));
}

function independentOf(members) {
  const kept = [];
  for (const member of members) {
    const rows = [...kept, member].map(({ row }) => row);
    if (isPositiveDefinite(rows.map((a) => rows.map((b) => dot(a, b))))) kept.push(member);
  }
  return kept;
}

/** Whether H − shift·I is positive definite on the null space of the equalities. A yes is a proof. */
export function isConvex(problem, shift = 0) {
  const { H, constraints } = exactProblem(problem);
  const rows = constraints.filter(({ lower, upper }) => lower === upper).map(({ row }) => row);
  const columns = H.map((_, j) => rows.map((row) => row[j]));
  const penalty = (i, j) => subtract(multiply(2 ** 400, dot(columns[i], columns[j])), i === j ? shift : 0);
  return isPositiveDefinite(H.map((row, i) => row.map((entry, j) => add(entry, penalty(i, j)))));
}

/** Adds a multiple of ‖Ax − b‖² that makes H definite, for when the equalities no longer hold exactly. */
function convexified({ H, v, constraints }) {
  const equalities = constraints.filter(({ lower, upper }) => lower === upper);
  for (let weight = 1; !isPositiveDefinite(H); weight *= 4) {
    const column = (j) => equalities.map(({ row }) => multiply(row[j], weight));
    H = H.map((row, i) => row.map((entry, j) => add(entry, combine(equalities, column(i), j))));
    v = v.map((entry, j) =>
      subtract(
        entry,
        dot(
          column(j),
          equalities.map(({ lower }) => lower),
        ),
      ),
    );
  }
  return { H, v, constraints };
}

/**
 * x* as fractions, after each bound moves outward by `relax`, or undefined if no x is feasible. H must be definite on
 * the null space of the equalities.
 */
export function solveExactly(problem, relax = 0) {
  const data = relax > 0 ? convexified(exactProblem(problem)) : exactProblem(problem);
  const all = halfSpaces(data.constraints, relax);
  let face = independentOf(all.filter(({ isEquality }) => isEquality));
  for (;;) {
    const [{ x, u }] = solveFace(data, face);
    if (all.some((member) => member.isEquality && sign(slack(member, x)) !== 0)) return undefined;
    const broken = all.find((member) => sign(slack(member, x)) < 0);
    if (!broken) return verified(data, face, x, u);
    face = takeIn(data, face, broken);
    if (!face) return undefined;
  }
}

/** Raises the multiplier t of a broken constraint until that holds, letting go of those whose own reach 0. */
function takeIn(data, face, broken) {
  const [start, slope] = solveFace(data, face, broken.row);
  const rise = dot(broken.row, slope.x);
  let first = { t: sign(rise) > 0 ? divide(negate(slack(broken, start.x)), rise) : Infinity };
  for (const [i, member] of face.entries()) {
    if (member.isEquality || sign(slope.u[i]) >= 0) continue;
    const t = divide(negate(start.u[i]), slope.u[i]);
    if (compare(t, first.t) < 0) first = { t, member };
  }
  if (first.member)
    return takeIn(
      data,
      face.filter((member) => member !== first.member),
      broken,
    );
  if (first.t !== Infinity) return [...face, broken];

  // Farkas: these multipliers combine the constraints into 0 ≥ a positive number.
  const [members, ray] = [
    [...face, broken],
    [...slope.u, 1],
  ];
  assert(data.v.every((_, j) => sign(combine(members, ray, j)) === 0));
  assert(
    sign(
      dot(
        members.map(({ side }) => side),
        ray,
      ),
    ) > 0,
  );
  return undefined;
}

const combine = (members, u, j) =>
  dot(
    members.map(({ row }) => row[j]),
    u,
  );

/** The KKT conditions other than feasibility. */
function verified({ H, v }, face, x, u) {
  assert(face.every((member, i) => sign(slack(member, x)) === 0 && (member.isEquality || sign(u[i]) >= 0)));
  assert(H.every((row, j) => compare(add(dot(row, x), v[j]), combine(face, u, j)) === 0));
  return x;
}

/** Whether some x meets the constraints after each bound moves outward by `relax`. */
export function isFeasible(problem, relax = 0) {
  const H = problem.v.map((_, i) => problem.v.map((_, j) => Number(i === j)));
  return solveExactly({ ...problem, H }, relax) !== undefined;
}
