// Values as other languages write them. MATLAB drops dimensions of length 1, R wraps every number in an array, and
// NumPy keeps column vectors. What cannot be put right here is passed on as it is, for validation to name.
import { invalid, isRecord } from '../problem/read-values.js';
import { FILE_LIMITS } from './limits.js';
import { parseNumber } from './text.js';

export const isArray = (value: unknown): value is unknown[] => Array.isArray(value);
export const isSingle = (value: unknown): value is [unknown] => isArray(value) && value.length === 1;

/** [], [[]], and {}, which is R's NULL. */
export function isEmpty(value: unknown): boolean {
  if (isArray(value)) return value.length === 0 || (value.length === 1 && isEmpty(value[0]));
  return isRecord(value) && Object.keys(value).length === 0;
}

export function unwrap(value: unknown): unknown {
  return isSingle(value) ? unwrap(value[0]) : value;
}

export function toNumber(value: unknown): unknown {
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

const SPARSE_SCALARS = ['rows', 'cols', 'm', 'n', 'format'];
const SPARSE_LISTS = [
  'colPtr',
  'rowPtr',
  'rowIdx',
  'colIdx',
  'values',
  'shape',
  'indptr',
  'indices',
  'data',
  'row',
  'col',
  'p',
  'i',
  'x',
  'diagonal',
];

export function toMatrix(field: string, value: unknown, n: number): unknown {
  if (value === null) return value;
  if (isRecord(value)) {
    const sparse = { ...value };
    for (const key of SPARSE_SCALARS) if (key in sparse) sparse[key] = toNumber(unwrap(sparse[key]));
    for (const key of SPARSE_LISTS) if (key in sparse) sparse[key] = toVector(sparse[key]);
    if (isArray(sparse.colPtr) && sparse.colPtr[0] === 1) {
      throw invalid(`${field}.colPtr begins with 1, but indices count from 0. Subtract 1 from colPtr and rowIdx`);
    }
    return sparse;
  }
  const rows = isArray(value) ? value : [value];
  if (rows.some(isArray)) return rows.map((row) => (isArray(row) ? toNumbers(row) : row));
  if ((field === 'H' || field === 'P') && rows.length > 1) {
    throw invalid(
      `${field} is a flat list of ${rows.length} values. Write it as an array of rows, such as [[2, 0], [0, 2]]${field === 'H' ? ', or as { "diagonal": [2, 2] }' : ''}`,
    );
  }
  const isColumn = n === 1 && rows.length <= FILE_LIMITS.jsonParts;
  return isColumn ? rows.map((entry) => [toNumber(entry)]) : [toNumbers(rows)];
}
