// The entries of [H M' F'; M −K 0; F 0 −I], where K is the compliance, on some of the variables and rows.
import { copyOf, integers, zeros } from '../linalg/allocate.js';
import { type Csc, diagonalOf, rowIndices } from '../linalg/csc.js';
import type { Filler } from '../linalg/factor/values.js';
import type { Gram } from '../linalg/gram.js';
import { denseSymmetric, type Symmetric } from '../linalg/symmetric.js';
import type { Structure } from './form.js';

/** What each row of the matrix stands for, in ascending order: variables, rows of M, and row i of F as size + i. */
export interface Members {
  readonly members: Int32Array;
  readonly variables: number;
  /** The members that are not rows of F. */
  readonly constraints: number;
}

/** The constraints that `isMember` picks, and if `withF` the rows of F that meet a variable among them. */
export function chooseMembers({ n, size, F }: Structure, isMember: (k: number) => boolean, withF: boolean): Members {
  const chosen = integers(size + (withF ? F.rows : 0));
  let count = 0;
  let variables = 0;
  for (let k = 0; k < size; k++) {
    if (!isMember(k)) continue;
    chosen[count++] = k;
    if (k < n) variables++;
  }
  const constraints = count;
  if (withF && F.rows > 0 && variables > 0) {
    const isMet = new Uint8Array(F.rows).fill(F.isFull ? 1 : 0);
    for (let i = 0; i < variables && !F.isFull; i++) {
      for (let p = F.colPtr[chosen[i]]; p < F.colPtr[chosen[i] + 1]; p++) isMet[F.rowIdx[p]] = 1;
    }
    for (let i = 0; i < F.rows; i++) if (isMet[i]) chosen[count++] = size + i;
  }
  return { members: chosen.subarray(0, count), variables, constraints };
}

/** The place of each constraint among the members or −1, and of each row of F if one is a member. */
export function placesOf({ size, F }: Structure, members: Int32Array): Int32Array {
  const place = integers(size + (members[members.length - 1] >= size ? F.rows : 0)).fill(-1);
  for (let i = 0; i < members.length; i++) place[members[i]] = i;
  return place;
}

const lengthOf = ({ colPtr }: Csc, j: number): number => colPtr[j + 1] - colPtr[j];

/** The upper triangle. Each column ends with its diagonal entry. Without `withH`, H and K are left zero. */
export function upperTriangle(structure: Structure, { members, variables, constraints }: Members, withH: boolean): Csc {
  const { n, size, H, F, rows, compliance } = structure;
  const count = members.length;
  const place = placesOf(structure, members);
  let room = count;
  for (let i = 0; i < variables; i++) {
    room += (withH ? Math.min(i, lengthOf(H, members[i])) : 0) + (count > constraints ? lengthOf(F, members[i]) : 0);
  }
  for (let i = variables; i < constraints; i++) room += Math.min(variables, lengthOf(rows, members[i] - n));
  const colPtr = integers(count + 1);
  const rowIdx = integers(room);
  const values = zeros(room);

  const ofH = rowIndices(H);
  let next = 0;
  for (let i = 0; i < constraints; i++) {
    const k = members[i];
    const source = k < n ? H : rows;
    const column = k < n ? k : k - n;
    const index = k < n ? ofH.index : rows.rowIdx;
    const offset = k < n ? ofH.stride * k : 0;
    let diagonal = withH && compliance ? -compliance[k] : 0;
    for (let p = source.colPtr[column], end = withH || k >= n ? source.colPtr[column + 1] : 0; p < end; p++) {
      const j = index[p - offset];
      if (j >= k) {
        if (j === k) diagonal = source.values[p];
        break;
      }
      if (place[j] < 0) continue;
      rowIdx[next] = place[j];
      values[next++] = source.values[p];
    }
    rowIdx[next] = i;
    values[next++] = diagonal;
    colPtr[i + 1] = next;
  }

  // F is held by columns, so the lengths of its rows are counted first.
  if (count > constraints) {
    const { index, stride } = rowIndices(F);
    const ends = integers(F.rows);
    for (const j of members.subarray(0, variables)) {
      for (let p = F.colPtr[j]; p < F.colPtr[j + 1]; p++) ends[index[p - stride * j]]++;
    }
    for (let i = constraints; i < count; i++) {
      const row = members[i] - size;
      next = colPtr[i + 1] = colPtr[i] + ends[row] + 1;
      ends[row] = colPtr[i];
      rowIdx[next - 1] = i;
      values[next - 1] = -1;
    }
    for (let i = 0; i < variables; i++) {
      for (let j = members[i], p = F.colPtr[j]; p < F.colPtr[j + 1]; p++) {
        const q = ends[index[p - stride * j]]++;
        rowIdx[q] = i;
        values[q] = F.values[p];
      }
    }
  }
  return { rows: count, cols: count, colPtr, rowIdx: rowIdx.subarray(0, next), values: values.subarray(0, next) };
}

/** The same matrix as a dense one, which is read where it lies. `gram` stands in for the rows of F. */
export function denseMatrix(
  structure: Structure,
  { members, variables, constraints }: Members,
  gram?: Gram,
): Symmetric {
  const { n, size, H, F, M, compliance } = structure;
  const place = placesOf(structure, members);
  const ofH = diagonalOf(H);
  const diagonal = copyOf(members).map((k, i) =>
    i < variables ? ofH[k] : i < constraints ? 0 - (compliance?.[k] ?? 0) : -1,
  );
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
