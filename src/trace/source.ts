import { QpError } from '../error.js';
import { describe, isRecord } from '../problem/read-values.js';
import { whyMixed } from './measure.js';
import type { TraceInput, TraceSource } from './types.js';

/** Brings the ways of handing over a trace to one. */
export function toSource(input: TraceInput): TraceSource {
  const source: unknown = Array.isArray(input) ? { trace: input } : input;
  if (!isRecord(source) || !Array.isArray(source.trace)) {
    const advice = typeof input === 'string' ? ' Read the text of a file with parseTrace first.' : '';
    throw new QpError(
      'invalid-option',
      `A trace must be an array of checks or an object with one as "trace", but is ${describe(input)}.${advice}`,
    );
  }
  const rows: unknown[] = source.trace;
  const bad = rows.findIndex((row) => !looksLikeCheck(row));
  if (bad >= 0) {
    throw new QpError('invalid-option', `trace[${bad}] is not a check with an iteration, a bound and a lowerBound`);
  }
  const mixed = whyMixed(rows as TraceSource['trace']);
  if (mixed) throw new QpError('invalid-option', mixed);
  return source as unknown as TraceSource;
}

function looksLikeCheck(row: unknown): boolean {
  const isSize = (value: unknown): boolean => typeof value === 'number' && value >= 0;
  return isRecord(row) && Number.isSafeInteger(row.iteration) && isSize(row.bound) && isSize(row.lowerBound);
}
