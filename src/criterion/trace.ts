import type { Enclosure, Gauge } from '../proof/index.js';
import type { Check, CriterionOptions } from './types.js';
import { verdictOn } from './verdict.js';

export interface Recorder {
  record(check: Check, x: Float64Array | undefined): void;
  /** The rows so far, tightened by `enclosure` where their iterates were kept. */
  rows(enclosure: Enclosure | undefined): Check[];
}

/** 256 MiB of iterates. */
const KEPT_ENTRIES = 2 ** 25;

/** Past `traceLimit` it keeps every second row, then every fourth, and so on, and always the latest. */
export function createRecorder(n: number, gauge: Gauge, { keepIterates, ...options }: CriterionOptions): Recorder {
  const traceLimit = options.traceLimit ?? (keepIterates ? Math.max(100, Math.floor(KEPT_ENTRIES / n)) : Infinity);
  const rows: Check[] = [];
  const iterates = new WeakMap<Check, Float64Array>();
  let stride = 1;
  const isOnStride = (row: Check): boolean => (row.iteration - 1) % stride === 0;

  function record(check: Check, x: Float64Array | undefined): void {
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

  function inHindsight(row: Check, enclosure: Enclosure | undefined): Check {
    const verdict = verdictOn(iterates.get(row), enclosure, gauge);
    const isTighter = verdict.bound - verdict.lowerBound < row.bound - row.lowerBound && verdict.bound <= row.bound;
    if (!isTighter) return row;
    const tightened = { ...row, liveBound: row.bound };
    for (const key of ['perturbation', 'vPerturbation', 'hPerturbation'] as const) delete tightened[key];
    return Object.assign(tightened, verdict);
  }

  return { record, rows: (enclosure) => (keepIterates ? rows.map((row) => inHindsight(row, enclosure)) : rows) };
}
