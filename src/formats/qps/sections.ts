// What one data line means, section by section.
import { parseNumber, quote } from '../text.js';
import type { Draft } from './draft.js';
import { readObjectiveSense } from './sense.js';

export type Section = (draft: Draft, fields: string[]) => void;

export const CONTINUOUS_ONLY = 'qpbound takes continuous variables only';

function expectFields(draft: Draft, fields: string[], counts: number[], form: string): void {
  if (!counts.includes(fields.length)) throw draft.fault(`expected ${form}, but found ${quote(fields.join(' '))}`);
}

/** Of several named sets, the first is the one meant. */
function isInUse(draft: Draft, section: string, set: string): boolean {
  if (!draft.sets.has(section)) draft.sets.set(section, set);
  const first = draft.sets.get(section)!;
  if (set === first) return true;
  const text = (): string => `the ${section} set ${quote(set)} is ignored; only the first, ${quote(first)}, is used`;
  draft.doubt(section, text, 'Remove it, or give both sets one name');
  return false;
}

const objectiveName: Section = (draft, fields) => {
  if (draft.rows.size > 0 || draft.objectiveName) throw draft.fault('OBJNAME must come once, before ROWS');
  draft.objectiveName = { name: fields.join(' '), line: draft.line };
};

const rows: Section = (draft, fields) => {
  expectFields(draft, fields, [2], 'a type and a row name');
  const [type, name] = [fields[0].toUpperCase(), fields[1]];
  if (!/^[NELG]$/.test(type)) throw draft.fault(`a row's type must be N, E, L or G, but is ${quote(fields[0])}`);
  if (draft.rows.has(name)) throw draft.fault(`the row ${quote(name)} is declared twice`);
  const i = draft.addRow(name, type);
  if (type !== 'N') return;
  if (draft.objective < 0 && name === (draft.objectiveName?.name ?? name)) draft.objective = i;
  else draft.warn('free row', () => `the N row ${quote(name)} is not the objective, and is dropped with its entries`);
};

const columns: Section = (draft, fields) => {
  if (/^['"]?MARKER['"]?$/i.test(fields[1] ?? '') && !draft.rows.has(fields[1])) {
    throw draft.fault(`a MARKER line declares integer variables or special sets; ${CONTINUOUS_ONLY}`);
  }
  expectFields(draft, fields, [3, 5], 'a column name, then one or two pairs of row and value');
  let j = draft.columns.get(fields[0]);
  if (j === undefined) {
    j = draft.addColumn(fields[0]);
    if (/^RHS1?$/i.test(fields[0])) {
      const remedy = 'Add the line RHS above it if that is missing, or else rename the column';
      draft.doubt('lost header', () => `${quote(fields[0])} is read as a column`, remedy);
    }
  }
  for (let k = 1; k < fields.length; k += 2) {
    draft.linear.add(draft.row(fields[k]), j, draft.finite(fields[k + 1]), draft.line);
  }
};

const rowValues =
  (section: 'RHS' | 'RANGES'): Section =>
  (draft, fields) => {
    expectFields(draft, fields, [2, 3, 4, 5], 'a set name, then one or two pairs of row and value');
    const named = fields.length % 2;
    if (!named && !draft.rows.has(fields[0]) && draft.rows.has(fields[1])) throw draft.fault('a value is missing');
    const used = !named || isInUse(draft, section, fields[0]);
    const values = section === 'RHS' ? draft.rhs : draft.range;
    for (let k = named; k < fields.length; k += 2) {
      const i = draft.row(fields[k]);
      const mustBeFinite = section === 'RHS' && (i === draft.objective || draft.rowType[i] === 'E');
      const value = mustBeFinite ? draft.finite(fields[k + 1]) : draft.number(fields[k + 1]);
      if (!used) continue;
      if (!Number.isNaN(values[i]) && values[i] !== value) {
        throw draft.fault(`${section} gives the row ${quote(fields[k])} two values, ${values[i]} and ${value}`);
      }
      values[i] = value;
      if (!Number.isNaN(draft.range[i])) {
        if (draft.rowType[i] === 'N')
          draft.warn('range', () => `the range of the N row ${quote(fields[k])} is ignored`);
        else if (Math.abs(draft.rhs[i]) === Infinity) throw draft.fault('a row with a range needs a finite RHS');
      }
      if (draft.matrixOf(i) === 'C') draft.checkRange(fields[k], ...draft.rangeOfRow(i));
    }
  };

/** The lower and upper bound that each type of bound sets; NaN leaves one alone. */
const BOUND_TYPES = new Map<string, (value: number) => [number, number]>([
  ['LO', (value) => [value, NaN]],
  ['UP', (value) => [NaN, value]],
  ['FX', (value) => [value, value]],
  ['FR', () => [-Infinity, Infinity]],
  ['MI', () => [-Infinity, NaN]],
  ['PL', () => [NaN, Infinity]],
]);

const bounds: Section = (draft, fields) => {
  const type = fields[0].toUpperCase();
  if (/^(BV|LI|UI|SC|SI)$/.test(type)) {
    const kind = type === 'SC' ? 'a semi-continuous' : 'an integer';
    throw draft.fault(`the bound type ${type} declares ${kind} variable; ${CONTINUOUS_ONLY}`);
  }
  const boundsAt = BOUND_TYPES.get(type);
  if (!boundsAt) throw draft.fault(`a bound's type must be LO, UP, FX, FR, MI or PL, but is ${quote(fields[0])}`);
  const valued = type === 'LO' || type === 'UP' || type === 'FX';
  expectFields(
    draft,
    fields,
    valued ? [3, 4] : [2, 3, 4],
    `${type}, a set name, a column${valued ? ' and a value' : ''}`,
  );
  if (valued && fields.length === 3 && !draft.columns.has(fields[1]) && draft.columns.has(fields[2])) {
    throw draft.fault(`the ${type} bound of ${quote(fields[2])} has no value`);
  }
  // FR, MI and PL take no value, but some programs write one.
  const last = fields[fields.length - 1];
  const endsInValue =
    valued ||
    fields.length === 4 ||
    (fields.length === 3 &&
      !draft.columns.has(last) &&
      draft.columns.has(fields[1]) &&
      parseNumber(last) !== undefined);
  const at = fields.length - (endsInValue ? 2 : 1);
  const j = draft.column(fields[at]);
  const value = !endsInValue ? 0 : type === 'FX' ? draft.finite(last) : draft.number(last);
  if (at === 2 && !isInUse(draft, 'BOUNDS', fields[1])) return;
  draft.setBounds(j, fields[at], ...boundsAt(value));
};

const quadratic: Section = (draft, fields) => {
  expectFields(draft, fields, [3, 5], 'a column name, then one or two pairs of column and value');
  const j = draft.column(fields[0]);
  for (let k = 1; k < fields.length; k += 2) {
    draft.quadratic.add(draft.column(fields[k]), j, draft.finite(fields[k + 1]), draft.line);
  }
};

export const SECTIONS: ReadonlyMap<string, Section> = new Map([
  ['OBJSENSE', readObjectiveSense],
  ['OBJNAME', objectiveName],
  ['ROWS', rows],
  ['COLUMNS', columns],
  ['RHS', rowValues('RHS')],
  ['RANGES', rowValues('RANGES')],
  ['BOUNDS', bounds],
  ['QUADOBJ', quadratic],
  ['QMATRIX', quadratic],
  ['QSECTION', quadratic],
]);
