import { QpError } from '../error.js';
import type { Status, WorstVariable } from '../criterion/types.js';
import { describe, isRecord } from '../problem/read-values.js';
import { quote } from '../formats/text.js';
import { DETAILS } from './columns.js';
import { finiteLog } from './log.js';
import { MEASURE_NAMES } from './measure.js';
import { isOldRow, MOVES, type StoredRow } from './migrate.js';
import type { TraceNearby } from './types.js';

const GUARANTEES: readonly StoredRow['guarantee'][] = ['proved', 'assumed', 'none', 'nearby'];

// No status begins with another, so one that was cut short is never taken for a whole one.
export const STATUSES: readonly Status[] = [
  'running',
  'converged',
  'nearby',
  'max-iterations',
  'time-limit',
  'aborted',
  'solver-stopped',
  'precision-limit',
  'stalled',
  'infeasible',
  'unbounded',
];

const FINITE: readonly string[] = [...MOVES, 'theta', 'time', 'solverTime'];
const SIGNED: readonly string[] = DETAILS;

/** Checks one row of a file, of any version. As in JSON, `null` stands for Infinity. Unknown keys are dropped. */
export function readRow(value: Record<string, unknown>, place: string): StoredRow {
  const { refuse, has, number, word, bounds, hindsight } = fieldsOf(value, `${place}: `);
  const { iteration, message, nearby } = value;
  if (typeof iteration !== 'number' || !Number.isSafeInteger(iteration) || iteration < 0) {
    throw refuse('iteration', 'a whole number');
  }
  const row: StoredRow = {
    iteration,
    ...bounds(),
    guarantee: word('guarantee', GUARANTEES),
    done: word('done', [true, false]),
    status: word('status', STATUSES),
    ...hindsight(),
  };
  for (const key of ['liveBound', ...MOVES, ...DETAILS] as const) {
    if (has(key) && !(value[key] === null && FINITE.includes(key))) row[key] = number(key, SIGNED.includes(key));
  }
  if (value.measure != null && value.measure !== 'distance') row.measure = word('measure', MEASURE_NAMES);
  if (value.refined != null && word('refined', [true, false])) row.refined = true;
  if (typeof message === 'string') row.message = message;
  else if (message != null) throw refuse('message', 'text');
  if (row.hindsightBound !== undefined && value.hindsightGuarantee != null) {
    row.hindsightGuarantee = word('hindsightGuarantee', GUARANTEES);
  }
  if (nearby != null) {
    if (!isRecord(nearby)) throw refuse('nearby', 'an object');
    if (isOldRow(row)) throw refuse('nearby', 'absent from a row of version 1 or 2');
    row.nearby = readNearby(nearby, place);
  }
  const log = finiteLog(value.log);
  if (log) row.log = log;
  if (Array.isArray(value.worst)) row.worst = value.worst.flatMap(readWorst);
  return row;
}

function readNearby(value: Record<string, unknown>, place: string): TraceNearby {
  const { has, number, word, bounds, hindsight } = fieldsOf(value, `${place}: nearby.`);
  const [perturbation, vPerturbation, hPerturbation] = MOVES.map((key) => number(key));
  const nearby: TraceNearby = { ...bounds(), perturbation, vPerturbation, hPerturbation, ...hindsight() };
  if (has('liveBound')) nearby.liveBound = number('liveBound');
  if (value.hindsightMovesUnknown != null && word('hindsightMovesUnknown', [true, false])) {
    nearby.hindsightMovesUnknown = true;
  }
  return nearby;
}

/** Readers for the fields of a row or of its `nearby`. A refusal begins with `prefix` and the key. */
function fieldsOf(value: Record<string, unknown>, prefix: string) {
  const refuse = (key: string, wanted: string): QpError => {
    const given = value[key];
    const found = given === undefined ? 'missing' : typeof given === 'string' ? quote(given) : describe(given);
    return new QpError('parse-error', `${prefix}${key} must be ${wanted}, but is ${found}`);
  };
  // Other programs write NaN for a missing value.
  const has = (key: string): boolean => value[key] !== undefined && !Number.isNaN(value[key]);
  const number = (key: string, signed = false): number => {
    const given = value[key] === null ? Infinity : value[key];
    if (typeof given === 'number' && (given >= 0 || (signed && given < 0))) return given;
    throw refuse(key, signed ? 'a number' : 'a number, 0 or more');
  };
  const word = <T>(key: string, words: readonly T[]): T => {
    const found = words.find((candidate) => candidate === value[key]);
    if (found === undefined) throw refuse(key, `one of ${words.join(', ')}`);
    return found;
  };
  const bounds = (): { bound: number; lowerBound: number } => {
    const [bound, lowerBound] = [number('bound'), number('lowerBound')];
    if (lowerBound > bound) throw refuse('lowerBound', `at most the bound ${bound}`);
    return { bound, lowerBound };
  };
  const hindsight = (): { hindsightBound: number; hindsightLowerBound: number } | undefined => {
    if (!has('hindsightBound') || value.hindsightBound === null) return undefined;
    const hindsightBound = number('hindsightBound');
    const hindsightLowerBound = value.hindsightLowerBound == null ? 0 : number('hindsightLowerBound');
    if (hindsightLowerBound <= hindsightBound) return { hindsightBound, hindsightLowerBound };
    throw refuse('hindsightLowerBound', `at most hindsightBound ${hindsightBound}`);
  };
  return { refuse, has, number, word, bounds, hindsight };
}

/** JSON writes the NaN of a solver that has diverged as null. */
function readWorst(entry: unknown): WorstVariable[] {
  const { variable, value, optimum } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
  if (typeof variable !== 'number' || typeof optimum !== 'number') return [];
  return [{ variable, value: typeof value === 'number' ? value : NaN, optimum }];
}
