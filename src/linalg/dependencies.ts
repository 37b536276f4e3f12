// Finds the exact dependencies among the columns of a matrix, by elimination modulo a prime. They are proposals: D1 in
// docs/exact.md checks them.
import { zeros } from './allocate.js';
import { type Csc, transpose } from './csc.js';
import { add, aligned, type Dyadic, dyadic, ZERO } from './rational-dyadic.js';
import {
  type Echelon,
  echelonOf,
  type Pivot,
  PRIME,
  primeBelow,
  reduce,
  residueOf,
  type Row,
} from './rational-modular.js';
import { nullVector } from './rational-solve.js';
import { marks } from './vector.js';
import { bigCost, firstToEnd, type Work } from './work.js';

/** Shows a bound on the rank: combinations of the columns, or of the rows, that are 0. Each starts at a new index. */
export interface NullVectors {
  readonly of: 'columns' | 'rows';
  readonly vectors: readonly Row<bigint>[];
}

export interface Dependencies {
  /** The columns that are combinations of others. */
  readonly dependent: readonly number[];
  /** Those, and all the columns that their combinations use. */
  readonly involved: readonly number[];
}

const emptyRow = (): Row<number> => ({ columns: [], values: [] });

/** The entries of B may repeat, and then add up. */
function* echelonOfMatrix(B: Csc, prime: number, mayPivot?: (column: number) => boolean): Work<Echelon> {
  yield 40 * (B.values.length + B.rows);
  const rows = Array.from({ length: B.rows }, emptyRow);
  for (let j = 0; j < B.cols; j++) {
    for (let p = B.colPtr[j]; p < B.colPtr[j + 1]; p++) {
      const { columns, values } = rows[B.rowIdx[p]];
      const earlier = columns.at(-1) === j ? (columns.pop(), values.pop()!) : 0;
      columns.push(j);
      values.push(reduce(earlier + residueOf(B.values[p], prime), prime));
    }
  }
  return yield* echelonOf(rows, B.cols, prime, mayPivot);
}

/** Only the columns that `mayCombine` picks go into combinations, though any column may depend on them. */
export function* findDependencies(B: Csc, mayCombine?: (column: number) => boolean): Work<Dependencies> {
  const { pivots, counts } = yield* echelonOfMatrix(B, PRIME, mayCombine);
  const isPivot = new Uint8Array(B.cols);
  for (const { column } of pivots) isPivot[column] = 1;
  const columns = [...isPivot.keys()];
  const dependent = columns.filter((j) => !isPivot[j] && counts[j] === 0);
  // One null vector that mixes them all shows every column that any of them uses.
  const x = zeros(B.cols);
  let seed = 1;
  for (const j of dependent) x[j] = ((seed = (seed * 48271) % 2147483647) % (PRIME - 1)) + 1;
  for (const { column, rest } of pivots.toReversed())
    x[column] = rest.columns.reduce((sum, j, p) => reduce(sum - rest.values[p] * x[j], PRIME), 0);
  return { dependent, involved: columns.filter((j) => x[j] !== 0) };
}

/** A prime that divides an entry of a null vector hides that entry, so a second and a third are tried. */
const PRIMES_TRIED = 3;

/** All null vectors of whichever side is quicker to finish. */
export function* findNullVectors(B: Csc): Work<NullVectors | undefined> {
  for (let count = 0, prime = PRIME; count < PRIMES_TRIED; count++, prime = primeBelow(prime)) {
    const echelon = yield* echelonOfMatrix(B, prime);
    const found = yield* firstToEnd(ofColumns(B, echelon, prime), ofRows(B, echelon, prime));
    if (found) return found;
  }
  return undefined;
}

/** One side of an echelon form, as a triangular system in the order of the pivots. */
interface Side {
  /** Its columns are what the null vectors combine. */
  readonly matrix: Csc;
  /** For each pivot: the column of `matrix` that it stands for, the row, and the factor that its unknown gets. */
  readonly columns: readonly number[];
  readonly rows: readonly number[];
  readonly scales?: readonly number[];
  /** For each column of `matrix`, its entries in the equations of earlier pivots. */
  readonly links: readonly Row<number>[];
}

