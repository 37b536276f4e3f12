// The lines of a table that may hold x, without what spreadsheets and people write around them.
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { eachLine } from '../text.js';
import type { Line } from './cells.js';
import type { VectorLayout } from './order.js';

/**
 * Comments, CPLEX's prompt, Excel's "sep=;", the last line of a pandas Series, and rows of empty cells. "#N/A" is a
 * value.
 */
const NO_DATA = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|CPLEX>|"?sep=|(Name: .*|Length: .*)?dtype: )|^[\s,;|"]*$/;

/** The heading of MIPLIB or SCIP, which people put over other tables too. */
const OBJECTIVE = /^(=obj=|objective value:)\s/;

export function dataLines(text: string, { columnNames }: VectorLayout): Line[] {
  const hashed = new Set(columnNames?.filter((name) => /^[#%]./.test(name)));
  const isNamed = (line: string): boolean => hashed.size > 0 && hashed.has(line.trim().split(/[\s,;]/, 1)[0]);
  const lines: Line[] = [];
  eachLine(text, (line, number) => {
    if (lines.length >= FILE_LIMITS.tableLines) throw tooLarge('The table', FILE_LIMITS.tableLines, 'lines');
    if (lines.length === 0 && OBJECTIVE.test(line)) return;
    if (!NO_DATA.test(line) || isNamed(line)) lines.push({ text: line, number });
  });
  return lines;
}
