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

/** A parsed problem with its CSC matrices as arrays of rows. */
export function dense(problem) {
  return Object.fromEntries(Object.entries(problem).map(([key, part]) => [key, part?.colPtr ? toRows(part) : part]));
}

export const utf16le = (text) => Buffer.from(text, 'utf16le');
export const utf16be = (text) => utf16le(text).swap16();
