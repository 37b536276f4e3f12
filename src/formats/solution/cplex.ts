// CPLEX's XML, of which one kind of tag is needed, and what its console displays.
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { lineAt, LineError, parseNumber } from '../text.js';
import { unreadable, type VectorLayout } from '../vector/order.js';
import {
  checkCount,
  cutShort,
  endOf,
  type Entry,
  findLine,
  indexOf,
  type Listing,
  noSolution,
  valueOf,
  wordsFrom,
} from './listing.js';

const source = 'CPLEX';

const ATTRIBUTE = /\s+([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/gy;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

function unescaped(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

export function cplexXml(text: string): Listing | undefined {
  if (!/^\s*</.test(text) || !text.includes('<CPLEXSolution')) return undefined;
  const [start, end] = [text.indexOf('<variables'), text.indexOf('</variables')];
  if (start < 0) throw noSolution(source, /solutionStatusString="([^"]*)"/.exec(text)?.[1]);
  if (end < start) throw cutShort(source);
  if (text.includes('<variables', end)) throw unreadable('The file holds several solutions of CPLEX. Write one only');
  const entries: Entry[] = [];
  let line = lineAt(text, start);
  for (const [part, tag] of text.slice(start, end).matchAll(/<!--[^]*?(?:-->|$)|<variable(\s[^<]*)|\n/g)) {
    if (tag !== undefined) checkCount(entries.push(readVariable(tag, line)));
    line += lineAt(part, part.length) - 1;
  }
  const header = text.slice(0, start);
  const objective = parseNumber(/objectiveValue="([^"]{1,40})"/.exec(header)?.[1] ?? '');
  // These two levels write only what is not zero.
  return { source, entries, objective, omitsZeros: /writeLevel="[34]"/.test(header) };
}

function readVariable(tag: string, line: number): Entry {
  const limit = FILE_LIMITS.stringLength;
  if (tag.length > limit) throw tooLarge(`The tag on line ${line}`, limit, 'characters');
  const entry: Partial<Entry> = { line };
  for (const [, key, double, single] of tag.matchAll(ATTRIBUTE)) {
    const given = double ?? single;
    if (key === 'name') entry.name = unescaped(given);
    if (key === 'index') entry.index = indexOf(given, line);
    if (key === 'value') entry.value = valueOf(given.trim(), line);
  }
  if (entry.value === undefined) throw new LineError(line, 'the variable has no value');
  return entry as Entry;
}

/** The answer to "display solution variables -". If it left zeros out, its last line says so. */
export function cplexDisplay(text: string, { n, addedColumns = [] }: VectorLayout): Listing | undefined {
  const heading = findLine(text, /Variable Name Solution Value/);
  if (!heading) return undefined;
  const end = findLine(
    text,
    /(All other variables (?:in the range 1-(\d+)|matching '\*') are 0)|CPLEX>/,
    heading.index,
  );
  // A range that stops short of the last variable says nothing about those after it.
  if (!end || (end[2] && (Number(end[2]) > n || Number(end[2]) < n - addedColumns.length))) return undefined;
  const entries = Array.from(wordsFrom(text.slice(0, end.index), endOf(heading)), ({ words, line }) => {
    const value = valueOf(words.pop()!, line);
    return { name: words.join(' '), value, line };
  });
  return { source, entries, omitsZeros: end[1] !== undefined };
}
