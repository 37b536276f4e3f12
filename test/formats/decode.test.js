import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { QpError } from '../../index.js';
import { decodeText } from '../../src/formats/decode.js';
import { expectRefusal, utf16be, utf16le } from './support.js';

const TEXT = 'NAME café\n\nROWS\n';

it.each(
  Object.entries({
    'UTF-8': Buffer.from(TEXT),
    'UTF-8 with a mark': Buffer.from(`\ufeff${TEXT}`),
    'a string with a mark': `\ufeff${TEXT}`,
    'UTF-16LE': utf16le(`\ufeff${TEXT}`),
    'UTF-16BE': utf16be(`\ufeff${TEXT}`),
    'Latin-1': Buffer.from(TEXT, 'latin1'),
    CRLF: TEXT.replaceAll('\n', '\r\n'),
    CR: TEXT.replaceAll('\n', '\r'),
    'an ArrayBuffer': new TextEncoder().encode(TEXT).buffer,
    gzip: gzipSync(TEXT),
    'gzip with zeros after it': Buffer.concat([gzipSync(TEXT), Buffer.alloc(512)]),
    'gzip of UTF-16': gzipSync(utf16le(`\ufeff${TEXT}`)),
    'gzip in two members': Buffer.concat([gzipSync(TEXT.slice(0, 6)), gzipSync(TEXT.slice(6))]),
  }),
)('decodes %s', (_, input) => expect(decodeText(input)).toBe(TEXT));

it("reads Windows' additions to Latin-1", () => {
  expect(decodeText(Uint8Array.of(0x80, 0x20, 0x96, 0x31, 0x9c))).toBe('€ –1œ');
});

it('keeps names apart in a code page that it does not know', () => {
  const names = Array.from({ length: 128 }, (_, k) => decodeText(Uint8Array.of(0x61, 128 + k)));
  expect(new Set(names).size).toBe(128);
});

it('keeps characters whole in a long file in UTF-16', () => {
  const text = `a${'𝑥'.repeat(100_000)}`;
  expect(decodeText(utf16le(`\ufeff${text}`)) === text).toBe(true);
});

it('keeps the count of lines in a long file with CRLF', () => {
  expect(decodeText('a\r\n'.repeat(100_000))).toBe('a\n'.repeat(100_000));
});

it.each([0, 1, 9])('unpacks a long file at gzip level %d', (level) => {
  const text = Array.from({ length: 50_000 }, (_, i) => Math.sin(i)).join('\n');
  expect(decodeText(gzipSync(text, { level })) === text).toBe(true);
});

it.each([0, 9])('never misreads gzip of level %d that is cut short or has a bit flipped', (level) => {
  const text = Array.from({ length: 20 }, (_, i) => Math.sin(i)).join('\n');
  const packed = gzipSync(text, { level });
  for (let at = 2; at < packed.length; at++) {
    expectRefusal(() => decodeText(packed.subarray(0, at)), 'parse-error', /damaged or cut short/);
    const flipped = Buffer.from(packed);
    flipped[at] ^= 1 << (at % 8);
    let outcome;
    try {
      outcome = decodeText(flipped);
    } catch (error) {
      outcome = error;
    }
    if (!(outcome instanceof QpError)) expect(outcome).toBe(text);
  }
});

it.each([
  [Buffer.from('PK\x03\x04abc'), /spreadsheet/],
  [Buffer.from('\x93NUMPY\x01\x00', 'latin1'), /numpy\.savez/],
  [utf16le(TEXT), /without a byte-order mark/],
  [Buffer.from('abc\0def'), /binary/],
  [utf16le(`\ufeff${TEXT}`).toString('utf8'), /pass its bytes/],
  [undefined, /text or the bytes/],
])('says what a file is that is not text: %#', (input, message) => {
  expectRefusal(() => decodeText(input), 'parse-error', message);
});
