// The equations B'y = 0 that a certificate must meet, where B is M on some of its rows and columns.
import type { Csc } from '../linalg/csc.js';
import { addAt, type Precise } from '../linalg/double-double.js';
import { proveIndependent } from '../linalg/inertia.js';
import { createLdl, type Ldl } from '../linalg/ldl.js';
import { normUp, up } from '../linalg/rounding.js';
import { addPrecise, difference, differenceError, type Sums, zeroSums } from '../linalg/sums.js';
import { analyse, type Symbolic } from '../linalg/symbolic.js';
import { largest } from '../linalg/vector.js';
import type { Shape } from '../problem/form.js';
import { restNorm } from '../problem/matrices.js';

export interface System {
  readonly shape: Shape;
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** The place of each row of M among `rows`, or −1. */
  readonly place: Int32Array;
  /** The upper triangle of [0 B; B' 0]. */
  readonly upper: Csc;
  /** The squared norm of each column of B. */
  readonly squares: Float64Array;
  readonly symbolic: Symbolic;
  readonly ldl: Ldl;
}

/** The projection's regularisation, and the shifts that the proof tries, below each column's squared norm. */
const REGULARISATION = 2 ** -36;
const SHIFTS = [14, 24, 32, 42];
const MOST_STEPS = 30;

/** The system on the rows where y is not 0, and on those of the `wanted` columns that meet such a row. */
export function systemOn(shape: Shape, y: Float64Array, wanted: Iterable<number>): System {
  const { M } = shape;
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
  const pattern = { rows: size, cols: size, colPtr: Int32Array.from(colPtr), rowIdx: Int32Array.from(rowIdx) };
  const upper = { ...pattern, values: Float64Array.from(values) };
  const symbolic = analyse(upper);
  return {
    shape,
    rows,
    columns,
    place,
    upper,
    squares: Float64Array.from(squares),
    symbolic,
    ldl: createLdl(symbolic),
  };
}

/** M'y */
export function combination({ n, M }: Shape, y: Precise): Sums {
  const sums = zeroSums(n);
  addPrecise(sums, 0, M, y);
  return sums;
}

function shiftsOf({ rows, squares }: System, share: number): Float64Array {
  const shift = new Float64Array(rows.length + squares.length).fill(1);
  squares.forEach((square, t) => (shift[rows.length + t] = share * square));
  return shift;
}

/** Moves y to about the nearest point with B'y = 0. The columns may be dependent. Nothing here needs trust. */
export function project(system: System, y: Precise): void {
  const { shape, rows, columns, upper, ldl } = system;
  const values = upper.values.slice();
  shiftsOf(system, -REGULARISATION).forEach((shift, i) => (values[upper.colPtr[i + 1] - 1] = shift));
  ldl.factor(values);
  for (let count = 0, previous = Infinity; count < MOST_STEPS; count++) {
    const sums = combination(shape, y);
    const step = new Float64Array(upper.cols);
    columns.forEach((j, t) => (step[rows.length + t] = -difference(sums, j, 0)));
    ldl.solve(step);
    const length = largest(step, 0, rows.length);
    if (!(length < 0.9 * previous)) return;
    rows.forEach((row, i) => addAt(y, row, step[i]));
    if (length < 2 ** -100) return;
    previous = length;
  }
}

/** I4: at least the distance from y to a point with B'y = 0 exactly, if B's columns can be proved independent. */
export function distanceToNullSpace(system: System, y: Precise): number | undefined {
  const { shape, rows, columns, upper, symbolic, ldl } = system;
  if (columns.length >= rows.length) return undefined;
  for (const power of SHIFTS) {
    const shift = shiftsOf(system, 2 ** -power);
    const weight = proveIndependent(upper, symbolic, ldl, shift, restNorm(shape.M), rows.length);
    if (!weight) continue;
    const sums = combination(shape, y);
    const weighted = Float64Array.from(columns, (j, t) => {
      const residual = up(Math.abs(difference(sums, j, 0)) + differenceError(sums, j, 0));
      return up(residual * weight[t]);
    });
    const distance = normUp(weighted);
    return distance < Infinity ? distance : undefined;
  }
  return undefined;
}
