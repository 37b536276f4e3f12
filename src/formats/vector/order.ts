// Which variable each value belongs to, where a file labels its values.
import { QpError } from '../../error.js';
import { quote } from '../text.js';

/** What a problem tells about its vectors. A `ProblemFile` is one. */
export interface VectorLayout {
  n: number;
  columnNames?: readonly string[];
}

export interface Reading {
  x: number[];
  warnings: string[];
}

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

/** Names that differ only in case have no place here. */
function byFoldedName(places: ReadonlyMap<string, number>): Map<string, number | undefined> {
  const folded = new Map<string, number | undefined>();
  for (const [name, j] of places) folded.set(name.toLowerCase(), folded.has(name.toLowerCase()) ? undefined : j);
  return folded;
}

/** Puts labelled values in the problem's order. `where(k)` begins a message about the k-th. */
export function byLabel(
  labels: readonly string[],
  values: readonly number[],
  { n, columnNames }: VectorLayout,
  where: (k: number) => string = () => '',
  omitsZeros = false,
): Reading {
  const x = new Array<number>(n);
  // A Mac may have saved é as e and an accent.
  const known = new Map(columnNames?.map((name, j) => [name.normalize(), j]));
  let folded: Map<string, number | undefined> | undefined;
  const inOtherCase = (label: string): number | undefined => (folded ??= byFoldedName(known)).get(label.toLowerCase());
  if (columnNames && (omitsZeros || labels.every((label) => known.has(label)) || !isIndex(labels))) {
    labels.forEach((label, k) => {
      const j = known.get(label.normalize()) ?? inOtherCase(label);
      if (j === undefined) throw unreadable(`${where(k)}${quote(label)} is not a column of the problem`);
      if (j in x) throw unreadable(`${where(k)}${quote(label)} is given twice`);
      x[j] = values[k];
    });
    if (omitsZeros) return { x: Array.from(x, (value) => value ?? 0), warnings: [] };
    const missing = columnNames.find((_, j) => !(j in x));
    if (missing === undefined) return { x, warnings: [] };
    throw new QpError('invalid-iterate', `${wrongLength(labels.length, n).message}: ${quote(missing)} is missing`);
  }
  if (values.length !== n) throw wrongLength(values.length, n);
  const places = countedPlaces(labels);
  if (!places) {
    return { x: [...values], warnings: ['The problem has no names, so the values are taken in the order of the file'] };
  }
  places.forEach((j, k) => (x[j] = values[k]));
  const moved = places.some((j, k) => j !== k);
  return { x, warnings: moved ? ['The values were put in the order of the numbers that label them'] : [] };
}
