import { QpError } from '../error.js';
import type { Check, Guarantee, Hindsight, MeasureName, Status } from '../criterion/types.js';
import { checkKeys } from '../problem/keys.js';
import { describe } from '../problem/read-values.js';
import { measureOf } from './measure.js';
import { toSource } from './source.js';
import { errorAt, isTight, nearbyTrace, type Trend, trendOf } from './true-error.js';
import type { TraceInput, TraceNearby, TraceSource } from './types.js';

/** The first row of the trace whose error is proved to be at most `bound`, a power of ten. Hindsight counts. */
export interface Milestone {
  bound: number;
  iteration: number;
  guarantee: Guarantee;
}

/** How x came nearer to the optimum of a nearby problem. The fields are those of the summary, for that problem. */
export interface NearbyProgress extends Pick<TraceSummary, 'milestones' | 'rate' | 'estimatedIterationsLeft'> {
  /** The first iteration with the status `"nearby"`. */
  metAt?: number;
}

/** All but `nearby` and `nearbyProgress` is about the problem as given. The hindsight is that of the last row. */
export interface TraceSummary extends Hindsight {
  /** The number of the last check. A thinned trace has fewer rows. */
  iterations: number;
  status: Status;
  /** The last check's verdict. */
  bound: number;
  lowerBound: number;
  guarantee: Guarantee;
  /** What all the bounds, and ε, are in. Absent for the distance. */
  measure?: MeasureName;
  /** The first iteration that was `done`. */
  doneAt?: number;
  /** From the coarsest power of ten to the finest. */
  milestones: Milestone[];
  /** The factor by which the true error shrank per iteration, late in the run. Observed, not proved. */
  rate?: number;
  /** The ε that the estimate is for. */
  epsilon?: number;
  /** Further iterations until the error is at most ε, should the rate hold. An estimate, with no promise. */
  estimatedIterationsLeft?: number;
  /** That of the last row. */
  nearby?: TraceNearby;
  /** Present if any row has `nearby`. */
  nearbyProgress?: NearbyProgress;
}

export interface SummaryOptions {
  /** The ε to estimate for. Default: the header's, unless that run had a relative target. */
  epsilon?: number;
}

export function summarizeTrace(trace: TraceInput, options: SummaryOptions = {}): TraceSummary {
  checkKeys('the options', options, ['epsilon'], 'invalid-option');
  const source = toSource(trace);
  const rows = source.trace;
  const last = rows.at(-1);
  const epsilon = targetOf(source, options.epsilon);
  const status = source.status ?? last?.status ?? 'running';
  const { name } = measureOf(source);
  const moved = nearbyTrace(rows);
  const isMoving = status !== 'stalled';
  return defined({
    iterations: last?.iteration ?? 0,
    status,
    bound: last?.bound ?? Infinity,
    lowerBound: last?.lowerBound ?? 0,
    guarantee: last?.guarantee ?? 'none',
    measure: name === 'distance' ? undefined : name,
    hindsightBound: last?.hindsightBound,
    hindsightLowerBound: last?.hindsightLowerBound,
    hindsightGuarantee: last?.hindsightGuarantee,
    doneAt: rows.find((row) => row.done)?.iteration,
    epsilon,
    // After "nearby", no number of iterations brings a proof for the problem as given.
    ...progress(rows, isMoving && status !== 'nearby' ? epsilon : undefined),
    nearby: last?.nearby,
    nearbyProgress:
      moved.length === 0
        ? undefined
        : defined({
            metAt: moved.find((row) => row.done)?.iteration,
            ...progress(moved, isMoving && last?.nearby ? epsilon : undefined),
          }),
  });
}

function defined<T extends object>(fields: T): T {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as T;
}

/** There is an estimate only with `epsilon`. */
function progress(rows: readonly Check[], epsilon: number | undefined): Omit<NearbyProgress, 'metAt'> {
  const [last, trend] = [rows.at(-1), trendOf(rows)];
  const estimatedIterationsLeft = epsilon === undefined || !last ? undefined : iterationsLeft(last, epsilon, trend);
  return { milestones: milestones(rows), rate: trend?.rate, estimatedIterationsLeft };
}

/** A relative target depends on the size of x, which a trace does not hold. */
function targetOf({ header }: TraceSource, epsilon: number | undefined): number | undefined {
  if (epsilon === undefined) return header?.options.relativeEpsilon ? undefined : header?.options.epsilon;
  if (Number.isFinite(epsilon) && epsilon >= 0) return epsilon;
  throw new QpError('invalid-option', `epsilon must be a finite number, 0 or more, but is ${describe(epsilon)}`);
}

function milestones(rows: readonly Check[]): Milestone[] {
  const found: Milestone[] = [];
  let exponent: number | undefined;
  let next = Number.MAX_VALUE;
  for (const row of rows) {
    const { iteration, guarantee, bound } = errorAt(row);
    if (bound > next) continue;
    // A bound of 0 proves every power at once, and closes the list.
    if (bound === 0) return [...found, { bound: 0, iteration, guarantee }];
    exponent ??= Math.min(308, Math.ceil(Math.log10(bound)));
    for (; bound <= (next = powerOfTen(exponent)); exponent--) found.push({ bound: next, iteration, guarantee });
  }
  return found;
}

/** An estimate needs the true error this late in the run, and says nothing beyond so many times the run's length. */
const [RECENT, HORIZON] = [3 / 4, 1000];

function iterationsLeft(row: Check, epsilon: number, trend: Trend | undefined): number | undefined {
  if (errorAt(row).bound <= epsilon) return 0;
  if (!trend || trend.rate >= 1) return undefined;
  const { rate, last } = trend;
  if (!isTight(last) || last.iteration < RECENT * row.iteration) return undefined;
  const needed = Math.ceil((Math.log(epsilon) - Math.log(last.bound)) / Math.log(rate));
  const left = Math.max(1, last.iteration + needed - row.iteration);
  return left <= HORIZON * row.iteration ? left : undefined;
}

/** `10 ** exponent` is not always the nearest double. */
function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}
