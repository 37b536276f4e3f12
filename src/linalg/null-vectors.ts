// From an echelon form modulo a prime to null vectors in integers. Each costs only as much as the columns that it uses.
import { zeros } from './allocate.js';
import type { Csc } from './csc.js';
import type { Pivots } from './echelon.js';
import { marks } from './marks.js';
import { add, aligned, type Dyadic, dyadic, ZERO } from './rational-dyadic.js';
import { reduce, type Row } from './rational-modular.js';
import { nullVector } from './rational-solve.js';
import { bigCost, type Work } from './work.js';

/** One side of an echelon form, as a triangular system in the order of the pivots. */
export interface Side {
  /** Its columns are what the null vectors combine. */
  readonly matrix: Csc;
  /** Where each pivot is in that matrix, and the factor that its unknown gets. */
  readonly pivots: Pivots;
  /** For each column, its entries in the equations of earlier pivots. */
  readonly links: Csc;
}

/** One for each column listed, which has no pivot and comes first in its vector. */
export function* nullVectorsOf(side: Side, listed: Int32Array, prime: number): Work<Row<bigint>[] | undefined> {
  const { matrix, pivots } = side;
  // A side with very many vectors shows that at once, and loses the race.
  yield 10 * bigCost() * listed.length;
  const isPivotRow = marks(matrix.rows, pivots.rows);
  const [sums, rowSums] = [pivots.rows.length, matrix.rows].map(zeros);
  const vectors: Row<bigint>[] = [];
  for (const first of listed) {
    const [{ columns, values: residues }, spent] = modularVector(first, side, sums, prime);
    yield columns.reduce((cost, j) => cost + 10 * (matrix.colPtr[j + 1] - matrix.colPtr[j]) + 2 * bigCost(), spent);
    const short = shortIntegers(residues, prime);
    const isRight = short && seemsToVanish(matrix, { columns, values: short }, rowSums);
    const values = isRight ? short.map(BigInt) : yield* lifted(matrix, columns, isPivotRow, prime);
    if (!values) return undefined;
    vectors.push({ columns, values });
  }
  return vectors;
}

/** Back substitution, which leaves `sums` all 0. Gives its cost too. */
function modularVector(
  first: number,
  { pivots, links }: Side,
  sums: Float64Array,
  prime: number,
): [Row<number>, number] {
  const { colPtr, rowIdx, values } = links;
  const vector: Row<number> = { columns: [], values: [] };
  let cost = 0;
  for (let column = first, unknown = 1, t = rowIdx[colPtr[first + 1] - 1], pending = 0; ; pending--) {
    vector.columns.push(column);
    vector.values.push(unknown);
    cost += 30 + 4 * (colPtr[column + 1] - colPtr[column]);
    for (let p = colPtr[column]; p < colPtr[column + 1]; p++) {
      if (sums[rowIdx[p]] === 0) pending++;
      sums[rowIdx[p]] = reduce(sums[rowIdx[p]] - values[p] * unknown, prime);
      if (sums[rowIdx[p]] === 0) pending--;
    }
    if (pending === 0) return [vector, cost];
    for (; sums[t] === 0; t--) cost++;
    column = pivots.columns[t];
    unknown = reduce(sums[t] * pivots.scales[t], prime);
    sums[t] = 0;
  }
}

/** A multiple of the residues whose entries are all below the root of the prime, as those of most dependencies are. */
function shortIntegers(residues: readonly number[], prime: number): number[] | undefined {
  const limit = Math.sqrt(prime / 2);
  let denominator = 1;
  for (const residue of residues) {
    // Euclid's algorithm, stopped half way, gives the factor that makes this entry short.
    const size = Math.abs(reduce(residue * denominator, prime));
    if (size <= limit) continue;
    let [r0, r1, factor0, factor1] = [prime, size, 0, 1];
    while (r1 > limit) [r0, r1, factor0, factor1] = [r1, r0 % r1, factor1, factor0 - Math.floor(r0 / r1) * factor1];
    denominator *= Math.abs(factor1);
    if (denominator > limit) return undefined;
  }
  return residues.map((residue) => reduce(residue * denominator, prime));
}

/** In doubles, which rules out a vector that is short by chance. It leaves `sums` all 0. */
function seemsToVanish({ colPtr, rowIdx, values }: Csc, vector: Row<number>, sums: Float64Array): boolean {
  const forEachProduct = (visit: (row: number, product: number) => void): void =>
    vector.columns.forEach((j, t) => {
      for (let p = colPtr[j]; p < colPtr[j + 1]; p++) visit(rowIdx[p], values[p] * vector.values[t]);
    });
  forEachProduct((row, product) => (sums[row] += product));
  let vanishes = true;
  forEachProduct((row, product) => (vanishes &&= Math.abs(sums[row]) <= 2 ** -30 * Math.abs(product)));
  forEachProduct((row) => (sums[row] = 0));
  return vanishes;
}

/** The null vector on these columns, however long its integers are. All but the first are independent on the rows marked. */
function* lifted(
  B: Csc,
  columns: readonly number[],
  isPivotRow: Uint8Array,
  prime: number,
): Work<bigint[] | undefined> {
  const equations = new Map<number, Map<number, Dyadic>>();
  columns.forEach((j, place) => {
    for (let p = B.colPtr[j]; p < B.colPtr[j + 1]; p++) {
      if (!isPivotRow[B.rowIdx[p]]) continue;
      const equation = equations.get(B.rowIdx[p]) ?? new Map<number, Dyadic>();
      equations.set(B.rowIdx[p], equation.set(place, add(equation.get(place) ?? ZERO, dyadic(B.values[p]))));
    }
  });
  const matrix = Array.from(equations.values(), (equation) => ({
    columns: [...equation.keys()],
    values: aligned([...equation.values()]).values,
  }));
  return yield* nullVector(
    matrix,
    columns.map(() => 1n),
    prime,
  );
}
