// The text of a table, cut into rows of cells.
import { isNumber, mayMarkThousands } from '../cell-numbers.js';
import { eachRecord, strayQuote } from '../csv.js';
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { eachLine, LineError, quote } from '../text.js';
import { isIndex, VALUE_HEADING, type VectorLayout } from './order.js';

interface Line {
  text: string;
  number: number;
}

export interface Row {
  cells: string[];
  line: number;
}

export interface Table {
  rows: Row[];
  /** A space stands for any run of white space. */
  delimiter: string;
}

export function toTable(text: string, layout: VectorLayout): Table {
  const lines = dataLines(text, layout);
  if (lines.length === 0) return { rows: [], delimiter: ' ' };
  const delimiter = delimiterOf(lines, layout.n);
  countCells(lines, delimiter);
  return { rows: delimiter === ' ' ? splitAtSpaces(lines, layout) : splitAt(lines, delimiter), delimiter };
}

/**
 * Comments, CPLEX's prompt, Excel's "sep=;", the last line of a pandas Series, and rows of empty cells. "#N/A" is a
 * value, and so is "" alone, which is how pandas writes NaN.
 */
const NO_DATA = /^\s*(#(?!N\/A|[A-Z/0]+[!?])|%|\/\/|CPLEX>|"?sep=|(Name: .*|Length: .*)?dtype: )|^(?!""$)[\s,;|"]*$/;

/** The heading of MIPLIB or SCIP, which people put over other tables too. */
const OBJECTIVE = /^(=obj=|objective value:)\s/;

function dataLines(text: string, { columnNames }: VectorLayout): Line[] {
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

/** The first words of a long line show enough. */
function unquoted({ text }: Line): string {
  const start = text.length > 2 ** 16 ? text.slice(0, 2 ** 16).replace(/\s\S{0,40}$/, '') : text;
  return start.replace(/"[^"]*"/g, '""');
}

/** The last line shows it, since the first may be a title. */
function delimiterOf(lines: Line[], n: number): string {
  const last = unquoted(lines[lines.length - 1]);
  const mark = [';', '|'].find((mark) => last.includes(mark));
  if (mark) return mark;
  if (/[^,]\t/.test(last)) {
    // Programs put one tab between cells. People line them up with several, which then count as spaces.
    const tabs = ({ text }: Line): number => text.split('\t', FILE_LIMITS.tableCells).length - 1;
    const count = tabs(lines[lines.length - 1]);
    const isTabbed = /\S *\t+ *\S/.test(last) && lines.every((line) => [0, count].includes(tabs(line)));
    if (isTabbed) return '\t';
  }
  const hasDecimalCommas = lines.every((line) => !line.text.includes(',') || commasAreInNumbers(unquoted(line)));
  if (!hasDecimalCommas) return last.includes(',') ? ',' : ' ';
  // "1,5" alone is two values where two are wanted.
  const numeric = lines.filter(({ text }) => isNumber(text.trim()));
  if (numeric.length === 1 && n > 1 && isNumber(last.trim()) && last.includes(',')) return ',';
  const mayBeIndexed =
    numeric.some(({ text }) => text.includes(',') && !mayMarkThousands(text.trim(), ',')) &&
    numeric.length > 1 &&
    isIndex(numeric.map(({ text }) => text.trim().split(',')[0]));
  const mayBeHeaded = lines.length === 2 && lines[0].text === '0,1' && last.includes(',');
  if ((mayBeIndexed || mayBeHeaded) && !lines.some(({ text }) => VALUE_HEADING.test(text.replaceAll('"', '').trim()))) {
    throw new LineError(
      numeric[0].number,
      `${quote(numeric[0].text)} can be read in two ways: as a decimal, or as two cells. ` +
        'Add the heading "x" for decimals, or ",x" for an index with values',
    );
  }
  return ' ';
}

/** As in "1,5" and "WHEAT 1.234,5". Neither "1,2,3" nor "1,234.5" is such a number. */
const commasAreInNumbers = (text: string): boolean =>
  !text.replace(/(?<!\S)[-+−]?(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+(e[-+]?\d+|%)?(?!\S)/gi, '').includes(',');

function countCells(lines: Line[], delimiter: string): void {
  const gap = delimiter === ' ' ? /\s+/ : delimiter;
  let room = FILE_LIMITS.tableCells;
  for (const { text } of lines) {
    room -= text.trim().split(gap, room + 1).length;
    if (room < 0) throw tooLarge('The table', FILE_LIMITS.tableCells, 'cells');
  }
}

function splitAt(lines: Line[], delimiter: string): Row[] {
  const rows: Row[] = [];
  eachRecord(lines.map(({ text }) => text).join('\n'), delimiter, ({ cells, line, hasStrayQuote }) => {
    if (hasStrayQuote) throw strayQuote(lines[line - 1].number);
    rows.push({ cells, line: lines[line - 1].number });
  });
  return rows;
}

function splitAtSpaces(lines: Line[], { columnNames }: VectorLayout): Row[] {
  const spaced = new Set(columnNames?.filter((name) => name.includes(' ')));
  return lines.map(({ text, number: line }) => {
    // A list may have a comma after each value but the last.
    const words = text
      .trim()
      .replace(/,$/, '')
      .match(/"[^"]*"(?!\S)|\S+/g)!;
    const cells = words.map((word) => word.replace(/^"(.*)"$/, '$1').trim());
    // "name = value", "name: value", and a name with spaces before its value.
    const before = cells.slice(0, -1).join(' ');
    const name = before.replace(/ ?[=:]$/, '');
    const isPair = spaced.has(name) || (name !== before && /^\S+$/.test(name));
    return { cells: isPair ? [name, cells[cells.length - 1]] : cells, line };
  });
}
