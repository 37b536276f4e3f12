// Names and values under a line with the objective, as SCIP and MIPLIB have them.
import type { VectorLayout } from '../vector/order.js';
import {
  type Entry,
  findLine,
  isNumeral,
  type Listing,
  noSolution,
  unexpected,
  valueOf,
  wordsFrom,
} from './listing.js';

/** SCIP moves a quadratic objective into a constraint, with a variable of its own. */
const ADDED_BY_SCIP = /^(qmatrixvar|quadobjvar|nlobjvar)$/;

export function scip(text: string, { columnNames }: VectorLayout): Listing | undefined {
  const start = findLine(text, /(=obj=|=infeas=)|objective value:|solution status:(.*)|no solution available/);
  if (!start) return undefined;
  const source = start[1] ? 'MIPLIB' : 'SCIP';
  const known = new Set(columnNames);
  const entries: Entry[] = [];
  let hasObjective = false;
  for (const { words, line } of wordsFrom(text, 0)) {
    const opening = words.slice(0, 2).join(' ');
    if (words[0] === '=infeas=' || opening === 'no solution') throw noSolution(source, start[2]);
    if (words[0] === '=obj=' || opening === 'objective value:') {
      if (hasObjective) throw unexpected({ words, line }, 'one solution only');
      // After the values, it is a remark of someone's own, and promises nothing about zeros.
      if (entries.length > 0) return undefined;
      hasObjective = true;
    } else if (opening !== 'solution status:' && (words[0][0] !== '#' || known.has(words[0]))) {
      if (words.at(-1)!.startsWith('(obj:')) words.pop();
      const last = words.pop() ?? '';
      const name = words.join(' ').replace(/ ?[=:]$/, '');
      const isPair = name !== '' && isNumeral(last);
      if (!hasObjective && !isPair) continue;
      // Any list of values may have such a heading.
      if (!isPair && entries.length === 0) return undefined;
      if (known.has(name) || !ADDED_BY_SCIP.test(name)) entries.push({ name, value: valueOf(last, line), line });
    }
  }
  return hasObjective ? { source, entries, omitsZeros: true } : undefined;
}
