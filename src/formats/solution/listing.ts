// What a solver's file says about x, and how that becomes a vector of the problem.
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { lineAt, LineError, parseNumber, quote } from '../text.js';
import { byLabel, type Reading, unreadable, type VectorLayout, wrongLength, zerosTaken } from '../vector/order.js';
import { placeByNumbers } from './numbered-names.js';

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

const at = ({ line }: Entry): string => (line === undefined ? '' : `Line ${line}: `);

/** Names decide where both the file and the problem have them. Otherwise the numbers in names do, or else indices. */
export function place(listing: Listing, layout: VectorLayout): Reading {
  const { source, entries, omitsZeros = false, warnings = [] } = listing;
  const { n, columnNames } = layout;
  const missing = n - entries.length;
  if (entries.length === 0 && !omitsZeros) throw wrongLength(0, n);
  const isNamed = entries.every(({ name }) => name !== undefined);
  if (!(columnNames && isNamed) && entries.every(({ index }) => index !== undefined)) {
    if (missing !== 0 && !omitsZeros) throw wrongLength(entries.length, n);
    const numbered = isNamed ? placeByNumbers(listing, layout) : { warnings: [] };
    const x = byIndex(entries, n, numbered.places);
    return { x, warnings: [...warnings, ...numbered.warnings, ...zerosTaken(source, missing, n)] };
  }
  if (!isNamed) throw unreadable(`This file of ${source} does not say which variable each value belongs to`);
  if (!columnNames && omitsZeros && missing > 0) {
    throw unreadable(`${source} leaves zeros out, and the problem has no names to place the other values by`);
  }
  const [names, values] = [entries.map(({ name }) => name!), entries.map(({ value }) => value)];
  const reading = byLabel(names, values, layout, (k) => at(entries[k]), omitsZeros && missing > 0 ? source : undefined);
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

function byIndex(entries: Entry[], n: number, places?: number[]): number[] {
  const x = new Array<number>(n).fill(0);
  const isGiven = new Uint8Array(n);
  for (const [k, entry] of entries.entries()) {
    const j = places?.[k] ?? entry.index!;
    if (isGiven[j] !== 0) {
      throw unreadable(`${at(entry)}x[${j}] is ${isGiven[j] ? 'given twice' : `not among the ${n} variables`}`);
    }
    isGiven[j] = 1;
    x[j] = entry.value;
  }
  return x;
}
