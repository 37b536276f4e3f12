import { QpError } from '../error.js';
import type { Check } from '../criterion/types.js';
import { describe, isRecord } from '../problem/read-values.js';
import { protectText, quote } from './cells.js';
import { whyMixed } from './measure.js';
import { COLUMNS, FIELDS, type Column } from './row.js';
import { toSource } from './source.js';
import type { TraceFormat, TraceHeader, TraceInput, TraceWriter } from './types.js';
import { FORMAT, isNewRow, isNewRun, LATEST, NEW_FIELDS, traceStamp } from './version.js';

/**
 * For writing a trace as the run goes: `head` once, then `row` for each check. A row that needs a later version than
 * the head has announced says so itself.
 */
export function traceWriter(format: TraceFormat, header: TraceHeader): TraceWriter {
  if (!isRecord(header) || header.format !== FORMAT) {
    throw new QpError('invalid-option', 'A trace file needs a header: make one with traceHeader(problem, options)');
  }
  const writer = writerOf(format, isNewRun(header) ? { ...header, version: LATEST } : header);
  return {
    head: writer.head,
    row(check) {
      const mixed = header.measure && whyMixed([check], header.measure);
      if (mixed) throw new QpError('invalid-option', mixed);
      return writer.row(check);
    },
  };
}

function writerOf(format: TraceFormat, header: TraceHeader): TraceWriter {
  if (format === 'jsonl')
    return { head: `${asciiJson(header)}\n`, row: (check) => jsonRow(check, header.version === LATEST) };
  if (format === 'csv') return csvWriter(header);
  throw new QpError('invalid-option', `The format of a trace must be "jsonl" or "csv", but is ${describe(format)}`);
}

/** A whole trace as the text of a file. `header` may be left out where the trace holds one. */
export function formatTrace(trace: TraceInput, format: TraceFormat, header?: TraceHeader): string {
  const source = toSource(trace);
  const [rows, given] = [source.trace, (header ?? source.header) as TraceHeader];
  const writer = traceWriter(format, rows.some(isNewRow) ? { ...given, version: LATEST } : given);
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
  return `${asciiJson(isAnnounced ? row : Object.assign(row, traceStamp(check)))}\n`;
}

/** The header goes in a cell of the first row, since a comment line would spoil the table for other programs. */
function csvWriter(header: TraceHeader): TraceWriter {
  const isAnnounced = header.version === LATEST;
  const columns = COLUMNS.filter((column) => isAnnounced || !NEW_FIELDS.some((key) => key === column));
  let first: number | undefined;
  const headerCell = (check: Check): string => {
    const own = check.iteration === first ? header : undefined;
    const stamp = isAnnounced ? undefined : traceStamp(check);
    if (!stamp) return own ? quote(asciiJson(own)) : '';
    // The names of the columns have gone out already, so the fields that have none go here too.
    const row = Object.fromEntries(NEW_FIELDS.map((key) => [key, check[key]]));
    return quote(asciiJson({ ...own, ...stamp, row }));
  };
  const cell = (check: Check, column: Column): string => {
    if (column === 'header') return headerCell(check);
    const value = stored(check[column]);
    if (typeof value === 'string') return column === 'message' ? quote(protectText(value)) : value;
    return value === Infinity ? 'inf' : String(value ?? '');
  };
  return {
    head: `${columns.join(',')}\n`,
    row(check) {
      first ??= check.iteration;
      return `${columns.map((column) => cell(check, column)).join(',')}\n`;
    },
  };
}
