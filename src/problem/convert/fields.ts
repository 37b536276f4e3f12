import { QpError } from '../../error.js';
import { checkKeys } from '../keys.js';
import { describe, invalid, isList, isRecord, readBound, readVector } from '../read-values.js';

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
  return Array.from(readVector(field, typeof value === 'number' ? [value] : value, length, reason));
}

/** A copy of one side of a range, with `none` (±Infinity) where it is absent. */
export function copySide(field: string, value: unknown, length: number, reason: string, none: number): number[] {
  return Array.from(readBound(field, value ?? null, length, reason, none));
}

export function checkSolution(solution: unknown): void {
  if (isRecord(solution)) return;
  throw new QpError('invalid-iterate', `A solution must be an object, but is ${describe(solution)}`);
}

/** sign · a vector of a solution. Undefined where the solver left it out or empty. */
export function copyPart(field: string, value: unknown, sign = 1): number[] | undefined {
  if (value == null) return undefined;
  if (!isList(value)) throw new QpError('invalid-iterate', `${field} must be an array, but is ${describe(value)}`);
  if (value.length === 0) return undefined;
  return Array.from(value, (entry, i) => {
    if (typeof entry === 'number') return entry === 0 ? 0 : sign * entry;
    throw new QpError('invalid-iterate', `${field}[${i}] must be a number, but is ${describe(entry)}`);
  });
}
