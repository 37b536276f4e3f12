// The fields of a row that a file holds, and their columns in CSV.
import { isRecord } from '../problem/read-values.js';
import { MOVES } from './migrate.js';
import type { TraceRow } from './types.js';

export const DETAILS = ['theta', 'gap', 'theorem33', 'violation', 'time', 'solverTime'] as const;

const HINDSIGHT = ['hindsightBound', 'hindsightLowerBound', 'hindsightGuarantee'] as const;

/** In their order in a file. */
export const FIELDS = [
  'iteration',
  'bound',
  'lowerBound',
  'guarantee',
  'measure',
  'done',
  'refined',
  'liveBound',
  ...DETAILS,
  ...HINDSIGHT,
] as const satisfies readonly (keyof TraceRow)[];

const NEARBY_EXTRAS = ['liveBound', 'hindsightBound', 'hindsightLowerBound', 'hindsightMovesUnknown'] as const;
export const NEARBY_FIELDS = ['bound', 'lowerBound', ...MOVES, ...NEARBY_EXTRAS] as const;

type NearbyField = (typeof NEARBY_FIELDS)[number];

const PREFIX = 'nearby.';
const columnOf = <Field extends NearbyField>(field: Field) => `${PREFIX}${field}` as const;

/** The status comes last, where it shows that its row is whole. */
export const COLUMNS = [...FIELDS, ...NEARBY_FIELDS.map(columnOf), 'message', 'header', 'status'] as const;

/** Those of versions 1 and 2 too. */
export const KNOWN_COLUMNS = [...COLUMNS, ...MOVES] as const;

/** `'log'` stands for any of the columns of the solver's own figures. */
export type Column = (typeof KNOWN_COLUMNS)[number] | 'log';

export const REQUIRED: readonly Column[] = ['iteration', 'bound', 'lowerBound', 'guarantee', 'done', 'status'];

/** A file has these only where its rows do. */
export const OCCASIONAL: readonly Column[] = [...HINDSIGHT, ...NEARBY_EXTRAS.map(columnOf)];

/** The name of a column's field, in the row or in its `nearby`. */
export function fieldOf(column: Column): string {
  return column.startsWith(PREFIX) ? column.slice(PREFIX.length) : column;
}

export function valueIn(row: TraceRow, column: Column): unknown {
  return column.startsWith(PREFIX) ? row.nearby?.[fieldOf(column) as NearbyField] : row[column as keyof TraceRow];
}

/** Sets a column's field in a row that is being read, unless it is set. */
export function fill(row: Record<string, unknown>, column: Column | 'worst', value: unknown): void {
  if (value === undefined) return;
  if (column === 'worst' || !column.startsWith(PREFIX)) row[column] ??= value;
  else row.nearby = { [fieldOf(column)]: value, ...(isRecord(row.nearby) && row.nearby) };
}
