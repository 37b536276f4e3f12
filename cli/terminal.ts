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

/** Names and messages quote users' files, whose control characters and marks of direction a terminal would obey. */
function harmless(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, (character) => (character === '\n' ? character : '?'));
}

export function print(lines: string[]): void {
  // A line break in a name must not pass for a line of ours.
  output(lines.map((line) => `${harmless(line).replaceAll('\n', '?')}\n`).join(''));
}

export function printJson(value: object): boolean {
  return output(`${JSON.stringify(value)}\n`);
}

export function writeError(text: string): void {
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
