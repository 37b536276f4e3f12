import { QpError } from '../error.js';
import { describe } from '../problem/read-values.js';
import { gunzip } from './gunzip.js';
import { FILE_LIMITS, tooLarge } from './limits.js';

const PIECE = 2 ** 16;

/** How files begin that people may take for text, and what to do about each. */
const NOT_TEXT: [RegExp, string][] = [
  [/^504b0304/, 'a zip archive or a spreadsheet. Unpack it, or save it as CSV'],
  [/^d0cf11e0/, 'a spreadsheet. Save it as CSV'],
  [/^934e554d5059/, 'one NumPy array, which can only be a vector. Save a problem with numpy.savez'],
  [/^4d41544c414220..2e..204d4154/, 'a binary MATLAB file. Save it with jsonencode or writematrix'],
  [/^(425a683.3141|fd377a585a|28b52ffd)/, 'compressed with bzip2, xz or zstd. Unpack it; only gzip is read directly'],
  [/^(fffe0000|0000feff)/, 'in UTF-32. Save it as UTF-8'],
];

/**
 * The text of a file, without byte-order marks and with "\n" for every line end. Bytes may be gzipped, and in UTF-8,
 * UTF-16 or, where they are not valid UTF-8, Latin-1.
 */
export function decodeText(input: string | Uint8Array): string {
  return textOf(unpack(input));
}

/** The content of a file that may be gzipped, within the limit on its size. */
export function unpack(input: string | Uint8Array): string | Uint8Array {
  if (typeof input === 'string') return withinLimit(input);
  const bytes = withinLimit(toBytes(input));
  return bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzip(bytes) : bytes;
}

/** `decodeText` for what `unpack` gave. */
export function textOf(input: string | Uint8Array): string {
  const text = typeof input === 'string' ? input : decodeBytes(input);
  if (text.includes('\0') || text.startsWith('\x1f\ufffd')) {
    const advice =
      typeof input === 'string' ? '. If it is gzip, NumPy or UTF-16, pass its bytes instead of a string' : '';
    throw new QpError('parse-error', `The file holds binary data, not text${advice}`);
  }
  // DOS ended a file with Ctrl-Z, and "copy a+b" still does.
  return unfenced(plainLines(text.endsWith('\x1a') ? text.slice(0, -1) : text));
}

/** Text copied from Markdown comes with its fence. The opening line stays, empty, so that line numbers hold. */
function unfenced(text: string): string {
  const opening = /^```\w*(?=\n)/.exec(text);
  return opening && text.trimEnd().endsWith('\n```') ? text.trimEnd().slice(opening[0].length, -3) : text;
}

function withinLimit<Input extends string | Uint8Array>(input: Input): Input {
  if (input.length > FILE_LIMITS.fileBytes) throw tooLarge('The file', FILE_LIMITS.fileBytes, 'bytes');
  return input;
}

function toBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  throw new QpError('parse-error', `Expected the text or the bytes of a file, but got ${describe(input)}`);
}

function decodeBytes(bytes: Uint8Array): string {
  const start = Array.from(bytes.subarray(0, 16), (byte) => byte.toString(16).padStart(2, '0')).join('');
  for (const [signature, what] of NOT_TEXT) {
    if (signature.test(start)) throw new QpError('parse-error', `The file is ${what}`);
  }
  const wide = utf16Kind(bytes);
  return wide ? decodeInPieces(bytes, wide) : decodeNarrow(bytes);
}

/** By the byte-order mark, or else by the zero half of the first character, which is ASCII in all our formats. */
export function utf16Kind([first, second]: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

export function decodeNarrow(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return decodeInPieces(bytes.subarray(marked ? 3 : 0), 'windows-1252');
  }
}

/** In one call, some versions of Node take several times the memory, and read Windows' dashes as control characters. */
function decodeInPieces(bytes: Uint8Array, encoding: string): string {
  const decoder = new TextDecoder(encoding);
  let text = '';
  for (let at = 0; at < bytes.length; at += PIECE)
    text += decoder.decode(bytes.subarray(at, at + PIECE), { stream: true });
  return text + decoder.decode();
}

/** Works in pieces, because one `replace` keeps a record of every match. */
function plainLines(text: string): string {
  if (!text.includes('\r') && !text.includes('\ufeff')) return text;
  const pieces: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    end = start + PIECE;
    if (text[end - 1] === '\r' && text[end] === '\n') end++;
    pieces.push(text.slice(start, end).split('\r\n').join('\n').split('\r').join('\n').split('\ufeff').join(''));
  }
  return pieces.join('');
}
