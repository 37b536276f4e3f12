// Finds the exact dependencies among the columns of a matrix, by elimination modulo a prime. They are proposals: D1 in
// docs/proofs/ checks them.
import { zeros } from './allocate.js';
import { type Csc, transpose } from './csc.js';
import { nullVectorsOf, type Side } from './null-vectors.js';
import { type Echelon, echelonOf } from './echelon.js';
import { PRIME, primeBelow, reduce, residueOf, type Row } from './rational-modular.js';
import { largest } from './vector.js';
import { firstToEnd, type Work } from './work.js';

/** Shows a bound on the rank: combinations of the columns, or of the rows, that are 0. Each starts at a new index. */
export interface NullVectors {
  readonly of: 'columns' | 'rows';
  readonly vectors: readonly Row<bigint>[];
}

/** That some columns of a matrix are combinations of others. The null vectors are of the matrix on `involved`. */
export interface Dependence extends NullVectors {
  /** The columns that are combinations of others. */
  readonly dependent: readonly number[];
  /** Those, and all the columns that their combinations use. */
  readonly involved: readonly number[];
}

/** Gives the matrix whose columns stand for these indices. Its entries may repeat, and then add up. */
export type MatrixOn = (listed: readonly number[]) => Csc;

/** A prime that divides an entry of a null vector hides that entry, so a second and a third are tried. */
const PRIMES_TRIED = 3;

/**
 * Undefined if there are none. Only the columns that `mayCombine` picks go into combinations, though any column may
 * depend on them. The null vectors are those of whichever side is quicker to finish.
 */
export function* findDependence(
  matrixOn: MatrixOn,
  listed: readonly number[],
  mayCombine: (k: number) => boolean = () => true,
): Work<Dependence | undefined> {
  const B = matrixOn(listed);
  yield 20 * B.values.length;
  if (!(largest(B.values) < Infinity)) return undefined;
  for (let count = 0, prime = PRIME; count < PRIMES_TRIED; count++, prime = primeBelow(prime)) {
    const echelon = yield* echelonOfMatrix(B, prime, (j) => mayCombine(listed[j]));
    const [dependent, involved] = dependentColumns(echelon, prime);
    if (dependent.length === 0) return undefined;
    const named = (columns: number[]): number[] => columns.map((j) => listed[j]);
    const found = yield* firstToEnd(
      ofColumns(B, echelon, prime, dependent, involved),
      involved.length === B.cols
        ? ofRows(B, prime, echelon)
        : ofRowsOn(matrixOn, named(involved), prime, B.values.length),
    );
    if (found) return { ...found, dependent: named(dependent), involved: named(involved) };
  }
  return undefined;
}

/** A1 rests on this: whether, modulo some prime, the columns have just one null vector, and it uses them all. */
export function* isCircuit(B: Csc): Work<boolean> {
  for (let count = 0, prime = PRIME; count < PRIMES_TRIED; count++, prime = primeBelow(prime)) {
    const [dependent, involved] = dependentColumns(yield* echelonOfMatrix(B, prime), prime);
    if (dependent.length === 1 && involved.length === B.cols) return true;
  }
  return false;
}

function* echelonOfMatrix(B: Csc, prime: number, mayPivot?: (column: number) => boolean): Work<Echelon> {
  yield 20 * B.values.length;
  return yield* echelonOf({ ...B, values: residuesOf(B.values, prime) }, prime, mayPivot);
}

function residuesOf(values: Float64Array, prime: number): Float64Array {
  const residues = zeros(values.length);
  for (let p = 0; p < values.length; p++) residues[p] = residueOf(values[p], prime);
  return residues;
}

function dependentColumns(
  { pivots, rests, counts }: Echelon,
  prime: number,
): [dependent: number[], involved: number[]] {
  const isPivot = new Uint8Array(counts.length);
  for (const { column } of pivots) isPivot[column] = 1;
  const columns = [...isPivot.keys()];
  const dependent = columns.filter((j) => !isPivot[j] && counts[j] === 0);
  // One null vector that mixes them all, by Lehmer's generator, shows every column that any of them uses.
  const x = zeros(counts.length);
  let seed = 1;
  for (const j of dependent) x[j] = ((seed = (seed * 48271) % 2147483647) % (prime - 1)) + 1;
  for (let t = pivots.length - 1; t >= 0; t--) {
    const { column } = pivots[t];
    for (let p = rests.colPtr[t]; p < rests.colPtr[t + 1]; p++)
      x[column] = reduce(x[column] - rests.values[p] * x[rests.rowIdx[p]], prime);
  }
  return [dependent, columns.filter((j) => x[j] !== 0)];
}

function* ofColumns(
  B: Csc,
  { pivots, rests }: Echelon,
  prime: number,
  dependent: number[],
  involved: number[],
): Work<NullVectors | undefined> {
  yield 10 * (rests.values.length + B.cols);
  const side: Side = { matrix: B, links: transpose(rests), pivots: pivots.map((pivot) => ({ ...pivot, scale: 1 })) };
  const found = yield* nullVectorsOf(side, dependent, prime);
  const place = new Map(involved.map((j, i) => [j, i]));
  if (!found?.every(({ columns }) => columns.every((j) => place.has(j)))) return undefined;
  return {
    of: 'columns',
    vectors: found.map(({ columns, values }) => ({ columns: columns.map((j) => place.get(j)!), values })),
  };
}

function* ofRowsOn(
  matrixOn: MatrixOn,
  listed: number[],
  prime: number,
  entries: number,
): Work<NullVectors | undefined> {
  yield 40 * entries;
  const B = matrixOn(listed);
  return yield* ofRows(B, prime, yield* echelonOfMatrix(B, prime));
}

function* ofRows(B: Csc, prime: number, { pivots, multiples }: Echelon): Work<NullVectors | undefined> {
  yield 10 * (B.values.length + multiples.values.length);
  const isPivot = new Set(pivots.map(({ row }) => row));
  const side: Side = {
    matrix: transpose(B),
    links: transpose(multiples),
    pivots: pivots.map(({ row, column, scale }) => ({ row: column, column: row, scale })),
  };
  const vectors = yield* nullVectorsOf(
    side,
    [...new Int32Array(B.rows).keys()].filter((row) => !isPivot.has(row)),
    prime,
  );
  return vectors && { of: 'rows', vectors };
}
