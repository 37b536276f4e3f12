// NIST's Matrix Market format, as SciPy, MATLAB, R and Julia write it.
import { QpError } from '../error.js';
import type { CscMatrix } from '../problem/types.js';
import { decodeText } from './decode.js';
import { FILE_LIMITS, tooLarge } from './limits.js';
import { collect, Entries } from './qps/entries.js';
import { eachLine, LineError, parseNumber, quote } from './text.js';

/** The entries of a file, from 0, with a symmetric matrix's other triangle filled in. Repeated ones stay. */
export interface MarketFile {
  rows: number;
  cols: number;
  entries: Entries;
}

interface Banner {
  isVector: boolean;
  isDense: boolean;
  /** The entries have no values, and stand for 1. */
  isPattern: boolean;
  /** Entry (j, i) is this times entry (i, j). 0 where both are listed. */
  mirror: number;
}

const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['hermitian', 1],
  ['skew-symmetric', -1],
]);

/** A few lines of remarks may stand above the banner. */
const BANNER = /^[^\S\n]*%{1,2}[^\S\n]?MatrixMarket[^\S\n]+(?:matrix|vector)\b/im;

export const isMatrixMarket = (text: string): boolean => BANNER.test(text.slice(0, 2000));

const fault = (reason: string): QpError => new QpError('parse-error', reason);

/** Reads a matrix in the Matrix Market format, dense or sparse. It gives CSC, in plain arrays. */
export function parseMatrix(input: string | Uint8Array): CscMatrix {
  return toCsc(readMatrixMarket(decodeText(input)));
}

export function toCsc({ rows, cols, entries }: MarketFile): CscMatrix {
  const { count, row, col, value, line } = entries;
  const k = value.findIndex((entry) => !Number.isFinite(entry));
  if (k >= 0) throw new LineError(line[k], `an entry of a matrix must be finite, but is ${value[k]}`);
  const { colPtr, rowIdx, values } = collect(rows, cols, (emit) => {
    for (let k = 0; k < count; k++) if (value[k] !== 0) emit(row[k], col[k], value[k]);
  });
  return { rows, cols, colPtr: Array.from(colPtr), rowIdx: Array.from(rowIdx), values: Array.from(values) };
}

export function toColumn({ rows, cols, entries: { count, row, col, value, line } }: MarketFile): number[] {
  if (rows !== 1 && cols !== 1)
    throw fault(`A vector must be one row or one column, but the matrix is ${rows} × ${cols}`);
  const x = new Array<number>(rows * cols).fill(0);
  for (let k = 0; k < count; k++) {
    const j = row[k] + col[k];
    const sum = x[j] + value[k];
    // A vector cannot hold a repeated entry, so the sum must be exact. It is if either term can be got back from it.
    if (x[j] !== 0 && (sum - x[j] !== value[k] || sum - value[k] !== x[j])) {
      throw new LineError(line[k], `entry ${j + 1} is given again, and the sum would be rounded`);
    }
    x[j] = sum;
  }
  return x;
}

export function readMatrixMarket(text: string): MarketFile {
  if (!isMatrixMarket(text)) {
    const found = quote(text.trimStart().split('\n', 1)[0]);
    throw fault(`A Matrix Market file must begin with "%%MatrixMarket matrix", but this one begins with ${found}`);
  }
  let banner: Banner | undefined;
  let body: Body | undefined;
  eachLine(text, (content, line) => {
    const limit = FILE_LIMITS.qpsLineLength;
    if (content.length > limit) throw tooLarge(`Line ${line}`, limit, 'characters');
    const trimmed = content.trim();
    if (!banner) banner = BANNER.test(trimmed) ? readBanner(trimmed, line) : undefined;
    else if (trimmed === '' || trimmed[0] === '%' || trimmed[0] === '#') return;
    else if (body) body.read(trimmed.split(/\s+/), line);
    else body = createBody(banner, trimmed.split(/\s+/), line);
  });
  if (!body) throw fault('The Matrix Market file ends before its sizes. Was it cut short?');
  return body.finish();
}

