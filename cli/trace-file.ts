import * as fs from 'node:fs';
import { type Check, type TraceHeader, traceWriter } from '../index.js';
import { writing } from './output.js';
import { complain, writeAll } from './terminal.js';

export interface TraceFile {
  write(check: Check): void;
  /** False if some rows could not be written. */
  close(): boolean;
}

/** Each row goes out in one write, so the file is whole whenever the process ends. */
export function openTrace(path: string, header: TraceHeader): TraceFile {
  const writer = traceWriter(/\.csv$/i.test(path) ? 'csv' : 'jsonl', header);
  const descriptor = writing(path, () => fs.openSync(path, 'w'));
  writing(path, () => writeAll(descriptor, writer.head));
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
  return {
    write: (check) => attempt(() => writeAll(descriptor, writer.row(check))),
    close() {
      attempt(() => fs.closeSync(descriptor));
      return isWhole;
    },
  };
}
