import { QpError } from '../error.js';
import { describe } from '../problem/read-values.js';
import { inflate, toText } from './bytes.js';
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

/** The text of a file that may be gzipped, without byte-order marks and with "\n" for every line end. */
export function decodeText(input: string | Uint8Array): string {
  return textOf(unpack(input));
}

/** The content of a file that may be gzipped, within the limit on its size. */
export function unpack(input: string | Uint8Array): string | Uint8Array {
  if (typeof input === 'string') return withinLimit(input);
  const bytes = withinLimit(toBytes(input));
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  const limit = FILE_LIMITS.fileBytes;
  const content = inflate(bytes, 'gzip', limit, () => tooLarge('After gunzip, the file', limit, 'bytes'));
  if (!content) throw new QpError('parse-error', 'The gzip data is damaged or cut short');
  return content;
}

/** `decodeText` for what `unpack` gave. */
export function textOf(input: string | Uint8Array): string {
  const text = typeof input === 'string' ? input : decodeBytes(input);
  if (text.includes('\0') || text.startsWith('\x1f\ufffd')) {
    const advice =
      typeof input === 'string'
        ? 'gzip, NumPy or UTF-16, pass its bytes instead of a string'
        : 'UTF-16 without a byte-order mark, save it as UTF-8';
    throw new QpError('parse-error', `The file holds binary data, not text. If it is ${advice}`);
  }
  return plainLines(text);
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
  return toText(bytes);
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
