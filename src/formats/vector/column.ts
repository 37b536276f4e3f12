// Values down a column, perhaps beside an index, names or other columns.
import { cellNumbers, isNumber } from '../cell-numbers.js';
import { LineError, quote } from '../text.js';
import {
  byLabel,
  countedPlaces,
  INDEX_HEADING,
  isIndex,
  type Reading,
  unreadable,
  VALUE_HEADING,
  type VectorLayout,
  wrongLength,
} from './order.js';
import type { Row, Table } from './rows.js';

interface Column {
  heading?: string;
  cells: string[];
}

/** A table with more columns than this is no list of values with a few remarks on each. */
const MAX_WIDTH = 64;

export function readColumn({ rows, delimiter }: Table, headings: string[], layout: VectorLayout): Reading {
  const width = widthOf(rows);
  if (width > MAX_WIDTH) throw notOneVector(rows);
  const all = Array.from({ length: width }, (_, c): Column => {
    return { heading: headings[c], cells: rows.map(({ cells }) => cells[c] ?? '') };
  });
  const columns = all.filter(({ cells }) => cells.some((cell) => cell !== ''));
  const empty = all.find((column) => column.heading && !columns.includes(column));
  if (empty && (columns.length === 1 || isHeadedX(empty))) {
    throw new LineError(rows[0].line, `there is no value under ${quote(empty.heading!)}`);
  }
  const { values, labels } = columns.length === 1 ? { values: columns[0] } : pickColumns(columns, rows, layout);
  const x = cellNumbers(values.cells, (k) => rows[k].line, delimiter);
  if (labels) return byLabel(labels.cells, x, layout, (k) => `Line ${rows[k].line}: `);
  if (x.length !== layout.n) throw wrongLength(x.length, layout.n);
  if (!countsLines(values) || isHeadedX(values)) return { x, warnings: [] };
  const doubt = 'The values only count the rows. Was the index saved instead of x?';
  if (INDEX_HEADING.test(values.heading ?? 'none')) throw unreadable(`${doubt} If not, give them the heading x`);
  return { x, warnings: x.length > 3 ? [doubt] : [] };
}

const isHeadedX = ({ heading = '' }: Column): boolean => VALUE_HEADING.test(heading);

const countsLines = ({ cells }: Column): boolean =>
  cells.every((cell, k) => cell === String(k + (cells[0] === '0' ? 0 : 1)));

/** Every row has the cells of the first, but for empty ones at its end. */
function widthOf(rows: Row[]): number {
  const filled = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== '') + 1;
  const [first] = rows;
  const odd = rows.find((row) => row.cells.length !== first.cells.length && filled(row) !== filled(first));
  if (!odd) return first.cells.length;
  const { cells, line } = odd;
  const fields = `${cells.length} ${cells.length === 1 ? 'field' : 'fields'}`;
  throw new LineError(
    line,
    `${quote(cells.join(' '))} has ${fields}, not ${first.cells.length} as on line ${first.line}`,
  );
}

function notOneVector(rows: Row[]): Error {
  const size = `${rows.length} × ${rows[0].cells.length}`;
  return unreadable(
    `The file holds a ${size} table, and it is not clear which part is x. Give that column the heading x`,
  );
}

/** x is the column that is headed so, or else the only one of numbers that holds neither names nor an index. */
function pickColumns(
  columns: Column[],
  rows: Row[],
  { columnNames }: VectorLayout,
): { values: Column; labels?: Column } {
  const numeric = columns.filter(({ cells }) => cells.some(isNumber));
  const headed = numeric.filter(isHeadedX);
  const others = columns.filter((column) => headed.length !== 1 || column !== headed[0]);

  const known = new Set(columnNames);
  const names =
    others.find((column) => column.cells.every((cell) => known.has(cell)) && column !== columns.at(-1)) ??
    others.find(({ cells }) => cells.some((cell) => known.has(cell) && !isNumber(cell))) ??
    others.find((column) => !numeric.includes(column));
  const index = others.find((column) => (column === columns[0] || column.heading === '') && isIndex(column.cells));
  const candidates = headed.length === 1 ? headed : numeric.filter((column) => column !== names && column !== index);
  if (candidates.length === 0) return { values: columns[columns.length - 1], labels: columns[0] };
  if (candidates.length > 1) throw notOneVector(rows);
  // Without names in the problem, an index says more about the order than the file's names do, unless the index only
  // counts the lines and the names are numbered.
  const prefersNames = columnNames ?? (index && countsLines(index) && names && countedPlaces(names.cells));
  return { values: candidates[0], labels: prefersNames ? (names ?? index) : (index ?? names) };
}
