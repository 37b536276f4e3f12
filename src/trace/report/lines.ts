// The lines that a plot draws for one trace.
import type { Check } from '../../criterion/types.js';
import { figureOf, logNames } from '../log.js';
import { errorAt, isTight, nearbyTrace, type KnownError } from '../true-error.js';
import type { TraceRow, TraceSource } from '../types.js';
import { LOG_DASHES } from './theme.js';
import type { Curve, Figure, Lines, NearbyLines, Series } from './types.js';

/** A live bound this near to its lower bound cannot be told from the true error on a plot. */
const SAME = 1.1;

export function linesOf(trace: readonly Check[], names: readonly string[]): Lines {
  const isRevised = (row: Check): boolean => row.hindsightBound !== undefined || row.liveBound !== undefined;
  const hasHindsight = trace.some(isRevised);
  const isKnown = (row: Check): boolean => isRevised(row) || row.bound <= SAME * row.lowerBound || row.done;
  // Rows that `keepIterates` has left as they were are as good as hindsight.
  const isSampled = trace.some((row) => row.hindsightBound !== undefined);
  const errors: readonly KnownError[] = isSampled ? trace.filter(isKnown).map(errorAt) : trace;
  const logs = names.map((label): Curve => {
    const points = trace.flatMap((row) => {
      const figure = figureOf(row, label);
      return figure === undefined ? [] : [[row.iteration, Math.abs(figure)] as const];
    });
    return { label, points };
  });
  const hasLive = trace.some((row) => (row.liveBound ?? row.bound) > SAME * errorAt(row).bound);
  return { errors, lastKnown: errors.findLast(isTight), hasHindsight, hasLive, logs };
}

export function nearbyLinesOf(trace: readonly TraceRow[]): NearbyLines {
  const rows = nearbyTrace(trace);
  const errors = linesOf(rows, []).errors.filter(({ bound }) => bound < Infinity);
  const drawn = new Map(errors.map(({ iteration, bound }) => [iteration, bound]));
  const live = rows
    .map((row) => [row.iteration, row.liveBound ?? row.bound] as const)
    .filter(([, bound]) => bound < Infinity);
  const hasLive = live.some(([iteration, bound]) => bound > SAME * (drawn.get(iteration) ?? 0));
  const met = rows.find((row) => row.done);
  return { errors, live: hasLive ? live : [], met: met && errorAt(met) };
}

/** Whether a run was cut short, and the last quarter of its trace holds only bounds that may be far above the error. */
export function isUnfinished({ summary: { status, iterations }, lastKnown, nearby }: Series): boolean {
  const hasEnded = ['converged', 'nearby', 'precision-limit', 'infeasible', 'unbounded'].includes(status);
  return !hasEnded && nearby.errors.length === 0 && (lastKnown?.iteration ?? 0) < (3 / 4) * iterations;
}

export function hasNearby({ nearby }: Series): boolean {
  return nearby.errors.length > 0;
}

/** Whether all that a trace knows is about a nearby problem. */
export function isOnlyNearby(one: Series): boolean {
  return hasNearby(one) && one.trace.every((row) => errorAt(row).bound === Infinity);
}

/** Where the error may lie. The bands of several traces would run into each other, so only a lone one has it. */
export function hasBand({ series: [one, other] }: Figure): boolean {
  return !!one && !other && !isOnlyNearby(one) && !one.errors.every(isTight);
}

/** The names under `log` that are drawn: the first few, of all traces together. */
export function plottedNames(sources: readonly TraceSource[]): string[] {
  return [...new Set(sources.flatMap(({ trace }) => logNames(trace)))].slice(0, LOG_DASHES.length);
}
