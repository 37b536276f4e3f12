import { QpError } from '../error.js';
import { decodeText } from '../formats/decode.js';
import { tooLarge } from '../formats/limits.js';
import { eachLine } from '../formats/text.js';
import { whyMixed } from './measure.js';
import { migrateRows, type StoredTrace } from './migrate.js';
import { readCsv } from './read-csv.js';
import { readJsonArray, readJsonLines } from './read-json.js';
import type { ParsedTrace, TraceRow } from './types.js';

/** More rows than this do not fit in the largest file that is read, unless a spreadsheet has shortened them. */
const MAX_ROWS = 4_000_000;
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

function readLines(text: string, isJson: boolean, stored: StoredTrace): void {
  // The header has a line too.
  let rows = -1;
  eachLine(text, (line, number) => {
    if (line.length > MAX_LINE_LENGTH) throw tooLarge(`Line ${number}`, MAX_LINE_LENGTH, 'characters');
    if (++rows > MAX_ROWS) throw tooLarge('The trace', MAX_ROWS, 'rows');
  });
  const cut = (isJson ? readJsonLines : readCsv)(text, stored);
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
