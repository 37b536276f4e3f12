// A vector as Python, NumPy, R, Julia or MATLAB prints it.
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { lineAt, LineError, parseNumber, quote } from '../text.js';
import { unreadable } from './order.js';

/** "x =", "x:" or "x <-" before the value. */
const ASSIGNMENT = /^\s*[A-Za-z_][\w.*]{0,40}\s*(=|:|<-)\s*/;
const OPENING = /^\s*((np\.|numpy\.|jnp\.)?(array|matrix|tensor)\(\s*\[|c\(|\[|\((?=[^()]*,))/i;

/**
 * The numbers of a list in brackets, of R's numbered lines or column, or of MATLAB's display; undefined for other text.
 */
export function readPrinted(text: string): number[] | undefined {
  const start = ASSIGNMENT.exec(text)?.[0].length ?? 0;
  const body = text.slice(start);
  if (/^\s*\[1\] +\S/.test(body)) return numbersIn(text, start, /\[\d+\]|\s+/y);
  if (/^\s*\[,1\]\s+\[1,\]/.test(body)) return numbersIn(text, start, /\[,1\]|\[\d+,\]|\s+/y);
  if (OPENING.test(body)) return readList(text, start + OPENING.exec(body)![0].length - 1);
  const scale = /^\s*1\.0+e([+-]\d+) \*\n/.exec(body);
  if (scale || /^\s*Columns 1 (through|and)/.test(body)) {
    const gap = /Columns? \d+( (through|and) \d+)?:?|\s+/y;
    return numbersIn(text, start + (scale?.[0].length ?? 0), gap, scale ? `e${scale[1]}` : '');
  }
  return undefined;
}

function readList(text: string, start: number): number[] {
  // Rows of a matrix, or an index beside the values, would otherwise run together.
  const rows = { count: 0, wide: false };
  const end = text.lastIndexOf(text[start] === '[' ? ']' : ')');
  const rest = text.slice(end + 1).trim();
  if (end < start || !/^(,\s*(dtype|shape)=[^\n]{1,80})?\)?'?;?$/.test(rest) || !isBalanced(text, start, end)) {
    throw new LineError(lineAt(text, Math.max(start, end)), 'the brackets do not hold one list. Was it cut short?');
  }
  const inner = text.slice(0, end);
  const separator = inner.includes(';', start) ? ';' : ']';
  for (let at = start, next; at < end; at = next + 1) {
    next = inner.indexOf(separator, at);
    if (next < 0) next = end;
    const row = inner.slice(at, next);
    if (/\d/.test(row)) rows.count++;
    rows.wide ||= /[\d.][\s,]+[-+.\d]/.test(row);
    if (rows.count > 1 && rows.wide) throw unreadable('x must be one row or one column, but the file holds a matrix');
  }
  const empty = /[,[]\s*,/.exec(inner);
  if (empty) throw new LineError(lineAt(text, empty.index), 'a value is missing between two commas');
  if (/\d,\d/.test(inner) && /\d[ \t]+[-\d]/.test(inner)) {
    throw unreadable('The list has both commas and spaces between its digits. Write decimal points, not commas');
  }
  return numbersIn(inner, start, /(np|numpy)\.(float|int)\d+\(|[\s,;[\]()]+/y);
}

function isBalanced(text: string, start: number, end: number): boolean {
  let depth = 0;
  for (let at = start; at < end; at++) {
    if (text[at] === '[' || text[at] === '(') depth++;
    if ((text[at] === ']' || text[at] === ')') && --depth === 0) return false;
  }
  return depth === 1;
}

function numbersIn(text: string, start: number, gap: RegExp, exponent = ''): number[] {
  const x: number[] = [];
  const word = /.[^\s,;[\]()]*/sy;
  for (let at = start; at < text.length;) {
    gap.lastIndex = word.lastIndex = at;
    if (gap.test(text)) {
      at = gap.lastIndex;
      continue;
    }
    const found = word.exec(text)![0];
    const value = parseNumber(found + exponent);
    if (value === undefined) {
      const shortened = 'the print leaves values out at "...". Save them all, with numpy.savetxt or x.tolist()';
      throw new LineError(lineAt(text, at), found === '...' ? shortened : `${quote(found)} is not a number`);
    }
    if (x.push(value) > FILE_LIMITS.dimension) throw tooLarge('The list', FILE_LIMITS.dimension, 'values');
    at = word.lastIndex;
  }
  return x;
}
