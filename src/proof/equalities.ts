// How far a point is from one that meets some rows exactly: E4, E7, E8 and F1 in docs/proofs/.
import { copyOf, copyOfIntegers, zeros } from '../linalg/allocate.js';
import { addTransposedSizes } from '../linalg/csc.js';
import { leastSingularValue, proveIndependent } from '../linalg/inertia.js';
import { createLdl, type Ldl, type PivotRule } from '../linalg/ldl.js';
import * as passes from '../linalg/machine/passes.js';
import { marks } from '../linalg/marks.js';
import { restNorm } from '../linalg/norms.js';
import { rootUp, up } from '../linalg/rounding.js';
import type { Steps } from '../linalg/steps.js';
import type { Sums } from '../linalg/sums.js';
import { gather, scatter } from '../linalg/vector.js';
import type { Claim } from '../problem/claim.js';
import { liveAmong, type Structure } from '../problem/form.js';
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

/** E8 on the rows and variables that are marked. It serves where there is no row, or where rows hardly overlap. */
export function proveByDominance(structure: Structure, isIn: Uint8Array): Independence | undefined {
  const { n, size, M } = structure;
  const claim = claimOn(structure, chooseMembers(structure, liveAmong(structure, isIn), false));
  if (claim.rows.length === 0) return claim;
  if (M.rest) return undefined;
  const { isMember, rows } = claim;
  const isRow = isMember.subarray(n);
  const sizes = addTransposedSizes(zeros(n), M, copyOf(isRow));
  const weights = zeros(size);
  const status = passes.weightsByDominance(
    0,
    M.rows,
    weights.subarray(n),
    structure.rows,
    isRow,
    isMember.subarray(0, n),
    sizes,
    n,
    size,
    DOMINANT,
    0,
  );
  gather(claim.weight, weights, rows);
  return status === 0 ? claim : undefined;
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
  const ldl = createLdl(matrix.symbolic, isPrecise);
  const weight = yield* proveIndependent(matrix, ldl, shift, restNorm(structure.M), variables);
  ldl.release();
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
  return {
    structure,
    isMember,
    rows: copyOfIntegers(members.subarray(variables, constraints)),
    weight,
  } as Independence;
}

/** F1: at least the distance to a point at which each of the rows has exactly its value in `bounds`, or else 0. */
export function distanceToRows(
  { structure: { n, size }, isMember, rows, weight }: Independence,
  activity: Sums,
  bounds?: Float64Array,
): number {
  if (rows.length === 0) return 0;
  const sum = passes.weightedMisses(n, size, isMember, scatter(zeros(size), weight, rows), activity, bounds, 0);
  return rootUp(sum, rows.length + 5);
}
