// From what the file said to a problem.
import type { Csc } from '../../linalg/csc.js';
import type { WrittenProblem } from '../../problem/types.js';
import { LineError, quote } from '../text.js';
import type { AddedColumn } from '../vector/added.js';
import { addedColumns } from './added-columns.js';
import type { Draft } from './draft.js';
import { collect, eachByPlace } from './entries.js';

export interface QpsProblem {
  problem: WrittenProblem;
  columnNames: string[];
  rowNames: { A: string[]; C: string[] };
  addedColumns?: AddedColumn[];
  maximize: boolean;
  warnings: string[];
  /** The first warning about a reading that is a guess. */
  doubt?: string;
}

export function buildProblem(draft: Draft): QpsProblem {
  const columnNames = [...draft.columns.keys()];
  if (columnNames.length === 0) throw draft.fault('the file declares no columns');
  if (draft.objectiveName && draft.objective < 0) {
    const { name, line } = draft.objectiveName;
    throw new LineError(line, `OBJNAME names ${quote(name)}, which is not an N row`);
  }
  const maximize = draft.maximize ?? false;
  // Subtracting from 0 negates without making −0.
  const signed = (value: number): number => (maximize ? 0 - value : value);
  const { lower, upper } = variableBounds(draft, columnNames);
  const rowNames = rowNamesOf(draft);
  const problem: WrittenProblem = {
    H: hessian(draft, columnNames, signed),
    v: linearTerm(draft, columnNames).map(signed),
    constant: signed(0 - (draft.rhs[draft.objective] || 0)),
    ...constraints(draft),
    lower,
    upper,
    names: {
      variables: columnNames,
      ...(rowNames.A.length > 0 && { equalities: rowNames.A }),
      ...(rowNames.C.length > 0 && { rows: rowNames.C }),
    },
  };
  if (draft.name !== undefined) problem.name = draft.name;
  const file = { problem, columnNames, rowNames, maximize, ...draft.findings() };
  const added = addedColumns(draft, columnNames, lower, upper);
  return added.length > 0 ? { ...file, addedColumns: added } : file;
}

function warnOfRepeat(draft: Draft, earlier: number, line: number): void {
  const text = (): string => `this entry repeats that of line ${earlier}, and the two are added`;
  // An LP file writes a sum, but some readers of QPS keep one entry only.
  if (draft.format === 'LP') draft.warn('repeat', text, line);
  else draft.doubt('repeat', text, 'Write one entry', line);
}

function linearTerm(draft: Draft, names: string[]): number[] {
  const { row, col, value, line } = draft.linear;
  const v = names.map(() => 0);
  eachByPlace(draft.linear, draft.rows.size, names.length, false, (first, k) => {
    if (k !== first) warnOfRepeat(draft, line[first], line[k]);
    if (row[k] !== draft.objective) return;
    // A vector cannot hold a repeated entry, so the sum must be exact. It is if either term can be got back from it.
    const j = col[k];
    const sum = v[j] + value[k];
    if (sum - v[j] !== value[k] || sum - value[k] !== v[j]) {
      throw new LineError(line[k], `${quote(names[j])} has a second objective entry, and their sum would be rounded`);
    }
    v[j] = sum;
  });
  return v;
}

function hessian(draft: Draft, names: string[], signed: (value: number) => number): Csc {
  const { count, row, col, value, line } = draft.quadratic;
  const n = names.length;
  const isTriangle = draft.quadraticSection !== 'QMATRIX';
  const pair = (k: number): string => `${quote(names[col[k]])} and ${quote(names[row[k]])}`;
  // At the first entry of each pair: the sum on its side of the diagonal, less that on the other.
  const excess = new Float64Array(count);
  eachByPlace(draft.quadratic, n, n, true, (first, k) => {
    const sameSide = row[k] === row[first];
    if (row[k] !== col[k]) excess[first] += sameSide ? value[k] : -value[k];
    if (sameSide && k !== first) warnOfRepeat(draft, line[first], line[k]);
    if (sameSide || !isTriangle || value[k] === 0 || value[first] === 0) return;
    throw new LineError(
      line[k],
      `${draft.quadraticSection} lists one triangle, but ${pair(k)} are also paired on line ${line[first]}. ` +
        'Remove one of the two, or call the section QMATRIX if it lists the whole matrix',
    );
  });
  if (!isTriangle) {
    // This only finds the line of a plain fault. Validation makes the finer test.
    const tolerance = 2 ** -40 * value.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
    const k = excess.findIndex((entry) => Math.abs(entry) > tolerance);
    if (k >= 0) {
      throw new LineError(line[k], `QMATRIX is not symmetric at ${pair(k)}. Call it QUADOBJ if it lists one triangle`);
    }
  }
  return collect(n, n, (emit) => {
    for (let k = 0; k < count; k++) {
      emit(row[k], col[k], signed(value[k]));
      if (isTriangle && row[k] !== col[k]) emit(col[k], row[k], signed(value[k]));
    }
  });
}

function rowNamesOf(draft: Draft): QpsProblem['rowNames'] {
  const names = [...draft.rows.keys()];
  return {
    A: names.filter((_, i) => draft.matrixOf(i) === 'A'),
    C: names.filter((_, i) => draft.matrixOf(i) === 'C'),
  };
}

function constraints(draft: Draft): Partial<WrittenProblem> {
  const { count, row, col, value } = draft.linear;
  const [b, cLower, cUpper]: number[][] = [[], [], []];
  const inA = new Int32Array(draft.rows.size).fill(-1);
  const inC = inA.slice();
  for (let i = 0; i < draft.rows.size; i++) {
    if (draft.matrixOf(i) === 'A') {
      inA[i] = b.push(draft.rhs[i] || 0) - 1;
    } else if (draft.matrixOf(i) === 'C') {
      const [lower, upper] = draft.rangeOfRow(i);
      inC[i] = cLower.push(lower) - 1;
      cUpper.push(upper);
    }
  }
  const matrix = (place: Int32Array, rows: number): Csc =>
    collect(rows, draft.columns.size, (emit) => {
      for (let k = 0; k < count; k++) if (place[row[k]] >= 0) emit(place[row[k]], col[k], value[k]);
    });
  return {
    ...(b.length > 0 && { A: matrix(inA, b.length), b }),
    ...(cLower.length > 0 && { C: matrix(inC, cLower.length), cLower, cUpper }),
  };
}

function variableBounds(draft: Draft, names: string[]): { lower: number[]; upper: number[] } {
  const lower = draft.lower.map((given, j) => {
    if (!Number.isNaN(given)) return given;
    if (!(draft.upper[j] < 0)) return 0;
    const text = (): string =>
      `${quote(names[j])} has a negative upper bound and no lower one, so that is -Infinity, not 0`;
    draft.doubt('negative upper bound', text, 'Give it an MI or LO bound', draft.upperLine[j]);
    return -Infinity;
  });
  return { lower, upper: draft.upper.map((given) => (Number.isNaN(given) ? Infinity : given)) };
}
