// A trace in CSV. Its columns are found by name, so they may be moved, and others added.
import { QpError } from '../error.js';
import { doubtfulMark, hasDecimalComma, mayMarkThousands } from '../formats/cell-numbers.js';
import { eachRecord, strayQuote } from '../formats/csv.js';
import { lineAt, LineError, quote } from '../formats/text.js';
import { isRecord } from '../problem/read-values.js';
import { type Column, fill, KNOWN_COLUMNS, OCCASIONAL, REQUIRED } from './columns.js';
import { readHeader, readVersion } from './header.js';
import { nameUnder } from './log.js';
import { MOVES, type StoredTrace } from './migrate.js';
import { isFromSpreadsheet, isMissing, readCell } from './read-cell.js';
import { readRow, STATUSES } from './row.js';
import { VERSION } from './version.js';

/** A title or a "sep=" line may stand above the names of the columns. */
const MAX_LINES_ABOVE = 20;

/** What a header cell may hold of its row. Version 1 had no columns for the last three. */
const IN_HEADER_CELL = [...OCCASIONAL, 'log', 'worst', 'measure', 'vPerturbation', 'hPerturbation'] as const;

const SAVED_AGAIN =
  'A spreadsheet seems to have saved this file, so the last digits of its numbers may be lost. ' +
  'Bounds in the form 1.23E-07 were moved outward by half a unit in their last digit.';

interface Layout {
  /** That of the headings. */
  line: number;
  separator: string;
  /** Undefined for a column that is not ours. */
  columns: (Column | undefined)[];
  /** For each column of the solver's own figures, its name. */
  names: (string | undefined)[];
}

/** Gives the fault of a last line that was cut short. */
export function readCsv(text: string, stored: StoredTrace): LineError | undefined {
  const lines = text.split('\n', MAX_LINES_ABOVE + 1);
  const layout = findLayout(lines);
  const { separator, columns } = layout;
  if (columns.includes('nearby.bound')) stored.version = VERSION;
  const above = lines.slice(0, layout.line).join('\n');
  const body = text.slice(above.length + 1);
  // A line that has no end is the last.
  const openLine = /\S/.test(body.slice(body.lastIndexOf('\n') + 1)) ? lineAt(text, text.length) : 0;
  const signs: Signs = {};
  let cut: LineError | undefined;
  eachRecord(body, separator, ({ cells, line: lineInBody, hasStrayQuote }) => {
    const line = layout.line + lineInBody;
    if (cells.every((cell) => cell === '') && !hasStrayQuote) return;
    if (cut) throw cut;
    const count = (): LineError =>
      new LineError(line, `${cells.length} cells, but there are ${columns.length} columns`);
    if (hasStrayQuote) {
      if (cells.some((cell) => cell.includes('\n'))) throw strayQuote(line);
      cut = strayQuote(line);
    } else if (cells.slice(columns.length).some(Boolean)) throw count();
    else if (!mayBeCut(layout, cells, line + lineBreaksIn(cells) !== openLine))
      readCells(layout, cells, line, stored, signs);
    else cut = cells.length < columns.length ? count() : new LineError(line, 'the last cell is empty or cut short');
  });
  if (signs.hasDecimalCommas && signs.doubtfulPoint) throw signs.doubtfulPoint;
  if (signs.isSavedAgain) stored.warnings.push(SAVED_AGAIN);
  return cut;
}

const lineBreaksIn = (cells: string[]): number => cells.join('').split('\n').length - 1;

/** What the cells so far show of the program that saved them. */
interface Signs {
  isSavedAgain?: boolean;
  hasDecimalCommas?: boolean;
  /** Beside decimal commas, a number such as 1.234 may well be a whole one. */
  doubtfulPoint?: LineError;
}

function readCells(layout: Layout, cells: string[], line: number, stored: StoredTrace, signs: Signs): void {
  const { separator, columns, names } = layout;
  const row: Record<string, unknown> = {};
  const figures: [string, unknown][] = [];
  columns.forEach((column, i) => {
    const cell = cells[i];
    if (column === undefined || isMissing(cell)) return;
    if (column === 'header') return readHeaderCell(cell, line, stored, row);
    const value = readCell(column, cell, separator, line);
    if (column === 'log') figures.push([names[i]!, value]);
    else fill(row, column, value);
    signs.isSavedAgain ||= isFromSpreadsheet(column, cell);
    if (typeof value !== 'number' || column === 'iteration') return;
    signs.hasDecimalCommas ||= hasDecimalComma(cell);
    if (mayMarkThousands(cell, '.')) signs.doubtfulPoint ??= doubtfulMark(cell, line);
  });
  if (figures.length > 0) row.log = { ...Object.fromEntries(figures), ...(isRecord(row.log) && row.log) };
  // Some programs save `inf` as an empty cell.
  if (isRecord(row.nearby)) for (const key of ['bound', ...MOVES]) row.nearby[key] ??= Infinity;
  if (row.guarantee === 'none' || (row.guarantee === 'assumed' && row.nearby)) row.bound ??= Infinity;
  stored.rows.push(readRow(row, `Line ${line}`));
}

/** The headings are the first line that names the iteration and the bound. */
function findLayout(lines: string[]): Layout {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_.]/g, '');
  const known = new Map(KNOWN_COLUMNS.map((column) => [plain(column), column]));
  for (const [k, text] of lines.entries()) {
    const [line, separator] = [k + 1, /[,;\t|](?= *"?iteration\b)|(?<=iteration[" ]*)[,;\t|]/i.exec(text)?.[0]];
    if (!separator) continue;
    let headings: string[] = [];
    eachRecord(text, separator, ({ cells }) => (headings = cells));
    const names = headings.map(nameUnder);
    const columns = headings.map((heading, i) => (names[i] === undefined ? known.get(plain(heading)) : 'log'));
    if (!columns.includes('iteration') || !columns.includes('bound')) continue;
    const missing = REQUIRED.find((column) => !columns.includes(column));
    if (missing) throw new LineError(line, `the column "${missing}" is missing`);
    const twice = KNOWN_COLUMNS.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
    if (twice) throw new LineError(line, `the column "${twice}" appears twice`);
    return { line, separator, columns, names };
  }
  throw new QpError('parse-error', `This is not a trace: neither JSON Lines, nor CSV with ${REQUIRED.join(', ')}`);
}

/** A number that is cut short is still a number, so a line with no end counts only if its last cell shows it whole. */
function mayBeCut({ columns }: Layout, cells: string[], ended: boolean): boolean {
  if (cells.length < (ended ? columns.findLastIndex((column) => REQUIRED.includes(column!)) + 1 : columns.length)) {
    return true;
  }
  const [column, cell] = [columns.at(-1), cells[columns.length - 1]?.toLowerCase()];
  if (column === 'status') return STATUSES.some((status) => status !== cell && status.startsWith(cell));
  return !ended && column !== undefined && column !== 'done' && column !== 'guarantee';
}

/** The cell holds the header, or the fields of its row that have no column, or both. */
function readHeaderCell(cell: string, number: number, stored: StoredTrace, row: Record<string, unknown>): void {
  let value: unknown;
  try {
    value = JSON.parse(cell);
  } catch {
    throw new LineError(number, `the header ${quote(cell)} is not JSON`);
  }
  readVersion(value, `Line ${number}`, stored);
  const fields = value.row;
  if (isRecord(fields)) for (const key of IN_HEADER_CELL) fill(row, key, fields[key]);
  if (isRecord(fields) && !('problem' in value)) return;
  if (stored.header) throw new LineError(number, 'a second header. A trace file holds one run only.');
  stored.header = readHeader(value, `Line ${number}`);
}
