// The equations B'y = 0 that a certificate must meet, where B is M on some of its rows and columns.
import { zeros } from '../linalg/allocate.js';
import { forEachTerm } from '../linalg/assemble.js';
import type { Precise } from '../linalg/double-double.js';
import { proveIndependent } from '../linalg/inertia.js';
import { createLdl } from '../linalg/ldl.js';
import { restNorm } from '../linalg/norms.js';
import { add, dyadic, multiply, ZERO } from '../linalg/rational-dyadic.js';
import { normUp, up } from '../linalg/rounding.js';
import { complete } from '../linalg/steps.js';
import { addPrecise, difference, differenceError, type Sums, zeroSums } from '../linalg/sums.js';
import { sparseSymmetric, type Symmetric } from '../linalg/symmetric.js';
import type { Structure } from '../problem/form.js';

export interface System {
  readonly structure: Structure;
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** The place of each row of M among `rows`, or −1. */
  readonly place: Int32Array;
  /** [0 B; B' 0] */
  readonly matrix: Symmetric;
  /** The squared norm of each column of B. */
  readonly squares: Float64Array;
}

/** Integers w, by column, with Bw = 0. The first column is the one that depends on the others. */
export type Dependency = ReadonlyMap<number, bigint>;

/** The shifts that I4 tries, as powers of two below each column's squared norm. */
const SHIFTS = [14, 24, 32, 42];

/** The system on the rows where y is not 0, and on those of the `wanted` columns that meet such a row. */
export function systemOn(structure: Structure, y: Float64Array, wanted: Iterable<number>): System {
  const { M } = structure;
  const place = new Int32Array(M.rows).fill(-1);
  const [rows, columns, squares, colPtr, rowIdx, values]: number[][] = [[], [], [], [0], [], []];
  const endColumn = (): void => {
    rowIdx.push(colPtr.length - 1);
    colPtr.push(values.push(0));
  };
  for (let row = 0; row < M.rows; row++) {
    if (y[row] === 0) continue;
    place[row] = rows.push(row) - 1;
    endColumn();
  }
  for (const j of wanted) {
    let square = 0;
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) {
      if (place[M.rowIdx[p]] < 0) continue;
      rowIdx.push(place[M.rowIdx[p]]);
      values.push(M.values[p]);
      square += M.values[p] ** 2;
    }
    if (values.length === colPtr.at(-1)) continue;
    columns.push(j);
    squares.push(square);
    endColumn();
  }
  const size = rows.length + columns.length;
  const pattern = { rows: size, cols: size, colPtr: new Int32Array(colPtr), rowIdx: new Int32Array(rowIdx) };
  const matrix = sparseSymmetric({ ...pattern, values: new Float64Array(values) });
  return { structure, rows, columns, place, matrix, squares: new Float64Array(squares) };
}

/** M'y */
export function combination({ n, M }: Structure, y: Precise): Sums {
  const sums = zeroSums(n);
  addPrecise(sums, 0, M, y);
  return sums;
}

export function shiftsOf({ rows, squares }: System, share: number): Float64Array {
  const shift = zeros(rows.length + squares.length).fill(1);
  squares.forEach((square, t) => (shift[rows.length + t] = share * square));
  return shift;
}

/** I6: the columns without those that are proved to be combinations of the ones that stay. */
export function withoutDependent(
  { rows }: Structure,
  y: Float64Array,
  columns: Iterable<number>,
  dependencies: readonly Dependency[],
): Set<number> {
  const kept = new Set(columns);
  for (const w of dependencies) {
    const [first] = w.keys();
    const vanishes = (entry: number, row: number): boolean => {
      let sum = ZERO;
      const addTerm = (j: number, value: number): unknown =>
        (sum = add(sum, multiply(dyadic(value), { integer: w.get(j) ?? 0n, power: 0 })));
      if (entry !== 0) forEachTerm(rows, row, addTerm);
      return sum.integer === 0n;
    };
    if (w.get(first) && [...w.keys()].every((j) => kept.has(j)) && y.every(vanishes)) kept.delete(first);
  }
  return kept;
}

/** I4: at least the distance from y to a point with B'y = 0 exactly, if B's columns can be proved independent. */
export function distanceToNullSpace(system: System, y: Precise): number | undefined {
  const { structure, rows, columns, matrix } = system;
  if (columns.length === 0) return 0;
  if (columns.length >= rows.length) return undefined;
  const ldl = createLdl(matrix.symbolic);
  for (const power of SHIFTS) {
    const shift = shiftsOf(system, 2 ** -power);
    const weight = complete(proveIndependent(matrix, ldl, shift, restNorm(structure.M), rows.length));
    if (!weight) continue;
    const sums = combination(structure, y);
    const weighted = Float64Array.from(columns, (j, t) => {
      const residual = up(Math.abs(difference(sums, j, 0)) + differenceError(sums, j, 0));
      return up(residual * weight[t]);
    });
    const distance = normUp(weighted);
    return distance < Infinity ? distance : undefined;
  }
  return undefined;
}
