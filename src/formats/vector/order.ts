// Which variable each value belongs to, where a file labels its values.
import { QpError } from '../../error.js';
import type { WrittenProblem } from '../../problem/types.js';
import { quote } from '../text.js';
import { type AddedColumn, fillAdded } from './added.js';

/** What a problem tells about its vectors. A `ProblemFile` is one. */
export interface VectorLayout {
  n: number;
  columnNames?: readonly string[];
  addedColumns?: readonly AddedColumn[];
  /** These two tell the rows from the columns in a file of CBC. */
  rowNames?: { A: readonly string[]; C: readonly string[] };
  problem?: WrittenProblem;
}

export interface Reading {
  x: number[];
  warnings: string[];
  /** The values were matched to the problem's names, so their order did not matter. */
  isByName?: boolean;
}

export const VALUE_HEADING = /^(x|values?|solution|primal)$/i;
export const INDEX_HEADING = /^(|Unnamed:? \d+|index)$/i;

export function unreadable(reason: string): QpError {
  return new QpError('parse-error', reason);
}

export function wrongLength(found: number, n: number): QpError {
  const values = `${found} ${found === 1 ? 'value' : 'values'}`;
  return new QpError(
    'invalid-iterate',
    `x has ${values}, but the problem has ${n} ${n === 1 ? 'variable' : 'variables'}`,
  );
}

/** The places that labels such as 0, 1, 2 or x1, x3, x2 stand for, if they count from 0 or 1 without a gap. */
export function countedPlaces(labels: readonly string[]): number[] | undefined {
  const pattern = (label: string): string => label.replace(/\d+/, '0');
  const first = pattern(labels[0]);
  if (!labels.every((label) => pattern(label) === first) || /[.,-]0|0[.,]/.test(first)) return undefined;
  const numbers = labels.map((label) => Number(/\d+/.exec(label)?.[0]));
  const base = numbers.includes(0) ? 0 : 1;
  const complete = numbers.every((k) => k - base < labels.length) && new Set(numbers).size === labels.length;
  return complete ? numbers.map((k) => k - base) : undefined;
}

export const isIndex = (labels: readonly string[]): boolean =>
  labels.every((label) => /^\d+$/.test(label)) && countedPlaces(labels) !== undefined;

/** A name in lower case, and as GLPK spells it in an LP file, though not in its solutions. */
const folded = (name: string): string =>
  name.toLowerCase().replace(/[[\] -]/g, (c) => ({ '[': '(', ']': ')', ' ': '_' })[c] ?? '~');

/** Finds the column of a label. Another spelling serves where it leaves no doubt. */
export function columnFinder(columnNames: readonly string[]): (label: string) => number | undefined {
  // A Mac may have saved é as e and an accent.
  const known = new Map(columnNames.map((name, j) => [name.normalize(), j]));
  const others = new Map<string, number | undefined>();
  const inOtherSpelling = (label: string): number | undefined => {
    if (others.size === 0)
      for (const [name, j] of known) others.set(folded(name), others.has(folded(name)) ? undefined : j);
    return others.get(folded(label));
  };
  return (label) => known.get(label.normalize()) ?? inOtherSpelling(label);
}

export const zerosTaken = (source: string, count: number, n: number): string[] =>
  count > 0 ? [`${source} leaves zeros out, so ${count} of the ${n} values are taken as 0`] : [];

export const REORDERED = 'The values were put in the order of the numbers that label them';

/**
 * Puts labelled values in the problem's order. `where(k)` begins a message about the k-th, and `zerosOmittedBy` names
 * the program, if it leaves zeros out.
 */
export function byLabel(
  labels: readonly string[],
  values: readonly number[],
  { n, columnNames, addedColumns = [] }: VectorLayout,
  where: (k: number) => string = () => '',
  zerosOmittedBy?: string,
): Reading {
  const x = new Array<number>(n);
  const columnOf = columnFinder(columnNames ?? []);
  if (columnNames && (zerosOmittedBy || !isIndex(labels) || labels.every((label) => columnOf(label) !== undefined))) {
    labels.forEach((label, k) => {
      const j = columnOf(label);
      if (j === undefined) throw unreadable(`${where(k)}${quote(label)} is not a column of the problem`);
      if (j in x) throw unreadable(`${where(k)}${quote(label)} is given twice`);
      x[j] = values[k];
    });
    const lacking = addedColumns.filter(({ index }) => !(index in x));
    for (const { index } of lacking) x[index] = 0;
    const missing = columnNames.filter((_, j) => !(j in x));
    if (missing.length > 0 && !zerosOmittedBy) {
      throw new QpError('invalid-iterate', `${wrongLength(labels.length, n).message}: ${quote(missing[0])} is missing`);
    }
    const full = Array.from(x, (value) => value ?? 0);
    const zeros = zerosOmittedBy ? zerosTaken(zerosOmittedBy, missing.length, n) : [];
    return { x: full, warnings: [...zeros, ...fillAdded(full, lacking, columnNames)], isByName: true };
  }
  if (values.length !== n) throw wrongLength(values.length, n);
  const places = countedPlaces(labels);
  if (!places) {
    return { x: [...values], warnings: ['The problem has no names, so the values are taken in the order of the file'] };
  }
  places.forEach((j, k) => (x[j] = values[k]));
  return { x, warnings: places.some((j, k) => j !== k) ? [REORDERED] : [] };
}
