// Which files an output may replace. Nothing here changes a file.
import * as fs from 'node:fs';
import { dirname } from 'node:path';
import { parseTrace, QpError } from '../index.js';
import { badOption } from './faults.js';
import { writing } from './output.js';

/** Tells from the start of a file whether it is of the kind that is to be written. */
const IS_KIND = {
  trace(start: string): boolean {
    const firstLine = start.slice(0, start.indexOf('\n') + 1) || start;
    try {
      // A line of another program's log may pass with a warning.
      return parseTrace(firstLine).warnings.length === 0;
    } catch (error) {
      if (error instanceof QpError) return false;
      throw error;
    }
  },
  // Somebody's own page may have one of our plots in it.
  report: (start: string): boolean =>
    /^(<!doctype html>[^]*\n<figure class="wide">)?<svg xmlns="[^"]*" class="qp-plot /.test(start),
};

/** As much as the longest line of a trace. */
const START_BYTES = 2 ** 20;

/** Refuses a path that cannot be written, that is one of the inputs under any name, or that holds something else. */
export function checkOutput(path: string, kind: keyof typeof IS_KIND, inputs: string[]): void {
  writing(path, () => {
    const target = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
    if (target?.isDirectory() || /[/\\]$/.test(path)) throw badOption(`Cannot write to ${path}: it is a folder`);
    if (!target) fs.statSync(`${dirname(path)}/`);
    fs.accessSync(target ? path : dirname(path), fs.constants.W_OK);
    if (!target?.isFile()) return;
    if (inputs.some((input) => isSameFile(input === '-' ? 0 : input, target))) {
      throw badOption(`Will not overwrite ${path}, which is an input of this command`);
    }
    // This also keeps the matrix files that a problem names, which are not known until it is read.
    if (target.size > 0 && !IS_KIND[kind](startOf(path))) {
      throw badOption(`Will not overwrite ${path}, which is not a qpbound ${kind}. Choose another name, or delete it`);
    }
  });
}

export function checkTracePath(path: string | undefined, inputs: string[]): void {
  if (path === undefined) return;
  if (path === '-') throw badOption('--trace needs a file, since standard output carries the answer');
  if (/\.(gz|html?|svg|tsv|xlsx?|qps|mps)$/i.test(path)) {
    throw badOption(`A trace is plain JSON Lines or CSV, so name it OUT.jsonl or OUT.csv, not ${path}`);
  }
  checkOutput(path, 'trace', inputs);
  const target = fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  if (target?.isFile() && isSameFile(1, target)) {
    throw badOption(`Standard output goes to ${path} too, so the trace needs another file`);
  }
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

function startOf(path: string): string {
  const buffer = Buffer.alloc(START_BYTES);
  const descriptor = fs.openSync(path, 'r');
  try {
    return buffer.toString('utf8', 0, fs.readSync(descriptor, buffer));
  } finally {
    fs.closeSync(descriptor);
  }
}
