import { createReadStream, fstatSync, openSync, readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { FILE_LIMITS, type ProblemFileOptions, QpError } from '../index.js';
import { badOption, fileFault } from './faults.js';
import { warn } from './terminal.js';

export const nameOf = (path: string): string => (path === '-' ? 'standard input' : path);

export function checkInputs(paths: string[]): void {
  if (paths.indexOf('-') !== paths.lastIndexOf('-')) throw badOption('Only one file can come from standard input');
}

function open(path: string): Readable {
  if (path === '-') return process.stdin;
  try {
    const fd = openSync(path, 'r');
    // Opening a folder succeeds, and the first read may come after a trace has been overwritten.
    if (fstatSync(fd).isDirectory()) throw badOption(`Cannot read ${path}: it is a folder`);
    return createReadStream(path, { fd, highWaterMark: 2 ** 20 });
  } catch (error) {
    throw fileFault('read', path, error);
  }
}

function checkSize(size: number, what: string): void {
  if (size <= FILE_LIMITS.fileBytes) return;
  throw new QpError('too-large', `${what} is larger than ${FILE_LIMITS.fileBytes / 2 ** 20} MiB, the limit`);
}

/** A file that the one at `path` names, relative to its folder. */
function readBeside(path: string, name: string): Buffer {
  const shown = JSON.stringify(name.slice(0, 200));
  if (name.includes('\0')) throw badOption(`Cannot read ${shown}: it is not a file name`);
  try {
    const linked = resolve(dirname(path), name);
    const stats = statSync(linked);
    // A pipe or a device might never end.
    if (!stats.isFile()) throw badOption(`Cannot read ${shown}: it is not a regular file`);
    checkSize(stats.size, shown);
    return readFileSync(linked);
  } catch (error) {
    throw fileFault('read', shown, error);
  }
}

/** A pipe does not tell its size, so the limit is kept while reading. */
async function readBytes(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    checkSize(size, 'The file');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Reads and parses a file, and shows its warnings. Errors and warnings begin with its name. */
export async function load<File extends { warnings: string[] }>(
  path: string,
  parse: (bytes: Uint8Array, options: ProblemFileOptions) => File,
): Promise<File> {
  const name = nameOf(path);
  const stream = open(path);
  try {
    const file = parse(await readBytes(stream), { readFile: (linked) => readBeside(path, linked) });
    warn(file.warnings.map((warning) => `${name}: ${warning}`));
    return file;
  } catch (error) {
    throw error instanceof QpError
      ? new QpError(error.code, `${name}: ${error.message}`)
      : fileFault('read', name, error);
  }
}

/** The bytes of a stream as they come, unpacked if they are gzip. */
export function streamOf(path: string): AsyncIterable<Uint8Array> {
  return unpacked(open(path), nameOf(path));
}

async function* unpacked(stream: Readable, name: string): AsyncGenerator<Uint8Array> {
  const source: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
  try {
    const first = await source.next();
    if (first.done) return;
    const chunks = (async function* () {
      yield first.value;
      yield* { [Symbol.asyncIterator]: () => source };
    })();
    // No text begins with gzip's first byte. A fault in the pipeline comes out of its last stream.
    yield* first.value[0] === 0x1f ? (pipeline(chunks, createGunzip(), () => {}) as AsyncIterable<Buffer>) : chunks;
  } catch (error) {
    throw fileFault('read', name, error);
  } finally {
    stream.destroy();
  }
}
