// A problem as other languages write JSON. MATLAB drops dimensions of length 1, R wraps every number in an array,
// and NumPy keeps column vectors. What cannot be put right here is passed on as it is, for validation to name.
import { QpError } from '../error.js';
import { invalid, isRecord } from '../problem/read-values.js';
import type { Problem } from '../problem/types.js';
import { parseJson } from './json.js';
import { FILE_LIMITS, tooLarge } from './limits.js';
import { parseNumber } from './text.js';

const isArray = (value: unknown): value is unknown[] => Array.isArray(value);
const isSingle = (value: unknown): value is [unknown] => isArray(value) && value.length === 1;

/** [], [[]], and {}, which is R's NULL. */
function isEmpty(value: unknown): boolean {
  if (isArray(value)) return value.length === 0 || (value.length === 1 && isEmpty(value[0]));
  return isRecord(value) && Object.keys(value).length === 0;
}

function unwrap(value: unknown): unknown {
  return isSingle(value) ? unwrap(value[0]) : value;
}

function toNumber(value: unknown): unknown {
  return typeof value === 'string' ? (parseNumber(value.trim()) ?? value) : value;
}

function toNumbers(list: unknown[]): unknown[] {
  return list.some((entry) => typeof entry === 'string') ? list.map(toNumber) : list;
}

/** A flat array from a flat array, a row, a column or a lone number. */
export function toVector(value: unknown): unknown {
  if (value === null || isRecord(value)) return value;
  if (!isArray(value)) return [toNumber(value)];
  if (isSingle(value) && isArray(value[0])) return toVector(value[0]);
  return toNumbers(value.length > 0 && value.every(isSingle) ? value.map(([entry]) => entry) : value);
}

function toMatrix(field: string, value: unknown, n: number): unknown {
  if (value === null) return value;
  if (isRecord(value)) {
    const csc = { ...value };
    for (const key of ['rows', 'cols']) if (key in csc) csc[key] = toNumber(unwrap(csc[key]));
    for (const key of ['colPtr', 'rowIdx', 'values']) if (key in csc) csc[key] = toVector(csc[key]);
    if (isArray(csc.colPtr) && csc.colPtr[0] === 1) {
      throw invalid(`${field}.colPtr begins with 1, but indices count from 0. Subtract 1 from colPtr and rowIdx`);
    }
    return csc;
  }
  const rows = isArray(value) ? value : [value];
  if (rows.some(isArray)) return rows.map((row) => (isArray(row) ? toNumbers(row) : row));
  if (field === 'H' && rows.length > 1) {
    throw invalid(`H is a flat list of ${rows.length} values. Write it as an array of rows, such as [[2, 0], [0, 2]]`);
  }
  const isColumn = n === 1 && rows.length <= FILE_LIMITS.jsonParts;
  return isColumn ? rows.map((entry) => [toNumber(entry)]) : [toNumbers(rows)];
}

/** A few bytes of CSC can declare millions of rows. */
function checkSize({ H, A, C }: Record<string, unknown>): void {
  const rowsOf = (matrix: unknown): number => {
    if (isArray(matrix)) return matrix.length;
    return isRecord(matrix) && typeof matrix.rows === 'number' ? matrix.rows : 0;
  };
  const limit = FILE_LIMITS.rowsAndColumns;
  if (rowsOf(H) + rowsOf(A) + rowsOf(C) > limit) throw tooLarge('The problem', limit, 'variables and constraints');
}

export function parseJsonProblem(text: string): Problem {
  const parsed = unwrap(parseJson(text));
  if (!isRecord(parsed)) throw new QpError('parse-error', 'A JSON problem must be an object with the keys H and v');
  const problem = { ...parsed };
  const mend = (keys: string[], change: (value: unknown, key: string) => unknown): void => {
    for (const key of keys) if (key in problem) problem[key] = change(problem[key], key);
  };

  if (isEmpty(problem.lower)) {
    throw invalid('lower is empty. Write null for free variables, or 0 for x ≥ 0');
  }
  for (const key of ['A', 'b', 'C', 'cLower', 'cUpper', 'upper', 'constant', 'name']) {
    if (isEmpty(problem[key])) delete problem[key];
  }
  mend(['v', 'b', 'cLower', 'cUpper', 'lower', 'upper', 'constant'], toVector);
  mend(['cLower', 'cUpper', 'lower', 'upper', 'constant', 'name'], (value) =>
    isSingle(value) && !isArray(value[0]) ? value[0] : value,
  );
  mend(['H', 'A', 'C'], (value, key) => toMatrix(key, value, isArray(problem.v) ? problem.v.length : 0));
  checkSize(problem);
  return problem as unknown as Problem;
}
