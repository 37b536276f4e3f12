// A sparse LU factorisation in fixed point, in product form, so that replacing a column only adds a factor.
import { magnitude, type Precision, type SparseVector } from './fixed-point.js';
import type { Work } from './work.js';

/** Divides entry `row` by the pivot, and takes these multiples of it from the other entries. */
interface Eta extends SparseVector {
  readonly row: number;
  readonly pivot: bigint;
}

export interface Lu {
  readonly precision: Precision;
  readonly etas: Eta[];
  /** For each column, its pivot's row, which is where a solution has its unknown. −1 if it has no pivot. */
  readonly rowOf: Int32Array;
  /** The number of factors that the elimination made, and its work. The later ones are updates. */
  readonly length: number;
  readonly work: number;
  /** What the updates have added to the solves so far. */
  updateWork: number;
}

/** A pivot is within so many bits of the largest entry of its column. */
const THRESHOLD = 12n;

/** What is left to eliminate, by columns, and the columns that each row has entries in. */
interface Remainder {
  readonly columns: Map<number, bigint>[];
  readonly rows: Set<number>[];
}

const emptyVector = (): SparseVector => ({ indices: [], values: [] });

function append({ indices, values }: SparseVector, index: number, value: bigint): void {
  indices.push(index);
  values.push(value);
}

/** Of a square matrix, whose missing columns are those of the identity. No pivot is below `least`. */
export function* factorLu(
  matrix: readonly (SparseVector | undefined)[],
  precision: Precision,
  least: bigint,
): Work<Lu> {
  const { bits, cost } = precision;
  const rowOf = Int32Array.from(matrix, (column, j) => (column ? -1 : j));
  const left: Remainder = { columns: [], rows: [] };
  const above: SparseVector[] = [];
  const members = [...matrix.keys()].filter((j) => matrix[j]);
  let work = members.reduce((sum, j) => sum + 600 + 20 * matrix[j]!.indices.length, 10 * matrix.length);
  yield work;
  for (const j of members)
    [left.columns[j], left.rows[j], above[j]] = [new Map<number, bigint>(), new Set(), emptyVector()];
  for (const j of members) {
    const { indices, values } = matrix[j]!;
    indices.forEach((i, p) => {
      if (!matrix[i]) return append(above[j], i, values[p]);
      left.columns[j].set(i, values[p]);
      left.rows[i].add(j);
    });
  }

  // The sparsest columns, and rows of one entry, cause the least fill.
  const counts = Int32Array.from(matrix, (column, j) => (column ? left.columns[j].size : 0));
  const queue = createQueue(counts);
  for (const j of members) queue.add(j);
  const singles = members.filter((i) => left.rows[i].size === 1);
  const [lower, upper]: Eta[][] = [[], []];
  for (;;) {
    const single = singles.pop();
    if (single !== undefined && left.rows[single].size !== 1) continue;
    const j = single === undefined ? queue.take() : [...left.rows[single]][0];
    if (j === undefined) break;
    const column = left.columns[j];
    const row = single ?? pivotRow(left, column, least);
    if (row < 0 || magnitude(column.get(row)!) < least) continue;
    const step = 200 + 2 * cost * column.size * (1 + left.rows[row].size);
    work += step;
    yield step;

    const pivot = column.get(row)!;
    const multiples = emptyVector();
    for (const [i, entry] of column) {
      left.rows[i].delete(j);
      if (i !== row) append(multiples, i, (entry << bits) / pivot);
    }
    for (const l of left.rows[row]) {
      append(above[l], row, clearEntry(left, row, l, multiples, precision));
      counts[l] = left.columns[l].size;
      queue.add(l);
    }
    left.rows[row].clear();
    for (const i of multiples.indices) if (left.rows[i].size === 1) singles.push(i);
    [rowOf[j], counts[j]] = [row, 0];
    if (multiples.indices.length > 0) lower.push({ row, pivot: 1n << bits, ...multiples });
    upper.push({ row, pivot, ...above[j] });
  }
  const etas = lower.concat(upper.reverse());
  return { precision, rowOf, etas, length: etas.length, work, updateWork: 0 };
}

