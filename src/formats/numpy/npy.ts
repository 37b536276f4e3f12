// One array in NumPy's .npy format, as the plain values that JSON would give.
import { QpError } from '../../error.js';
import { asLatin1, viewOf } from '../bytes.js';
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { quote } from '../text.js';
import { getterOf, isRealType } from './numbers.js';

export type NumpyValue = null | string | number | number[] | number[][];

/** What the arrays of one file have taken so far. A byte in the file can be a whole row in memory. */
export interface Used {
  values: number;
  rows: number;
}

const MAGIC = '\x93NUMPY';

export const isNpy = (bytes: Uint8Array): boolean => asLatin1(bytes.subarray(0, MAGIC.length)) === MAGIC;

/** `what` names the array in messages. */
export function readNpy(bytes: Uint8Array, what: string, used: Used = { values: 0, rows: 0 }): NumpyValue {
  const fault = (reason: string): QpError => new QpError('parse-error', `${what} ${reason}`);
  const header = readHeader(bytes);
  if (!header) throw fault('has no NumPy header that can be read. Is it damaged or cut short?');
  const { descr, shape, isFortran, data } = header;
  const [type, little] = [descr.replace(/^[<>|=]/, ''), descr[0] !== '>'];
  if (type[0] === 'O') {
    if (shape.length === 0 && isPickledNone(data)) return null;
    throw fault(
      'holds pickled Python objects, which are never run. Save numbers as an array of floats, ' +
        'and a sparse matrix M of SciPy as M.toarray(), or as the shape, row, col and data of M.tocoo()',
    );
  }
  if (/^[SU]\d+$/.test(type) && shape.length === 0) return readText(type[0], little, data);
  if (!isRealType(type)) {
    const kind = { c: 'complex numbers', S: 'text', U: 'text', '[': 'records' }[type[0]] ?? `the type ${quote(descr)}`;
    throw fault(`must hold real numbers, but holds ${kind}`);
  }
  if (shape.length > 2) throw fault(`has ${shape.length} dimensions, but must be a vector or a matrix`);

  const count = shape.includes(0) ? 0 : shape.reduce((product, size) => product * size, 1);
  used.values += count;
  used.rows += shape.length === 2 && count > 0 ? shape[0] : 0;
  if (used.values > FILE_LIMITS.jsonValues) throw tooLarge('The NumPy file', FILE_LIMITS.jsonValues, 'values');
  if (used.rows > FILE_LIMITS.jsonParts) throw tooLarge('The NumPy file', FILE_LIMITS.jsonParts, 'rows');
  const size = count * Number(type.slice(1));
  if (data.length < size) throw fault(`needs ${size} bytes for its shape, but has ${data.length}. Was it cut short?`);
  if (data.subarray(size).some((byte) => byte !== 0)) throw fault('is followed by more data. Save one array to a file');

  const get = getterOf(type, little, data.subarray(0, size));
  if (!get) throw fault('holds long doubles of a layout or a size that is in doubt. Save it with .astype(float)');
  const list = (length: number, start: number, stride: number): number[] => {
    const entries = new Array<number>(length);
    for (let k = 0; k < length; k++) entries[k] = get(start + k * stride);
    return entries;
  };
  if (shape.length === 0) return get(0);
  if (shape.length === 1 || count === 0) return list(count, 0, 1);
  const [rows, cols] = shape;
  return Array.from({ length: rows }, (_, i) => (isFortran ? list(cols, i, rows) : list(cols, i * cols, 1)));
}

interface Header {
  descr: string;
  isFortran: boolean;
  shape: number[];
  data: Uint8Array;
}

/** The header is a dict in Python's syntax. Version 1 gives its length in two bytes, and later ones in four. */
function readHeader(bytes: Uint8Array): Header | undefined {
  if (!isNpy(bytes) || bytes.length < 12 || bytes[6] < 1 || bytes[6] > 3) return undefined;
  const start = bytes[6] === 1 ? 10 : 12;
  const length = start === 10 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true);
  if (length > FILE_LIMITS.stringLength || start + length > bytes.length) return undefined;
  const text = asLatin1(bytes.subarray(start, start + length))
    .replaceAll('"', "'")
    .replace(/\s/g, '');
  const descr = /'descr':(?:'([^']{1,40})'|(\[))/.exec(text);
  const order = /'fortran_order':(True|False)/.exec(text);
  // Python 2 wrote an L after long integers.
  const shape = /'shape':\(((?:\d{1,30}L?,){0,64}(?:\d{1,30}L?)?)\)/.exec(text);
  if (!descr || !order || !shape) return undefined;
  return {
    descr: descr[1] ?? descr[2],
    isFortran: order[1] === 'True',
    shape: shape[1].match(/\d+/g)?.map(Number) ?? [],
    data: bytes.subarray(start + length),
  };
}

/**
 * A pickled array ends with its state, whose last two parts are a flag and the list of its objects. This looks for the
 * opcodes of False, [None] and the end, between which a pickler may put marks for its memo.
 */
function isPickledNone(data: Uint8Array): boolean {
  if (data.length > 400) return false;
  return /^\x80.*_reconstruct.*\x89\](?:q.|\x94)?Nat(?:q.|\x94)?b\.$/s.test(asLatin1(data));
}

/** Bytes, or UTF-32, with zeros at the end. */
function readText(kind: string, little: boolean, data: Uint8Array): string {
  const width = kind === 'U' ? 4 : 1;
  if (data.length > width * FILE_LIMITS.stringLength)
    throw tooLarge('A string', FILE_LIMITS.stringLength, 'characters');
  const codes = Array.from({ length: data.length / width }, (_, k) =>
    kind === 'U' ? viewOf(data).getUint32(4 * k, little) : data[k],
  );
  return codes.map((code) => (code === 0 ? '' : String.fromCodePoint(code > 0x10ffff ? 0xfffd : code))).join('');
}
