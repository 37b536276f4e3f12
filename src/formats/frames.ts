// A stream of iterates as binary frames. docs/command.md gives the layout.
import { QpError } from '../error.js';
import { checkKeys } from '../problem/keys.js';
import { describe, isRecord } from '../problem/read-values.js';
import type { Iterate } from '../problem/types.js';
import { asLatin1, toText, viewOf } from './bytes.js';
import { type Chunks, ITERATE_KEYS, logOf, VECTOR_KEYS } from './iterate-keys.js';
import { parseJson } from './json.js';
import { FILE_LIMITS, tooLarge } from './limits.js';
import { LineError } from './text.js';

const REQUESTS = ['problem', 'trace', 'best'] as const;

type Content = { iterate: Iterate } | { request: (typeof REQUESTS)[number] } | { error: QpError };

/** What one frame holds, or what is wrong with it. `line` counts frames from 1. */
export type Frame = { line: number } & Content;

const MAGIC = 'QPB1';
const PREFIX_BYTES = 12;
const MOST_DOUBLES = FILE_LIMITS.streamLineLength / 8;

/**
 * Gives each frame as soon as it is whole. Its vectors are overwritten by the next frame. A bad prefix leaves no way to
 * find the next frame, so that is thrown, as is a stream that ends inside a frame.
 */
export async function* readFrames(chunks: Chunks): AsyncGenerator<Frame> {
  const parts = frameParts();
  let part = parts.next().value;
  let [line, filled, isInside] = [1, 0, false];
  try {
    for await (const chunk of chunks) {
      for (let at = 0; ; part = parts.next().value) {
        if (!(part instanceof Uint8Array)) {
          isInside = false;
          yield 'error' in part ? { line, error: inFrame(line, part.error) } : { line, ...part };
          line++;
          continue;
        }
        const piece = chunk.subarray(at, at + part.length - filled);
        part.set(piece, filled);
        at += piece.length;
        filled += piece.length;
        isInside ||= piece.length > 0;
        if (filled < part.length) break;
        filled = 0;
      }
    }
    if (isInside) throw new QpError('parse-error', 'The stream ends inside the frame. Was it cut short?');
  } catch (error) {
    throw error instanceof QpError ? inFrame(line, error) : error;
  }
}

function inFrame(line: number, error: QpError): QpError {
  return new QpError(error.code, `Frame ${line}: ${error instanceof LineError ? error.reason : error.message}`);
}

/** For each frame: its three parts in turn, as arrays for the caller to fill, and then its content. */
function* frameParts(): Generator<Uint8Array | Content, never> {
  const prefix = new Uint8Array(PREFIX_BYTES);
  let store = new Float64Array(0);
  for (;;) {
    yield prefix;
    const [headerBytes, count] = sizesIn(prefix);
    const header = new Uint8Array(headerBytes);
    yield header;
    if (store.length < count) store = new Float64Array(count);
    yield new Uint8Array(store.buffer, 0, 8 * count);
    yield contentOf(header, fromLittleEndian(store.subarray(0, count)));
  }
}

function sizesIn(prefix: Uint8Array): [headerBytes: number, count: number] {
  if (asLatin1(prefix.subarray(0, MAGIC.length)) !== MAGIC) {
    const advice = 'Is the input text, or were the sizes of the frame before wrong?';
    throw new QpError('parse-error', `A frame must begin with the bytes "${MAGIC}". ${advice}`);
  }
  const [headerBytes, count] = [4, 8].map((at) => viewOf(prefix).getUint32(at, true));
  if (headerBytes > FILE_LIMITS.stringLength) throw tooLarge('The header', FILE_LIMITS.stringLength, 'bytes');
  if (count > MOST_DOUBLES) throw tooLarge('The frame', MOST_DOUBLES, 'doubles');
  return [headerBytes, count];
}

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

function fromLittleEndian(doubles: Float64Array): Float64Array {
  if (IS_LITTLE_ENDIAN) return doubles;
  const view = new DataView(doubles.buffer);
  return doubles.map((_, k) => view.getFloat64(8 * k, true));
}

function contentOf(headerBytes: Uint8Array, doubles: Float64Array): Content {
  if (headerBytes.length === 0) return { iterate: { x: doubles } };
  try {
    const header = parseJson(toText(headerBytes));
    if (!isRecord(header)) throw invalid(`The header must be a JSON object, but is ${describe(header)}`);
    return 'request' in header ? requestOf(header, doubles) : { iterate: iterateOf(header, doubles) };
  } catch (error) {
    if (error instanceof QpError) return { error };
    throw error;
  }
}

const invalid = (message: string): QpError => new QpError('invalid-iterate', message);

function requestOf(header: Record<string, unknown>, doubles: Float64Array): Content {
  const request = REQUESTS.find((name) => name === header.request);
  if (!request) throw invalid(`request must be one of ${REQUESTS.join(', ')}, but is ${describe(header.request)}`);
  if (Object.keys(header).length > 1 || doubles.length > 0)
    throw invalid('A request takes no other key and no doubles');
  return { request };
}

function iterateOf(header: Record<string, unknown>, doubles: Float64Array): Iterate {
  checkKeys('the header', header, ITERATE_KEYS, 'invalid-iterate');
  const iterate: Record<string, unknown> = header.log == null ? {} : { log: logOf(header.log) };
  let at = 0;
  for (const key of VECTOR_KEYS) {
    const length = header[key];
    if (length == null) continue;
    if (typeof length !== 'number' || !Number.isInteger(length) || length < 0) {
      throw invalid(`In the header, ${key} must be the number of its entries, but is ${describe(length)}`);
    }
    iterate[key] = doubles.subarray(at, (at += length));
  }
  if (at !== doubles.length) {
    throw invalid(`The lengths in the header add up to ${at}, but the frame holds ${doubles.length} doubles`);
  }
  return iterate;
}
