// Lines cut into cells, and cells read as numbers in the styles that spreadsheets write.
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { LineError, parseNumber, quote } from '../text.js';

export interface Line {
  text: string;
  number: number;
}

export interface Row {
  cells: string[];
  /** The number of cells, counting the empty ones at the end. */
  width: number;
  line: number;
}

/** The numbers themselves are in doubt, so no other reading of the table settles the matter. */
export class DoubtfulNumber extends LineError {}

/** A space stands for any run of white space. */
export type Delimiter = ',' | ';' | '\t' | '|' | ' ';

/** The cells of a line, trimmed and without their quotes or the empty ones at its end. */
export function splitCells({ text, number }: Line, delimiter: Delimiter, most: number): Row {
  const cell =
    delimiter === ' '
      ? /\s*(?:"([^"]{0,999})"(?!\S)|(\S+))/y
      : new RegExp(` *(?:"([^"]{0,999})" *(?:[${delimiter}]|$)|([^${delimiter}]*)[${delimiter}]?)`, 'y');
  const cells: string[] = [];
  for (let match; cell.lastIndex < text.length && (match = cell.exec(text));) {
    if (cells.length >= most) throw tooLarge('The table', FILE_LIMITS.tableCells, 'cells');
    cells.push((match[1] ?? match[2]).trim());
  }
  const width = cells.length + (delimiter !== ' ' && text.endsWith(delimiter) ? 1 : 0);
  while (cells.at(-1) === '') cells.pop();
  // A grown array has room to spare, which would be most of the memory of a long column.
  return { cells: cells.slice(), width, line: number };
}

/** Marks between thousands are dropped only where a decimal mark or a second group shows what they are. */
function plainDecimal(cell: string): string {
  if (cell.length > 1000) return cell;
  if (/^[-+−]?[1-9]\d{0,2}(,\d{3})+(\.\d+|,\d{3})$/.test(cell)) return cell.replaceAll(',', '');
  if (/^[-+−]?[1-9]\d{0,2}(\.\d{3})+(,\d+|\.\d{3})$/.test(cell)) return cell.replaceAll('.', '');
  if (/^[-+−]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d+)?$/.test(cell)) return cell.replace(/[\s'’]/g, '');
  return cell;
}

/** A cell's number, whichever its decimal mark. */
function cellNumber(cell: string): number | undefined {
  return parseNumber(cell) ?? parseNumber(plainDecimal(cell).replace(',', '.').replace(/ ?%$/, 'e-2'));
}

export const isNumber = (cell: string | undefined): boolean => cell !== undefined && cellNumber(cell) !== undefined;

/** The numbers of a vector's cells, which must agree on the decimal mark. */
export function cellNumbers(cells: readonly string[], lineOf: (k: number) => number, delimiter: Delimiter): number[] {
  const values = cells.map((cell, k) => {
    const value = cellNumber(cell);
    if (value !== undefined) return value;
    throw new LineError(lineOf(k), cell === '' ? 'a value is missing' : `${quote(cell)} is not a number`);
  });
  const hasComma = (cell: string): boolean => cell.includes(',') && plainDecimal(cell).includes(',');
  const comma = cells.findIndex(hasComma);
  if (comma < 0) return values;
  const point = cells.find((cell) => plainDecimal(cell).includes('.'));
  const advice = 'Save the numbers with decimal points and no marks between thousands';
  if (point !== undefined) {
    throw new LineError(lineOf(comma), `${quote(cells[comma])} and ${quote(point)} differ in their marks. ${advice}`);
  }
  if (delimiter !== ';' && cells.every((cell) => !hasComma(cell) || /^[-+−]?[1-9]\d{0,2},\d{3}$/.test(cell))) {
    throw new DoubtfulNumber(
      lineOf(comma),
      `the comma in ${quote(cells[comma])} may mark decimals or thousands. ${advice}`,
    );
  }
  return values;
}
