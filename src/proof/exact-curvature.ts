// That H is semidefinite, by elimination in integers: E5 in docs/proofs/.
import { multiples } from '../linalg/csc.js';
import { bitsOf } from '../linalg/rational-dyadic.js';
import { bigCost, type Work } from '../linalg/work.js';
import { EQUALITY, type Structure } from '../problem/form.js';
import { claimCurvature, type CurvatureBound } from './curvature.js';
import { exactColumn, type ExactRow, exactSystem, prepareExactSystem } from './exact-system.js';

/** E5 for H alone, on some variables. */
export function* proveSemidefinite(structure: Structure, listed: Int32Array): Work<CurvatureBound | undefined> {
  const variables = listed.slice();
  yield variables.reduce((cost, j) => cost + 6 * bigCost() * (structure.H.colPtr[j + 1] - structure.H.colPtr[j]), 0);
  const rows = Array.from(variables, (j) => exactColumn(structure.H, j));
  return (yield* isSemidefinite(rows, [...variables], 0))
    ? claimCurvature({ structure, variables, least: 0 })
    : undefined;
}

/** E5 for H + F'F, on the null space of the equalities. */
export function* proveSemidefiniteOnEqualities(structure: Structure): Work<CurvatureBound | undefined> {
  const { n, role } = structure;
  yield* prepareExactSystem(structure);
  const K = exactSystem(structure);
  const equalities = [...K.keys()].filter((k) => k >= n && role[k] === EQUALITY);
  const variables = multiples(n, 1).filter((j) => role[j] !== EQUALITY);
  const members = [...equalities, ...variables];
  const isProved = yield* isSemidefinite(
    members.map((k) => K[k]),
    members,
    equalities.length,
  );
  const needsEqualities = equalities.length > 0;
  return isProved ? claimCurvature({ structure, variables, least: 0, needsF: true, needsEqualities }) : undefined;
}

/**
 * Bareiss's elimination, whose divisions are exact, on the upper triangle of the rows at the columns `members`. The
 * first rows are equalities. S is always the Schur complement times `minor`, which is positive.
 */
function* isSemidefinite(rows: readonly ExactRow[], members: number[], equalities: number): Work<boolean> {
  const size = rows.length;
  yield size * size * bigCost();
  const place = new Map(members.map((k, i) => [k, i]));
  const least = rows.reduce((power, row) => Math.min(power, row.power), 0);
  const S = rows.map(({ columns, values, power }) => {
    const row = new Array<bigint>(size).fill(0n);
    columns.forEach((k, p) => place.has(k) && (row[place.get(k)!] = values[p] << BigInt(power - least)));
    return row;
  });
  let minor = 1n;
  for (let k = 0; k < size; k++) {
    const row = S[k];
    const j = row.findIndex((entry, i) => i >= k && entry !== 0n);
    if (j < 0) continue;
    const pivot = row[j];
    const before = minor;
    let next: (i: number, l: number) => bigint;
    if (k < equalities) {
      // The equality is solved for variable j, and both leave.
      const other = S.map((_, i) => (i < j ? S[i][j] : S[j][i]));
      next = (i, l) =>
        (pivot * (pivot * S[i][l] - row[i] * other[l] - other[i] * row[l]) + other[j] * row[i] * row[l]) /
        before /
        before;
      minor = (pivot * pivot) / before;
    } else if (j === k && pivot > 0n) {
      next = (i, l) => (pivot * S[i][l] - row[i] * row[l]) / before;
      minor = pivot;
    } else return false;
    const cost = (k < equalities ? 12 : 4) * bigCost(bitsOf(pivot), bitsOf(pivot));
    for (let i = k + 1; i < size; i++) {
      yield cost * (size - i);
      for (let l = i; l < size; l++) S[i][l] = next(i, l);
    }
  }
  return place.size === size;
}