function readBanner(content: string, line: number): Banner {
  const [object, format = '', field = '', symmetry = 'general'] = content
    .toLowerCase()
    .split('matrixmarket')[1]
    .trim()
    .split(/\s+/);
  const expect = (word: string, allowed: string[]): void => {
    if (allowed.includes(word)) return;
    throw new LineError(line, `expected one of ${allowed.join(', ')} in the banner, but found ${quote(word)}`);
  };
  expect(format, ['array', 'coordinate']);
  if (field === 'complex') throw new LineError(line, 'the entries are complex, and qpbound takes real ones only');
  expect(field, ['real', 'double', 'integer', 'unsigned-integer', ...(format === 'array' ? [] : ['pattern'])]);
  expect(symmetry, [...MIRRORS.keys()]);
  return {
    isVector: object === 'vector',
    isDense: format === 'array',
    isPattern: field === 'pattern',
    mirror: MIRRORS.get(symmetry)!,
  };
}

function readSizes(
  { isVector, isDense, mirror }: Banner,
  words: string[],
  line: number,
): { rows: number; cols: number; count: number } {
  const wanted = [
    ...(isVector ? ['entries in the vector'] : ['rows', 'columns']),
    ...(isDense ? [] : ['listed entries']),
  ];
  if (words.length !== wanted.length || !words.every((word) => /^\d+$/.test(word))) {
    throw new LineError(line, `expected the numbers of ${wanted.join(', ')}, but found ${quote(words.join(' '))}`);
  }
  const sizes = words.map(Number);
  const [rows, cols] = [sizes[0], isVector ? 1 : sizes[1]];
  const limit = FILE_LIMITS.rowsAndColumns;
  if (Math.max(rows, cols) > limit) throw tooLarge('The matrix', limit, 'rows or columns');
  if (mirror !== 0 && rows !== cols)
    throw new LineError(line, `a symmetric matrix must be square, but is ${rows} × ${cols}`);
  const count = !isDense ? sizes.at(-1)! : mirror === 0 ? rows * cols : (rows * (rows + mirror)) / 2;
  if (count > FILE_LIMITS.qpsEntries) throw tooLarge('The matrix', FILE_LIMITS.qpsEntries, 'entries');
  return { rows, cols, count };
}

/** Takes the lines under the sizes, one by one. */
interface Body {
  read(words: string[], line: number): void;
  finish(): MarketFile;
}

function createBody(banner: Banner, sizes: string[], sizesLine: number): Body {
  const { isVector, isDense, isPattern, mirror } = banner;
  const { rows, cols, count } = readSizes(banner, sizes, sizesLine);
  const fields = [
    ...(isDense ? [] : isVector ? ['an index'] : ['a row', 'a column']),
    ...(isPattern ? [] : ['a value']),
  ];
  // An array goes down its columns. A symmetric one starts each at the diagonal, and a skew-symmetric one below it.
  const topOf = (j: number): number => (mirror === 0 ? 0 : mirror > 0 ? j : j + 1);
  const entries = new Entries();
  let [i, j, seen, triangle] = [topOf(0) - 1, 0, 0, 0];

  function read(words: string[], line: number): void {
    if (words.length !== fields.length) {
      throw new LineError(line, `expected ${fields.join(', ')}, but found ${quote(words.join(' '))}`);
    }
    if (++seen > count)
      throw new LineError(line, `there are more entries than the ${count} that line ${sizesLine} gives`);
    if (!isDense) [i, j] = [indexIn(words[0], rows, line), isVector ? 0 : indexIn(words[1], cols, line)];
    else if (++i === rows) i = topOf(++j);
    const value = isPattern ? 1 : valueOf(words.at(-1)!, line);
    entries.add(i, j, value, line);
    if (mirror === 0 || value === 0) return;
    if (i === j) {
      if (mirror < 0) throw new LineError(line, 'a skew-symmetric matrix has only zeros on its diagonal');
      return;
    }
    if (triangle * (i - j) < 0) {
      throw new LineError(
        line,
        'a symmetric file lists one triangle, but this one has entries in both. Call it "general" if it lists the whole matrix',
      );
    }
    triangle = i - j;
    entries.add(j, i, mirror * value, line);
  }

  function finish(): MarketFile {
    if (seen < count) throw fault(`The Matrix Market file has ${seen} of its ${count} entries. Was it cut short?`);
    return { rows, cols, entries };
  }

  return { read, finish };
}

function indexIn(word: string, size: number, line: number): number {
  const index = /^\d+$/.test(word) ? Number(word) : NaN;
  if (index >= 1 && index <= size) return index - 1;
  throw new LineError(line, `expected an index from 1 to ${size}, but found ${quote(word)}`);
}

function valueOf(word: string, line: number): number {
  const value = parseNumber(word);
  if (value !== undefined) return value;
  const advice = /\d,\d/.test(word) ? '. Write a decimal point, and no marks between thousands' : '';
  throw new LineError(line, `${quote(word)} is not a number${advice}`);
}