/** The shortest row whose entry is large enough, or −1. */
function pivotRow({ rows }: Remainder, column: Map<number, bigint>, least: bigint): number {
  let enough = least;
  for (const entry of column.values())
    if (magnitude(entry) >> THRESHOLD > enough) enough = magnitude(entry) >> THRESHOLD;
  let best = -1;
  for (const [i, entry] of column)
    if ((best < 0 || rows[i].size < rows[best].size) && magnitude(entry) >= enough) best = i;
  return best;
}

/** Takes the entry of column j out of the pivot's row, and its multiples from the other rows. Gives that entry. */
function clearEntry(
  { columns, rows }: Remainder,
  row: number,
  j: number,
  { indices, values }: SparseVector,
  { bits, noise }: Precision,
): bigint {
  const column = columns[j];
  const taken = column.get(row)!;
  column.delete(row);
  indices.forEach((i, p) => {
    const old = column.get(i);
    const entry = (old ?? 0n) - ((values[p] * taken) >> bits);
    if (magnitude(entry) > noise) {
      column.set(i, entry);
      if (old === undefined) rows[i].add(j);
    } else if (column.delete(i)) rows[i].delete(j);
  });
  return taken;
}

/** The solution, whose unknowns are indexed as `rowOf` says. */
export function* solveLu(lu: Lu, rhs: SparseVector): Work<SparseVector> {
  const { precision, etas, rowOf } = lu;
  const { bits, noise, cost } = precision;
  // Sums of products have twice the bits, and are rounded once.
  const sums = new Array<bigint | undefined>(rowOf.length).fill(undefined);
  rhs.indices.forEach((i, p) => (sums[i] = rhs.values[p] << bits));
  const [least, most] = [-noise << bits, noise << bits];
  let products = rhs.indices.length;
  for (let e = 0; e < etas.length; e++) {
    const { row, pivot, indices, values } = etas[e];
    const sum = sums[row];
    if (sum === undefined) continue;
    if (sum > least && sum < most) {
      sums[row] = undefined;
      continue;
    }
    const entry = -sum / pivot;
    sums[row] = -entry << bits;
    for (let p = 0; p < indices.length; p++) {
      const old = sums[indices[p]];
      sums[indices[p]] = old === undefined ? values[p] * entry : old + values[p] * entry;
    }
    products += 3 + indices.length;
    if (e >= lu.length) lu.updateWork += cost * (3 + indices.length);
  }
  const solution = emptyVector();
  sums.forEach((sum, i) => {
    if (sum !== undefined && (sum <= least || sum >= most)) append(solution, i, sum >> bits);
  });
  yield 2 * (etas.length + sums.length) + cost * (products + solution.indices.length);
  return solution;
}

/** The column whose unknown is at `row` gives way to the one that has this solution. */
export function replaceColumn({ etas }: Lu, row: number, { indices, values }: SparseVector): void {
  const p = indices.indexOf(row);
  etas.push({ row, pivot: values[p], indices: indices.toSpliced(p, 1), values: values.toSpliced(p, 1) });
}

interface Queue {
  add(column: number): void;
  take(): number | undefined;
}

/** Columns by about their number of entries. One whose number changes is added again, so `take` passes over the old. */
function createQueue(counts: Int32Array): Queue {
  const classOf = (count: number): number => (count < 16 ? count : 43 - Math.clz32(count));
  const classes = Array.from({ length: 44 }, (): number[] => []);
  const listedIn = new Uint8Array(counts.length);
  return {
    add(j: number): void {
      if (counts[j] > 0 && listedIn[j] !== classOf(counts[j])) classes[(listedIn[j] = classOf(counts[j]))].push(j);
    },
    take(): number | undefined {
      for (let c = 1; c < classes.length; c++) {
        for (let j; (j = classes[c].pop()) !== undefined;) {
          if (listedIn[j] !== c) continue;
          listedIn[j] = 0;
          if (counts[j] > 0) return j;
        }
      }
      return undefined;
    },
  };
}
