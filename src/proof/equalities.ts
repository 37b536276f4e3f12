// How far a point is from one that meets some rows exactly: E4, E7, E8 and F1 in docs/proofs/.
import { copyOf, zeros } from '../linalg/allocate.js';
import { addTransposedSizes } from '../linalg/csc.js';
import { leastSingularValue, proveIndependent } from '../linalg/inertia.js';
import { createLdl, createPreciseLdl, type Ldl, type PivotRule } from '../linalg/ldl.js';
import { restNorm } from '../linalg/norms.js';
import { down, rootUp, sumDown, sumUp, up } from '../linalg/rounding.js';
import type { Steps } from '../linalg/steps.js';
import { difference, differenceError, type Sums } from '../linalg/sums.js';
import { marks } from '../linalg/vector.js';
import type { Claim } from '../problem/claim.js';
import { isLive, type Structure } from '../problem/form.js';
import type { KktLayout } from '../problem/kkt-layout.js';
import { chooseMembers, type Members } from '../problem/kkt-triangle.js';

/**
 * That BB' ⪰ diag(1/weight²), where B is M on `rows` and on the variables that may move. `isMember` marks both.
 */
export type Independence = Claim<{
  structure: Structure;
  isMember: Uint8Array;
  rows: Int32Array;
  weight: Float64Array;
}>;

/** A row must keep this share of its square under Gershgorin's bound. Otherwise E4 may give a better weight. */
const DOMINANT = 2 ** -10;

/** E8 on the rows and variables that `isIn` picks. It serves where there is no row, or where rows hardly overlap. */
export function proveByDominance(structure: Structure, isIn: (k: number) => boolean): Independence | undefined {
  const { n, size, M } = structure;
  const { colPtr, rowIdx, values } = structure.rows;
  const claim = claimOn(
    structure,
    chooseMembers(structure, (k) => isLive(structure, k) && isIn(k), false),
  );
  if (claim.rows.length === 0) return claim;
  if (M.rest) return undefined;
  const { isMember, rows, weight } = claim;
  const sizes = addTransposedSizes(zeros(n), M, copyOf(isMember.subarray(n)));
  for (let i = 0; i < rows.length; i++) {
    let square = 0;
    let overlap = 0;
    for (let p = colPtr[rows[i] - n], end = colPtr[rows[i] - n + 1]; p < end; p++) {
      const entry = isMember[rowIdx[p]] * Math.abs(values[p]);
      square += entry * entry;
      overlap += entry * sizes[rowIdx[p]];
    }
    const least = down(2 * sumDown(square, n) - sumUp(overlap, size + 1));
    if (!(least > DOMINANT * square)) return undefined;
    weight[i] = up(Math.sqrt(up(1 / least)));
  }
  return claim;
}

/** E4 on the rows and variables of a layout, with one positive shift for each row. */
export function* proveIndependence(
  layout: KktLayout,
  shifts: Float64Array,
  isPrecise = false,
): Steps<Independence | undefined> {
  const { structure, members, variables, matrix, blocks } = layout;
  if (blocks !== 'rows') return undefined;
  const shift = zeros(members.length).fill(1);
  shift.set(shifts, variables);
  const weight = yield* proveIndependent(
    matrix,
    (isPrecise ? createPreciseLdl : createLdl)(matrix.symbolic),
    shift,
    restNorm(structure.M),
    variables,
  );
  return weight && claimOn(structure, layout, weight);
}

/**
 * E7: factors the matrix of a layout for a solver, and proves what that factor shows of the rows. A weight above `most`
 * is not worth having. Gives the number of pivots that `rule` replaced too.
 */
export function* factorAndProveIndependence(
  layout: KktLayout,
  rule: PivotRule,
  most: number,
): Steps<[Ldl, replaced: number, Independence | undefined]> {
  const { structure, members, variables, constraints, matrix } = layout;
  const ldl = createLdl(matrix.symbolic);
  const replaced = yield* ldl.factorInSteps(matrix.valuesWith(matrix.diagonal), rule);
  yield;
  // E7 needs zeros on the diagonal of the rows, which those of a penalty may not have.
  const hasRows = constraints > variables && members[constraints - 1] < structure.firstOfD;
  const least = replaced > 0 || !hasRows ? 0 : leastSingularValue(matrix, ldl, restNorm(structure.M));
  const claim = least > 0 && least * most > 1 ? claimOn(structure, layout) : undefined;
  claim?.weight.fill(up(1 / least));
  return [ldl, replaced, claim];
}

/** Without weights, the caller has yet to fill them in. */
function claimOn(
  structure: Structure,
  { members, variables, constraints }: Members,
  weight = zeros(constraints - variables),
): Independence {
  const isMember = marks(structure.size, members.subarray(0, constraints));
  return { structure, isMember, rows: members.slice(variables, constraints), weight } as Independence;
}

/** F1: at least the distance to a point at which each of the rows k has exactly the value `boundOf(k)`. */
export function distanceToRows({ rows, weight }: Independence, activity: Sums, boundOf: (k: number) => number): number {
  if (rows.length === 0) return 0;
  let sum = 0;
  for (let i = 0; i < rows.length; i++) {
    const bound = boundOf(rows[i]);
    const miss = Math.abs(difference(activity, rows[i], bound)) + differenceError(activity, rows[i], bound);
    sum += weight[i] * miss * (weight[i] * miss);
  }
  return rootUp(sum, rows.length + 5);
}
