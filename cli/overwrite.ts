// Which files an output may replace. Nothing here changes a file.
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { badOption } from './arguments.js';
import { writing } from './output.js';

/** Refuses a path that cannot be written, or that is one of the inputs under any name. It changes nothing. */
export function checkOutput(path: string, inputs: string[]): void {
  writing(path, () => {
    const target = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
    if (target?.isDirectory() || /[/\\]$/.test(path)) throw badOption(`Cannot write to ${path}: it is a folder`);
    if (target?.isFile() && inputs.some((input) => isSameFile(input === '-' ? 0 : input, target))) {
      throw badOption(`Will not overwrite ${path}, which is an input of this command`);
    }
    if (!target) fs.statSync(`${dirname(path)}/`);
    fs.accessSync(target ? path : dirname(path), fs.constants.W_OK);
  });
}

/** `file` is a path or a descriptor. */
function isSameFile(file: string | number, target: fs.BigIntStats): boolean {
  try {
    const { dev, ino } =
      typeof file === 'number' ? fs.fstatSync(file, { bigint: true }) : fs.statSync(file, { bigint: true });
    return dev === target.dev && ino === target.ino;
  } catch {
    // Using it will say what is wrong.
    return false;
  }
}

export function checkTracePath(path: string | undefined, inputs: string[]): void {
  if (path === undefined) return;
  if (path === '-') throw badOption('--trace needs a file, since standard output carries the answer');
  if (/\.(gz|html?|svg|tsv|xlsx?|qps|mps)$/i.test(path)) {
    throw badOption(`A trace is plain JSON Lines or CSV, so name it OUT.jsonl or OUT.csv, not ${path}`);
  }
  checkOutput(path, inputs);
  const target = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (target?.isFile() && isSameFile(1, target)) {
    throw badOption(`Standard output goes to ${path} too, so the trace needs another file`);
  }
}
