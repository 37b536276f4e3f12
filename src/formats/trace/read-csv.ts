// A trace in CSV, as we write it and as pandas, R and spreadsheets save it again.
import { QpError } from '../../error.js';
import { LineError, parseNumber, quote } from '../text.js';
import { splitCells, unprotectText } from './cells.js';
import { readHeader } from './header.js';
import { COLUMNS, readCheck, REQUIRED, STATUSES, type Column } from './row.js';
import type { LineReader, ParsedTrace, TraceHeader } from './types.js';

/** A title or a "sep=" line may stand above the names of the columns. */
const MAX_LINES_ABOVE = 20;

// Spreadsheets translate these.
const TRUE = /^(1|true|wahr|vrai|verdadero|verdadeiro|vero|waar|sant|prawda|истина)$/i;
const FALSE = /^(0|false|falsch|faux|falso|onwaar|falskt|fałsz|ложь)$/i;

interface Layout {
  separator: string;
  /** Undefined for a column that is not ours. */
  columns: (Column | undefined)[];
}

export function csvReader(parsed: ParsedTrace): LineReader {
  let layout: Layout | undefined;
  let linesAbove = 0;
  let savedAgain = false;
  let mostDigits = 0;

  function readRow({ separator, columns }: Layout, cells: string[], number: number): void {
    const row: Record<string, unknown> = {};
    columns.forEach((column, i) => {
      const cell = cells[i];
      if (column === undefined || !cell || cell === 'NA') return;
      if (column === 'header') parsed.header = headerIn(cell, number, parsed.header);
      else row[column] = readCell(column, cell, separator, number);
      if (column === 'done') savedAgain ||= cell !== String(row.done);
      if (column === 'bound' && mostDigits < 12) mostDigits = Math.max(mostDigits, digitsOf(cell));
    });
    if (row.guarantee === 'none') row.bound ??= Infinity;
    parsed.trace.push(readCheck(row, `Line ${number}`));
  }

  return {
    read(line, number, ended) {
      if (!layout) {
        layout = findLayout(line, number);
        if (!layout && ++linesAbove > MAX_LINES_ABOVE) throw notATrace();
        return undefined;
      }
      const cells = splitCells(line, layout.separator);
      if (!cells) return new LineError(number, 'a quotation mark is out of place');
      if (cells.every((cell) => cell === '')) return undefined;
      const { length } = layout.columns;
      const fault = (): LineError => new LineError(number, `${cells.length} cells, but there are ${length} columns`);
      if (cells.slice(length).some(Boolean)) throw fault();
      if (mayBeCut(layout, cells, ended)) return cells.length < length ? fault() : cutShort(number, cells[length - 1]);
      readRow(layout, cells, number);
      return undefined;
    },
    finish() {
      if (!layout) throw notATrace();
      if (savedAgain && mostDigits > 0 && mostDigits < 12) {
        parsed.warnings.push(
          `The bounds have at most ${mostDigits} digits. If a spreadsheet has rounded them, they may be below what was proved.`,
        );
      }
    },
  };
}

function notATrace(): QpError {
  return new QpError('parse-error', `This is not a trace: neither JSON Lines, nor CSV with ${REQUIRED.join(', ')}`);
}

function cutShort(number: number, cell: string): LineError {
  return new LineError(number, `the line ends in ${quote(cell)}, which is cut short`);
}

function findLayout(line: string, number: number): Layout | undefined {
  const plain = (name: string): string => name.toLowerCase().replace(/[\s_]/g, '');
  const known = new Map(COLUMNS.map((column) => [plain(column), column]));
  for (const separator of [',', ';', '\t', '|']) {
    const columns = splitCells(line, separator)?.map((name) => known.get(plain(name)));
    if (!columns?.includes('iteration') || !columns.includes('bound')) continue;
    const missing = REQUIRED.find((column) => !columns.includes(column));
    if (missing) throw new LineError(number, `the column "${missing}" is missing`);
    const twice = COLUMNS.find((column) => columns.indexOf(column) !== columns.lastIndexOf(column));
    if (twice) throw new LineError(number, `the column "${twice}" appears twice`);
    return { separator, columns };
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

function headerIn(cell: string, number: number, earlier: TraceHeader | undefined): TraceHeader {
  if (earlier) throw new LineError(number, 'a second header. A trace file holds one run only.');
  let value: unknown;
  try {
    value = JSON.parse(cell);
  } catch {
    throw new LineError(number, `the header ${quote(cell)} is not JSON`);
  }
  return readHeader(value, `Line ${number}`);
}

/** The value of a cell, or else its text, for `readCheck` to refuse. */
function readCell(column: Column, cell: string, separator: string, number: number): unknown {
  if (column === 'message') return unprotectText(cell);
  if (column === 'guarantee' || column === 'status') return cell.toLowerCase();
  if (column === 'done' || column === 'refined') return TRUE.test(cell) || (FALSE.test(cell) ? false : cell);
  const thousands = separator === ';' ? /^[1-9]\d{0,2}([.\s']\d{3})+$/ : /^[1-9]\d{0,2}([,\s']\d{3})+$/;
  if (column === 'iteration' && thousands.test(cell)) return Number(cell.replace(/\D/g, ''));
  if (separator !== ';' && /^[1-9]\d{0,2},\d{3}$/.test(cell)) {
    throw new LineError(number, `the comma in ${column} ${quote(cell)} may mark thousands or decimals. Write a point.`);
  }
  return parseNumber(cell.replace(',', '.')) ?? cell;
}

function digitsOf(cell: string): number {
  return cell.split(/e/i)[0].replace(/\D/g, '').replace(/^0+/, '').length;
}
