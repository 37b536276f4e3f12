// The two files of glpsol, which HiGHS writes too. Both count from 1.
// GLPK has no status for a quadratic programme's variable that is neither basic nor at a bound: HiGHS puts "?" there.
import {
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

const source = 'GLPK or HiGHS';

/** "j index value", with a letter for the status before the value if there is a basis. */
export function glpkRaw(text: string): Listing | undefined {
  const start = findLine(text, /s (?:bas|ipt|mip) \d+ \d+ (\w)/);
  if (!start) return undefined;
  if (start[1] === 'u') throw noSolution(source);
  const entries: Entry[] = [];
  for (const { words, line } of wordsFrom(text, start.index)) {
    const [kind, index = '', third = '', fourth = ''] = words;
    if (kind === 'e') return { source, entries };
    if (kind !== 'j') continue;
    const value = valueOf(/^[a-z?]$/.test(third) ? fourth : third, line);
    entries.push({ index: indexOf(index, line) - 1, value, line });
  }
  throw cutShort(source);
}

/** A table of index, name, status and value. A long name pushes the rest to the next line. */
export function glpkPretty(text: string): Listing | undefined {
  const heading = findLine(text, /No\. Column name.*\n\s*---.*/);
  if (!heading) {
    // Without a solution, HiGHS writes the opening lines alone.
    const opening = findLine(text.slice(0, 1000), /Non-zeros: \d+\s+Status: (.*)/);
    if (opening) throw noSolution(source, opening[1]);
    return undefined;
  }
  const status = findLine(text, /Status: (UNDEFINED)/);
  if (status) throw noSolution(source, status[1]);
  const entries: Entry[] = [];
  let carried: string[] = [];
  for (const { words, line } of wordsFrom(text, endOf(heading))) {
    const [index, name, ...rest] = [...carried, ...withQuotedName(words)];
    if (!/^\d/.test(index)) break;
    carried = rest.length === 0 ? [index, name].filter(Boolean) : [];
    if (rest.length === 0) continue;
    const value = valueOf(/^(B|N[LUFS]|\*|\?\?)$/.test(rest[0]) ? (rest[1] ?? '') : rest[0], line);
    entries.push({ name, index: indexOf(index, line) - 1, value, line });
  }
  return { source, entries };
}

/** MathProg quotes a subscript that holds a space, as in x['New York']. */
function withQuotedName(words: string[]): string[] {
  const last = words[1]?.includes("'") ? words.findLastIndex((word) => word.endsWith(']')) : -1;
  return last > 1 ? [words[0], words.slice(1, last + 1).join(' '), ...words.slice(last + 1)] : words;
}
