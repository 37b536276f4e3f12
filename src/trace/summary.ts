import { QpError } from '../error.js';
import type { Check, Guarantee, MeasureName, Perturbations, Status } from '../criterion/types.js';
import { checkKeys } from '../problem/keys.js';
import { describe } from '../problem/read-values.js';
import { measureOf } from './measure.js';
import { toSource } from './source.js';
import type { TraceInput, TraceSource } from './types.js';

/** The first row of the trace whose check proved an error of at most `bound`, a power of ten. */
export interface Milestone {
  bound: number;
  iteration: number;
  guarantee: Guarantee;
}

export interface TraceSummary extends Perturbations {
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
  /** The factor by which the bound shrank per iteration, late in the run. Observed, not proved. */
  rate?: number;
  /** The ε that the estimate is for. */
  epsilon?: number;
  /** Further iterations until the bound is at most ε, should the rate hold. An estimate, with no promise. */
  estimatedIterationsLeft?: number;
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
  const bound = last?.bound ?? Infinity;
  const epsilon = targetOf(source, options.epsilon);
  const rate = observedRate(rows);
  const { name } = measureOf(source);
  const optional = {
    measure: name === 'distance' ? undefined : name,
    perturbation: last?.perturbation,
    vPerturbation: last?.vPerturbation,
    hPerturbation: last?.hPerturbation,
    doneAt: rows.find((row) => row.done)?.iteration,
    rate,
    epsilon,
    estimatedIterationsLeft: epsilon === undefined ? undefined : iterationsLeft(bound, epsilon, rate),
  };
  return {
    iterations: last?.iteration ?? 0,
    status: source.status ?? last?.status ?? 'running',
    bound,
    lowerBound: last?.lowerBound ?? 0,
    guarantee: last?.guarantee ?? 'none',
    milestones: milestones(rows),
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value !== undefined)),
  };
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
  for (const { iteration, guarantee, bound, liveBound = bound } of rows) {
    if (liveBound > next) continue;
    // A bound of 0 proves every power at once, and closes the list.
    if (liveBound === 0) return [...found, { bound: 0, iteration, guarantee }];
    exponent ??= Math.min(308, Math.ceil(Math.log10(liveBound)));
    for (; liveBound <= (next = powerOfTen(exponent)); exponent--) found.push({ bound: next, iteration, guarantee });
  }
  return found;
}

/**
 * The least-squares slope of log(bound) over the later half of the rows. Where the last bounds are tight only they
 * count, since the drop from a loose bound to a tight one is the criterion's progress and not the solver's. So is
 * the jump to a refined point.
 */
function observedRate(rows: readonly Check[]): number | undefined {
  const finite = rows.filter((row) => row.bound > 0 && row.bound < Infinity && !row.refined);
  const tight = finite.filter((row) => row.bound <= 2 * row.lowerBound);
  const usable = tight.length >= 2 && tight[tight.length - 1].iteration >= lateStart(finite) ? tight : finite;
  if (usable.length < 2) return undefined;
  const start = Math.min(lateStart(usable), usable[usable.length - 2].iteration);
  const late = usable.filter((row) => row.iteration >= start);
  const centre = late.reduce((sum, row) => sum + row.iteration, 0) / late.length;
  let [covariance, variance] = [0, 0];
  for (const { iteration, bound } of late) {
    covariance += (iteration - centre) * (Math.log(bound) - Math.log(late[0].bound));
    variance += (iteration - centre) ** 2;
  }
  return variance > 0 ? Math.exp(covariance / variance) : undefined;
}

function lateStart(rows: readonly Check[]): number {
  return (rows[0].iteration + rows[rows.length - 1].iteration) / 2;
}

function iterationsLeft(bound: number, epsilon: number, rate: number | undefined): number | undefined {
  if (bound <= epsilon) return 0;
  if (rate === undefined || rate >= 1) return undefined;
  const left = Math.max(1, Math.ceil((Math.log(epsilon) - Math.log(bound)) / Math.log(rate)));
  return Number.isFinite(left) ? left : undefined;
}

/** `10 ** exponent` is not always the nearest double. */
function powerOfTen(exponent: number): number {
  return Number(`1e${exponent}`);
}
