import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { FILE_LIMITS, parseProblem, parseVector, solve } from '../../index.js';
import { npy, npz } from './samples.js';
import { expectRefusal } from './support.js';

const { fileBytes, nesting, stringLength, qpsLineLength, rowsAndColumns, tableLines } = FILE_LIMITS;

const withEmptyRows = (rows) =>
  JSON.stringify({ H: 1, v: 1, C: { rows, cols: 1, colPtr: [0, 0], rowIdx: [], values: [] }, cUpper: 1 });

const gzipOfSpaces = (mebibytes) => Buffer.concat(Array(mebibytes).fill(gzipSync(Buffer.alloc(2 ** 20, ' '))));

const withShape = (shape) => ({ P_shape: npy(shape), P_row: npy([0]), P_col: npy([0]), P_data: npy([1]), q: npy([1]) });

function withDeclaredSize(archive, size) {
  archive.writeUInt32LE(size, archive.lastIndexOf('PK\x01\x02') + 24);
  return archive;
}

it.each([
  ['its size', () => new Uint8Array(fileBytes + 1), /^The file .* bytes/],
  ['its size after gunzip', () => gzipOfSpaces(fileBytes / 2 ** 20 + 1), /^After gunzip/],
  ['nesting', () => `{"H": ${'['.repeat(nesting)}`, /nesting/],
  ['a string', () => `{"name": "${'x'.repeat(stringLength + 1)}"}`, /^A string/],
  ['a line', () => `NAME\n*${'x'.repeat(qpsLineLength)}\n`, /^Line 2 /],
  // The fault at the start of these shows that they are counted before they are read.
  ['its values', () => `[?,${'1,'.repeat(FILE_LIMITS.jsonValues)}]`, /values/],
  ['its arrays', () => `[?,${'[],'.repeat(FILE_LIMITS.jsonParts)}]`, /arrays/],
  ['its entries', () => `?\nCOLUMNS\n${' a o 1 p 2\n'.repeat(FILE_LIMITS.qpsEntries / 2 + 1)}`, /entries/],
  ['its terms', () => `min [${' + 2 a'.repeat(FILE_LIMITS.qpsEntries + 1)}`, /entries/],
  ['terms without spaces', () => `min [${'+2é-y(1-2)'.repeat(FILE_LIMITS.qpsEntries / 2 + 1)}`, /entries/],
  ['a name in an LP file', () => `min\n${'x'.repeat(stringLength + 1)}\nend`, /^A name on line 2/],
  ['a declared shape', () => npz({ q: npy([1], [1e9, 1e9]) }), /^The NumPy file .* values/],
  ['declared rows of an array', () => npz({ q: npy([1], [FILE_LIMITS.jsonParts + 1, 1]) }), /^The NumPy file .* rows/],
  ['the declared shape of a sparse array', () => npz(withShape([1e9, 1e9])), /variables and constraints/],
  ['its size after unzip', () => withDeclaredSize(npz({ q: npy([1]) }), fileBytes + 1), /^Unpacked/],
  ['the files in its archive', () => npz({ ...Array(FILE_LIMITS.archiveMembers + 1).fill(npy([1])) }), /files/],
  ['declared rows', () => withEmptyRows(rowsAndColumns), /variables and constraints/],
])('refuses a problem for %s', (_, make, message) => expectRefusal(() => parseProblem(make()), 'too-large', message));

it('stops unpacking an array at the size that the archive declares', () => {
  const bomb = withDeclaredSize(npz({ q: npy(Buffer.alloc(2 ** 24), [2 ** 21]) }), 1000);
  expectRefusal(() => parseProblem(bomb), 'parse-error', /damaged/);
});

it('refuses a solution file with too many lines', () => {
  expectRefusal(() => parseVector(`=obj= 0\n${'a 1\n'.repeat(tableLines)}`, { n: 3 }), 'too-large', /lines/);
});

it('counts nothing in comments and strings', () => {
  const many = '['.repeat(FILE_LIMITS.jsonParts + 1);
  expect(parseProblem(`{"name": "\\"/*", /* ${many} */ "H": 1, # ${many}\n "v": 2}`).v).toEqual([2]);
});

it('reads a problem at the limit of rows', () => {
  expect(parseProblem(withEmptyRows(rowsAndColumns - 1)).C.rows).toBe(rowsAndColumns - 1);
});

it('refuses a vector with too many lines', () => {
  expectRefusal(() => parseVector('1\n'.repeat(tableLines + 1), { n: 3 }), 'too-large', /lines/);
});

it('refuses a small file whose factor would be huge', () => {
  // Multiplying by a few numbers modulo a prime links the variables so that no ordering avoids fill.
  const n = 40_009;
  const names = Array.from({ length: n }, (_, j) => j);
  const links = names.flatMap((j) => [7, 1234, 20_011].map((factor) => [j, (j * factor + 1) % n]));
  const pairs = new Set(
    links.filter(([i, j]) => i !== j).map((pair) => ` ${Math.min(...pair)} ${Math.max(...pair)} 1`),
  );
  const text = ['ROWS', ' N o', 'COLUMNS', ...names.map((j) => ` ${j} o -1`), 'QUADOBJ']
    .concat(
      names.map((j) => ` ${j} ${j} 9`),
      [...pairs],
      'ENDATA',
    )
    .join('\n');
  // With this many rows, products cannot stand in for the factor.
  const rows = 100;
  const C = { rows, cols: n, colPtr: [...names, n], rowIdx: names.map((j) => j % rows), values: names.map(() => 1) };
  expectRefusal(() => solve({ ...parseProblem(text), C, cLower: null, cUpper: 1 }), 'too-large', /entries/);
});
