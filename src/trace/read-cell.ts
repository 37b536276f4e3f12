// The value in a cell of CSV, as we write it and as pandas, R and spreadsheets save it again.
import { cellNumber, doubtfulMark, mayMarkThousands } from '../formats/cell-numbers.js';
import { LineError, quote } from '../formats/text.js';
import { unprotectText } from './cells.js';
import { type Column, fieldOf } from './columns.js';

const MISSING = /^(#?n\/?a|<na>|nan|null)$/i;

// Spreadsheets translate these.
const TRUE = /^(1|true|wahr|vrai|verdadero|verdadeiro|vero|waar|sant|prawda|истина)$/i;
const FALSE = /^(0|false|falsch|faux|falso|onwaar|falskt|fałsz|ложь)$/i;

/** A spreadsheet's scientific format, which rounds to nearest. We write a small e and no leading zero. */
const ROUNDED = /^([1-9])[.,](\d{2,13})E([+-]\d{2,3})$/;

/** The way in which each kind of bound may safely move. */
const OUTWARD: Partial<Record<string, number>> = {
  bound: 1,
  liveBound: 1,
  perturbation: 1,
  vPerturbation: 1,
  hPerturbation: 1,
  hindsightBound: 1,
  lowerBound: -1,
  hindsightLowerBound: -1,
};

const WORDS: readonly Column[] = ['guarantee', 'hindsightGuarantee', 'status', 'measure'];
const SWITCHES: readonly Column[] = ['done', 'refined', 'nearby.hindsightMovesUnknown'];

export function isMissing(cell: string | undefined): boolean {
  return !cell || MISSING.test(cell);
}

export function isFromSpreadsheet(column: Column, cell: string): boolean {
  return column === 'done' ? /^\p{Lu}+$/u.test(cell) : fieldOf(column) in OUTWARD && ROUNDED.test(cell);
}

/** The value of a cell, or else its text, for `readRow` to refuse. */
export function readCell(column: Column, cell: string, separator: string, number: number): unknown {
  if (column === 'message') return unprotectText(cell);
  if (WORDS.includes(column)) return cell.toLowerCase();
  if (SWITCHES.includes(column)) return TRUE.test(cell) || (FALSE.test(cell) ? false : cell);
  if (column === 'iteration' && mayMarkThousands(cell, separator === ';' ? '.' : ',')) {
    return Number(cell.replace(/[.,]/, ''));
  }
  if (separator !== ';' && mayMarkThousands(cell, ',')) throw doubtfulMark(cell, number);
  const value = unrounded(column, cell) ?? cellNumber(cell);
  if (value === undefined && column === 'log') throw new LineError(number, `${quote(cell)} is not a number`);
  return value ?? cell;
}

/** The weakest bound that may have been rounded to `cell`: half a unit further out in its last digit. */
function unrounded(column: Column, cell: string): number | undefined {
  const direction = OUTWARD[fieldOf(column)];
  const parts = direction && ROUNDED.exec(cell);
  if (!parts) return undefined;
  const [, first, rest, exponent] = parts;
  return Number(`${Number(`${first}${rest}0`) + 5 * direction}e${Number(exponent) - rest.length - 1}`);
}
