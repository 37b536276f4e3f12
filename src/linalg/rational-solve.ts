// Exact solutions of integer systems, by Dixon's p-adic lifting. They are proposals: the proofs check what they use.
import { type Csc, transpose } from './csc.js';
import { type Echelon, eliminate, type Pivots } from './echelon.js';
import { PRIME, reduce, type Row } from './rational-modular.js';
import { type Equations, type Fractions, reconstruct, SPARE_DIGITS } from './rational-reconstruct.js';
import { bigCost, type Work } from './work.js';

export type { Fractions };

export interface ExactFactors {
  /** The rows and columns of a largest nonsingular submatrix. */
  readonly pivots: Pivots;
  /** Meets the pivots' rows, with 0 in each column that has no pivot. */
  solve(rhs: readonly bigint[]): Work<Fractions>;
}

/** Fractions are looked for whenever the digits have grown by a factor between these, and cost as much as looking does. */
const LEAST_GROWTH = 1.3;
const MOST_GROWTH = 4;
/** What looking costs for each digit. */
const LOOK_COST = 2000;

export function* factorExactly(matrix: readonly Row<bigint>[], width: number, prime = PRIME): Work<ExactFactors> {
  const echelon = yield* eliminate(matrix, width, prime);
  const system: System = { matrix, width, echelon, prime, lifting: undefined };
  return { pivots: echelon.pivots, solve: (rhs) => solve(system, rhs) };
}

interface System {
  readonly matrix: readonly Row<bigint>[];
  readonly width: number;
  readonly echelon: Echelon;
  readonly prime: number;
  /** From the first solve on. */
  lifting?: Lifting;
}

function* solve(system: System, rhs: readonly bigint[]): Work<Fractions> {
  const {
    width,
    echelon: { pivots },
    prime,
  } = system;
  system.lifting ??= yield* prepareLifting(system);
  const ordered = Array.from(pivots.rows, (row) => rhs[row]);
  const found = yield* lift(system.lifting, prime, ordered);
  const numerators = new Array<bigint>(width).fill(0n);
  pivots.columns.forEach((column, t) => (numerators[column] = found.numerators[t]));
  return { numerators, denominator: found.denominator };
}

/** A matrix by rows, in the order of the pivots. */
type Packed = Pick<Csc, 'colPtr' | 'rowIdx' | 'values'>;

/**
 * The parts are the echelon's `multiples` and `rests`, the last digit of each entry, and the other digits. Digit l meets the
 * digits of x from l steps before, at most `depth`, so its index is lower by l times the size.
 */
type Lifting = [parts: Packed[], scales: Float64Array, depth: number, equations: Equations];

/** In base `prime`, least first, each as near to 0 as can be. */
function digitsOf(integer: bigint, prime: number): number[] {
  const base = BigInt(prime);
  const digits = new Array<number>();
  for (let rest = integer; rest !== 0n;) {
    const digit = reduce(Number(rest % base), prime);
    digits.push(digit);
    rest = (rest - BigInt(digit)) / base;
  }
  return digits;
}

function* prepareLifting({ matrix, width, echelon, prime }: System): Work<Lifting> {
  const { pivots, rests } = echelon;
  const taken = transpose(echelon.multiples);
  yield pivots.rows.reduce((cost, row) => cost + 8 * bigCost() * (matrix[row].values.length + 2), 0);
  const size = pivots.rows.length;
  const placeOf = new Int32Array(width).fill(-1);
  pivots.columns.forEach((column, t) => (placeOf[column] = t));
  const parts = [0, 1, 2, 3].map(() => ({
    colPtr: new Int32Array(size + 1),
    rowIdx: [] as number[],
    values: [] as number[],
  }));
  const [earlier, rest, last, others] = parts;
  const rows = Array.from(pivots.rows, () => ({ columns: new Array<number>(), values: new Array<bigint>() }));
  const rowsWith = Array.from(pivots.rows, (): number[] => []);
  let depth = 1;
  const put = ({ rowIdx, values }: typeof rest, place: number, value: number, digit = 0): void => {
    if (place < 0) return;
    rowIdx.push(place - digit * size);
    values.push(value);
    depth = Math.max(depth, digit);
  };
  pivots.rows.forEach((row, t) => {
    const { columns, values } = matrix[row];
    for (let p = taken.colPtr[row]; p < taken.colPtr[row + 1]; p++) put(earlier, taken.rowIdx[p], taken.values[p]);
    for (let p = rests.colPtr[t]; p < rests.colPtr[t + 1]; p++) put(rest, placeOf[rests.rowIdx[p]], rests.values[p]);
    columns.forEach((j, p) => {
      if (placeOf[j] < 0 || values[p] === 0n) return;
      digitsOf(values[p], prime).forEach((digit, l) => put(l ? others : last, placeOf[j], digit, l));
      rows[t].columns.push(placeOf[j]);
      rows[t].values.push(values[p]);
      rowsWith[placeOf[j]].push(t);
    });
    for (const { colPtr, values } of parts) colPtr[t + 1] = values.length;
  });
  const packed = parts.map(({ colPtr, rowIdx, values }) => ({
    colPtr,
    rowIdx: new Int32Array(rowIdx),
    values: new Float64Array(values),
  }));
  return [packed, new Float64Array(pivots.scales), depth, { rows, rowsWith }];
}

