// The entries of [H M' F'; M −K 0; F 0 −I], where K is the compliance, on some of the variables and rows.
import { flags, integers, zeros } from '../linalg/allocate.js';
import { columnsAt, type Csc, diagonalOf, rowIndices, transposeOf, zeroMatrix } from '../linalg/csc.js';
import { countEntries, type Gram } from '../linalg/gram.js';
import type { Filler } from '../linalg/ldl-values.js';
import * as passes from '../linalg/machine/passes.js';
import { countMarked, listOf } from '../linalg/marks.js';
import { denseSymmetric, type Symmetric } from '../linalg/symmetric.js';
import { gather, plus, scaled } from '../linalg/vector.js';
import type { Structure } from './form.js';

/** What each row of the matrix stands for, in ascending order: variables, rows of M, and row i of F as size + i. */
export interface Members {
  readonly members: Int32Array;
  readonly variables: number;
  /** The members that are not rows of F. */
  readonly constraints: number;
}

/** The constraints that are marked, and if `withF` the rows of F that meet a variable among them. */
export function chooseMembers({ n, size, F }: Structure, isIn: Uint8Array, withF: boolean): Members {
  const variables = countMarked(isIn, 0, n);
  const constraints = variables + countMarked(isIn, n, size);
  const hasF = withF && F.rows > 0 && variables > 0;
  const isMember = hasF ? flags(size + F.rows).fill(1) : isIn;
  if (hasF) isMember.set(isIn);
  if (hasF && !F.isFull) passes.markRows(0, n, isMember.subarray(size), F, isIn);
  return { members: listOf(isMember), variables, constraints };
}

/** Marks the unknowns of a KKT system: the variables that are free, and the rows that are equalities or active. */
export function unknownsOf({ n, size, role }: Structure, active?: Int8Array | Uint8Array): Uint8Array {
  const isUnknown = flags(size);
  passes.markUnknowns(0, size, isUnknown, role, active, n);
  return isUnknown;
}

/** The variables among those, in ascending order. */
export const freeVariables = (structure: Structure, active?: Int8Array | Uint8Array): Int32Array =>
  listOf(unknownsOf(structure, active).subarray(0, structure.n));

/** The place of each constraint among the members or −1, and of each row of F if one is a member. */
export function placesOf({ size, F }: Structure, members: Int32Array): Int32Array {
  const place = integers(size + (members[members.length - 1] >= size ? F.rows : 0)).fill(-1);
  passes.invert(0, members.length, place, members);
  return place;
}

/** The upper triangle. Each column ends with its diagonal entry. Without `withH`, H and K are left zero. */
export function upperTriangle(structure: Structure, { members, variables, constraints }: Members, withH: boolean): Csc {
  const { n, size, H, F, rows, compliance } = structure;
  const count = members.length;
  const hasF = count > constraints;
  const columns = members.subarray(0, variables);
  // The diagonal is counted apart, so of the symmetric H there is at most half.
  const ofH = withH ? Math.min(countEntries(H, columns), variables ** 2) / 2 : 0;
  const ofRows = passes.countEntries(variables, constraints, members, rows.colPtr, n, variables, 0);
  const room = count + Math.ceil(ofH) + ofRows + (hasF ? countEntries(F, columns) : 0);
  const colPtr = integers(count + 1);
  const rowIdx = integers(room);
  const values = zeros(room);
  const diagonal = zeros(count).fill(-1, constraints);
  if (withH && compliance) gather(diagonal, scaled(compliance, -1), members.subarray(0, constraints));
  const none = zeroMatrix(n, n);
  const ofF = !hasF ? none : F.isFull ? columnsAt(F, columns) : transposeOf(F);
  const place = placesOf(structure, members);
  const entries = passes.fillTriangle(
    0,
    count,
    colPtr.subarray(1),
    rowIdx,
    values,
    members,
    variables,
    place,
    diagonal,
    !withH ? none : H.isFull ? columnsAt(H, columns) : H,
    rows,
    ofF,
    n,
    size,
    0,
  );
  return { rows: count, cols: count, colPtr, rowIdx: rowIdx.subarray(0, entries), values: values.subarray(0, entries) };
}

/** The same matrix as a dense one, which is read where it lies. `gram` stands in for the rows of F. */
export function denseMatrix(
  structure: Structure,
  { members, variables, constraints }: Members,
  gram?: Gram,
): Symmetric {
  const { n, size, H, F, M, compliance } = structure;
  const place = placesOf(structure, members);
  const own = compliance ? plus(zeros(size), compliance, -1) : zeros(size);
  own.set(diagonalOf(H));
  const diagonal = gather(zeros(members.length).fill(-1), own, members.subarray(0, constraints));
  const { values } = H;
  const blocks = [
    { B: M, first: n },
    ...(H.isFull ? [] : [{ B: H, first: 0 }]),
    ...(members.length > constraints ? [{ B: F, first: size }] : []),
  ].map((block) => ({ ...block, ...rowIndices(block.B) }));
  const fillBelow: Filler = (j, out, at) => {
    if (j >= variables) return;
    const k = members[j];
    if (H.isFull && variables === n) out.set(values.subarray(k * n + k, k * n + n), at);
    else if (H.isFull) for (let i = j + 1; i < variables; i++) out[at + i - j] = values[k * n + members[i]];
    for (const { B, first, index, stride } of blocks) {
      for (let p = B.colPtr[k], end = B.colPtr[k + 1]; p < end; p++) {
        const i = place[first + index[p - stride * k]];
        if (i > j) out[at + i - j] = B.values[p];
      }
    }
  };
  return denseSymmetric(diagonal, fillBelow, gram);
}
