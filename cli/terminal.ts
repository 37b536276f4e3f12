import { writeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { fileFault, systemCode } from './faults.js';

const nap = new Int32Array(new SharedArrayBuffer(4));

/** Returns once the system holds all of `text`, so that nothing waits in a buffer when the process is killed. */
export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      if (systemCode(error) !== 'EAGAIN') throw error;
      // A pipe that does not block is full.
      Atomics.wait(nap, 0, 0, 1);
    }
  }
}

/** Windows consoles need Node's stream to show anything but ASCII. */
function write(descriptor: 1 | 2, text: string): void {
  if (isatty(descriptor)) (descriptor === 1 ? process.stdout : process.stderr).write(text);
  else writeAll(descriptor, text);
}

/** Writes to standard output. False if its reader has gone, which is that reader's right and no error. */
export function output(text: string): boolean {
  try {
    write(1, text);
    return true;
  } catch (error) {
    if (['EPIPE', 'ECONNRESET', 'EOF'].includes(systemCode(error) ?? '')) return false;
    throw fileFault('write to', 'standard output', error);
  }
}

/** Names and messages quote users' files, whose control characters a terminal would obey. */
function harmless(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => (character === '\n' ? character : '?'));
}

export function print(lines: string[]): void {
  // A line break in a name must not pass for a line of ours.
  output(lines.map((line) => `${harmless(line).replaceAll('\n', '?')}\n`).join(''));
}

export function printJson(value: object): boolean {
  return output(`${JSON.stringify(value)}\n`);
}

function writeError(text: string): void {
  try {
    write(2, text);
  } catch {
    // There is nowhere left to say so.
  }
}

export function complain(message: string): void {
  writeError(`qpbound: ${harmless(message)}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) complain(`warning: ${warning}`);
}

export interface Progress {
  /** Whether anybody can see it. */
  readonly isShown: boolean;
  /** `text` is called only when the line is due to be drawn. */
  update(text: (seconds: number) => string, atOnce?: boolean): void;
  clear(): void;
}

/** With this many variables, the work before the first check may be long enough to want a sign of life. */
export const LARGE_PROBLEM = 2000;

const QUIET_START_MS = 500;
const REDRAW_MS = 100;

/** A line on standard error that is redrawn in place: on a terminal only, and not during short runs. */
export function progressLine(): Progress {
  const started = performance.now();
  const isShown = isatty(2) && process.env.TERM !== 'dumb';
  let due = started + QUIET_START_MS;
  let isDrawn = false;
  const draw = (text: string): void => {
    writeError(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
    isDrawn = text !== '';
  };
  return {
    isShown,
    update(text, atOnce = false) {
      if (!isShown || (!atOnce && performance.now() < due)) return;
      draw(text((performance.now() - started) / 1000));
      due = performance.now() + REDRAW_MS;
    },
    clear() {
      if (isDrawn) draw('');
    },
  };
}
