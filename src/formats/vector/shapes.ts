// The two ways in which a table holds a vector: down a column, or along its last row.
import { LineError, quote } from '../text.js';
import { cellNumbers, type Delimiter, isNumber, type Row } from './cells.js';
import { byLabel, countedPlaces, isIndex, type Reading, unreadable, type VectorLayout, wrongLength } from './order.js';

const VALUE_HEADING = /^(x|values?|solution|primal)$/i;

/** A broken or missing value, which must not pass for a heading. */
const BROKEN_VALUE = /^([-+−(]?[.,]?\d\S*|#\S+|n\/?a|null|none|-+)$/i;

/** Values down a column, perhaps under titles and a heading, and beside an index or names. */
export function readColumn(rows: Row[], delimiter: Delimiter, layout: VectorLayout): Reading {
  const { n } = layout;
  const width = rows[rows.length - 1].cells.length;
  const isData = ({ cells }: Row): boolean =>
    cells.length === 1 || delimiter !== ' '
      ? cells.some((cell) => isNumber(cell) || BROKEN_VALUE.test(cell))
      : isNumber(cells[0]) || (cells.length === width && cells.some(isNumber));
  let start = rows.findIndex(isData);
  if (start < 0) throw new LineError(rows[0].line, `expected numbers, but found ${quote(rows[0].cells.join(' '))}`);
  // A row that begins with a name of the problem is no title, whatever stands for its value.
  const known = new Set(layout.columnNames);
  while (start > 0 && known.has(rows[start - 1].cells[0]) && rows.length - start < n) start--;
  const warnings: string[] = [];
  if (isPandasHeading(rows[start], rows.slice(start + 1), n)) {
    if (width === 1) warnings.push(`Line ${rows[start].line}: the 0 is taken for the heading that pandas writes`);
    start++;
  }
  const data = rows.slice(start);
  const odd = data.find(({ cells }) => cells.length !== width);
  if (odd) throw unevenRows(data, odd);
  if (width > MAX_WIDTH) throw notOneVector(data);

  const columns = data[0].cells.map((_, c) => data.map(({ cells }) => cells[c]));
  const headings = headingsOver(data[0], rows[start - 1]);
  const { values, labels } = pickColumns(columns, headings, data, layout);
  const x = cellNumbers(values, (k) => data[k].line, delimiter);
  if (labels) return byLabel(labels, x, layout, (k) => `Line ${data[k].line}: `);
  if (x.length !== n) throw wrongLength(x.length, n);
  if (n > 3 && values.every((cell, k) => cell === String(k + (x[0] === 0 ? 0 : 1)))) {
    warnings.push('The values only count the rows. Was the index saved instead of x?');
  }
  return { x, warnings };
}

/** `odd` is the first row that differs from the last. If all do, the last is to blame: a total, perhaps. */
function unevenRows(data: Row[], odd: Row): LineError {
  const last = data[data.length - 1];
  const isLastOdd = data.length > 2 && data.every((row) => row === last || row.cells.length === odd.cells.length);
  const [{ cells, line, width }, usual] = isLastOdd ? [last, odd] : [odd, last];
  if (cells.length < usual.cells.length && width >= usual.cells.length)
    return new LineError(line, 'a value is missing');
  const fields = `${cells.length} ${cells.length === 1 ? 'field' : 'fields'}`;
  return new LineError(
    line,
    `${quote(cells.join(' '))} has ${fields}, not ${usual.cells.length} as on line ${usual.line}`,
  );
}

/** None where the line above does not fit the table, and so is a title. */
function headingsOver(first: Row, above: Row | undefined): string[] {
  if (above?.width === first.width) return above.cells;
  // R's write.table, and pandas in print, leave the heading of the index out.
  return above?.width === first.width - 1 ? ['', ...above.cells] : [];
}

/** A table with more columns than this is no list of values with a few remarks on each. */
const MAX_WIDTH = 64;

const isBlankHeading = (cell: string): boolean => /^(Unnamed: \d+)?$/.test(cell);

/** pandas calls a column without a name 0. Alone on its line, that differs from a value only in how it is written. */
function isPandasHeading({ cells, width }: Row, below: Row[], n: number): boolean {
  if (cells.at(-1) !== '0' || below.length === 0 || !cells.slice(0, -1).every(isBlankHeading)) return false;
  if (below[0].cells.length > 1) return below[0].cells[0] !== '' && (cells.length > 1 || width === 1);
  return below.length === n && below.every((row) => /[.,e]/i.test(row.cells[0]));
}

function notOneVector(data: Row[]): Error {
  const size = `${data.length} × ${data[0].cells.length}`;
  return unreadable(
    `The file holds a ${size} table, and it is not clear which part is x. Give that column the heading x`,
  );
}

function pickColumns(
  columns: string[][],
  headings: string[],
  data: Row[],
  { columnNames }: VectorLayout,
): { values: string[]; labels?: string[] } {
  const filled = columns.filter((column) => column.some((cell) => cell !== ''));
  const heading = (column: string[]): string => headings[columns.indexOf(column)] ?? '';
  if (filled.length === 1) {
    if (headings.length <= columns.length || heading(filled[0]) !== '') return { values: filled[0] };
    throw new LineError(data[0].line, `there is no value under ${quote(headings[headings.length - 1])}`);
  }
  const numeric = filled.filter((column) => column.some(isNumber));
  const headed = numeric.filter((column) => VALUE_HEADING.test(heading(column)));
  const others = filled.filter((column) => headed.length !== 1 || column !== headed[0]);

  const known = new Set(columnNames);
  const names =
    others.find((column) => column.every((cell) => known.has(cell)) && column !== filled.at(-1)) ??
    others.find((column) => column.some((cell) => known.has(cell) && !isNumber(cell))) ??
    others.find((column) => !numeric.includes(column));
  const mayBeIndex = (column: string[]): boolean => column === filled[0] || (headings.length > 0 && !heading(column));
  const index = others.find((column) => mayBeIndex(column) && isIndex(column));
  const candidates = headed.length === 1 ? headed : numeric.filter((column) => column !== names && column !== index);
  if (candidates.length === 0) return { values: filled[filled.length - 1], labels: filled[0] };
  if (candidates.length > 1) throw notOneVector(data);
  // Without names in the problem, an index says more about the order than the file's names do, unless the index only
  // counts the lines and the names are numbered.
  const countsLines = index?.every((cell, k) => Number(cell) === Number(index[0]) + k);
  const prefersNames = columnNames ?? (countsLines && names && countedPlaces(names));
  return { values: candidates[0], labels: prefersNames ? (names ?? index) : (index ?? names) };
}

/** Values along the last row, perhaps after a label, and under titles and a row of headings. */
export function readRow(rows: Row[], delimiter: Delimiter, layout: VectorLayout): Reading {
  const { n, columnNames } = layout;
  const { cells, line } = rows[rows.length - 1];
  const above = rows.at(-2)?.cells ?? [];
  const hasIndex = above.length === cells.length && above[0] === '';
  const hasRowName = cells.length === n + 1 && above.length === n && cells[0] === '1' && !above.some(isNumber);
  const hasLabel = !isNumber(cells[0]) && !BROKEN_VALUE.test(cells[0]) && cells.length > 1;
  const values = cells.slice(hasIndex || hasRowName || hasLabel ? 1 : 0);
  const x = cellNumbers(values, () => line, delimiter);

  const headings = above.length - x.length === 0 || above.length === cells.length ? above.slice(-x.length) : [];
  const known = new Set(columnNames?.map((name) => name.toLowerCase()));
  const isNamed = headings.some((name) => known.has(name.toLowerCase()) && !isNumber(name));
  const isCounted = headings.length > 0 && headings.every((name, k) => name === String(k));
  const titles = rows.slice(0, isNamed || isCounted ? -2 : -1);
  const extra = titles.find((row) => (delimiter === ' ' ? isNumber(row.cells.at(-1)) : row.cells.some(isNumber)));
  if (extra) throw new LineError(line, `x must be one row or one column, but line ${extra.line} has numbers too`);
  if (isNamed) return byLabel(headings, x, layout);
  if (x.length !== n) throw wrongLength(x.length, n);
  const isNumbered = headings.length > 0 && countedPlaces(headings) !== undefined;
  if (isNumbered) return byLabel(headings, x, { n });
  const isForeign = columnNames !== undefined && n > 1 && headings.length > 0;
  return {
    x,
    warnings: isForeign ? ['The headings name no column, so the values are taken in the order of the file'] : [],
  };
}
