// CBC may print its rows above its columns, in the same form. It leaves zeros out, so the indices need not fall where
// the columns begin. The names must then tell the two apart, or else the objective value in the file's heading.
import { forEachTerm } from '../../linalg/assemble.js';
import { readMatrix } from '../../problem/read-matrix.js';
import type { WrittenProblem } from '../../problem/types.js';
import { LineError, quote } from '../text.js';
import { columnFinder, type VectorLayout } from '../vector/order.js';
import type { Entry } from './listing.js';
import { numberOf, stemOf } from './numbered-names.js';
import { createObjectiveTest, TOLERANCE } from './objective.js';

/** What CBC calls a row that has no name. */
const UNNAMED_ROW = /^(?:cons\d+|R\d{7})$/;

/** The entries that are columns, out of a list whose indices rise throughout. */
export function withoutRows(
  entries: Entry[],
  objective: number,
  layout: VectorLayout,
): { entries: Entry[]; warnings?: string[] } {
  const candidates = layout.columnNames ? byNames(entries, layout) : byIndices(entries, layout);
  const { columns, least, most } = candidates;
  if (most <= least) return { entries: entries.slice(least) };
  const { problem, n, columnNames } = layout;
  const doubt = (k: number): string =>
    `${quote(entries[k].name!)} may be a row or a column. Save the solution without CBC's -printingOptions rows`;
  const byObjective = problem ? rowCountsThatFit(entries, candidates, objective, problem, n) : [];
  const seemsRows = !columnNames && opensWithOtherNames(entries, most, problem !== undefined);
  if (!problem || byObjective.length === 0) {
    if (seemsRows) throw new LineError(entries[0].line!, doubt(0));
    const why = `The objective value does not show whether ${quote(entries[least].name!)} is a row, so it is taken for a column`;
    return { entries: entries.slice(least), warnings: (problem ?? columnNames) ? [why] : [] };
  }
  const counts = byObjective.length > 1 ? withTheirActivities(byObjective, entries, columns, problem, n) : byObjective;
  const count = counts[0];
  // Counts that differ only by entries of 0 give the same x.
  const k = entries.slice(0, counts.at(-1)).findIndex(({ value }, at) => at >= count && value !== 0);
  if (k >= 0) throw new LineError(entries[k].line!, doubt(k));
  const warnings: string[] = [];
  if (count > least)
    warnings.push(`The values begin after line ${entries[count - 1].line}: the objective value shows that it is a row`);
  else if (seemsRows && byObjective.length > 1)
    warnings.push(`${quote(entries[0].name!)} is taken for a column, not a row`);
  return { entries: entries.slice(count), warnings };
}

/** The column that each entry would be, and how few and how many of the first entries may be rows. */
interface Candidates {
  columns: number[];
  least: number;
  most: number;
}

function leading(entries: Entry[], test: (entry: Entry) => boolean): number {
  const count = entries.findIndex((entry) => !test(entry));
  return count < 0 ? entries.length : count;
}

function byNames(entries: Entry[], { columnNames = [], rowNames }: VectorLayout): Candidates {
  const columnOf = columnFinder(columnNames);
  const columns = entries.map(({ name }) => columnOf(name!) ?? -1);
  const rows = new Set([...(rowNames?.A ?? []), ...(rowNames?.C ?? [])]);
  const most = leading(
    entries,
    ({ name }) => rows.has(name!) || (UNNAMED_ROW.test(name!) && columnOf(name!) === undefined),
  );
  const least = columns.lastIndexOf(-1) + 1;
  // A name that is neither row nor column stays, and is refused when the values are placed.
  return { columns, least: Math.min(least, most), most };
}

function byIndices(entries: Entry[], { n, problem }: VectorLayout): Candidates {
  const columns = entries.map(({ index }) => (index! < n ? index! : -1));
  const stem = entries.length > 0 ? stemOf(entries[0].name!) : undefined;
  const isOneFamily = stem !== undefined && entries.every(({ name }) => stemOf(name!) === stem);
  if (isOneFamily) return { columns, least: 0, most: 0 };
  // A writer may have split each ranged row in two.
  const rows = problem ? 2 * (heightOf(problem.A) + heightOf(problem.C)) : Infinity;
  return { columns, least: 0, most: leading(entries, ({ index }) => index! < rows) };
}

const heightOf = (M: WrittenProblem['A']): number => (M == null ? 0 : 'rows' in M ? M.rows : M.length);

/**
 * Whether other names, no more than `most`, stand above a run of names such as x5. Where nothing limits the rows, that
 * is true of most models, so the run must then agree with its indices too.
 */
function opensWithOtherNames(entries: Entry[], most: number, isLimited: boolean): boolean {
  const stem = stemOf(entries.at(-1)!.name!);
  const isInRun = ({ name, index }: Entry): boolean =>
    stemOf(name!) === stem && (isLimited || [0, 1].includes(numberOf(name!) - index!));
  const start = entries.findLastIndex((entry) => !isInRun(entry)) + 1;
  return stem !== undefined && start > 0 && start <= most && start < entries.length;
}

/** The numbers of rows, in rising order, with which the other entries have the file's objective value. */
function rowCountsThatFit(
  entries: Entry[],
  { columns, least, most }: Candidates,
  objective: number,
  problem: WrittenProblem,
  n: number,
): number[] {
  const test = createObjectiveTest(problem, n, objective);
  const counts: number[] = [];
  for (let count = entries.length; count >= least; count--) {
    if (count < entries.length) {
      if (columns[count] < 0) break;
      test.set(columns[count], entries[count].value);
    }
    if (count <= most && test.fits()) counts.push(count);
  }
  return counts.reverse();
}

/**
 * Where leading entries cost nothing, several counts fit. Every row that is not 0 is printed, so the rows must also add
 * up to the sum of Ax and Cx.
 */
function withTheirActivities(
  counts: number[],
  entries: Entry[],
  columns: number[],
  { A, C }: WrittenProblem,
  n: number,
): number[] {
  const matrices = [A, C].flatMap((M) => (M ? [readMatrix('A', M, n)] : []));
  // If the first k entries are rows, they add to one side of that equation and leave the other.
  const moved = new Float64Array(entries.length + 1);
  let [total, size] = [0, 0];
  entries.forEach(({ value }, k) => {
    let activity = 0;
    for (const M of columns[k] < 0 ? [] : matrices) {
      forEachTerm(M, columns[k], (_, entry) => {
        activity += entry * value;
        size += Math.abs(entry * value);
      });
    }
    moved[k + 1] = moved[k] + value + activity;
    total += activity;
  });
  const left = counts.filter((count) => count === 0 || Math.abs(moved[count] - total) <= TOLERANCE * size);
  return left.length > 0 ? left : counts;
}
