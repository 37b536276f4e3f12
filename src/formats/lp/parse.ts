// CPLEX's LP format. What it says goes into the same draft as that of a QPS file.
import { countLp } from '../census.js';
import { buildProblem, type QpsProblem } from '../qps/build.js';
import { Draft } from '../qps/draft.js';
import { CONTINUOUS_ONLY } from '../qps/sections.js';
import { lineAt, LineError, parseNumber, quote } from '../text.js';
import { type Keyword, keywordAt } from './keywords.js';
import { checkNames, createNameUse, type NameUse, withHyphenAdvice } from './operators-in-names.js';
import { Scanner } from './scanner.js';
import { readBound, readRow } from './statements.js';
import { atKeyword, type Reader, readSum } from './terms.js';

/** It opens with a comment that only this format has, or with the keyword of its first section. */
export function isLp(text: string): boolean {
  return /^\s*\\/.test(text) || keywordAt(new Scanner(text), new Draft('LP')) !== undefined;
}

export function parseLp(text: string): QpsProblem {
  const [scanner, draft] = [new Scanner(text), new Draft('LP')];
  const openingComments = text.slice(0, scanner.at);
  draft.name = /\\\s?Problem\sname:(.*)/i.exec(openingComments)?.[1].trim() || undefined;
  // No label has a space, so no row can take this name.
  draft.objective = draft.addRow('the objective', 'N');
  draft.quadraticSection = 'QUADOBJ';

  const names = createNameUse(openingComments);
  scanner.signsInNames = names.signsInNames;
  scanner.numbersAsNames = /\\\s?File\swritten\sby\sHiGHS/.test(openingComments);
  countLp(text, names.signsInNames);
  try {
    readSections(scanner, draft, names);
  } catch (error) {
    throw error instanceof LineError ? withHyphenAdvice(error, names, scanner) : error;
  }
  checkNames(names, draft, text);
  keepLowerBounds(draft);
  return buildProblem(draft);
}

function readSections(scanner: Scanner, draft: Draft, names: NameUse): void {
  let keyword = keywordAt(scanner, draft);
  if (!keyword) throw scanner.expected('Minimize or Maximize to begin an LP file');
  while (keyword.section !== 'end') {
    const reader: Reader = { scanner, draft, names, section: keyword.section };
    draft.line = scanner.line;
    scanner.skip(keyword.word.length);
    readSection(reader, keyword);
    keyword = keywordAt(scanner, draft, reader.section);
    if (!keyword) throw scanner.fault('the file ends without End. Was it cut short?');
  }
  draft.line = scanner.line;
  scanner.skip(keyword.word.length);
  readPastEnd(scanner, draft);
}

function readSection(reader: Reader, { section, word }: Keyword): void {
  const { scanner, draft } = reader;
  const hasMore = (): boolean => scanner.next !== '' && !atKeyword(reader);
  if (section === 'minimize' || section === 'maximize') {
    if (draft.maximize !== undefined) throw draft.fault(`${quote(word)} opens a second objective`);
    draft.maximize = section === 'maximize';
    readObjective(reader);
    if (hasMore()) throw scanner.expected('"+", "-" or Subject To');
  } else if (section === 'constraints') while (hasMore()) readRow(reader);
  else if (section === 'bounds') while (hasMore()) readBound(reader);
  // Some programs write the headings of empty sections.
  else if (hasMore()) {
    const why = section.endsWith(' variables') ? `; ${CONTINUOUS_ONLY}` : ', which qpbound does not take';
    throw draft.fault(`the section ${quote(word)} declares ${section}${why}`);
  }
}

function readObjective(reader: Reader): void {
  const { scanner, draft } = reader;
  if (scanner.peek(/multi-objectives/iy) !== '') throw scanner.fault('qpbound takes one objective only');
  if (scanner.peek(/[^\n\\]*;[^\S\n]*(?:\n|$)/y) !== '') {
    throw scanner.fault(`a ";" ends the objective, as in lp_solve's format. Only CPLEX's LP format is read`);
  }
  if (!atKeyword(reader)) scanner.label();
  const start = scanner.at;
  const constant = readSum(reader, draft.objective) + constantInComment(reader, start);
  if (!Number.isFinite(constant)) throw draft.fault('the constants of the objective overflow when added');
  draft.rhs[draft.objective] = -constant;
}

/** GLPK's format has no constant term, so it writes one as a comment under the objective. */
function constantInComment({ scanner, draft }: Reader, start: number): number {
  const match = /\\\*\s{0,9}constant\sterm\s=\s(\S{1,40})\s\*\\/.exec(scanner.text.slice(start, scanner.at));
  const constant = match && parseNumber(match[1]);
  if (!constant) return 0;
  const line = lineAt(scanner.text, start + match.index);
  draft.warn('comment', () => `the constant ${constant} in GLPK's comment is added to the objective`, line);
  return constant;
}

function readPastEnd(scanner: Scanner, draft: Draft): void {
  if (scanner.next === '') return;
  const keyword = keywordAt(scanner, draft, 'end');
  if (keyword && keyword.section !== 'end') throw new LineError(scanner.line, `${quote(keyword.word)} comes after End`);
  draft.ignoreAfterEnd('End', scanner.text.slice(scanner.at), scanner.line);
}

/** Unlike in MPS, a negative upper bound leaves the lower one at 0. */
function keepLowerBounds(draft: Draft): void {
  for (const [name, j] of draft.columns) {
    if (!Number.isNaN(draft.lower[j])) continue;
    draft.lower[j] = 0;
    if (!(draft.upper[j] < 0)) continue;
    const text = (): string => `${quote(name)} has a negative upper bound, but its lower bound is still 0`;
    draft.doubt('negative upper bound', text, 'Give it a lower bound, or -inf for none', draft.upperLine[j]);
  }
}
