// Sparse Gaussian elimination modulo a prime, where numbers cannot grow: X4 in docs/exact.md.
import type { Work } from './work.js';

/** Below 2²¹, so that thousands of products of residues add up exactly in a double. The second is a spare. */
export const PRIMES = [2097143, 2097133];

/** A sparse row: a value for each of the columns listed. No column repeats. */
export interface Row<Value> {
  readonly columns: Value extends number ? number[] : readonly number[];
  readonly values: Value extends number ? number[] : readonly Value[];
}

/** A row less multiples of the pivots before it, and times `scale`, which leaves 1 in `column` and `rest` elsewhere. */
export interface Pivot {
  readonly row: number;
  readonly column: number;
  /** The multiples taken away. Its `columns` are places in the list of pivots. */
  readonly earlier: Row<number>;
  readonly scale: number;
  readonly rest: Row<number>;
}

/** The residue nearest to 0, give or take one prime at the far end. Exact for integers below 2⁵². */
export function reduce(a: number, prime: number): number {
  return a - Math.floor(a / prime + 0.5) * prime;
}

function inverse(a: number, prime: number): number {
  let result = 1;
  for (let power = prime - 2, square = a; power > 0; power >>= 1, square = reduce(square * square, prime)) {
    if (power & 1) result = reduce(result * square, prime);
  }
  return result;
}

/** As many pivots as the matrix has rank modulo the prime, in Markowitz's order, which keeps the fill low. */
export function* eliminate(matrix: readonly Row<bigint>[], width: number, prime: number): Work<Pivot[]> {
  yield matrix.reduce((cost, { values }) => cost + 80 * values.length + 200, 0);
  const modulus = BigInt(prime);
  /** The rows that have, or once had, an entry in each column, and how many have one now. */
  const [holders, counts] = [Array.from({ length: width }, (): number[] => []), new Int32Array(width)];
  const rows = matrix.map(({ columns, values }, i) => {
    const row: Row<number> = { columns: [], values: [] };
    columns.forEach((j, p) => append(row, i, j, reduce(Number(values[p] % modulus), prime)));
    return row;
  });
  const earlier = rows.map((): Row<number> => ({ columns: [], values: [] }));
  const [pivotRow, seenBy] = [new Float64Array(width), new Int32Array(width).fill(-1)];
  const pivots: Pivot[] = [];

  function append(row: Row<number>, i: number, j: number, value: number): void {
    if (value === 0) return;
    row.columns.push(j);
    row.values.push(value);
    holders[j].push(i);
    counts[j]++;
  }

  /** Row i −= multiple · rest, where `pivotRow` holds `rest` written out. */
  function subtract(i: number, multiple: number, rest: Row<number>): void {
    const { columns, values } = rows[i];
    let kept = 0;
    for (let p = 0; p < columns.length; p++) {
      const j = columns[p];
      const value = pivotRow[j] === 0 ? values[p] : reduce(values[p] - multiple * pivotRow[j], prime);
      seenBy[j] = i;
      if (value === 0) counts[j]--;
      else {
        columns[kept] = j;
        values[kept++] = value;
      }
    }
    if (kept < columns.length) columns.length = values.length = kept;
    for (const j of rest.columns) if (seenBy[j] !== i) append(rows[i], i, j, reduce(-multiple * pivotRow[j], prime));
  }

  // Entries alone in their row or column cause no fill. While `ready` holds one, no search is needed.
  const ready: [row: number, column: number][] = [];
  for (;;) {
    if (ready.length === 0) {
      yield 2 * (rows.length + width);
      ready.push(...sparsestEntries(rows, holders, counts));
    }
    const [row, column] = ready.pop() ?? [];
    if (row === undefined || column === undefined) return pivots;
    const { columns, values } = rows[row];
    const place = columns.indexOf(column);
    if (place < 0) continue;
    yield holders[column].reduce((cost, i) => cost + 4 * (rows[i].columns.length + columns.length), 500);
    const scale = inverse(values[place], prime);
    const rest = {
      columns: columns.toSpliced(place, 1),
      values: values.toSpliced(place, 1).map((value) => reduce(value * scale, prime)),
    };
    rows[row] = { columns: [], values: [] };
    columns.forEach((j, p) => {
      pivotRow[j] = reduce(values[p] * scale, prime);
      counts[j]--;
    });
    for (const i of holders[column]) {
      const multiple = rows[i].values[rows[i].columns.indexOf(column)] as number | undefined;
      if (multiple === undefined) continue;
      earlier[i].columns.push(pivots.length);
      earlier[i].values.push(multiple);
      subtract(i, multiple, rest);
      if (rows[i].columns.length === 1) ready.push([i, rows[i].columns[0]]);
    }
    for (const j of columns) {
      [pivotRow[j], seenBy[j]] = [0, -1];
      if (counts[j] === 1) ready.push([holders[j].find((i) => rows[i].columns.includes(j))!, j]);
    }
    pivots.push({ row, column, earlier: earlier[row], scale, rest });
  }
}

/** The best entry of the sparsest column or of the shortest row, whichever causes less fill. None if all are empty. */
function sparsestEntries(rows: Row<number>[], holders: number[][], counts: Int32Array): [number, number][] {
  const lengthOf = (i: number): number => rows[i].columns.length || Infinity;
  let [row, column] = [0, 0];
  for (let i = 1; i < rows.length; i++) if (lengthOf(i) < lengthOf(row)) row = i;
  for (let j = 1; j < counts.length; j++)
    if (counts[j] > 0 && !(counts[column] > 0 && counts[column] <= counts[j])) column = j;
  if (!(counts[column] > 0)) return [];
  const inRow = rows[row].columns.reduce((best, j) => (counts[j] < counts[best] ? j : best));
  const inColumn = holders[column]
    .filter((i) => rows[i].columns.includes(column))
    .reduce((best, i) => (lengthOf(i) < lengthOf(best) ? i : best));
  const fill = (i: number, j: number): number => (lengthOf(i) - 1) * (counts[j] - 1);
  return [fill(row, inRow) < fill(inColumn, column) ? [row, inRow] : [inColumn, column]];
}