const partOf = (pivots: readonly Pivot[], key: 'row' | 'column' | 'scale'): number[] =>
  pivots.map((pivot) => pivot[key]);

function* ofColumns(B: Csc, { pivots }: Echelon, prime: number): Work<NullVectors | undefined> {
  yield 20 * pivots.reduce((count, { rest }) => count + rest.columns.length, B.cols);
  const links = Array.from({ length: B.cols }, emptyRow);
  pivots.forEach(({ rest }, t) =>
    rest.columns.forEach((j, p) => {
      links[j].columns.push(t);
      links[j].values.push(rest.values[p]);
    }),
  );
  const side = { matrix: B, columns: partOf(pivots, 'column'), rows: partOf(pivots, 'row'), links };
  const vectors = yield* vectorsOf(side, prime);
  return vectors && { of: 'columns', vectors };
}

function* ofRows(B: Csc, { pivots, multiples }: Echelon, prime: number): Work<NullVectors | undefined> {
  yield 20 * (B.values.length + B.rows);
  const [columns, rows, scales] = (['row', 'column', 'scale'] as const).map((key) => partOf(pivots, key));
  const vectors = yield* vectorsOf({ matrix: transpose(B), columns, rows, scales, links: multiples }, prime);
  return vectors && { of: 'rows', vectors };
}

function* vectorsOf(side: Side, prime: number): Work<Row<bigint>[] | undefined> {
  const { matrix, columns } = side;
  const isPivot = new Set(columns);
  const isPivotRow = marks(matrix.rows, Int32Array.from(side.rows));
  const sums = zeros(columns.length);
  const vectors: Row<bigint>[] = [];
  // A side with very many vectors shows that at once, and loses the race.
  yield 100 * bigCost() * (matrix.cols - columns.length);
  for (let first = 0; first < matrix.cols; first++) {
    if (isPivot.has(first)) continue;
    const used = yield* pivotsUsedBy(first, side, sums, prime);
    const support = [first, ...used.map((t) => columns[t])];
    const values = yield* liftOn(matrix, support, isPivotRow);
    if (!values) return undefined;
    vectors.push({ columns: support, values });
  }
  return vectors;
}

/** Back substitution modulo the prime, which shows where the null vector is not 0. It leaves `sums` all 0. */
function* pivotsUsedBy(first: number, side: Side, sums: Float64Array, prime: number): Work<number[]> {
  const used: number[] = [];
  let pending = 0;
  let cost = 0;
  const spread = ({ columns, values }: Row<number>, unknown: number): void => {
    cost += 4 * columns.length;
    columns.forEach((t, p) => {
      pending -= Number(sums[t] !== 0);
      sums[t] = reduce(sums[t] - values[p] * unknown, prime);
      pending += Number(sums[t] !== 0);
    });
  };
  spread(side.links[first], 1);
  for (let t = side.links[first].columns.at(-1) ?? 0; pending > 0; t--, cost++) {
    if (sums[t] === 0) continue;
    const unknown = reduce(sums[t] * (side.scales?.[t] ?? 1), prime);
    sums[t] = 0;
    pending--;
    used.push(t);
    spread(side.links[side.columns[t]], unknown);
  }
  yield cost;
  return used;
}

/** The integers of the null vector on these columns. All but the first are independent on the rows marked. */
function* liftOn(B: Csc, support: number[], isPivotRow: Uint8Array): Work<bigint[] | undefined> {
  const equations = new Map<number, Map<number, Dyadic>>();
  for (const [place, j] of support.entries()) {
    yield 10 * (B.colPtr[j + 1] - B.colPtr[j]);
    for (let p = B.colPtr[j]; p < B.colPtr[j + 1]; p++) {
      if (!isPivotRow[B.rowIdx[p]]) continue;
      const equation = equations.get(B.rowIdx[p]) ?? new Map<number, Dyadic>();
      equations.set(B.rowIdx[p], equation.set(place, add(equation.get(place) ?? ZERO, dyadic(B.values[p]))));
    }
  }
  const matrix = Array.from(equations.values(), (equation) => ({
    columns: [...equation.keys()],
    values: aligned([...equation.values()]).values,
  }));
  return yield* nullVector(
    matrix,
    support.map(() => 1n),
  );
}
