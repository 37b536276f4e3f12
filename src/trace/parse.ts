import { QpError } from '../error.js';
import { decodeText } from '../formats/decode.js';
import { tooLarge } from '../formats/limits.js';
import { eachLine, LineError } from '../formats/text.js';
import { whyMixed } from './measure.js';
import { migrateRows } from './migrate.js';
import { csvReader } from './read-csv.js';
import { jsonLinesReader, readJsonArray } from './read-json.js';
import type { ParsedTrace, StoredTrace, TraceRow } from './types.js';

/** More rows than this do not fit in the largest file that is read, unless a spreadsheet has shortened them. */
const MAX_ROWS = 4_000_000;
const SHORTEST_ROW = 20;
const MAX_LINE_LENGTH = 2 ** 20;

/**
 * Reads a trace in JSON Lines or CSV, told apart by content. A last line that a crash has cut off is left out, with
 * a warning.
 */
export function parseTrace(input: string | Uint8Array): ParsedTrace {
  const text = decodeText(input);
  const first = /^[ \t]*([^\s#/])/m.exec(text)?.[1];
  if (first === undefined) throw new QpError('parse-error', 'The trace is empty');
  if (first === '{' && /^\s*\{\s*\n/.test(text)) {
    const cause = 'This JSON object spans several lines, as a problem or a result may. A trace has one on each line.';
    throw new QpError('parse-error', cause);
  }
  if (first !== '[') countRows(text);
  const stored: StoredTrace = { rows: [], warnings: [] };
  if (first === '[') readJsonArray(text, stored);
  else readLines(text, first === '{', stored);
  // Only now is the version known: a spreadsheet may have sorted the header's row to the end.
  const { rows, version, ...rest } = stored;
  const trace = migrateRows(rows, version);
  inOrder(trace);
  const mixed = whyMixed(trace, stored.header?.measure);
  if (mixed) throw new QpError('parse-error', mixed);
  return { ...rest, trace };
}

/** Refuses a huge file before the slow work of reading it. Each row names its guarantee, and a comment is no row. */
function countRows(text: string): void {
  if (text.length < SHORTEST_ROW * MAX_ROWS) return;
  const row = /^(?![ \t]*[#/]).*?(?:proved|nearby|assumed|none)/gim;
  // The header may hold one of those words too.
  for (let rows = -1; row.test(text);) if (++rows > MAX_ROWS) throw tooLarge('The trace', MAX_ROWS, 'rows');
}

function readLines(text: string, json: boolean, stored: StoredTrace): void {
  const reader = (json ? jsonLinesReader : csvReader)(stored);
  let cut: LineError | undefined;
  const ended = /\n[^\S\n]*$/.test(text.slice(text.trimEnd().length));
  let held: [string, number] | undefined;
  eachLine(text, (line, number) => {
    if (line.length > MAX_LINE_LENGTH) throw tooLarge(`Line ${number}`, MAX_LINE_LENGTH, 'characters');
    if (!/\S/.test(line)) return;
    // Each line waits for the next, which shows that it was not the last.
    if (held && (cut = reader.read(...held, true))) throw cut;
    if (stored.rows.length >= MAX_ROWS) throw tooLarge('The trace', MAX_ROWS, 'rows');
    held = [line, number];
  });
  if (held) cut = reader.read(...held, ended);
  cut = reader.finish(cut);
  if (cut) stored.warnings.push(`Line ${cut.line}, the last, is not whole and was left out. Was the run cut short?`);
}

/** Undoes the sorting that a spreadsheet may have done. */
function inOrder(trace: TraceRow[]): void {
  trace.sort((a, b) => a.iteration - b.iteration);
  const twice = trace.find((row, i) => i > 0 && row.iteration === trace[i - 1].iteration);
  if (twice) {
    throw new QpError('parse-error', `Iteration ${twice.iteration} appears twice. A trace file holds one run only.`);
  }
}
