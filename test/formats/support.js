import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { QpError } from '../../index.js';
import { toRows } from '../../src/linalg/csc.js';

export function expectRefusal(action, code, message) {
  let error;
  try {
    action();
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(QpError);
  expect(error.message).toMatch(message);
  expect(error.code).toBe(code);
}

/** The numbers of a parsed problem, with its CSC matrices as arrays of rows. */
export function dense(problem) {
  const parts = Object.entries(problem).filter(([key]) => key !== 'names');
  return Object.fromEntries(parts.map(([key, part]) => [key, part?.colPtr ? toRows(part) : part]));
}

export const utf16le = (text) => Buffer.from(text, 'utf16le');
export const utf16be = (text) => utf16le(text).swap16();

/** The ways that people and Windows save a text. */
export const savedForms = (text) => [
  ['with CRLF and a byte-order mark', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['with CR', text.replaceAll('\n', '\r')],
  ['in UTF-16', utf16le(`\ufeff${text}`)],
  ['with blank lines and spaces at the ends', `\n${text.replaceAll('\n', ' \n\n')}`],
  ['indented', text.replace(/^/gm, '    ')],
  ['with tabs', text.replace(/ +/g, '\t')],
  ['with no-break spaces', text.replaceAll(' ', '\xa0')],
  ['without its last line end', text.trimEnd()],
  ['gzipped', gzipSync(text)],
];
