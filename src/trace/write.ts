import { QpError } from '../error.js';
import { describe, isRecord } from '../problem/read-values.js';
import { protectText, quote } from './cells.js';
import { type Column, COLUMNS, FIELDS, NEARBY_FIELDS, OCCASIONAL, valueIn } from './columns.js';
import { figureOf, finiteLog, headingOf, logColumns } from './log.js';
import { whyMixed } from './measure.js';
import { toSource } from './source.js';
import type { TraceFormat, TraceHeader, TraceInput, TraceRow, TraceWriter } from './types.js';
import { FORMAT, traceStamp } from './version.js';

/**
 * For writing a trace as the run goes: `head` once, then `row` for each check. CSV gets columns for the hindsight
 * and the `log` that the rows `like` have.
 */
export function traceWriter(format: TraceFormat, header: TraceHeader, like: readonly TraceRow[] = []): TraceWriter {
  if (!isRecord(header) || header.format !== FORMAT) {
    throw new QpError('invalid-option', 'A trace file needs a header: make one with traceHeader(problem, options)');
  }
  const writer = writerOf(format, { ...header, ...traceStamp() }, like);
  return {
    head: writer.head,
    row(check) {
      const mixed = header.measure && whyMixed([check], header.measure);
      if (mixed) throw new QpError('invalid-option', mixed);
      return writer.row(check);
    },
  };
}

function writerOf(format: TraceFormat, header: TraceHeader, like: readonly TraceRow[]): TraceWriter {
  if (format === 'jsonl') return { head: `${asciiJson(header)}\n`, row: jsonRow };
  if (format === 'csv') return csvWriter(header, like);
  throw new QpError('invalid-option', `The format of a trace must be "jsonl" or "csv", but is ${describe(format)}`);
}

/** A whole trace as the text of a file. `header` may be left out where the trace holds one. */
export function formatTrace(trace: TraceInput, format: TraceFormat, header?: TraceHeader): string {
  const source = toSource(trace);
  const rows = source.trace;
  const writer = traceWriter(format, (header ?? source.header) as TraceHeader, rows);
  return writer.head + rows.map((check) => writer.row(check)).join('');
}

/** Escaped JSON reads the same in any code page, wherever it is cut, and holds no semicolon to split a cell at. */
function asciiJson(value: unknown): string {
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[;\u007f-\uffff]/g, escape);
}

/** A detail that is NaN or −Infinity says nothing, and JSON would write it as it writes Infinity. */
function stored(value: unknown): unknown {
  return Number.isNaN(value) || value === -Infinity ? undefined : value;
}

function jsonRow(check: TraceRow): string {
  const { nearby, message, status, log, worst } = check;
  const row: Record<string, unknown> = {};
  for (const key of FIELDS) if (stored(check[key]) !== undefined) row[key] = check[key];
  if (nearby) row.nearby = Object.fromEntries(NEARBY_FIELDS.map((key) => [key, nearby[key]]));
  return `${asciiJson(Object.assign(row, { message, status, log: finiteLog(log), worst }))}\n`;
}

/** The header goes in a cell of the first row, since a comment line would spoil the table for other programs. */
function csvWriter(header: TraceHeader, like: readonly TraceRow[]): TraceWriter {
  const absent = OCCASIONAL.filter((column) => like.every((row) => valueIn(row, column) === undefined));
  const columns = COLUMNS.filter((column) => !absent.includes(column));
  const names = logColumns(like);
  let first: number | undefined;

  /** The names of the columns have gone out already, so the fields that have none go in the header's cell. */
  function leftOver(check: TraceRow): Record<string, unknown> {
    const figures = Object.entries(check.log ?? {}).filter(([name]) => !names.includes(name));
    const fields = absent.map((key): [string, unknown] => [key, valueIn(check, key)]);
    fields.push(['log', finiteLog(Object.fromEntries(figures))], ['worst', check.worst]);
    return Object.fromEntries(fields.filter(([, value]) => value !== undefined));
  }
  const headerCell = (check: TraceRow): string => {
    const own = check.iteration === first ? header : undefined;
    const row = leftOver(check);
    if (Object.keys(row).length === 0) return own ? quote(asciiJson(own)) : '';
    return quote(asciiJson({ ...traceStamp(), ...own, row }));
  };
  const cell = (check: TraceRow, column: Column): string => {
    if (column === 'header') return headerCell(check);
    const value = stored(valueIn(check, column));
    if (typeof value === 'string') return column === 'message' ? quote(protectText(value)) : value;
    if (value === Infinity) return 'inf';
    return typeof value === 'number' || typeof value === 'boolean' ? String(value) : '';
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
