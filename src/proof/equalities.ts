// How far a point is from one that meets some rows exactly: E4 and F1 in docs/proofs.md.
import { proveIndependent } from '../linalg/inertia.js';
import { createLdl } from '../linalg/ldl.js';
import { restNorm } from '../linalg/norms.js';
import { rootUp } from '../linalg/rounding.js';
import type { Steps } from '../linalg/steps.js';
import { difference, differenceError, type Sums } from '../linalg/sums.js';
import type { Claim } from '../problem/claim.js';
import { EQUALITY, type Structure } from '../problem/form.js';
import type { KktLayout } from '../problem/kkt-layout.js';

/**
 * That BB' ⪰ diag(1/weight²), where B is M on `rows` and on the variables that may move. `isMember` marks both, and
 * every equality row is among them.
 */
export type Independence = Claim<{
  structure: Structure;
  isMember: Uint8Array;
  rows: Int32Array;
  weight: Float64Array;
}>;

/** With no equality rows, nothing has to move. */
export function proveNoEqualities(structure: Structure): Independence | undefined {
  if (structure.role.includes(EQUALITY, structure.n)) return undefined;
  const isMember = new Uint8Array(structure.size);
  return { structure, isMember, rows: new Int32Array(0), weight: new Float64Array(0) } as Independence;
}

/** E4 on the rows and variables of a layout, with one positive shift for each row. */
export function* proveIndependence(layout: KktLayout, shifts: Float64Array): Steps<Independence | undefined> {
  const { structure, members, variables, matrix, blocks } = layout;
  const isMember = new Uint8Array(structure.size);
  for (const k of members) isMember[k] = 1;
  if (blocks !== 'rows' || structure.role.some((role, k) => k >= structure.n && role === EQUALITY && !isMember[k])) {
    return undefined;
  }
  const shift = new Float64Array(members.length).fill(1);
  shift.set(shifts, variables);
  const weight = yield* proveIndependent(matrix, createLdl(matrix.symbolic), shift, restNorm(structure.M), variables);
  return weight && ({ structure, isMember, rows: members.slice(variables), weight } as Independence);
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
