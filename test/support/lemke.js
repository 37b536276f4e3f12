// The ending of any small convex problem, by Lemke's method in integers. H may be singular.
import assert from 'node:assert/strict';
import { objectiveOf, violationOf, writeOut } from './convex.js';
import { isFeasible, solveExactly } from './oracle.js';
import { fill } from './random.js';
import { add, dot, exact, negate, sign, subtract, ZERO } from './rational.js';

const gcd = (a, b) => (b === 0n ? (a < 0n ? -a : a) : gcd(b, a % b));

export function reduced({ n, d }) {
  const common = gcd(n, d);
  return { n: n / common, d: d / common };
}

/** A z ≥ 0 with w = Mz + q ≥ 0 and z'w = 0. For a semidefinite M, undefined means that there is none. */
function solveComplementarity(M, q) {
  const size = q.length;
  if (q.every((entry) => sign(entry) >= 0)) return q.map(() => ZERO);
  const common = [...M.flat(), ...q].reduce((multiple, { d }) => (multiple / gcd(multiple, d)) * d, 1n);
  const whole = ({ n, d }) => n * (common / d);
  // The columns are q, w, z and the artificial variable.
  let rows = M.map((row, i) => [whole(q[i]), ...q.map((_, l) => BigInt(l === i)), ...row.map((e) => -whole(e)), -1n]);
  const [basis, artificial] = [fill(size, (i) => 1 + i), 2 * size + 1];
  for (let entering = artificial, previous = 1n; ;) {
    const sense = entering === artificial ? -1n : 1n;
    const candidates = [...rows.keys()].filter((i) => sense * rows[i][entering] > 0n);
    if (candidates.length === 0) return undefined;
    // The lexicographic ratio test, which cannot cycle.
    const r = candidates.reduce((best, i) => {
      for (let l = 0; ; l++) {
        const order = sense * (rows[i][l] * rows[best][entering] - rows[best][l] * rows[i][entering]);
        if (order !== 0n) return order < 0n ? i : best;
      }
    });
    const pivot = rows[r].map((entry) => sense * entry);
    rows = rows.map((row, i) =>
      i === r ? pivot : row.map((entry, l) => (entry * pivot[entering] - row[entering] * pivot[l]) / previous),
    );
    previous = pivot[entering];
    const leaving = basis[r];
    basis[r] = entering;
    if (leaving === artificial)
      return fill(size, (k) => ({ n: rows[basis.indexOf(1 + size + k)]?.[0] ?? 0n, d: previous }));
    entering = leaving > size ? leaving - size : leaving + size;
  }
}

/** A verified minimiser, with x split into its positive and negative parts. */
export function anyMinimiser(data) {
  const { H, v, constraints } = data;
  const G = constraints.flatMap(({ row, lower, upper }) => [
    ...(lower !== -Infinity ? [{ row, side: exact(lower) }] : []),
    ...(upper !== Infinity ? [{ row: row.map(negate), side: negate(upper) }] : []),
  ]);
  const split = (row) => [...row, ...row.map(negate)];
  const top = H.map((row, j) => [...split(row), ...G.map((of) => negate(of.row[j]))]);
  const M = [
    ...top,
    ...top.map((row) => row.map(negate)),
    ...G.map(({ row }) => [...split(row), ...G.map(() => ZERO)]),
  ];
  const q = [...split(v), ...G.map(({ side }) => negate(side))];
  const z = solveComplementarity(M, q);
  if (!z) return undefined;
  const w = M.map((row, i) => add(dot(row, z), q[i]));
  assert([...z, ...w].every((entry) => sign(entry) >= 0) && sign(dot(z, w)) === 0);
  const x = v.map((_, j) => reduced(subtract(z[j], z[v.length + j])));
  assert(sign(violationOf(data, x)) === 0);
  return x;
}

/** The truth about a problem of which one minimiser is known. H + F'F must be semidefinite. */
export function truthAbout(problem, xStar, isUnique = false) {
  const data = writeOut(problem);
  const { A = [], b = [], C, cLower, cUpper, lower, upper } = problem;
  /** The minimisers are the feasible points with the Hx and the v'x of one. */
  function nearest(x) {
    if (isUnique) return xStar;
    const rows = [...data.H, data.v];
    return solveExactly({
      ...{ H: fill(x.length, (i) => fill(x.length, (j) => Number(i === j))), v: Array.from(x, (entry) => -entry) },
      ...{ A: [...A, ...rows], b: [...b, ...rows.map((row) => reduced(dot(row, xStar)))] },
      ...{ C, cLower, cUpper, lower, upper },
    });
  }
  return { problem, status: 'converged', data, xStar, value: objectiveOf(data, xStar), nearest };
}

/** `status` is how a run has to end. The problem must give v. */
export function truthOf(problem) {
  const xStar = anyMinimiser(writeOut(problem));
  return xStar ? truthAbout(problem, xStar) : { problem, status: isFeasible(problem) ? 'unbounded' : 'infeasible' };
}

/** The same, more quickly, for a feasible problem whose H + F'F is definite. */
export function truthOfDefinite(problem) {
  const { H, v } = writeOut(problem);
  return truthAbout(problem, solveExactly({ ...problem, H, v }), true);
}
