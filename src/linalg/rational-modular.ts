// Sparse Gaussian elimination modulo a prime, where numbers cannot grow: X4 and D1 in docs/exact.md.
import { zeros } from './allocate.js';
import { dyadic } from './rational-dyadic.js';
import type { Work } from './work.js';

/** The largest prime below 2²¹, so that thousands of products of residues add up exactly in a double. */
export const PRIME = 2097143;

export function primeBelow(limit: number): number {
  let divisor = 2;
  while (divisor * divisor < limit && (limit - 1) % divisor !== 0) divisor++;
  return divisor * divisor < limit ? primeBelow(limit - 1) : limit - 1;
}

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

function raise(a: number, exponent: number, prime: number): number {
  let result = 1;
  for (let power = exponent, square = a; power > 0; power >>= 1, square = reduce(square * square, prime)) {
    if (power & 1) result = reduce(result * square, prime);
  }
  return result;
}

/** Of a finite double, whose denominator is a power of two. */
export function residueOf(value: number, prime: number): number {
  if (Number.isInteger(value) && Math.abs(value) < 2 ** 52) return reduce(value, prime);
  const { integer, power } = dyadic(value);
  const factor = power < 0 ? raise((prime + 1) / 2, -power, prime) : raise(2, power, prime);
  return reduce((Number(integer) % prime) * factor, prime);
}

export interface Echelon {
  readonly pivots: Pivot[];
  /** For each row, the multiples of the pivots that were taken from it. */
  readonly multiples: readonly Row<number>[];
  /** The entries that are left in each column. All are 0 unless some column could have no pivot. */
  readonly counts: Int32Array;
}

/** As many pivots as the matrix has rank modulo the prime. */
export function* eliminate(matrix: readonly Row<bigint>[], width: number, prime: number): Work<Pivot[]> {
  yield matrix.reduce((cost, { values }) => cost + 60 * values.length, 0);
  const modulus = BigInt(prime);
  const residues = matrix.map(({ columns, values }) => ({
    columns: [...columns],
    values: values.map((value) => reduce(Number(value % modulus), prime)),
  }));
  return (yield* echelonOf(residues, width, prime)).pivots;
}

/** The same for residues, with pivots only in the columns that `mayPivot` picks. */
export function* echelonOf(
  matrix: readonly Row<number>[],
  width: number,
  prime: number,
  mayPivot: (column: number) => boolean = () => true,
): Work<Echelon> {
  yield matrix.reduce((cost, { values }) => cost + 20 * values.length + 200, 0);
  /** The rows that have, or once had, an entry in each column, and how many have one now. */
  const holders = Array.from({ length: width }, (): number[] => []);
  const counts = new Int32Array(width);
  const rows = matrix.map(({ columns, values }, i) => {
    const row: Row<number> = { columns: [], values: [] };
    columns.forEach((j, p) => append(row, i, j, values[p]));
    return row;
  });
  const earlier = rows.map((): Row<number> => ({ columns: [], values: [] }));
  const pivotRow = zeros(width);
  const seenBy = new Int32Array(width).fill(-1);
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

  function shortestHolder(j: number): number {
    holders[j] = holders[j].filter((i) => rows[i].columns.includes(j));
    return holders[j].reduce((best, i) => (rows[i].columns.length < rows[best].columns.length ? i : best));
  }

  // The sparsest columns, and rows of one entry, cause the least fill. `ready` saves most searches for them.
  const ready: { column: number; count: number; row?: number }[] = [];
  rows.forEach(({ columns }, row) => columns.length === 1 && ready.push({ column: columns[0], count: Infinity, row }));
  for (;;) {
    if (ready.length === 0) {
      yield 10 * width;
      const count = counts.reduce(
        (least, entries, j) => (entries > 0 && entries < least && mayPivot(j) ? entries : least),
        Infinity,
      );
      counts.forEach((entries, column) => entries === count && ready.push({ column, count }));
    }
    const next = ready.pop();
    if (!next) return { pivots, multiples: earlier, counts };
    const { column } = next;
    if (counts[column] === 0 || counts[column] > next.count || !mayPivot(column)) continue;
    const row = next.row ?? shortestHolder(column);
    const { columns, values } = rows[row];
    const place = columns.indexOf(column);
    if (place < 0) continue;
    yield holders[column].reduce((cost, i) => cost + 4 * (rows[i].columns.length + columns.length), 500);
    const scale = raise(values[place], prime - 2, prime);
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
      if (rows[i].columns.length === 1) ready.push({ column: rows[i].columns[0], count: Infinity, row: i });
    }
    for (const j of columns) {
      [pivotRow[j], seenBy[j]] = [0, -1];
      if (counts[j] === 1) ready.push({ column: j, count: 1 });
    }
    pivots.push({ row, column, earlier: earlier[row], scale, rest });
  }
}
