import * as fs from 'node:fs';
import { type Check, type Log, parseTrace, type TraceHeader, traceWriter } from '../index.js';
import { writeWhole, writing } from './output.js';
import { complain, warn, writeAll } from './terminal.js';

export interface TraceFile {
  write(check: Check): void;
  /** Writes the file again with the hindsight of these rows. False if some rows of the run could not be written. */
  close(sampled: Check[]): Promise<boolean>;
}

const CHUNK_BYTES = 2 ** 22;
/** A solver that invents a name at each step must not fill the memory. */
const MOST_NAMES = 1000;

/** An older file stays until the first row. Each row goes out in one write, so the file is whole at any time. */
export function openTrace(path: string, header: TraceHeader): TraceFile {
  const format = /\.csv$/i.test(path) ? 'csv' : 'jsonl';
  const writer = traceWriter(format, header);
  const isFile = fs.statSync(path, { throwIfNoEntry: false })?.isFile() ?? true;
  function begin(): number {
    const opened = fs.openSync(path, 'w');
    writeAll(opened, writer.head);
    return opened;
  }
  // The reader of a pipe waits until it is opened.
  let descriptor = isFile ? undefined : writing(path, begin);
  const names = new Set<string>();
  let last: Check | undefined;
  let isWhole = true;
  // A full disk should not cost the answer of a long run as well.
  const attempt = (action: () => void): void => {
    try {
      if (isWhole) writing(path, action);
    } catch (error) {
      isWhole = false;
      complain(`${(error as Error).message}. The trace ends here, and the run goes on`);
    }
  };

  function* revised(last: Check, sampled: Check[]): Generator<string> {
    const log: Log = Object.fromEntries([...names].map((name) => [name, 0]));
    const again = traceWriter(format, header, [{ ...last, log }, ...sampled]);
    const byIteration = new Map(sampled.map((row) => [row.iteration, row]));
    yield again.head;
    for (const lines of chunksOf(path, Buffer.byteLength(writer.head))) {
      const { trace } = parseTrace(writer.head + lines);
      yield trace.map((row) => again.row(byIteration.get(row.iteration) ?? row)).join('');
    }
  }

  return {
    write(check) {
      last = check;
      for (const name in check.log) if (names.size < MOST_NAMES) names.add(name);
      attempt(() => writeAll((descriptor ??= begin()), writer.row(check)));
    },
    async close(sampled) {
      attempt(() => descriptor !== undefined && fs.closeSync(descriptor));
      if (isFile && !last) warn([`The run had no iterates, so no trace was written to ${path}`]);
      try {
        if (isWhole && isFile && last) await writeWhole(path, revised(last, sampled));
      } catch (error) {
        warn([`${(error as Error).message}. The trace has all its rows, but no hindsight`]);
      }
      return isWhole;
    },
  };
}

/** Whole lines of a file from `position` on, so that a long trace is never in memory at once. */
function* chunksOf(path: string, position: number): Generator<string> {
  const descriptor = fs.openSync(path, 'r');
  const buffer = Buffer.alloc(CHUNK_BYTES);
  try {
    for (let count; (count = fs.readSync(descriptor, buffer, 0, buffer.length, position)) > 0;) {
      const end = buffer.lastIndexOf('\n', count - 1) + 1;
      if (end === 0) throw new Error(`A row of ${path} is too long to read again`);
      yield buffer.toString('utf8', 0, end);
      position += end;
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
