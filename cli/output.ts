import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileFault } from './faults.js';
import { writeAll } from './terminal.js';

export function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileFault('write to', path, error);
  }
}

/** Writes beside the file and renames, so that a failure leaves the old file whole. */
export function writeWhole(path: string, pieces: Iterable<string>): void {
  writing(path, () => {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return fs.writeFileSync(path, [...pieces].join(''));
    const target = old ? fs.realpathSync(path) : path;
    const draft = join(dirname(target), `.qpbound-${process.pid}.tmp`);
    const descriptor = fs.openSync(draft, 'wx', old?.mode);
    try {
      try {
        for (const piece of pieces) writeAll(descriptor, piece);
      } finally {
        fs.closeSync(descriptor);
      }
      fs.renameSync(draft, target);
    } finally {
      fs.rmSync(draft, { force: true });
    }
  });
}
