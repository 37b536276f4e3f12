// One row, or one bound, of an LP file.
import { LineError, parseNumber, quote } from '../text.js';
import type { Relation, Scanner } from './scanner.js';
import { atKeyword, type Reader, readSum, readVariable } from './terms.js';

/** The expression is in this relation to this value. */
interface Side {
  relation: Relation;
  value: number;
}

const INFINITY = /(?:inf(?:inity)?|∞)(?![^\s<>=≤≥\\])/iy;
const FREE = /free(?![^\s\\])/iy;
const MIRRORED = { L: 'G', G: 'L', E: 'E' } as const;

function signedNumber(scanner: Scanner): number | undefined {
  const sign = scanner.sign();
  const size = scanner.number() ?? (scanner.take(INFINITY) === '' ? undefined : Infinity);
  return size === undefined ? undefined : sign < 0 ? 0 - size : size;
}

/** As "1 <=" in 1 <= x <= 2. */
function leftSide(scanner: Scanner, mayEndInNumber = false): Side | undefined {
  return scanner.attempt(() => {
    const value = signedNumber(scanner);
    const relation = value === undefined ? undefined : scanner.relation();
    if (value === undefined || !relation) return undefined;
    // In "0 <= 3" the first number is the whole row.
    const isRow =
      !mayEndInNumber &&
      scanner.attempt(() => (signedNumber(scanner) !== undefined && scanner.startsLine ? true : undefined));
    return isRow ? undefined : { relation: MIRRORED[relation], value };
  });
}

function rightSide(scanner: Scanner): Side | undefined {
  const relation = scanner.relation();
  if (!relation) return undefined;
  const value = signedNumber(scanner);
  if (value === undefined) throw scanner.expected('a number on the right side');
  return { relation, value };
}

/** The lower and upper value that the sides set, with NaN for one that they leave alone. */
function range({ scanner }: Reader, left?: Side, right?: Side): [number, number] {
  const sides = [left, right].filter((side) => side !== undefined);
  if (sides.length === 0) throw scanner.expected('"+", "-", "<=", ">=" or "="');
  const [lower, upper] = ['L', 'G'].map((other) => sides.filter(({ relation }) => relation !== other));
  if (lower.length > 1 || upper.length > 1) {
    throw new LineError(scanner.lastLine, 'two relations must both be "<=", or both ">="');
  }
  return [lower[0]?.value ?? NaN, upper[0]?.value ?? NaN];
}

/** Were the line to go on, its rest would pass for the start of the next row. */
function expectEnd(reader: Reader): void {
  const { scanner } = reader;
  if (scanner.next === '' || scanner.startsLine || scanner.atLabel() || atKeyword(reader)) return;
  if (scanner.peek(/<?->/y) !== '') throw scanner.fault('this is an indicator constraint, which qpbound does not take');
  throw scanner.expected('the end of the line, as the right side must be one number');
}

export function readRow(reader: Reader): void {
  const { scanner, draft } = reader;
  draft.line = scanner.line;
  // No label has a space, so these names are free.
  const label = scanner.label() ?? `line ${draft.line}`;
  const name = draft.rows.has(label) ? `${label} (row ${draft.rows.size})` : label;
  const i = draft.addRow(name, 'G');
  const left = leftSide(scanner);
  const constant = readSum(reader, i);
  const right = rightSide(scanner);
  const [lower, upper] = range(reader, left, right).map((side) => side - constant);
  expectEnd(reader);
  if (constant !== 0) draft.warn('constant', () => `the constant in ${quote(name)} is moved to its right side`);
  if (!Number.isFinite(constant)) throw draft.fault(`the constants in ${quote(name)} overflow when added`);

  const isEquality = (left ?? right)?.relation === 'E';
  if (!isEquality || !Number.isFinite(lower)) draft.checkRange(name, lower, upper);
  draft.rowType[i] = isEquality ? 'E' : 'G';
  draft.rhs[i] = Number.isNaN(lower) ? -Infinity : lower;
  if (!isEquality && !Number.isNaN(upper)) draft.rowUpper.set(i, upper);
}

/** A program lists every variable of its model, but a person has more likely mistyped a name and lost the bound. */
function warnOfUnused({ draft, names }: Reader, name: string): void {
  const text = (): string => `${quote(name)} is a variable that appears only in the bounds`;
  if (names.isFromProgram) draft.warn('unused', text);
  else draft.doubt('unused', text, 'Correct the name, or put it in the objective with the coefficient 0');
}

/** HiGHS writes "2 <= 3" for a lower bound on the variable 3, and for an upper bound on the variable 2. */
function opensWithNumberAsName({ scanner, draft, names }: Reader): boolean {
  const [first, relation, second, ...more] = scanner
    .peek(/[^\n\\]{0,2000}/y)
    .trim()
    .split(/\s+/);
  if (!/^[\d.]/.test(first) || more.length > 0) return false;
  const isNumber = (word = ''): boolean => parseNumber(word) !== undefined;
  if (relation === 'free' || !isNumber(second)) return relation === 'free';
  if (relation !== '<=' || !isNumber(first)) return true;
  // A variable that is in no row is not known yet, but its name is like the others.
  const mayBeName = (word: string): boolean =>
    draft.columns.has(word) || (/^\d+$/.test(word) && names.numeralLengths.has(word.length));
  if (mayBeName(first) !== mayBeName(second)) return mayBeName(first);
  throw scanner.fault(`either of ${quote(first)} and ${quote(second)} may be the variable. Save the model as MPS`);
}

export function readBound(reader: Reader): void {
  const { scanner, draft } = reader;
  draft.line = scanner.line;
  const left =
    scanner.numbersAsNames && opensWithNumberAsName(reader) ? undefined : leftSide(scanner, scanner.numbersAsNames);
  const known = draft.columns.size;
  const { name, j } = readVariable(reader);
  if (j >= known) warnOfUnused(reader, name);
  if (!left && scanner.take(FREE) !== '') return draft.setBounds(j, name, -Infinity, Infinity);
  const right = rightSide(scanner);
  if (!left && !right) throw scanner.expected(`"<=", ">=", "=" or "free" after ${quote(name)}`);
  draft.setBounds(j, name, ...range(reader, left, right));
  // People list several bounds on a line, but a sign would go on with this one.
  if (!scanner.startsLine && scanner.peek(/[-+−–*/^](?![\d.]|inf)/iy) !== '') expectEnd(reader);
}
