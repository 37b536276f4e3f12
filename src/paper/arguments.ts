import { QpError } from '../error.js';
import { describe, isList, readList, readVector } from '../problem/read-values.js';
import type { Vector } from '../problem/types.js';
import type { DualForm } from './dual-form.js';
import { dot } from './primal.js';

/** An x̂ that meets Ax = b to fewer than half the digits of a double is a mistake, not rounding. */
const EQUALITY_TOLERANCE = 2 ** -26;

/** A copy of x or u. NaN and Infinity pass: they come from a diverging solver, and make a bound Infinity. */
export function readIterate(field: string, value: Vector, n = isList(value) ? value.length : 0): number[] {
  return Array.from(readList(field, value, n, `there are ${n} variables`, 'invalid-iterate'), (entry, i) => {
    if (typeof entry === 'number') return entry;
    throw new QpError('invalid-iterate', `${field}[${i}] must be a number, but is ${describe(entry)}`);
  });
}

/** A copy of x̂, which must be positive. */
export function readPositive(value: Vector, n: number): number[] {
  const xHat = Array.from(readVector('xHat', value, n, `there are ${n} variables`, 'invalid-option'));
  const i = xHat.findIndex((entry) => entry <= 0);
  if (i >= 0) throw new QpError('invalid-option', `xHat is not an interior point: xHat[${i}] is ${xHat[i]}`);
  return xHat;
}

/** A copy of x̂, which must meet assumption (A): Ax̂ = b and x̂ > 0. */
export function readInteriorPoint({ A, b, v }: DualForm, value: Vector): number[] {
  const xHat = readPositive(value, v.length);
  b.forEach((rhs, i) => {
    const row = A.getRow(i);
    const miss = Math.abs(dot(row, xHat) - rhs);
    if (miss <= EQUALITY_TOLERANCE * dot(row.map(Math.abs), xHat)) return;
    throw new QpError('invalid-option', `xHat is not an interior point: it misses row ${i} of Ax = b by ${miss}`);
  });
  return xHat;
}
