import { QpError } from '../error.js';
import { checkKeys } from '../problem/keys.js';
import { isRecord } from '../problem/read-values.js';
import type { Iterate } from '../problem/types.js';
import { joinBytes, toText, viewOf } from './bytes.js';
import { type Frame, readFrames } from './frames.js';
import { type Chunks, ITERATE_KEYS, logOf } from './iterate-keys.js';
import { toVector } from './json-values.js';
import { parseJson } from './json.js';
import { FILE_LIMITS, tooLarge } from './limits.js';
import { LineError } from './text.js';
import type { VectorLayout } from './vector/order.js';
import { attemptJson, fromJson, readVectorText } from './vector/parse.js';

/** One line of a stream: its iterate, or what is wrong with it. Lines count from 1. */
export type IterateLine = { line: number; iterate: Iterate } | { line: number; error: QpError };

/**
 * Reads an iterate from each line of a stream of bytes, as soon as the line ends. A line is a JSON object with any of
 * x, u, y, w and log, or x alone as an array or a row of numbers. Blank lines and comments give nothing.
 */
export function readIterates(chunks: Chunks, layout: VectorLayout): AsyncGenerator<IterateLine>;
/** With `"binary"`, the stream holds frames of raw doubles, and each frame overwrites the vectors of the last. */
export function readIterates(chunks: Chunks, layout: VectorLayout, format: 'text' | 'binary'): AsyncGenerator<Frame>;
export function readIterates(chunks: Chunks, layout: VectorLayout, format = 'text'): AsyncGenerator<Frame> {
  return format === 'binary' ? readFrames(chunks) : readLines(chunks, layout);
}

async function* readLines(chunks: Chunks, layout: VectorLayout): AsyncGenerator<IterateLine> {
  let line = 0;
  for await (const bytes of splitLines(narrowed(chunks))) {
    line++;
    let iterate: Iterate | undefined;
    try {
      if (!bytes) throw tooLarge('The line', FILE_LIMITS.streamLineLength, 'bytes');
      iterate = parseLine(toText(bytes).trim(), layout);
    } catch (error) {
      if (!(error instanceof QpError)) throw error;
      const reason = error instanceof LineError ? error.reason : error.message;
      yield { line, error: new QpError(error.code, `Line ${line}: ${reason}`) };
    }
    if (iterate) yield { line, iterate };
  }
}

function parseLine(text: string, layout: VectorLayout): Iterate | undefined {
  if (text === '' || /^(#|\/\/)/.test(text)) return undefined;
  const json = text[0] === '{' ? parseJson(text) : text[0] === '[' ? attemptJson(text) : undefined;
  if (json === undefined) return { x: readVectorText(text, layout).x };
  if (!isRecord(json)) return { x: fromJson(withNaN(json), layout).x };
  checkKeys('the iterate', json, ITERATE_KEYS, 'invalid-iterate');
  const iterate: Record<string, unknown> = {};
  for (const key in json) {
    if (json[key] === null) continue;
    if (key === 'log') iterate.log = logOf(json.log);
    else iterate[key] = key === 'x' ? fromJson(withNaN(json.x), layout).x : withNaN(json[key]);
  }
  return iterate;
}

/** JavaScript and MATLAB write the NaN of a diverging solver as null. */
function withNaN(value: unknown): unknown {
  const vector = toVector(value);
  return Array.isArray(vector) ? vector.map((entry: unknown) => entry ?? NaN) : vector;
}

const UTF16_MARKS = new Map([
  [0xfffe, 'utf-16le'],
  [0xfeff, 'utf-16be'],
]);

/** The same stream, with UTF-16 turned into UTF-8. */
async function* narrowed(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let start: Uint8Array = new Uint8Array(0);
  let convert: ((chunk: Uint8Array) => Uint8Array) | undefined;
  for await (const chunk of chunks) {
    if (convert) {
      yield convert(chunk);
      continue;
    }
    start = joinBytes([start, chunk]);
    if (start.length < 2) continue;
    const kind = UTF16_MARKS.get(viewOf(start).getUint16(0));
    const decoder = kind && new TextDecoder(kind);
    convert = (bytes) => (decoder ? new TextEncoder().encode(decoder.decode(bytes, { stream: true })) : bytes);
    yield convert(start);
  }
  if (!convert) yield start;
}

const [LF, CR] = [10, 13];

/** The bytes of each line, or undefined for one past the limit, which is not kept. */
async function* splitLines(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array | undefined> {
  let parts: Uint8Array[] = [];
  let length = 0;
  let previous = 0;
  const keep = (part: Uint8Array): void => {
    length += part.length;
    if (length <= FILE_LIMITS.streamLineLength) parts.push(part);
  };
  const take = (): Uint8Array | undefined => {
    const line = length <= FILE_LIMITS.streamLineLength ? joinBytes(parts) : undefined;
    [parts, length] = [[], 0];
    return line;
  };
  for await (const chunk of chunks) {
    let start = 0;
    for (let at = 0; at < chunk.length; previous = chunk[at++]) {
      if (chunk[at] !== LF && chunk[at] !== CR) continue;
      if (chunk[at] === CR || previous !== CR) {
        keep(chunk.subarray(start, at));
        yield take();
      }
      start = at + 1;
    }
    // A copy, since the source may fill its buffer again.
    if (start < chunk.length) keep(new Uint8Array(chunk.subarray(start)));
  }
  if (length > 0) yield take();
}
