import { QpError } from '../error.js';
import { isRecord } from '../problem/read-values.js';
import { parseJson } from '../formats/json.js';
import { eachLine, LineError } from '../formats/text.js';
import { readHeader, readVersion } from './header.js';
import type { StoredTrace } from './migrate.js';
import { readRow } from './row.js';

/** Gives the fault of a last line that was cut short. */
export function readJsonLines(text: string, stored: StoredTrace): LineError | undefined {
  let errorLines = 0;
  let cut: LineError | undefined;
  eachLine(text, (line, number) => {
    if (/^\s*(#|\/\/|$)/.test(line)) return;
    if (cut) throw cut;
    const value = parseLine(line, number);
    if (value instanceof LineError) cut = value;
    // This is how `qpbound watch` answers a bad iterate.
    else if (isRecord(value) && 'error' in value) errorLines++;
    else readEntry(value, `Line ${number}`, stored);
  });
  if (cut && !stored.header && stored.rows.length === 0) throw cut;
  if (errorLines > 0) stored.warnings.push(`Lines that hold an error and no check were left out: ${errorLines}.`);
  return cut;
}

function readEntry(value: unknown, place: string, stored: StoredTrace): void {
  const refuse = (why: string): QpError => new QpError('parse-error', `${place}: ${why}`);
  if (!isRecord(value)) throw refuse('expected a check, which is a JSON object');
  if ('H' in value || 'F' in value || 'v' in value) throw refuse('this is a problem, not a trace');
  if ('iterations' in value) throw refuse('this is the result of a run, not its trace');
  if ('format' in value) readVersion(value, place, stored);
  if (!('format' in value) || 'iteration' in value) stored.rows.push(readRow(value, place));
  else if (stored.header) throw refuse('a second header. A trace file holds one run only.');
  else stored.header = readHeader(value, place);
}

function parseLine(line: string, number: number): unknown {
  try {
    return JSON.parse(line);
  } catch {
    // The slower reader also takes Infinity as Python writes it, and says what is wrong.
  }
  try {
    return parseJson(line);
  } catch (error) {
    if (!(error instanceof LineError)) throw error;
    return new LineError(number, `not a line of a trace in JSON Lines: ${error.reason}`);
  }
}

/** What `JSON.stringify(criterion.trace)` gives. */
export function readJsonArray(text: string, stored: StoredTrace): void {
  (parseJson(text) as unknown[]).forEach((value, i) => readEntry(value, `Entry ${i}`, stored));
}
