// A symmetric factorisation in BigInt fixed point, to any precision. Its error is L7 in docs/proofs/.
import { fillReducingOrder } from './ordering.js';
import { bitsOf, type Dyadic, integerAt, topOf } from './rational-dyadic.js';
import type { Row } from './rational-modular.js';
import { bigCost, meter, type Work } from './work.js';

/** A symmetric matrix with no rounding. Each row is its integers times 2^power, and names no column twice. */
export interface DyadicMatrix {
  readonly rows: readonly (Row<bigint> & { readonly power: number })[];
  /** order[k] is the index eliminated k-th. */
  readonly order: Int32Array;
}

/** W D⁻¹ W' in the order of elimination, where W is lower triangular with the diagonal D. The unit is 2^−bits. */
export interface FixedPointLdl {
  readonly order: Int32Array;
  readonly bits: number;
  readonly pivots: readonly bigint[];
  /** Each column of W below its diagonal, with its rows ascending. */
  readonly below: readonly Row<bigint>[];
  /** No entry of those has more bits. */
  readonly longest: number;
}

export function withOrder(rows: DyadicMatrix['rows']): DyadicMatrix {
  const size = rows.length;
  const upper = rows.map(({ columns }, j) => [...columns.filter((i) => i < j).sort((a, b) => a - b), j]);
  const colPtr = new Int32Array(size + 1);
  upper.forEach(({ length }, j) => (colPtr[j + 1] = colPtr[j] + length));
  return { rows, order: fillReducingOrder({ rows: size, cols: size, colPtr, rowIdx: Int32Array.from(upper.flat()) }) };
}

/** L7: the factors miss their matrix by at most 2 to this power, in norm. */
export const errorPower = (size: number, bits: number): number => 2 * (32 - Math.clz32(size)) - bits;

/** Factors the matrix plus a diagonal, without pivoting. Undefined if a pivot is 0. */
export function* factorInFixedPoint(
  { rows, order }: DyadicMatrix,
  diagonal: readonly Dyadic[],
  bits: number,
): Work<FixedPointLdl | undefined> {
  const size = rows.length;
  const place = new Int32Array(size);
  order.forEach((index, k) => (place[index] = k));
  const pivots: bigint[] = [];
  const below: Row<bigint>[] = [];
  /** For each row of W, its columns so far. `used` counts the entries of each column that are above the row in hand. */
  const earlier = rows.map(() => new Array<number>());
  const used = new Int32Array(size);
  const sums = rows.map(() => 0n);
  const seenAt = new Int32Array(size).fill(-1);
  let longest = 0;
  meter.factorisations++;
  for (let j = 0; j < size; j++) {
    const { columns, values, power } = rows[order[j]];
    const products = earlier[j].reduce((count, t) => count + below[t].values.length - used[t] + 4, values.length + 8);
    yield products * bigCost(bits, bits);
    const shift = BigInt(longest);
    const pattern = [j];
    seenAt[j] = j;
    const meet = (i: number): void => void (seenAt[i] !== j && ((seenAt[i] = j), pattern.push(i)));
    for (const t of earlier[j]) {
      const column = below[t];
      const first = used[t]++;
      // Every other column's rows are among those of one that has j first.
      if (first === 0) column.columns.forEach(meet);
      subtractMultiple(sums, column, first, (column.values[first] << shift) / pivots[t]);
    }
    for (const i of pattern) sums[i] >>= shift;
    columns.forEach((index, p) => {
      const i = place[index];
      if (i < j) return;
      meet(i);
      sums[i] += integerAt({ integer: values[p], power }, -bits);
    });
    pivots.push(sums[j] + integerAt(diagonal[order[j]], -bits));
    if (pivots[j] === 0n) return undefined;
    const lower = pattern.slice(1).sort((a, b) => a - b);
    below.push({ columns: lower, values: lower.map((i) => sums[i]) });
    longest = Math.max(longest, bitsOf(below[j].values.reduce((all, w) => all | (w < 0n ? -w : w), 0n)));
    for (const i of lower) earlier[i].push(j);
    for (const i of pattern) sums[i] = 0n;
  }
  return { order, bits, pivots, below, longest };
}

function subtractMultiple(sums: bigint[], { columns, values }: Row<bigint>, first: number, multiple: bigint): void {
  for (let p = first; p < values.length; p++) sums[columns[p]] -= multiple * values[p];
}

/** It keeps twice the bits of the factors, since a pivot can be as small as their unit. */
export function* solveInFixedPoint(
  { order, bits, pivots, below, longest }: FixedPointLdl,
  rhs: readonly Dyadic[],
): Work<Dyadic[]> {
  const power = topOf(rhs) - 2 * bits;
  if (power === -Infinity) return [...rhs];
  const shift = BigInt(longest);
  const y = Array.from(order, (index) => integerAt(rhs[index], power) << shift);
  for (let j = 0; j < y.length; j++) {
    yield 2 * (below[j].values.length + 8) * bigCost(bits, 2 * bits);
    subtractMultiple(y, below[j], 0, y[j] / pivots[j]);
  }
  const solution = [...rhs];
  for (let j = y.length - 1; j >= 0; j--) {
    const { columns, values } = below[j];
    let sum = y[j] << BigInt(bits - longest);
    for (let p = 0; p < values.length; p++) sum -= values[p] * y[columns[p]];
    y[j] = sum / pivots[j];
    solution[order[j]] = { integer: y[j], power };
  }
  return solution;
}
