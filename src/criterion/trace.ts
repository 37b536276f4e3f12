import { type Enclosures, type Question, verdictOn } from '../proof/index.js';
import { addHindsight, createSample, type Sample } from './hindsight.js';
import type { Check, CriterionOptions } from './types.js';

export interface Recorder {
  record(check: Check, x: Float64Array | undefined): void;
  /** The rows so far, with hindsight by these enclosures where their iterates were kept. */
  rows(enclosures: Enclosures): Check[];
  /** Absent where nobody would see the hindsight. */
  readonly sample?: Sample;
}

/** Without a `traceLimit`, the bytes that the rows may take, and those that their iterates may take besides. */
const ROW_BUDGET = 2 ** 27;
const ITERATE_BUDGET = 2 ** 28;

/** A little over what V8 takes for a row. */
function bytesOf({ log, message, nearby, worst, time }: Check): number {
  let bytes = 160 + (nearby ? 160 : 0) + (time === undefined ? 0 : 200);
  if (log) bytes += 80 * (1 + Object.keys(log).length);
  return message === undefined ? bytes : bytes + 40 + 2 * message.length + 100 * (worst?.length ?? 0);
}

export function wantsHindsight({ traceLimit, onHindsight }: CriterionOptions): boolean {
  return traceLimit !== 0 || onHindsight !== undefined;
}

/** Past its limit it keeps every second row, then every fourth, and so on, and always the latest. */
export function createRecorder(
  n: number,
  question: Question,
  { keepIterates, ...options }: CriterionOptions,
): Recorder {
  const traceLimit =
    options.traceLimit ?? (keepIterates ? Math.max(100, Math.floor(ITERATE_BUDGET / 8 / n)) : Infinity);
  const budget = options.traceLimit === undefined ? ROW_BUDGET : Infinity;
  /** Of the rows that are on the stride. */
  let bytes = 0;
  const rows: Check[] = [];
  const iterates = new WeakMap<Check, Float64Array>();
  const sample = wantsHindsight(options) ? createSample(n, question) : undefined;
  let stride = 1;
  const isOnStride = (row: Check): boolean => (row.iteration - 1) % stride === 0;

  function record(check: Check, x: Float64Array | undefined): void {
    if (x) sample?.offer(check, x);
    if (traceLimit === 0) return;
    const latest = rows.at(-1);
    const spare = latest && !isOnStride(latest) ? iterates.get(rows.pop()!) : undefined;
    if (rows.length >= traceLimit || bytes > budget) {
      stride *= 2;
      let kept = 0;
      for (const row of rows) if (isOnStride(row)) rows[kept++] = row;
      rows.length = Math.min(kept, traceLimit - 1);
      bytes = rows.reduce((sum, row) => sum + bytesOf(row), 0);
    }
    rows.push(check);
    if (isOnStride(check)) bytes += bytesOf(check);
    if (!keepIterates || !x) return;
    spare?.set(x);
    iterates.set(check, spare ?? x.slice());
  }

  function tightened(check: Check, enclosures: Enclosures): Check {
    const verdict = verdictOn(iterates.get(check), enclosures, question);
    const row = addHindsight({ ...check }, verdict);
    const { bound, lowerBound, guarantee } = verdict;
    const isTighter = bound - lowerBound < row.bound - row.lowerBound && bound <= row.bound;
    return isTighter ? Object.assign(row, { liveBound: row.bound, bound, lowerBound, guarantee }) : row;
  }

  return {
    record,
    rows(enclosures) {
      if (keepIterates) return rows.map((row) => tightened(row, enclosures));
      sample?.rows(enclosures);
      return rows;
    },
    sample,
  };
}
