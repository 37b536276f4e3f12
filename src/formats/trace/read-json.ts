import { QpError } from '../../error.js';
import { isRecord } from '../../problem/read-values.js';
import { parseJson } from '../json.js';
import { LineError } from '../text.js';
import { readHeader } from './header.js';
import { readCheck } from './row.js';
import type { LineReader, ParsedTrace } from './types.js';

export function jsonLinesReader(parsed: ParsedTrace): LineReader {
  let errorLines = 0;
  return {
    read(line, number) {
      const value = parseLine(line, number);
      if (value instanceof LineError) return value;
      if (!isRecord(value)) throw new LineError(number, 'each line of a trace must be a JSON object');
      if ('H' in value) throw new LineError(number, 'this is a problem, not a trace');
      if ('format' in value) {
        if (parsed.header) throw new LineError(number, 'a second header. A trace file holds one run only.');
        parsed.header = readHeader(value, `Line ${number}`);
      } else if ('error' in value) {
        errorLines++; // how `qpbound watch` answers a bad iterate
      } else {
        parsed.trace.push(readCheck(value, `Line ${number}`));
      }
      return undefined;
    },
    finish(cut) {
      if (cut && !parsed.header && parsed.trace.length === 0) throw cut;
      if (errorLines > 0) parsed.warnings.push(`Lines that hold an error and no check were left out: ${errorLines}.`);
    },
  };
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
export function readJsonArray(text: string, parsed: ParsedTrace): void {
  parsed.trace = (parseJson(text) as unknown[]).map((row, i) => {
    if (!isRecord(row)) throw new QpError('parse-error', `Entry ${i} of the array is not a check`);
    return readCheck(row, `Entry ${i}`);
  });
}
