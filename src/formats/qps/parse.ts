import { countQps } from '../census.js';
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { eachLine, LineError, parseNumber, quote } from '../text.js';
import { buildProblem, type QpsProblem } from './build.js';
import { Draft } from './draft.js';
import { fixedFields, freeFields, type Splitter } from './fields.js';
import { SECTIONS } from './sections.js';
import { readSenseComment, SENSE_COMMENT, settleSense } from './sense.js';

/**
 * Nothing in a file says whether its form is fixed or free. The fixed form goes first, since only it can tell a space
 * in a name from one between fields, and a free file breaks its columns within a few lines.
 */
export function parseQps(text: string): QpsProblem {
  countQps(text);
  const faults: LineError[] = [];
  for (const split of [fixedFields, freeFields]) {
    const draft = new Draft('QPS');
    try {
      readSections(text, split, draft);
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      faults.push(error);
      continue;
    }
    settleSense(draft);
    return buildProblem(draft);
  }
  throw faults[0].line > faults[1].line ? faults[0] : faults[1];
}

const UNSUPPORTED = new Map([
  ['QCMATRIX', 'a quadratic constraint'],
  ['CSECTION', 'a cone constraint'],
  ['SOS', 'special ordered sets'],
  ['SETS', 'special ordered sets'],
  ['INDICATORS', 'indicator constraints'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'a piecewise linear objective'],
  ['LAZYCONS', 'lazy constraints'],
  ['USERCUTS', 'cuts for integer variables'],
]);

const TAKES_ARGUMENT = ['NAME', 'OBJSENSE', 'OBJNAME', 'QSECTION', 'QCMATRIX', 'CSECTION'];
const KEYWORDS = ['NAME', 'ENDATA', ...SECTIONS.keys(), ...UNSUPPORTED.keys()];
const HEADER = new RegExp(`^\\s*(${KEYWORDS.join('|')})(?:\\s|$)`, 'i');

/** Indentation is often lost or added, and a set may be called RHS, so a header is known by its words too. */
function headerOf(line: string, draft: Draft): { keyword: string; argument: string } | undefined {
  const match = HEADER.exec(line);
  if (!match) return undefined;
  const keyword = match[1].toUpperCase();
  const argument = line.slice(match[0].length).trim();
  if (argument === '' || /^[$*](\s|$)/.test(argument)) return { keyword, argument: '' };
  if (!TAKES_ARGUMENT.includes(keyword)) return undefined;
  if (keyword === 'NAME') return draft.rows.size === 0 ? { keyword, argument } : undefined;
  return line.startsWith(match[1]) || !/\s/.test(argument) ? { keyword, argument } : undefined;
}

function readSections(text: string, split: Splitter, draft: Draft): void {
  let section = '';
  eachLine(text, (line, number) => {
    const limit = FILE_LIMITS.qpsLineLength;
    if (line.length > limit) throw tooLarge(`Line ${number}`, limit, 'characters');
    if (line.trim() === '') return;
    draft.line = number;
    if (isComment(line, section, draft)) return readSenseComment(line, draft);
    const header = headerOf(line, draft);
    if (section === 'ENDATA') {
      if (header && header.keyword !== 'ENDATA') throw draft.fault(`${header.keyword} comes after ENDATA`);
      return draft.ignoreAfterEnd('ENDATA', line);
    }
    if (!header) return readData(line, section, split, draft);
    section = header.keyword;
    openSection(section, header.argument, draft);
  });
  if (section !== 'ENDATA') throw draft.fault('the file ends without ENDATA. Was it cut short?');
}

/** An indented "*" could be the name of a column or a set, but then a row or a column would follow it. */
function isComment(line: string, section: string, draft: Draft): boolean {
  if (line[0] === '*' || /^#(\s|$)/.test(line) || SENSE_COMMENT.test(line)) return true;
  if (section === '') return /^\s*[*#]/.test(line);
  const indented = /^\s+\*+(?:\s+(.*)|$)/.exec(line);
  if (!indented) return false;
  const words = (indented[1] ?? '').trim().split(/\s+/);
  return (
    !draft.rows.has(words[0]) && !draft.columns.has(words[0]) && parseNumber(words[words.length - 1]) === undefined
  );
}

function readData(line: string, section: string, split: Splitter, draft: Draft): void {
  const read = SECTIONS.get(section);
  if (!read) {
    const wanted =
      section === ''
        ? 'a JSON object, Minimize or Maximize to begin an LP file, or NAME or ROWS to begin a QPS file'
        : 'a section such as ROWS';
    throw draft.fault(`expected ${wanted}, but found ${quote(line.trim())}`);
  }
  if (section.startsWith('OBJ')) return read(draft, [line.trim()]);
  if (/^\S+\s*$/.test(line)) throw draft.fault(`${quote(line.trim())} is not a known section`);
  const fields = split(line, section === 'ROWS' || section === 'BOUNDS', draft);
  if (!fields) throw draft.fault('this line does not keep to the columns of the fixed form, as names with spaces need');
  if (fields.length > 0) read(draft, fields);
}

function openSection(keyword: string, argument: string, draft: Draft): void {
  const onConstraint = keyword === 'QSECTION' && argument !== '' && draft.row(argument) !== draft.objective;
  const unsupported = UNSUPPORTED.get(onConstraint ? 'QCMATRIX' : keyword);
  if (unsupported) throw draft.fault(`${keyword} declares ${unsupported}, which qpbound does not take`);
  if (keyword === 'NAME') {
    if (argument !== '') draft.name = argument;
  } else if (keyword === 'RHS') {
    draft.settle('lost header');
  } else if (keyword.startsWith('OBJ')) {
    if (argument !== '') SECTIONS.get(keyword)!(draft, [argument]);
  } else if (keyword.startsWith('Q')) {
    if (draft.quadratic.count > 0) throw draft.fault(`${keyword} follows ${draft.quadraticSection}; give only one`);
    draft.quadraticSection = keyword;
  }
}
