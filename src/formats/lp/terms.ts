// Sums of terms, in the objective and in rows.
import type { Draft } from '../qps/draft.js';
import { quote } from '../text.js';
import { keywordAt, type Section } from './keywords.js';
import { type NameUse, noteMention } from './operators-in-names.js';
import type { Scanner } from './scanner.js';

export interface Reader {
  scanner: Scanner;
  draft: Draft;
  section: Section;
  names: NameUse;
}

export const atKeyword = ({ scanner, draft, section }: Reader): boolean =>
  keywordAt(scanner, draft, section) !== undefined;

/** The column of the variable that stands here. Its first mention declares it. */
export function readVariable({ scanner, draft, section, names }: Reader): { name: string; j: number } {
  const name = scanner.peekName();
  if (name === '') throw scanner.expected('a variable');
  let j = draft.columns.get(name);
  const isNew = j === undefined;
  if (j === undefined) {
    // Both are legal names, which would make another problem of a slip.
    const isSum = name[0] === '(' && (!name.includes(')') || (!names.signsInNames && /[-+−–]/.test(name)));
    if (isSum) throw scanner.fault('LP files have no parentheses. Multiply them out');
    if (/^(inf|infinity|nan|∞)$/i.test(name)) throw scanner.fault(`expected a finite number, but found ${quote(name)}`);
    j = draft.addColumn(name);
  }
  noteMention(names, scanner, name, j, isNew);
  if (section === 'bounds' && names.doubtful.has(name)) names.inBounds.add(name);
  scanner.skip(name.length);
  return { name, j };
}

/** Adds the terms that stand here to a row, and gives the sum of those that are constants. */
export function readSum(reader: Reader, row: number): number {
  const { scanner, draft } = reader;
  let constant = 0;
  for (let isFirst = true; ; isFirst = false) {
    const given = scanner.sign();
    if (given === 0 && (!isFirst || atKeyword(reader))) return constant;
    const sign = given || 1;
    if (scanner.next === '[') {
      if (row !== draft.objective)
        throw scanner.fault('this row is a quadratic constraint, which qpbound does not take');
      readQuadratic(reader, sign);
      continue;
    }
    const { line } = scanner;
    const size = scanner.number();
    if (size !== undefined && !scanner.numbersAsNames && !scanner.startsLine && scanner.peek(/\.?\d/y) !== '') {
      throw scanner.expected('a sign or a name, which in an LP file cannot begin like a number');
    }
    const hasName = size === undefined ? scanner.peekName() !== '' : scanner.accept('*') || isFactor(reader);
    if (hasName) {
      // After a sign that was left at the end of a section, its keyword would pass for a variable.
      if (size === undefined && scanner.startsLine && !draft.columns.has(scanner.peekName()) && atKeyword(reader)) {
        throw scanner.expected('a term after the sign');
      }
      draft.linear.add(row, readVariable(reader).j, sign * (size ?? 1), line);
      if (scanner.next === '^' || scanner.next === '*' || scanner.next === '²') throw strayProduct(reader, row);
    } else if (size !== undefined) constant += sign * size;
    else if (given === 0) return constant;
    else throw scanner.expected(scanner.next === '>' ? 'a term (indicator constraints are not taken)' : 'a term');
  }
}

/** Whether the name after a number is its variable. If the number is a constant, a row or a section may follow it. */
function isFactor(reader: Reader): boolean {
  const { scanner } = reader;
  const name = scanner.peekName();
  if (name === '') return false;
  if (!scanner.startsLine) return !/^su(bject|ch)$/i.test(name) || !atKeyword(reader);
  return !atKeyword(reader) && !scanner.atLabel();
}

function strayProduct({ scanner, draft }: Reader, row: number): Error {
  return scanner.fault(
    row === draft.objective
      ? 'quadratic terms go in brackets with their coefficients doubled, as in [ 2 x^2 + 4 x * y ] / 2'
      : 'a product makes this row a quadratic constraint, which qpbound does not take',
  );
}

/** [ a x^2 + b x * y ] / 2 is ½x'Qx with a on the diagonal of Q, and b/2 on both sides of it. */
function readQuadratic(reader: Reader, outerSign: number): void {
  const { scanner, draft } = reader;
  scanner.skip(1);
  for (let isFirst = true; !scanner.accept(']'); isFirst = false) {
    const sign = scanner.sign();
    if (sign === 0 && !isFirst) throw scanner.expected('"+", "-" or "]"');
    const { line } = scanner;
    const size = scanner.number();
    if (size !== undefined) scanner.accept('*');
    const value = outerSign * (sign || 1) * (size ?? 1);
    const { name, j } = readVariable(reader);
    let i = j;
    if (scanner.accept('^')) {
      if (!takeTwo(scanner)) throw scanner.expected('the power 2');
    } else if (scanner.accept('*')) i = readVariable(reader).j;
    else if (!scanner.accept('²')) throw scanner.expected(`"^2" or "*" after ${quote(name)} in brackets`);
    if (i !== j && 2 * (value / 2) !== value) throw scanner.fault(`the coefficient ${value} is too small to halve`);
    draft.quadratic.add(Math.max(i, j), Math.min(i, j), i === j ? value : value / 2, line);
  }
  // Some programs halve the brackets without it, and others do not.
  if (!scanner.accept('/') || !takeTwo(scanner)) throw scanner.expected('"/ 2" after the brackets');
}

const takeTwo = (scanner: Scanner): boolean =>
  scanner.attempt(() => (scanner.number() === 2 ? true : undefined)) ?? false;
