import { QpError } from '../../error.js';
import { checkKeys } from '../keys.js';
import { describe, invalid, isList, isRecord, readBound, readVector } from '../read-values.js';
import type { BoundInput, MatrixObject, Vector } from '../types.js';

/** A vector, or a matrix of one column or one row, as MATLAB, R and CVXOPT hold vectors. */
export type ForeignVector = Vector | readonly Vector[] | MatrixObject;
export type ForeignBound = BoundInput | readonly ArrayLike<number | null>[] | MatrixObject;

/** The entries of a matrix of one column or one row. Anything else is left for validation to name. */
export function flattened(value: unknown): unknown {
  if (isRecord(value) && typeof value.get === 'function') {
    const M = value as unknown as MatrixObject;
    if (M.columns === 1) return Array.from({ length: M.rows }, (_, i) => M.get(i, 0));
    return M.rows === 1 ? Array.from({ length: M.columns }, (_, j) => M.get(0, j)) : value;
  }
  if (!Array.isArray(value) || !isList(value[0])) return value;
  if (value.length === 1) return value[0];
  const isColumn = value.every((row) => isList(row) && row.length === 1);
  return isColumn ? value.map((row: ArrayLike<unknown>) => row[0]) : value;
}

/** Checks that a converter's argument is an object with no key outside `keys`, and with the first of them. */
export function checkFields(converter: string, data: unknown, keys: readonly string[]): void {
  if (!isRecord(data)) {
    throw invalid(`${converter} takes one object { ${keys.join(', ')} }, but was given ${describe(data)}`);
  }
  checkKeys(`the argument of ${converter}`, data, keys, 'invalid-problem');
  if (data[keys[0]] == null) throw invalid(`${converter} needs ${keys[0]}`);
}

/** A copy of a vector of the problem. A lone number serves as a vector of one. */
export function copyVector(field: string, value: unknown, length: number, reason: string): number[] {
  return Array.from(readVector(field, typeof value === 'number' ? [value] : flattened(value), length, reason));
}

/** A copy of the lower or the upper bounds, with `none` (±Infinity) where it is absent. */
export function copyBounds(field: string, value: unknown, length: number, reason: string, none: number): number[] {
  return Array.from(readBound(field, flattened(value) ?? null, length, reason, none));
}

export function checkSolution(solution: unknown): void {
  if (isRecord(solution)) return;
  throw new QpError('invalid-iterate', `A solution must be an object, but is ${describe(solution)}`);
}

/** sign · a vector of a solution. Undefined where the solver left it out or empty. */
export function copyPart(field: string, given: unknown, sign = 1): number[] | undefined {
  const value = flattened(given);
  if (value == null) return undefined;
  if (!isList(value)) throw new QpError('invalid-iterate', `${field} must be an array, but is ${describe(value)}`);
  if (value.length === 0) return undefined;
  return Array.from(value, (entry, i) => {
    if (typeof entry === 'number') return entry === 0 ? 0 : sign * entry;
    throw new QpError('invalid-iterate', `${field}[${i}] must be a number, but is ${describe(entry)}`);
  });
}
