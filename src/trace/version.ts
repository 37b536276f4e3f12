// Which version of the format a header or a row needs. A reader of version 1 drops the fields that it does not know,
// so it would take a bound in another measure, or after other moves, for a plain one. It must be made to refuse them.
import type { Check } from '../criterion/types.js';
import type { TraceHeader } from './types.js';

export const FORMAT = 'qpbound-trace';
export const LATEST = 2;

/** The fields of a row that version 2 added. */
export const NEW_FIELDS = ['vPerturbation', 'hPerturbation', 'measure'] as const;

export function isNewRow(check: Check): boolean {
  const { guarantee, status } = check;
  if (guarantee === 'assumed' || status === 'stalled' || status === 'unbounded') return true;
  return NEW_FIELDS.some((key) => check[key] !== undefined);
}

export function isNewRun({ measure, options }: Pick<TraceHeader, 'measure' | 'options'>): boolean {
  return (measure ?? options?.assume ?? options?.patience ?? options?.checkTimeLimit) !== undefined;
}

/** What a row carries where no header has announced its version. A reader of version 1 stops at it. */
export function traceStamp(check: Check): Pick<TraceHeader, 'format' | 'version'> | undefined {
  return isNewRow(check) ? { format: FORMAT, version: LATEST } : undefined;
}
