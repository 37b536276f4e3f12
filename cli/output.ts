import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileFault } from './faults.js';

export function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw fileFault('write to', path, error);
  }
}

/** Writes beside the file and renames, so that a failure leaves the old file whole. */
export async function writeWhole(path: string, pieces: Iterable<string>): Promise<void> {
  try {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && !old.isFile()) return fs.writeFileSync(path, [...pieces].join(''));
    const target = old ? fs.realpathSync(path) : path;
    await withDraft(dirname(target), old?.mode, async (draft) => {
      // This cannot create the file again once a signal has removed it.
      await writeFile(draft, pieces, { flag: 'r+' });
      fs.renameSync(draft, target);
    });
  } catch (error) {
    throw fileFault('write to', path, error);
  }
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Signals are caught only for this while, since a handler would have to wait for the end of a long proof. */
async function withDraft(
  folder: string,
  mode: number | undefined,
  use: (draft: string) => Promise<void>,
): Promise<void> {
  const draft = join(folder, `.qpbound-${randomUUID()}.tmp`);
  function cleanUp(signal?: NodeJS.Signals): void {
    fs.rmSync(draft, { force: true });
    for (const name of SIGNALS) process.off(name, cleanUp);
    if (signal) process.kill(process.pid, signal);
  }
  for (const name of SIGNALS) process.on(name, cleanUp);
  try {
    fs.writeFileSync(draft, '', { flag: 'wx', mode });
    await use(draft);
  } finally {
    cleanUp();
  }
}
