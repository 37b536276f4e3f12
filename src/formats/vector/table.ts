// A vector in a table: along its one row of values, or else down a column. docs/files.md has the rules.
import { QpError } from '../../error.js';
import { cellNumbers, isNumber } from '../cell-numbers.js';
import { LineError, quote } from '../text.js';
import { readColumn } from './column.js';
import {
  byLabel,
  countedPlaces,
  INDEX_HEADING,
  type Reading,
  VALUE_HEADING,
  type VectorLayout,
  wrongLength,
} from './order.js';
import { type Row, type Table, toTable } from './rows.js';

/** A broken or missing value, which must not pass for a heading. */
const BROKEN_VALUE = /^([-+−(]?[.,]?\d\S*|#\S+|n\/?a|null|none|-+)$/i;

const isValue = (cell: string): boolean => isNumber(cell) || BROKEN_VALUE.test(cell);

export function readTable(text: string, layout: VectorLayout): Reading {
  const table = toTable(text, layout);
  const { rows, delimiter } = table;
  if (rows.length === 0) throw wrongLength(0, layout.n);
  const titles = rows.slice(0, firstValues(table, layout));
  let start = titles.length;
  const warnings: string[] = [];
  const isHeaded = start > 0 && rows[start].cells.length === 1 && VALUE_HEADING.test(rows[start - 1].cells.join(''));
  if (!isHeaded && isPandasHeading(rows[start], rows.slice(start + 1), layout.n)) {
    const { cells, line } = rows[start++];
    if (cells.length === 1 && rows[start].cells.length === 1) {
      warnings.push(`Line ${line}: the 0 is taken for the heading that pandas writes`);
    }
  }
  const data = rows.slice(start);
  const headings = headingsOver(data[0], rows[start - 1]);
  const isRow = data.length === 1 && layout.n > 1 && !layout.columnNames?.includes(nameIn(data[0]));
  const numbered = isRow && titles.find(({ cells }) => isNumber(cells.at(-1)));
  if (numbered) {
    throw new LineError(
      data[0].line,
      `x must be one row or one column, but line ${numbered.line} ends in a number too`,
    );
  }
  const reading = isRow
    ? readRow(data[0], headings, delimiter, layout)
    : readColumn({ rows: data, delimiter }, headings, layout);
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

const nameIn = ({ cells }: Row): string => (isNumber(cells[0]) ? '' : cells[0]);

/** The lines above it are titles and headings. */
function firstValues({ rows, delimiter }: Table, { n, columnNames }: VectorLayout): number {
  const width = rows[rows.length - 1].cells.length;
  // Split at spaces, a title may well have a number among its words.
  const hasValues = ({ cells }: Row): boolean =>
    delimiter !== ' ' || cells.length === 1
      ? cells.some(isValue)
      : isNumber(cells[0]) || (cells.length === width && cells.some(isNumber));
  let start = rows.findIndex(hasValues);
  if (start < 0) throw new LineError(rows[0].line, `expected numbers, but found ${quote(rows[0].cells.join(' '))}`);
  // A name of the problem beside something else is no title, whatever stands for its value.
  const known = new Set(columnNames);
  const isNamed = ({ cells }: Row): boolean => known.has(cells[0]) && !known.has(cells[1]);
  while (start > 0 && known.has(rows[start].cells[0]) && isNamed(rows[start - 1]) && rows.length - start < n) start--;
  return start;
}

/** pandas numbers the columns that have no names from 0. */
function isPandasHeading({ cells, line }: Row, below: Row[], n: number): boolean {
  const first = cells.findIndex((cell) => !INDEX_HEADING.test(cell));
  if (below.length === 0 || !cells.slice(first).every((cell, k) => cell === String(k))) return false;
  if (first > 0) return below[0].cells[0] !== '';
  if (cells.length > 1) return below.length === 1 && cells.length === n;
  if (below[0].cells.length > 1) return true;
  // Over one column, that 0 differs from a value only in that pandas writes every value with a point or an exponent.
  if (!below.every((row) => /[.,e]|^$/i.test(row.cells[0]))) {
    if (below.length !== n) return false;
    const advice = `If the 0 on line ${line} is the heading that pandas writes, change it to x`;
    throw new QpError('invalid-iterate', `${wrongLength(n + 1, n).message}. ${advice}`);
  }
  if (below.length !== n - 1) return below.length === n;
  throw new LineError(
    line,
    'the 0 may be x[0], or the heading that pandas writes over a column that lacks a value. ' +
      'If it is x[0], write it as 0.0, or put the heading x above it',
  );
}

/** None where the line above does not fit the table, and so is a title. */
function headingsOver({ cells }: Row, above: Row | undefined): string[] {
  if (!above) return [];
  if (cells.length === 1) return [above.cells.join(' ')];
  if (above.cells.length === cells.length || cells.at(-1) === '') return above.cells;
  // R's write.table, and pandas in print, leave the heading of the index out.
  return above.cells.length === cells.length - 1 ? ['', ...above.cells] : [];
}

/** Values along a row, perhaps after a label or an index. */
function readRow({ cells, line }: Row, allHeadings: string[], delimiter: string, layout: VectorLayout): Reading {
  const { n, columnNames } = layout;
  const known = new Set(columnNames?.map((name) => name.toLowerCase()));
  const isName = (heading: string): boolean => known.has(heading.toLowerCase()) && !isNumber(heading);
  const end = cells.findLastIndex((cell) => cell !== '') + 1;
  const hasIndex = allHeadings.length > 0 && INDEX_HEADING.test(allHeadings[0]) && !isName(allHeadings[0]);
  const start = hasIndex || (cells[0] !== '' && !isValue(cells[0])) ? 1 : 0;
  const x = cellNumbers(cells.slice(start, end), () => line, delimiter);
  const headings = allHeadings.length >= end ? allHeadings.slice(start, end) : [];
  if (headings.some(isName)) return byLabel(headings, x, layout);
  if (x.length !== n) throw wrongLength(x.length, n);
  if (headings.length === 0) return { x, warnings: [] };
  if (!columnNames || countedPlaces(headings)) return byLabel(headings, x, { n });
  return { x, warnings: ['The headings name no column, so the values are taken in the order of the file'] };
}
