import { QpError } from '../error.js';
import { HINDSIGHT } from '../criterion/hindsight.js';
import type { Check } from '../criterion/types.js';
import { describe, isRecord } from '../problem/read-values.js';
import { protectText, quote } from './cells.js';
import { figureOf, finiteLog, headingOf, logColumns } from './log.js';
import { whyMixed } from './measure.js';
import { COLUMNS, FIELDS, type Column } from './row.js';
import { toSource } from './source.js';
import type { TraceFormat, TraceHeader, TraceInput, TraceWriter } from './types.js';
import { FORMAT, isNewRow, isNewRun, LATEST, NEW_FIELDS, traceStamp } from './version.js';

/**
 * For writing a trace as the run goes: `head` once, then `row` for each check. A row that needs a later version than
 * the head has announced says so itself. CSV gets columns for the hindsight and the `log` that the rows `like` have.
 */
export function traceWriter(format: TraceFormat, header: TraceHeader, like: readonly Check[] = []): TraceWriter {
  if (!isRecord(header) || header.format !== FORMAT) {
    throw new QpError('invalid-option', 'A trace file needs a header: make one with traceHeader(problem, options)');
  }
  const writer = writerOf(format, isNewRun(header) ? { ...header, version: LATEST } : header, like);
  return {
    head: writer.head,
    row(check) {
      const mixed = header.measure && whyMixed([check], header.measure);
      if (mixed) throw new QpError('invalid-option', mixed);
      return writer.row(check);
    },
  };
}

function writerOf(format: TraceFormat, header: TraceHeader, like: readonly Check[]): TraceWriter {
  if (format === 'jsonl')
    return { head: `${asciiJson(header)}\n`, row: (check) => jsonRow(check, header.version === LATEST) };
  if (format === 'csv') return csvWriter(header, like);
  throw new QpError('invalid-option', `The format of a trace must be "jsonl" or "csv", but is ${describe(format)}`);
}

/** A whole trace as the text of a file. `header` may be left out where the trace holds one. */
export function formatTrace(trace: TraceInput, format: TraceFormat, header?: TraceHeader): string {
  const source = toSource(trace);
  const [rows, given] = [source.trace, (header ?? source.header) as TraceHeader];
  const writer = traceWriter(format, rows.some(isNewRow) ? { ...given, version: LATEST } : given, rows);
  return writer.head + rows.map((check) => writer.row(check)).join('');
}

/** Escaped JSON reads the same in any code page, wherever it is cut, and holds no semicolon to split a cell at. */
function asciiJson(value: unknown): string {
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[;\u007f-\uffff]/g, escape);
}

/** A detail that is NaN or −Infinity says nothing, and JSON would write it as it writes Infinity. */
function stored(value: Check[keyof Check]): Check[keyof Check] {
  return Number.isNaN(value) || value === -Infinity ? undefined : value;
}

function jsonRow(check: Check, isAnnounced: boolean): string {
  const row: Record<string, unknown> = {};
  for (const key of FIELDS) if (stored(check[key]) !== undefined) row[key] = check[key];
  [row.log, row.worst] = [finiteLog(check.log), check.worst];
  return `${asciiJson(isAnnounced ? row : Object.assign(row, traceStamp(check)))}\n`;
}

/** The header goes in a cell of the first row, since a comment line would spoil the table for other programs. */
function csvWriter(header: TraceHeader, like: readonly Check[]): TraceWriter {
  const absent = [
    ...(header.version === LATEST ? [] : NEW_FIELDS),
    ...(like.some((row) => row.hindsightBound !== undefined) ? [] : HINDSIGHT),
  ];
  const columns = COLUMNS.filter((column) => !absent.some((key) => key === column));
  const names = logColumns(like);
  let first: number | undefined;

  /** The names of the columns have gone out already, so the fields that have none go in the header's cell. */
  function leftOver(check: Check): Record<string, unknown> {
    const figures = Object.entries(check.log ?? {}).filter(([name]) => !names.includes(name));
    const fields = absent.map((key): [string, unknown] => [key, check[key]]);
    fields.push(['log', finiteLog(Object.fromEntries(figures))], ['worst', check.worst]);
    return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
  }
  const headerCell = (check: Check): string => {
    const own = check.iteration === first ? header : undefined;
    const stamp = header.version === LATEST ? undefined : traceStamp(check);
    const row = leftOver(check);
    if (!stamp && Object.keys(row).length === 0) return own ? quote(asciiJson(own)) : '';
    return quote(asciiJson({ format: FORMAT, version: header.version, ...own, ...stamp, row }));
  };
  const cell = (check: Check, column: Column): string => {
    if (column === 'header') return headerCell(check);
    const value = stored(check[column]);
    if (typeof value === 'string') return column === 'message' ? quote(protectText(value)) : value;
    return value === Infinity ? 'inf' : typeof value === 'object' ? '' : String(value ?? '');
  };
  const figure = (value: number | undefined): string => (Number.isFinite(value) ? String(value) : '');
  // The figures go before the header and the status.
  const line = (cells: readonly string[], figures: string[]): string =>
    `${[...cells.slice(0, -2), ...figures, ...cells.slice(-2)].join(',')}\n`;
  return {
    head: line(columns, names.map(headingOf)),
    row(check) {
      first ??= check.iteration;
      const cells = columns.map((column) => cell(check, column));
      return line(
        cells,
        names.map((name) => figure(figureOf(check, name))),
      );
    },
  };
}
