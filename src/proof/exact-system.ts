// The optimality conditions with no rounding at all: X1 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import { type ExactMatrix, forEachTerm } from '../linalg/assemble.js';
import {
  add,
  aligned,
  bitsOf,
  type Dyadic,
  dyadic,
  multiply,
  subtract,
  times,
  ZERO,
} from '../linalg/rational-dyadic.js';
import type { Row } from '../linalg/rational-modular.js';
import { type Fractions, rowProduct } from '../linalg/rational-solve.js';
import { once } from '../linalg/steps.js';
import { bigCost, mapInSteps, type Work } from '../linalg/work.js';
import type { StandardForm, Structure } from '../problem/form.js';

/** A row that is its integers times 2^power. */
export interface ExactRow extends Row<bigint> {
  readonly power: number;
}

/** Reading one entry of the data takes about this many short BigInt operations. */
const READING = 6;

/** The row whose entry in each column is the sum of the terms that `visit` gives for it. */
function rowOf(visit: (addTerm: (column: number, term: Dyadic) => void) => void): ExactRow {
  const sums = new Map<number, Dyadic>();
  visit((column, term) => sums.set(column, add(sums.get(column) ?? ZERO, term)));
  return { columns: [...sums.keys()], ...aligned([...sums.values()]) };
}

export function exactColumn(M: ExactMatrix, j: number): ExactRow {
  return rowOf((addTerm) => forEachTerm(M, j, (i, value) => addTerm(i, dyadic(value))));
}

/** The rows of K = [H + F'F, −M'; M, 0]. */
export function exactSystem(structure: Structure): readonly ExactRow[] {
  const { rows, addRow } = builderOf(structure);
  while (rows.length < structure.size) addRow();
  return rows;
}

/** Builds them in steps. The cost is the same where they are known already, so that runs repeat exactly. */
export function* prepareExactSystem(structure: Structure): Work<void> {
  for (let k = 0; k < structure.size; k++) {
    yield systemCost(structure) / structure.size;
    const { rows, addRow } = builderOf(structure);
    if (rows.length === k) addRow();
  }
}

const builderOf = once(({ n, H, F, M, rows: rowsOfM }: Structure) => {
  const rows = new Array<ExactRow>();
  const gram = gramOf(F);
  const rowAt = (k: number): ExactRow =>
    rowOf((addTerm) => {
      if (k >= n) return forEachTerm(rowsOfM, k - n, (j, value) => addTerm(j, dyadic(value)));
      forEachTerm(H, k, (j, value) => addTerm(j, dyadic(value)));
      gram(k, addTerm);
      forEachTerm(M, k, (i, value) => addTerm(n + i, dyadic(-value)));
    });
  return { rows, addRow: (): void => void rows.push(rowAt(rows.length)) };
});

export const systemCost = once(({ size, H, F, M }: Structure): number => {
  const lengths = zeros(F.rows).fill(F.isFull ? F.cols : 0);
  if (!F.isFull) for (const i of F.rowIdx) lengths[i]++;
  const products = lengths.reduce((sum, length) => sum + length * length, 0);
  const ofGram = products + READING * Math.min(products, F.cols ** 2);
  return bigCost() * (READING * (size + H.values.length + F.values.length + 2 * M.values.length) + ofGram);
});

/** Gives a function that visits the entries of a row of F'F. */
function gramOf(F: ExactMatrix): (j: number, visit: (column: number, entry: Dyadic) => void) => void {
  const columns = Array.from({ length: F.cols }, (_, j) => exactColumn(F, j));
  const rows = Array.from({ length: F.rows }, () => ({ columns: new Array<number>(), values: new Array<bigint>() }));
  columns.forEach((column, j) =>
    column.columns.forEach((i, p) => {
      rows[i].columns.push(j);
      rows[i].values.push(column.values[p]);
    }),
  );
  return (j, visit) => {
    const sums: bigint[] = [];
    columns[j].columns.forEach((i, p) => {
      const factor = columns[j].values[p];
      const row = rows[i];
      row.columns.forEach((l, q) => (sums[l] = (sums[l] ?? 0n) + factor * row.values[q]));
    });
    for (const l of Object.keys(sums).map(Number))
      visit(l, { integer: sums[l], power: columns[j].power + columns[l].power });
  };
}

/** c = (v − F'g, 0) */
export const exactConstant = once(({ structure: { n, size, F }, v, vRest, g }: StandardForm): readonly Dyadic[] => {
  const constant = Array.from({ length: size }, (_, k) =>
    k < n ? vRest.reduce((sum, part) => add(sum, dyadic(part[k])), dyadic(v[k])) : ZERO,
  );
  for (let j = 0; j < n; j++) {
    forEachTerm(F, j, (i, value) => (constant[j] = subtract(constant[j], multiply(dyadic(value), dyadic(g[i])))));
  }
  return constant;
});

/** X1: the numerators of Kp + c. For p = (x, y) those are the multipliers of the bounds, and then Mx. */
export function* imageOf(K: readonly ExactRow[], p: Fractions<Dyadic>, c: readonly Dyadic[] = []): Work<Dyadic[]> {
  const { values, power } = aligned(p.numerators);
  const { denominator } = p;
  const terms = K.reduce((sum, row) => sum + row.values.length + 4, 0) / K.length;
  return yield* mapInSteps(K, terms * bigCost(bitsOf(denominator)), (row, k) =>
    add({ integer: rowProduct(row, values), power: power + row.power }, times(c[k] ?? ZERO, denominator)),
  );
}
