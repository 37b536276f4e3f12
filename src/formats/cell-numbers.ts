// Numbers in the styles that spreadsheets write.
import { LineError, parseNumber, quote } from './text.js';

const MARKS_ADVICE = 'Save the numbers with decimal points and no marks between thousands';

/** Marks between thousands are dropped only where a decimal mark or a second group shows what they are. */
function plainDecimal(cell: string): string {
  if (cell.length > 1000) return cell;
  if (/^[-+−]?[1-9]\d{0,2}(,\d{3})+(\.\d+|,\d{3})$/.test(cell)) return cell.replaceAll(',', '');
  if (/^[-+−]?[1-9]\d{0,2}(\.\d{3})+(,\d+|\.\d{3})$/.test(cell)) return cell.replaceAll('.', '');
  if (/^[-+−]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d+)?$/.test(cell)) return cell.replace(/[\s'’]/g, '');
  return cell;
}

/** A cell's number, whichever its decimal mark. */
export function cellNumber(cell: string): number | undefined {
  return parseNumber(cell) ?? parseNumber(plainDecimal(cell).replace(',', '.').replace(/ ?%$/, 'e-2'));
}

export const isNumber = (cell: string | undefined): boolean => cell !== undefined && cellNumber(cell) !== undefined;

export const hasDecimalComma = (cell: string): boolean => cell.includes(',') && plainDecimal(cell).includes(',');

/** As in 1,234, or in 1.234 for the other mark. */
export const mayMarkThousands = (cell: string, mark: ',' | '.'): boolean =>
  cell.at(-4) === mark && /^[-+−]?[1-9]\d{0,2}.\d{3}$/.test(cell);

export const doubtfulMark = (cell: string, line: number): LineError =>
  new LineError(line, `the mark in ${quote(cell)} may be for decimals or thousands. ${MARKS_ADVICE}`);

/** The numbers of a vector's cells, which must agree on the decimal mark. Semicolons between them go with a comma. */
export function cellNumbers(cells: readonly string[], lineOf: (k: number) => number, delimiter: string): number[] {
  const values = cells.map((cell, k) => {
    const value = cellNumber(cell);
    if (value !== undefined) return value;
    throw new LineError(lineOf(k), cell === '' ? 'a value is missing' : `${quote(cell)} is not a number`);
  });
  const k = cells.findIndex(hasDecimalComma);
  if (k < 0) return values;
  const point = cells.find((cell) => plainDecimal(cell).includes('.'));
  if (point !== undefined) {
    throw new LineError(lineOf(k), `${quote(cells[k])} and ${quote(point)} differ in their marks. ${MARKS_ADVICE}`);
  }
  if (delimiter !== ';' && cells.filter(hasDecimalComma).every((cell) => mayMarkThousands(cell, ','))) {
    throw doubtfulMark(cells[k], lineOf(k));
  }
  return values;
}
