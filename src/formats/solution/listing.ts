// What a solver's file says about x, and the helpers that read it.
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { lineAt, LineError, parseNumber, quote } from '../text.js';
import { unreadable } from '../vector/order.js';

/** A file gives a variable's name, its index from 0, or both. */
export interface Entry {
  name?: string;
  index?: number;
  value: number;
  line?: number;
}

export interface Listing {
  /** Whose format it is. */
  source: string;
  entries: Entry[];
  /** Only then is a missing variable 0. */
  omitsZeros?: boolean;
  /** As the file states it. */
  objective?: number;
  warnings?: string[];
}

export interface Words {
  words: string[];
  line: number;
}

export const noSolution = (source: string, status?: string): Error =>
  unreadable(`This file of ${source} holds no solution${status ? `. Its status is ${quote(status.trim())}` : ''}`);

export const cutShort = (source: string): Error =>
  unreadable(`This file of ${source} ends within its values. Was it cut short?`);

export function checkCount(count: number): void {
  if (count > FILE_LIMITS.tableLines) throw tooLarge('The solution', FILE_LIMITS.tableLines, 'lines');
}

/** Finds a line that begins with the pattern, in which a space stands for any run of blanks. */
export function findLine(text: string, pattern: RegExp, start = 0): RegExpExecArray | null {
  const blank = '[ \\t\\xa0]';
  const search = new RegExp(`^${blank}*(?:${pattern.source.replaceAll(' ', `${blank}+`)})`, 'gm');
  search.lastIndex = start;
  return search.exec(text);
}

export const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

/** The lines that are not blank, from a position in the text on. */
export function* wordsFrom(text: string, start: number): Generator<Words, void> {
  for (let at = start, line = lineAt(text, start), count = 0; at < text.length; line++) {
    let end = text[at] === '\n' ? at : text.indexOf('\n', at);
    if (end < 0) end = text.length;
    const content = end > at ? text.slice(at, end).trim() : '';
    at = end + 1;
    if (content === '') continue;
    const limit = FILE_LIMITS.qpsLineLength;
    if (content.length > limit) throw tooLarge(`Line ${line}`, limit, 'characters');
    checkCount(++count);
    yield { words: content.split(/\s+/), line };
  }
}

export const unexpected = ({ words, line }: Words, what: string): LineError =>
  new LineError(line, `expected ${what}, but found ${quote(words.join(' '))}`);

export const isNumeral = (word: string): boolean => parseNumber(word) !== undefined;

export function valueOf(word: string, line: number): number {
  const value = parseNumber(word);
  if (value === undefined) throw new LineError(line, `${quote(word)} is not a number`);
  return value;
}

export function indexOf(word: string, line: number): number {
  if (!/^\d+$/.test(word)) throw new LineError(line, `${quote(word)} is not an index`);
  return Number(word);
}
