import { QpError } from '../error.js';

/** A parse error that remembers its line, so that the reading which got furthest can be the one reported. */
export class LineError extends QpError {
  constructor(
    readonly line: number,
    readonly reason: string,
  ) {
    super('parse-error', `Line ${line}: ${reason}`);
  }
}

/** A user's text for a message: short, and with nothing that a terminal would act on. */
export function quote(text: string): string {
  const shown = JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
  return shown.replace(/[\p{Cc}\p{Cf}]/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Visits the lines that are not empty, without holding them all at once. Lines count from 1. */
export function eachLine(text: string, visit: (line: string, number: number) => void): void {
  for (let start = 0, number = 1; start < text.length; number++) {
    let end = text[start] === '\n' ? start : text.indexOf('\n', start);
    if (end < 0) end = text.length;
    if (end > start) visit(text.slice(start, end), number);
    start = end + 1;
  }
}

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let i = 0; i < position; i++) if (text.charCodeAt(i) === 10) line++;
  return line;
}

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/**
 * The double nearest to a decimal, which may have Fortran's D or a typeset minus; also inf and nan in any case.
 * Undefined for all else, unlike `Number`, which reads "" as 0 and "0x10" as 16.
 */
export function parseNumber(word: string): number | undefined {
  if (DECIMAL.test(word)) return Number(word);
  if (word.length > 1000) return undefined;
  const plain = word.replace(/[−–]/g, '-').replace(/d/i, 'e');
  if (DECIMAL.test(plain)) return Number(plain);
  if (/^[+-]?(?:inf|infinity|∞)$/i.test(plain)) return plain[0] === '-' ? -Infinity : Infinity;
  return /^[+-]?nan$/i.test(plain) ? NaN : undefined;
}
