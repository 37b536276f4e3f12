// What the rows of a trace know of the true error, and the pace at which it falls.
import type { Check, Verdict } from '../criterion/types.js';
import type { TraceRow } from './types.js';

export type KnownError = Pick<Verdict, 'bound' | 'lowerBound' | 'guarantee'> & { iteration: number };

/** By hindsight where the row has it. */
export function errorAt(row: Check): KnownError {
  const { iteration, hindsightBound: bound, hindsightLowerBound: lowerBound = 0, hindsightGuarantee } = row;
  return bound === undefined ? row : { iteration, bound, lowerBound, guarantee: hindsightGuarantee ?? row.guarantee };
}

/** What the rows know of a nearby problem, as a trace of that problem. It must never be shown as the given one's. */
export function nearbyTrace(rows: readonly TraceRow[]): Check[] {
  return rows.flatMap(({ iteration, status, refined, guarantee, nearby }): Check | [] => {
    if (!nearby) return [];
    const { bound, lowerBound, liveBound, hindsightBound, hindsightLowerBound } = nearby;
    const bounds = { bound, lowerBound, liveBound, hindsightBound, hindsightLowerBound };
    const done = status === 'nearby';
    return { iteration, status, done, refined, guarantee: guarantee === 'assumed' ? guarantee : 'proved', ...bounds };
  });
}

/** Whether the bound is the true error, to within a factor of 2. */
export function isTight({ bound, lowerBound }: KnownError): boolean {
  return bound < Infinity && bound <= 2 * lowerBound;
}

export interface Trend {
  /** The factor by which the error shrinks per iteration. */
  rate: number;
  /** The last row that it rests on. */
  last: KnownError;
}

/**
 * The least-squares slope of log(error) over the later half of the rows that know it. The fall of a loose bound is the
 * criterion's progress and not the solver's, and so is the jump to a refined point.
 */
export function trendOf(rows: readonly Check[]): Trend | undefined {
  const own = rows.filter((row) => !row.refined);
  const tight = own.map(errorAt).filter((error) => error.bound > 0 && isTight(error));
  // With many minimisers there may be no lower bound. Hindsight then measures from the one that the solver has reached.
  const hasArrived = tight.length < 2 && own.at(-1)?.done;
  const known = hasArrived ? own.filter((row) => row.hindsightBound).map(errorAt) : tight;
  if (known.length < 2) return undefined;
  const [before, last] = known.slice(-2);
  const start = Math.min((known[0].iteration + last.iteration) / 2, before.iteration);
  const late = known.filter((error) => error.iteration >= start);
  const centre = late.reduce((sum, error) => sum + error.iteration, 0) / late.length;
  let [covariance, variance] = [0, 0];
  for (const { iteration, bound } of late) {
    covariance += (iteration - centre) * (Math.log(bound) - Math.log(late[0].bound));
    variance += (iteration - centre) ** 2;
  }
  return variance > 0 ? { rate: Math.exp(covariance / variance), last } : undefined;
}
