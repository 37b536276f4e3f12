import { QpError } from '../error.js';
import { describe, isRecord } from '../problem/read-values.js';
import { whyMixed } from './measure.js';
import { migrateSource, MOVES } from './migrate.js';
import type { TraceInput, TraceSource } from './types.js';

const NEARBY = ['bound', 'lowerBound', ...MOVES];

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
  const badNearby = (rows as Record<string, unknown>[]).findIndex(({ nearby }) => nearby && !looksLikeNearby(nearby));
  if (badNearby >= 0) {
    throw new QpError('invalid-option', `trace[${badNearby}].nearby needs a number for each of ${NEARBY.join(', ')}`);
  }
  const mixed = whyMixed(rows as TraceSource['trace']);
  if (mixed) throw new QpError('invalid-option', mixed);
  return migrateSource(source as unknown as TraceSource);
}

const isSize = (value: unknown): boolean => typeof value === 'number' && value >= 0;

function looksLikeNearby(nearby: unknown): boolean {
  return isRecord(nearby) && NEARBY.every((key) => isSize(nearby[key]));
}

function looksLikeCheck(row: unknown): boolean {
  return isRecord(row) && Number.isSafeInteger(row.iteration) && isSize(row.bound) && isSize(row.lowerBound);
}
