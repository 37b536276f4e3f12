import { expect, it } from 'vitest';
import { FILE_LIMITS, readIterates } from '../../index.js';
import { utf16be, utf16le } from './support.js';

async function readAll(chunks) {
  const lines = [];
  for await (const { line, iterate, error } of readIterates(chunks, { n: 2, columnNames: ['é', 'b'] })) {
    lines.push([line, iterate ?? `${error.code} ${error.message}`]);
  }
  return lines;
}

const TEXT = '{"x": [1, 2], "u": [[0], [3]], "y": 4}\n\n[3, null]\n# note\n5 6\n{"x": {"b": 8, "é": 7}}';
const EXPECTED = [
  [1, { x: [1, 2], u: [0, 3], y: [4] }],
  [3, { x: [3, NaN] }],
  [5, { x: [5, 6] }],
  [6, { x: [7, 8] }],
];

it.each(
  Object.entries({
    'UTF-8': Buffer.from(TEXT),
    'a mark and CRLF': Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}\r\n`),
    CR: Buffer.from(TEXT.replaceAll('\n', '\r')),
    'Latin-1': Buffer.from(TEXT, 'latin1'),
    'UTF-16LE': utf16le(`\ufeff${TEXT}`),
    'UTF-16BE': utf16be(`\ufeff${TEXT}`),
  }),
)('reads %s, whole or a byte at a time', async (_, bytes) => {
  expect(await readAll([bytes])).toEqual(EXPECTED);
  expect(await readAll(Array.from(bytes, (byte) => Uint8Array.of(byte)))).toEqual(EXPECTED);
});

it('names a bad line and goes on', async () => {
  const long = Buffer.alloc(FILE_LIMITS.streamLineLength + 1, '1');
  expect(await readAll([Buffer.from('{"x": [1,\n[1]\n{"X": [1, 2]}\n'), long, Buffer.from('\n[1, 2]\n')])).toEqual([
    [1, expect.stringMatching(/^parse-error Line 1: expected a value/)],
    [2, expect.stringMatching(/^invalid-iterate Line 2: x has 1 value/)],
    [3, expect.stringMatching(/^invalid-iterate Line 3: .*Did you mean "x"/)],
    [4, expect.stringMatching(/^too-large Line 4/)],
    [5, { x: [1, 2] }],
  ]);
});