function rowTimes({ colPtr, rowIdx, values }: Packed, t: number, x: Float64Array, at: number): number {
  let sum = 0;
  for (let p = colPtr[t], end = colPtr[t + 1]; p < end; p++) sum += values[p] * x[at + rowIdx[p]];
  return sum;
}

/** Writes the next digit of every unknown into x from `at` on, and leaves in `carry` what remains of the residual. */
function nextDigit(
  [[earlier, rest, last, others], scales]: Lifting,
  prime: number,
  carry: Float64Array,
  x: Float64Array,
  at: number,
): void {
  const size = carry.length;
  for (let t = 0; t < size; t++) {
    carry[t] -= rowTimes(others, t, x, at);
    x[at + t] = reduce(scales[t] * reduce(carry[t] - rowTimes(earlier, t, x, at), prime), prime);
  }
  for (let t = size - 1; t >= 0; t--) x[at + t] = reduce(x[at + t] - rowTimes(rest, t, x, at), prime);
  for (let t = 0; t < size; t++) carry[t] = (carry[t] - rowTimes(last, t, x, at)) / prime;
}

function* lift(lifting: Lifting, prime: number, integers: readonly bigint[]): Work<Fractions> {
  const [parts, , depth, equations] = lifting;
  const rhs = integers.map((integer) => digitsOf(integer, prime));
  const size = rhs.length;
  const cost = parts.reduce((sum, { values }) => sum + values.length, 25 * size);
  const growth = Math.min(Math.max(1 + LOOK_COST / cost, LEAST_GROWTH), MOST_GROWTH);
  const carry = new Float64Array(size);
  let x = new Float64Array(0);
  /** The digits of a combination of all unknowns, whose denominator is nearly always the common one. */
  const probe: number[] = [];
  // No fraction is to be believed before the whole right-hand side has been read.
  const longest = rhs.reduce((most, { length }) => Math.max(most, length), 0);
  for (let count = longest + 4 + SPARE_DIGITS; ; count = Math.ceil(growth * count)) {
    const known = x;
    x = new Float64Array((depth + count) * size);
    x.set(known);
    for (let d = probe.length, at = (depth + d) * size; d < count; d++, at += size) {
      yield cost;
      for (let t = 0; t < size && d < longest; t++) carry[t] += rhs[t][d] ?? 0;
      nextDigit(lifting, prime, carry, x, at);
      probe.push(0);
      for (let t = 0; t < size; t++) probe[d] += x[at + t] * (1 + ((t * 7919) % 101));
    }
    const digitAt = (t: number, d: number): number => (t < 0 ? probe[d] : x[(depth + d) * size + t]);
    const found = yield* reconstruct(equations, integers, { prime, count, digitAt });
    if (found) return found;
  }
}

/**
 * Integers that make every row 0. Each unknown that the rows leave free is the same positive multiple of its entry in
 * `near`. Undefined if there are none, or if the prime hides a pivot.
 */
export function* nullVector(
  matrix: readonly Row<bigint>[],
  near: readonly bigint[],
  prime = PRIME,
): Work<bigint[] | undefined> {
  const factors = yield* factorExactly(matrix, near.length, prime);
  if (factors.pivots.rows.length === near.length) return undefined;
  const free = near.slice();
  for (const column of factors.pivots.columns) free[column] = 0n;
  const { numerators, denominator } = yield* factors.solve(matrix.map((row) => -rowProduct(row, free)));
  const x = free.map((entry, j) => entry * denominator + numerators[j]);
  return matrix.every((row) => rowProduct(row, x) === 0n) ? x : undefined;
}

export function rowProduct({ columns, values }: Row<bigint>, x: readonly bigint[]): bigint {
  let sum = 0n;
  for (let p = 0; p < values.length; p++) if (x[columns[p]] !== 0n) sum += values[p] * x[columns[p]];
  return sum;
}
