import { type Enclosure, type Question, verdictOn } from '../proof/index.js';
import { addHindsight, createSample, type Sample } from './hindsight.js';
import type { Check, CriterionOptions } from './types.js';

export interface Recorder {
  record(check: Check, x: Float64Array | undefined): void;
  /** The rows so far, with hindsight by `enclosure` where their iterates were kept. */
  rows(enclosure: Enclosure | undefined): Check[];
  /** Absent where nobody would see the hindsight. */
  readonly sample?: Sample;
}

/** 256 MiB of iterates. */
const KEPT_ENTRIES = 2 ** 25;

export function wantsHindsight({ traceLimit, onHindsight }: CriterionOptions): boolean {
  return traceLimit !== 0 || onHindsight !== undefined;
}

/** Past `traceLimit` it keeps every second row, then every fourth, and so on, and always the latest. */
export function createRecorder(
  n: number,
  question: Question,
  { keepIterates, ...options }: CriterionOptions,
): Recorder {
  const traceLimit = options.traceLimit ?? (keepIterates ? Math.max(100, Math.floor(KEPT_ENTRIES / n)) : Infinity);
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
    if (rows.length >= traceLimit) {
      stride *= 2;
      let kept = 0;
      for (const row of rows) if (isOnStride(row)) rows[kept++] = row;
      rows.length = Math.min(kept, traceLimit - 1);
    }
    rows.push(check);
    if (!keepIterates || !x) return;
    spare?.set(x);
    iterates.set(check, spare ?? x.slice());
  }

  function tightened(check: Check, enclosure: Enclosure | undefined): Check {
    const verdict = verdictOn(iterates.get(check), enclosure, question);
    const row = addHindsight({ ...check }, verdict);
    const isTighter = verdict.bound - verdict.lowerBound < row.bound - row.lowerBound && verdict.bound <= row.bound;
    if (!isTighter) return row;
    for (const key of ['perturbation', 'vPerturbation', 'hPerturbation'] as const) delete row[key];
    return Object.assign(row, { liveBound: row.bound }, verdict);
  }

  return {
    record,
    rows(enclosure) {
      if (keepIterates) return rows.map((row) => tightened(row, enclosure));
      sample?.rows(enclosure);
      return rows;
    },
    sample,
  };
}
