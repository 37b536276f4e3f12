import { parseNumber } from '../text.js';
import type { VectorLayout } from '../vector/order.js';
import { withoutRows } from './cbc-rows.js';
import { endOf, type Entry, findLine, indexOf, type Listing, unexpected, valueOf, wordsFrom } from './listing.js';

/** CBC and Clp write "index name value dual", after "**" where a bound is broken. */
export function cbc(text: string, layout: VectorLayout): Listing | undefined {
  const heading = findLine(text.slice(0, 2000), /[A-Z].{1,80} [-–—] objective value (\S*).*/);
  if (!heading) return undefined;
  let entries: Entry[] = [];
  let restarts = 0;
  for (const row of wordsFrom(text, endOf(heading))) {
    const { words, line } = row;
    if (words[0] === '**') words.shift();
    if (words.length < 4) throw unexpected(row, 'an index, a name, a value and a dual');
    const index = indexOf(words[0], line);
    // Where the rows are printed too, they come first, and the columns count anew.
    if (index <= (entries.at(-1)?.index ?? -1)) {
      if (++restarts > 1) throw unexpected(row, 'a higher index');
      entries = [];
    }
    entries.push({ name: words.slice(1, -2).join(' '), index, value: valueOf(words.at(-2)!, line), line });
  }
  const objective = parseNumber(heading[1]) ?? NaN;
  const columns = restarts > 0 ? { entries } : withoutRows(entries, objective, layout);
  return { source: 'CBC', ...columns, objective, omitsZeros: true };
}
