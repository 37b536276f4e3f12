// The lines of a table that may hold x, without what spreadsheets and solvers write around them.
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { eachLine, lineAt } from '../text.js';
import type { Line } from './cells.js';
import type { VectorLayout } from './order.js';

/** Comments, Excel's "sep=;", the last line of a pandas Series, and rows of empty cells. "#N/A" is a value. */
const NO_DATA = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|"?sep=|(Name: .*|Length: .*)?dtype: )|^[\s,;|"]*$/;

/** The first line of a solution file in the forms of MIPLIB and SCIP. */
const OBJECTIVE = /^(=obj=|objective value:)\s/;

export function dataLines(text: string, { columnNames }: VectorLayout): Line[] {
  const hashed = new Set(columnNames?.filter((name) => /^[#%]./.test(name)));
  const isNamed = (line: string): boolean => hashed.size > 0 && hashed.has(line.trim().split(/[\s,;]/, 1)[0]);
  const [first, last] = highsColumns(text) ?? [1, Infinity];
  const lines: Line[] = [];
  eachLine(text, (line, number) => {
    if (lines.length >= FILE_LIMITS.tableLines) throw tooLarge('The table', FILE_LIMITS.tableLines, 'lines');
    if (number < first || number > last || (lines.length === 0 && OBJECTIVE.test(line))) return;
    if (!NO_DATA.test(line) || isNamed(line)) lines.push({ text: line, number });
  });
  return lines;
}

/** The first and last line of x in a solution file of HiGHS, which goes on with rows, duals and a basis. */
function highsColumns(text: string): [number, number] | undefined {
  const match = /^# Primal solution values\n(?:[^#\n].*\n){0,3}# Columns (\d+)$/m.exec(text);
  if (!match) return undefined;
  const heading = lineAt(text, match.index + match[0].length);
  return [heading + 1, heading + Number(match[1])];
}
