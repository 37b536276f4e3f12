import { QpError, type QpErrorCode } from '../error.js';
import { largest } from '../linalg/vector.js';

/** A bound of this size or more is infinite. */
export const NO_BOUND = 1e20;

export function invalid(message: string): QpError {
  return new QpError('invalid-problem', message);
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** A short description of any value, for messages. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === 'bigint') return 'a BigInt';
  if (typeof value === 'function') return 'a function';
  if (isList(value)) return 'an array';
  return isRecord(value) ? 'an object' : String(value);
}

export function notFinite(place: string, value: unknown, code: QpErrorCode = 'invalid-problem'): QpError {
  return new QpError(code, `${place} must be a finite number, but is ${describe(value)}`);
}

/** Checks that `value` is a list of `length` entries. `reason` says where that length comes from. */
export function readList(
  field: string,
  value: unknown,
  length: number,
  reason: string,
  code: QpErrorCode = 'invalid-problem',
): ArrayLike<unknown> {
  if (!isList(value)) throw new QpError(code, `${field} must be an array of numbers, but is ${describe(value)}`);
  if (value.length !== length) throw new QpError(code, `${field} has length ${value.length}, but ${reason}`);
  return value;
}

export function readVector(
  field: string,
  value: unknown,
  length: number,
  reason: string,
  code: QpErrorCode = 'invalid-problem',
): Float64Array {
  const list = readList(field, value, length, reason, code);
  if (list instanceof Float64Array && largest(list) < Infinity) return new Float64Array(list);
  const vector = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const entry = list[i];
    if (!Number.isFinite(entry)) throw notFinite(`${field}[${i}]`, entry, code);
    vector[i] = entry as number;
  }
  return vector;
}

/** A list, or one number for all its entries. */
export function readFilled(field: string, value: unknown, length: number, reason: string): Float64Array {
  if (isList(value)) return readVector(field, value, length, reason);
  if (typeof value !== 'number' || !Number.isFinite(value)) throw notFinite(field, value);
  return new Float64Array(length).fill(value);
}

/** The same with no entry below 0. */
export function readWeights(field: string, value: unknown, length: number, reason: string): Float64Array {
  const weights = readFilled(field, value, length, reason);
  const i = weights.findIndex((weight) => weight < 0);
  if (i >= 0) throw invalid(`${field}${isList(value) ? `[${i}]` : ''} must be 0 or more, but is ${weights[i]}`);
  return weights;
}

/** Why a bound that is infinite with the wrong sign is refused. Dropping it would prove a bound for another problem. */
export function wrongInfinity(value: number): string {
  const [which, sign, other] = value > 0 ? ['a lower', '+', '-'] : ['an upper', '-', '+'];
  return `${which} bound of ${value} counts as ${sign}Infinity, which nothing can meet. For no bound, write ${other}Infinity`;
}

/** The lower or the upper bounds, with `none` (±Infinity) wherever there is no bound. */
export function readBound(field: string, value: unknown, length: number, reason: string, none: number): Float64Array {
  const read = (entry: unknown, index?: number): number => {
    if (entry === null) return none;
    const isNumber = typeof entry === 'number' && !Number.isNaN(entry);
    if (isNumber && Math.abs(entry) < NO_BOUND) return entry;
    if (isNumber && entry * none > 0) return none;
    const place = index === undefined ? field : `${field}[${index}]`;
    if (isNumber) throw invalid(`${place}: ${wrongInfinity(entry)}`);
    throw invalid(`${place} must be a number, or null for no bound, but is ${describe(entry)}`);
  };
  const bound = new Float64Array(length);
  if (!isList(value)) return bound.fill(read(value));
  readList(field, value, length, reason);
  if (value instanceof Float64Array && largest(value) < NO_BOUND) return new Float64Array(value);
  for (let i = 0; i < length; i++) bound[i] = read(value[i], i);
  return bound;
}

/** The reason for the length of a vector that has an entry for each row of a matrix. */
export function rowsOf(name: string, rows: number): string {
  return `${name} has ${rows} ${rows === 1 ? 'row' : 'rows'}`;
}
