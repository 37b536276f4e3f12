// Finds the exact dependencies among the columns of a matrix, by elimination modulo a prime. They are proposals: D1 in
// docs/proofs/ checks them.
import { integers, zeros } from './allocate.js';
import { type Csc, transpose } from './csc.js';
import { type Echelon, echelonOf } from './echelon.js';
import * as passes from './machine/passes.js';
import { listByZeros, listNonZeros, listOf, marks } from './marks.js';
import { nullVectorsOf, type Side } from './null-vectors.js';
import { PRIME, primeBelow, type Row } from './rational-modular.js';
import { largest, toArray } from './vector.js';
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
 * Undefined if there are none. Only the columns that `mayCombine` marks, by their place in the list, go into combinations, though any column may
 * depend on them. The null vectors are those of whichever side is quicker to finish.
 */
export function* findDependence(
  matrixOn: MatrixOn,
  listed: readonly number[],
  mayCombine?: Uint8Array,
): Work<Dependence | undefined> {
  const B = matrixOn(listed);
  yield 20 * B.values.length;
  if (!(largest(B.values) < Infinity)) return undefined;
  for (let count = 0, prime = PRIME; count < PRIMES_TRIED; count++, prime = primeBelow(prime)) {
    const echelon = yield* echelonOf(B, prime, mayCombine);
    const [dependent, involved] = dependentColumns(echelon, prime);
    if (dependent.length === 0) return undefined;
    const named = (columns: Int32Array): number[] => toArray(columns).map((j) => listed[j]);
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

/** A basis of the null space of the columns, unless the prime hides some of it. */
export function* nullVectors(B: Csc): Work<Row<bigint>[] | undefined> {
  const echelon = yield* echelonOf(B, PRIME);
  return yield* nullVectorsOf(columnsOf(B, echelon), dependentColumns(echelon, PRIME)[0], PRIME);
}

const columnsOf = (B: Csc, { pivots, rests }: Echelon): Side => ({
  matrix: B,
  links: transpose(rests),
  pivots: { ...pivots, scales: integers(rests.cols).fill(1) },
});

/** A1 rests on this: whether, modulo some prime, the columns have just one null vector, and it uses them all. */
export function* isCircuit(B: Csc): Work<boolean> {
  for (let count = 0, prime = PRIME; count < PRIMES_TRIED; count++, prime = primeBelow(prime)) {
    const [dependent, involved] = dependentColumns(yield* echelonOf(B, prime), prime);
    if (dependent.length === 1 && involved.length === B.cols) return true;
  }
  return false;
}

/**
 * A null vector that mixes them all shows the columns that any of them uses. Among as many columns as the prime is large,
 * one would cancel by chance, so there are two mixtures.
 */
function dependentColumns(
  { pivots, rests, counts }: Echelon,
  prime: number,
): [dependent: Int32Array, involved: Int32Array] {
  const isPivot = marks(counts.length, pivots.columns);
  const [first, second] = [zeros(counts.length), zeros(counts.length)];
  let seed = 1;
  for (const x of [first, second]) seed = passes.seedDependent(0, x.length, x, isPivot, counts, prime, seed);
  const dependent = listNonZeros(first);
  for (const x of [first, second]) passes.substituteBack(0, rests.cols, x, rests, pivots.columns, rests.cols, prime);
  return [dependent, listByZeros(first, second, false)];
}

function* ofColumns(
  B: Csc,
  echelon: Echelon,
  prime: number,
  dependent: Int32Array,
  involved: Int32Array,
): Work<NullVectors | undefined> {
  yield 10 * (echelon.rests.values.length + B.cols);
  const found = yield* nullVectorsOf(columnsOf(B, echelon), dependent, prime);
  const place = integers(B.cols).fill(-1);
  passes.invert(0, involved.length, place, involved);
  if (!found?.every(({ columns }) => columns.every((j) => place[j] >= 0))) return undefined;
  return {
    of: 'columns',
    vectors: found.map(({ columns, values }) => ({ columns: columns.map((j) => place[j]), values })),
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
  return yield* ofRows(B, prime, yield* echelonOf(B, prime));
}

function* ofRows(B: Csc, prime: number, { pivots, multiples }: Echelon): Work<NullVectors | undefined> {
  yield 10 * (B.values.length + multiples.values.length);
  const side: Side = {
    matrix: transpose(B),
    links: transpose(multiples),
    pivots: { rows: pivots.columns, columns: pivots.rows, scales: pivots.scales },
  };
  const vectors = yield* nullVectorsOf(side, listOf(marks(B.rows, pivots.rows), false), prime);
  return vectors && { of: 'rows', vectors };
}
