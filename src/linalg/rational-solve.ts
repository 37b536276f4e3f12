// Exact solutions of integer systems, by Dixon's p-adic lifting. They are proposals: the proofs check what they use.
import { type Csc, transpose } from './csc.js';
import { type Echelon, eliminate, type Pivot } from './echelon.js';
import { PRIME, reduce, type Row } from './rational-modular.js';
import { bigCost, type Work } from './work.js';

/** The vector numerators / denominator. The denominator is positive. */
export interface Fractions<Numerator = bigint> {
  readonly numerators: readonly Numerator[];
  readonly denominator: bigint;
}

export interface ExactFactors {
  /** The rows and columns of a largest nonsingular submatrix. */
  readonly pivots: readonly Pivot[];
  /** Meets the pivots' rows, with 0 in each column that has no pivot. */
  solve(rhs: readonly bigint[]): Work<Fractions>;
}

/** A fraction is believed once it has this many digits to spare. A wrong one does that by a chance of 2⁻⁴². */
const SPARE_DIGITS = 2;
/** Fractions are looked for whenever the number of digits has grown by this factor. */
const GROWTH = 1.3;

export function* factorExactly(matrix: readonly Row<bigint>[], width: number, prime = PRIME): Work<ExactFactors> {
  const echelon = yield* eliminate(matrix, width, prime);
  const { pivots } = echelon;
  let lifting: Lifting | undefined;
  return {
    pivots,
    *solve(rhs) {
      lifting ??= yield* prepareLifting(matrix, width, echelon, prime);
      const digitsOfRhs = pivots.map(({ row }) => digitsOf(rhs[row], prime));
      const found = yield* lift(lifting, prime, digitsOfRhs);
      const numerators = new Array<bigint>(width).fill(0n);
      pivots.forEach(({ column }, t) => (numerators[column] = found.numerators[t]));
      return { numerators, denominator: found.denominator };
    },
  };
}

/** A matrix by rows, in the order of the pivots. */
type Packed = Pick<Csc, 'colPtr' | 'rowIdx' | 'values'>;

/**
 * The parts are the echelon's `multiples` and `rests`, the last digit of each entry, and the other digits. Digit l meets the
 * digits of x from l steps before, at most `depth`, so its index is lower by l times the size.
 */
type Lifting = [parts: Packed[], scales: Float64Array, depth: number];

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

