import { QpError } from '../error.js';
import { largest } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { toFormMultipliers } from '../problem/multipliers.js';
import { countPenaltyRows } from '../problem/penalty-kinds.js';
import { describe, isList, isRecord, readList, rowsOf } from '../problem/read-values.js';
import type { CheckedModel } from '../problem/types.js';
import type { FullIterate, Log } from './types.js';

/** The parts of an iterate that were given. The arrays are the caller's or reused ones: copy what is to be kept. */
export interface Reading extends Partial<FullIterate> {
  hasMultipliers: boolean;
  /** The solver's steps since the last check that were not shown to the criterion. They count as checks. */
  skipped?: number;
}

/** Gives a function that checks an iterate's shape and allocates no vector. NaN and Infinity pass. */
export function createReader(model: CheckedModel): (iterate: unknown) => Reading {
  const { n, A, C } = model;
  const slopes = countPenaltyRows(model);
  const x = partReader('x', n, `there are ${n} variables`);
  const u = partReader('u', n, `there are ${n} variables`);
  const y = partReader('y', A.rows, rowsOf('A', A.rows));
  const w = partReader('w', C.rows, rowsOf('C', C.rows));
  const z = partReader('z', slopes, `the penalties have ${slopes} rows in all`);
  const reading: Reading = {
    x: undefined,
    u: undefined,
    y: undefined,
    w: undefined,
    z: undefined,
    log: undefined,
    hasMultipliers: false,
  };
  return (iterate) => {
    if (!isRecord(iterate)) {
      const advice = isList(iterate) ? '; write { x }' : '';
      throw new QpError('invalid-iterate', `An iterate must be an object, but is ${describe(iterate)}${advice}`);
    }
    reading.x = x(iterate.x);
    reading.u = u(iterate.u);
    reading.y = y(iterate.y);
    reading.w = w(iterate.w);
    // Many solvers have a z of their own, so it is read only where it can be a hint.
    reading.z = slopes > 0 ? z(iterate.z) : undefined;
    reading.log = readLog(iterate.log);
    reading.hasMultipliers = (reading.u ?? reading.y ?? reading.w ?? reading.z) !== undefined;
    if (!reading.x && !reading.hasMultipliers) {
      throw new QpError('invalid-iterate', 'An iterate needs x, or multipliers u, y or w, but has none of them');
    }
    return reading;
  };
}

/** A copy of the entries that are numbers. A figure that the solver lacks at some step must not end its run. */
function readLog(log: unknown): Log | undefined {
  if (!isRecord(log) || isList(log)) return undefined;
  const entries = Object.entries(log).filter((entry): entry is [string, number] => typeof entry[1] === 'number');
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function partReader(field: string, length: number, reason: string): (value: unknown) => Float64Array | undefined {
  let copy: Float64Array | undefined;
  return (value) => {
    if (value == null) return undefined;
    if (value instanceof Float64Array && value.length === length) return value;
    return copyNumbers(
      field,
      readList(field, value, length, reason, 'invalid-iterate'),
      (copy ??= new Float64Array(length)),
    );
  };
}

function copyNumbers(field: string, list: ArrayLike<unknown>, copy: Float64Array): Float64Array {
  for (let i = 0; i < copy.length; i++) {
    const entry = list[i];
    if (typeof entry !== 'number') {
      throw new QpError('invalid-iterate', `${field}[${i}] must be a number, but is ${describe(entry)}`);
    }
    copy[i] = entry;
  }
  return copy;
}

export const hasFiniteMultipliers = ({ u, y, w, z }: Reading): boolean =>
  isFiniteVector(u) && isFiniteVector(y) && isFiniteVector(w) && isFiniteVector(z);

/** The caller's multipliers in the terms of the standard form, if any were given. */
export const hintsOf = (form: StandardForm, reading: Reading): Float64Array | undefined =>
  reading.hasMultipliers ? toFormMultipliers(form, reading) : undefined;

export function isFiniteVector(vector: Float64Array | undefined): boolean {
  return !vector || largest(vector) < Infinity;
}
