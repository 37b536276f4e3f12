// A trace in CSV. Its columns are found by name, so they may be moved, and others added.
import { QpError } from '../error.js';
import { LineError, quote } from '../formats/text.js';
import { isRecord } from '../problem/read-values.js';
import { splitCells } from './cells.js';
import { type Column, fill, KNOWN_COLUMNS, OCCASIONAL, REQUIRED } from './columns.js';
import { readHeader, readVersion } from './header.js';
import { nameUnder } from './log.js';
import { MOVES } from './migrate.js';
import { isFromSpreadsheet, isMissing, readCell } from './read-cell.js';
import { readRow, STATUSES } from './row.js';
import type { LineReader, StoredTrace } from './types.js';
import { VERSION } from './version.js';

/** A title or a "sep=" line may stand above the names of the columns. */
const MAX_LINES_ABOVE = 20;

const MAX_LINES_IN_CELL = 100;

/** What a header cell may hold of its row. Version 1 had no columns for the last three. */
const IN_HEADER_CELL = [...OCCASIONAL, 'log', 'worst', 'measure', 'vPerturbation', 'hPerturbation'] as const;

const SAVED_AGAIN =
  'A spreadsheet seems to have saved this file, so the last digits of its numbers may be lost. ' +
  'Bounds in the form 1.23E-07 were moved outward by half a unit in their last digit.';

interface Layout {
  separator: string;
  /** Undefined for a column that is not ours. */
  columns: (Column | undefined)[];
  /** For each column of the solver's own figures, its name. */
  names: (string | undefined)[];
}

export function csvReader(stored: StoredTrace): LineReader {
  let layout: Layout | undefined;
  let linesAbove = 0;
  let open: string[] = [];
  let openedAt = 0;
  let savedAgain = false;

  function readCells({ separator, columns, names }: Layout, cells: string[], number: number): void {
    const row: Record<string, unknown> = {};
    const figures: [string, unknown][] = [];
    columns.forEach((column, i) => {
      const cell = cells[i];
      if (column === undefined || isMissing(cell)) return;
      if (column === 'header') readHeaderCell(cell, number, stored, row);
      else if (column === 'log') figures.push([names[i]!, readCell(column, cell, separator, number)]);
      else fill(row, column, readCell(column, cell, separator, number));
      savedAgain ||= isFromSpreadsheet(column, cell);
    });
    if (figures.length > 0) row.log = { ...Object.fromEntries(figures), ...(isRecord(row.log) && row.log) };
    // Some programs save `inf` as an empty cell.
    if (isRecord(row.nearby)) for (const key of ['bound', ...MOVES]) row.nearby[key] ??= Infinity;
    if (row.guarantee === 'none' || (row.guarantee === 'assumed' && row.nearby)) row.bound ??= Infinity;
    stored.rows.push(readRow(row, `Line ${number}`));
  }

  return {
    read(line, number, ended) {
      if (!layout) {
        layout = findLayout(line, number);
        if (layout?.columns.includes('nearby.bound')) stored.version = VERSION;
        if (!layout && ++linesAbove > MAX_LINES_ABOVE) throw notATrace();
        return undefined;
      }
      // A quoted cell may go on over several lines, such as a note added in a spreadsheet.
      const cells = splitCells(open.length > 0 ? [...open, line].join('\n') : line, layout.separator);
      if (!cells) {
        if (open.length === 0) openedAt = number;
        if (open.push(line) > MAX_LINES_IN_CELL) throw strayQuote(openedAt);
        return undefined;
      }
      open = [];
      if (cells.every((cell) => cell === '')) return undefined;
      const { length } = layout.columns;
      const fault = (): LineError => new LineError(number, `${cells.length} cells, but there are ${length} columns`);
      if (cells.slice(length).some(Boolean)) throw fault();
      if (mayBeCut(layout, cells, ended))
        return cells.length < length ? fault() : new LineError(number, 'the last cell is empty or cut short');
      readCells(layout, cells, number);
      return undefined;
    },
    finish(cut) {
      if (!layout) throw notATrace();
      if (open.length > 1) throw strayQuote(openedAt);
      if (savedAgain) stored.warnings.push(SAVED_AGAIN);
      return open.length > 0 ? strayQuote(openedAt) : cut;
    },
  };
}

function notATrace(): QpError {
  return new QpError('parse-error', `This is not a trace: neither JSON Lines, nor CSV with ${REQUIRED.join(', ')}`);
}

function strayQuote(number: number): LineError {
  return new LineError(number, 'a quotation mark is out of place');
}

function findLayout(line: string, number: number): Layout | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_.]/g, '');
  const known = new Map(KNOWN_COLUMNS.map((column) => [plain(column), column]));
  for (const separator of [',', ';', '\t', '|']) {
    const headings = splitCells(line, separator) ?? [];
    const names = headings.map(nameUnder);
    const columns = headings.map((heading, i) => (names[i] === undefined ? known.get(plain(heading)) : 'log'));
    if (!columns.includes('iteration') || !columns.includes('bound')) continue;
    const missing = REQUIRED.find((column) => !columns.includes(column));
    if (missing) throw new LineError(number, `the column "${missing}" is missing`);
    const twice = KNOWN_COLUMNS.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
    if (twice) throw new LineError(number, `the column "${twice}" appears twice`);
    return { separator, columns, names };
  }
  return undefined;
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