function* prepareLifting(
  matrix: readonly Row<bigint>[],
  width: number,
  echelon: Echelon,
  prime: number,
): Work<Lifting> {
  const { pivots, rests } = echelon;
  const taken = transpose(echelon.multiples);
  yield pivots.reduce((cost, { row }) => cost + 8 * bigCost() * (matrix[row].values.length + 2), 0);
  const size = pivots.length;
  const placeOf = new Int32Array(width).fill(-1);
  pivots.forEach(({ column }, t) => (placeOf[column] = t));
  const parts = [0, 1, 2, 3].map(() => ({
    colPtr: new Int32Array(size + 1),
    rowIdx: [] as number[],
    values: [] as number[],
  }));
  const [earlier, rest, last, others] = parts;
  let depth = 1;
  const put = ({ rowIdx, values }: typeof rest, place: number, value: number, digit = 0): void => {
    if (place < 0) return;
    rowIdx.push(place - digit * size);
    values.push(value);
    depth = Math.max(depth, digit);
  };
  pivots.forEach((pivot, t) => {
    const { columns, values } = matrix[pivot.row];
    for (let p = taken.colPtr[pivot.row]; p < taken.colPtr[pivot.row + 1]; p++)
      put(earlier, taken.rowIdx[p], taken.values[p]);
    for (let p = rests.colPtr[t]; p < rests.colPtr[t + 1]; p++) put(rest, placeOf[rests.rowIdx[p]], rests.values[p]);
    columns.forEach((j, p) =>
      digitsOf(values[p], prime).forEach((digit, l) => put(l ? others : last, placeOf[j], digit, l)),
    );
    for (const { colPtr, values } of parts) colPtr[t + 1] = values.length;
  });
  const packed = parts.map(({ colPtr, rowIdx, values }) => ({
    colPtr,
    rowIdx: new Int32Array(rowIdx),
    values: new Float64Array(values),
  }));
  return [packed, Float64Array.from(pivots, ({ scale }) => scale), depth];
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

function* lift(lifting: Lifting, prime: number, rhs: readonly number[][]): Work<Fractions> {
  const [parts, , depth] = lifting;
  const size = rhs.length;
  const cost = parts.reduce((sum, { values }) => sum + values.length, 25 * size);
  const carry = new Float64Array(size);
  let x = new Float64Array(0);
  /** The digits of a combination of all unknowns, whose denominator is nearly always the common one. */
  const probe: number[] = [];
  // No fraction is to be believed before the whole right-hand side has been read.
  const longest = rhs.reduce((most, { length }) => Math.max(most, length), 0);
  for (let count = longest + 4 + SPARE_DIGITS; ; count = Math.ceil(GROWTH * count)) {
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
    const found = yield* reconstruct(digitAt, size, count, prime);
    if (found) return found;
  }
}

/**
 * Fractions that equal the unknowns, given by `count` digits each, modulo that power of the prime. Unknown −1 is the
 * probe.
 */
function* reconstruct(
  digitAt: (t: number, d: number) => number,
  size: number,
  count: number,
  prime: number,
): Work<Fractions | undefined> {
  const powers: bigint[] = [];
  const power = (exponent: number): bigint => (powers[exponent] ??= BigInt(prime) ** BigInt(exponent));
  const integerOf = (t: number, from: number, length: number): bigint => {
    if (length === 1) return BigInt(digitAt(t, from));
    if (length === 2 && t >= 0) return BigInt(digitAt(t, from) + prime * digitAt(t, from + 1));
    const half = 2 * Math.floor(length / 4) || length - 1;
    return integerOf(t, from, half) + power(half) * integerOf(t, from + half, length - half);
  };
  const modulus = power(count);
  const limit = power((count - SPARE_DIGITS) >> 1);
  const bits = 21 * count;
  const numerators: bigint[] = [];
  let denominator = 1n;
  for (let t = -1; t < size; t++) {
    yield count * bigCost() + bigCost(bits, bits);
    let numerator = (integerOf(t, 0, count) * denominator) % modulus;
    if (numerator > limit) numerator -= modulus;
    if (numerator < -limit) numerator += modulus;
    if (numerator > limit) {
      // Euclid's algorithm, stopped half way: each remainder is its factor times the numerator, modulo the modulus.
      let r0 = modulus;
      let r1 = numerator;
      let factor0 = 0n;
      let factor1 = 1n;
      for (let step = 0; r1 > limit; step++) {
        if (step % 64 === 0) yield 64 * 3 * bigCost(bits);
        const quotient = r0 / r1;
        [r0, r1, factor0, factor1] = [r1, r0 - quotient * r1, factor1, factor0 - quotient * factor1];
      }
      const factor = factor1 < 0n ? -factor1 : factor1;
      numerator = factor1 < 0n ? -r1 : r1;
      denominator *= factor;
      if (denominator > limit || factor % power(1) === 0n) return undefined;
      numerators.forEach((known, i) => (numerators[i] = known * factor));
    }
    if (t >= 0) numerators.push(numerator);
  }
  return { numerators, denominator };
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
  if (factors.pivots.length === near.length) return undefined;
  const free = near.slice();
  for (const { column } of factors.pivots) free[column] = 0n;
  const { numerators, denominator } = yield* factors.solve(matrix.map((row) => -rowProduct(row, free)));
  const x = free.map((entry, j) => entry * denominator + numerators[j]);
  return matrix.every((row) => rowProduct(row, x) === 0n) ? x : undefined;
}

export function rowProduct({ columns, values }: Row<bigint>, x: readonly bigint[]): bigint {
  let sum = 0n;
  for (let p = 0; p < values.length; p++) if (x[columns[p]] !== 0n) sum += values[p] * x[columns[p]];
  return sum;
}
