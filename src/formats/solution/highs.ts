// The styles of HiGHS's solution files, but for the two that it shares with GLPK.
import { parseNumber } from '../text.js';
import {
  cutShort,
  endOf,
  type Entry,
  findLine,
  indexOf,
  isNumeral,
  type Listing,
  noSolution,
  unexpected,
  valueOf,
  wordsFrom,
} from './listing.js';

const source = 'HiGHS';

/** "name value" for each column. The sparse style negates the count, and lists "name value index" without zeros. */
export function highsRaw(text: string): Listing | undefined {
  const start = findLine(text, /# Primal solution values\s*(None\b)?/);
  if (!start) return undefined;
  if (start[1]) throw noSolution(source, findLine(text, /Model status\s+(.*)/)?.[1]);
  const heading = findLine(text, /# Columns (-?)(\d+)/, start.index);
  if (!heading) throw cutShort(source);
  const count = Number(heading[2]);
  const isSparse = heading[1] === '-' || count === 0;
  const entries: Entry[] = [];
  for (const { words, line } of wordsFrom(text, endOf(heading))) {
    if (entries.length === count) break;
    const index = isSparse ? indexOf(words.pop()!, line) : undefined;
    const value = valueOf(words.pop() ?? '', line);
    const name = words.join(' ') || undefined;
    entries.push({ name, index: index ?? (name ? undefined : entries.length), value, line });
  }
  if (entries.length < count) throw cutShort(source);
  const objective = parseNumber(findLine(text.slice(start.index, heading.index), /Objective (\S+)/)?.[1] ?? '');
  return { source, entries, objective, omitsZeros: isSparse };
}

/** A line for each column, which begins with its value. */
export function highsOldRaw(text: string): Listing | undefined {
  const start = findLine(text.slice(0, 1000), /\d+ \d+ : Number of columns and rows[^]*([TF]) Primal[^]*?Columns/);
  if (!start) return undefined;
  if (start[1] === 'F') throw noSolution(source);
  const entries: Entry[] = [];
  for (const { words, line } of wordsFrom(text, endOf(start))) {
    if (words[0] === 'Rows') return { source, entries };
    entries.push({ index: entries.length, value: valueOf(words[0], line), line });
  }
  throw cutShort(source);
}

/** A table in which the status, the value and the dual may each be blank. */
export function highsPretty(text: string): Listing | undefined {
  const heading = findLine(text, /Index Status Lower Upper Primal Dual( Type)?( Name)?.*/);
  if (!heading) return undefined;
  const [types, names] = [heading[1] ? 1 : 0, heading[2] ? 1 : 0];
  const entries: Entry[] = [];
  for (const { words, line } of wordsFrom(text, endOf(heading))) {
    if (words[0] === 'Rows') return { source, entries };
    if (words.length < 3) throw unexpected({ words, line }, 'a row of the table');
    const primal = isNumeral(words[1]) ? 3 : 4;
    const room = words.length - names - types;
    if (room <= primal) throw noSolution(source, findLine(text, /Model status:(.*)/)?.[1]);
    const end = room > primal + 1 && isNumeral(words[primal + 1]) ? primal + 2 : primal + 1;
    const name = names ? words.slice(end + types).join(' ') : undefined;
    entries.push({ name, index: indexOf(words[0], line), value: valueOf(words[primal], line), line });
  }
  throw cutShort(source);
}
