import { QpError } from '../error.js';
import { HINDSIGHT } from '../criterion/hindsight.js';
import type { Check, Guarantee, Status, WorstVariable } from '../criterion/types.js';
import { describe, isRecord } from '../problem/read-values.js';
import { quote } from '../formats/text.js';
import { finiteLog } from './log.js';
import { MEASURE_NAMES } from './measure.js';

const GUARANTEES: readonly Guarantee[] = ['proved', 'nearby', 'assumed', 'none'];

// No status begins with another, so one that was cut short is never taken for a whole one.
export const STATUSES: readonly Status[] = [
  'running',
  'converged',
  'max-iterations',
  'time-limit',
  'aborted',
  'solver-stopped',
  'precision-limit',
  'stalled',
  'infeasible',
  'unbounded',
];

const MOVES = ['perturbation', 'vPerturbation', 'hPerturbation'] as const;
const DETAILS = ['theta', 'gap', 'theorem33', 'violation', 'time'] as const;
const OPTIONAL_NUMBERS = ['liveBound', ...MOVES, ...DETAILS] as const;

const FINITE: readonly string[] = [...MOVES, 'theta', 'time'];
const SIGNED: readonly string[] = DETAILS;

/** The fields of a check that a file holds, in their order there. */
export const FIELDS = [
  'iteration',
  'bound',
  'lowerBound',
  'guarantee',
  'measure',
  'done',
  'refined',
  ...OPTIONAL_NUMBERS,
  ...HINDSIGHT,
  'message',
  'status',
] as const satisfies readonly (keyof Check)[];

/** `'log'` stands for any of the columns of the solver's own figures. */
export type Column = (typeof FIELDS)[number] | 'header' | 'log';

/** The columns in CSV. The status comes last, where it shows that its row is whole. */
export const COLUMNS: readonly Column[] = [...FIELDS.slice(0, -1), 'header', 'status'];

export const REQUIRED: readonly Column[] = ['iteration', 'bound', 'lowerBound', 'guarantee', 'done', 'status'];

/** Checks one row of a file. As in JSON, `null` stands for Infinity. Keys that it does not know are dropped. */
export function readCheck(row: Record<string, unknown>, place: string): Check {
  const refuse = (key: string, wanted: string): QpError => {
    const found =
      row[key] === undefined ? 'missing' : typeof row[key] === 'string' ? quote(row[key]) : describe(row[key]);
    return new QpError('parse-error', `${place}: ${key} must be ${wanted}, but is ${found}`);
  };
  const number = (key: string, signed = false): number => {
    const value = row[key] === null ? Infinity : row[key];
    if (typeof value === 'number' && (value >= 0 || (signed && value < 0))) return value;
    throw refuse(key, signed ? 'a number' : 'a number, 0 or more');
  };
  const word = <T>(key: string, words: readonly T[]): T => {
    const found = words.find((candidate) => candidate === row[key]);
    if (found === undefined) throw refuse(key, `one of ${words.join(', ')}`);
    return found;
  };

  const { iteration, message } = row;
  if (typeof iteration !== 'number' || !Number.isSafeInteger(iteration) || iteration < 0) {
    throw refuse('iteration', 'a whole number');
  }
  const check: Check = {
    iteration,
    bound: number('bound'),
    lowerBound: number('lowerBound'),
    guarantee: word('guarantee', GUARANTEES),
    done: word('done', [true, false]),
    status: word('status', STATUSES),
  };
  if (check.lowerBound > check.bound) throw refuse('lowerBound', `at most the bound ${check.bound}`);
  for (const key of OPTIONAL_NUMBERS) {
    // Other programs write null or NaN for a missing value.
    const missing = row[key] === undefined || Number.isNaN(row[key]) || (row[key] === null && FINITE.includes(key));
    if (!missing) check[key] = number(key, SIGNED.includes(key));
  }
  if (row.measure != null && row.measure !== 'distance') check.measure = word('measure', MEASURE_NAMES);
  if (row.refined != null && word('refined', [true, false])) check.refined = true;
  if (typeof message === 'string') check.message = message;
  else if (message != null) throw refuse('message', 'text');
  if (row.hindsightBound != null && !Number.isNaN(row.hindsightBound)) {
    check.hindsightBound = number('hindsightBound');
    check.hindsightLowerBound = row.hindsightLowerBound == null ? 0 : number('hindsightLowerBound');
    if (check.hindsightLowerBound > check.hindsightBound)
      throw refuse('hindsightLowerBound', `at most hindsightBound ${check.hindsightBound}`);
    if (row.hindsightGuarantee != null) check.hindsightGuarantee = word('hindsightGuarantee', GUARANTEES);
  }
  const log = finiteLog(row.log);
  if (log) check.log = log;
  if (Array.isArray(row.worst)) check.worst = row.worst.flatMap(readWorst);
  return check;
}

/** JSON writes the NaN of a solver that has diverged as null. */
function readWorst(entry: unknown): WorstVariable[] {
  const { variable, value, optimum } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
  if (typeof variable !== 'number' || typeof optimum !== 'number') return [];
  return [{ variable, value: typeof value === 'number' ? value : NaN, optimum }];
}
