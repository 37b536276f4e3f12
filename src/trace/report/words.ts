import type { Guarantee, MeasureName, Status } from '../../criterion/types.js';
import type { TraceSummary } from '../summary.js';
import { errorAt } from '../true-error.js';
import type { TraceHeader, TraceMeasure, TraceNearby } from '../types.js';
import { count, roundedUp } from './digits.js';

export const ENDINGS: Record<Status, string> = {
  running: 'Target not met',
  converged: 'Converged',
  nearby: 'Target met only for a nearby problem',
  'max-iterations': 'Iteration limit reached',
  'time-limit': 'Time limit reached',
  aborted: 'Aborted',
  'solver-stopped': 'The solver stopped',
  'precision-limit': 'Limit of precision reached',
  stalled: 'Stalled',
  infeasible: 'Infeasible',
  unbounded: 'Unbounded',
};

export const NEARBY_NOTE =
  'A nearby problem has data that differ from yours in their last digits. Its optimum can be far from yours, ' +
  'so a bound for it is no bound on the error for your problem.';

export const UNFINISHED_NOTE =
  'This trace is unfinished: it does not know the true error at its end, which may be far below the bounds shown. ' +
  'Call finishTrace before saving a trace. With many minimisers, even that may leave only upper bounds.';

const MEASURES: Record<MeasureName, string> = {
  distance: 'distance from x to the optimum',
  max: 'largest error of one variable',
  variables: 'error in the chosen variables',
  map: 'error ‖T(x − x*)‖',
  energy: 'error in the energy norm',
  objective: 'error in the objective or constraints',
};

export function measureInWords({ name, of }: TraceMeasure): string {
  if (of === undefined) return MEASURES[name];
  return name === 'variables' ? `error in ${of}` : `${MEASURES[name]}, T ${of}`;
}

export function movesInWords(nearby: TraceNearby): string {
  const moves = Object.entries({
    'constraints moved': nearby.perturbation,
    'v moved': nearby.vPerturbation,
    'the diagonal of H raised': nearby.hPerturbation,
  });
  if (moves.every(([, size]) => size === Infinity)) return 'not recorded';
  const amount = (size: number): string => (size < Infinity ? `≤ ${roundedUp(size)}` : 'an amount not recorded');
  const list = moves.flatMap(([what, size]) => (size > 0 ? `${what} by ${amount(size)}` : [])).join(', ');
  return `${list || 'none'}${nearby.hindsightMovesUnknown ? '; not recorded for the hindsight' : ''}`;
}

function counted(value: number, one: string, many = `${one}s`): string {
  return `${count(value)}\u00a0${value === 1 ? one : many}`;
}

/** How a run ended, in two sentences, and a third for a nearby problem. */
export function outcome(summary: TraceSummary): string {
  const { iterations, status, bound, doneAt = iterations } = summary;
  if (iterations === 0 && bound === Infinity) return 'The trace holds no checks.';
  const ending =
    doneAt < iterations && (status === 'converged' || status === 'running')
      ? `Target first met at iteration ${count(doneAt)} of ${count(iterations)}`
      : `${ENDINGS[status]}${status === 'nearby' ? ',' : ''} at iteration ${count(iterations)}`;
  return `${ending}. ${verdictInWords(summary)}.${nearbyInWords(summary)}`;
}

const conditionOf = (guarantee: Guarantee): string =>
  guarantee === 'assumed' ? ', if the assumed least eigenvalue is true' : '';

function verdictInWords(summary: TraceSummary): string {
  const { measure, nearby } = summary;
  const { bound, guarantee } = errorAt({ ...summary, iteration: summary.iterations, done: false });
  const forYours = nearby ? ' for your problem' : '';
  if (bound === Infinity) return `The last point has no bound${forYours}`;
  const condition = conditionOf(guarantee);
  if (measure)
    return `At the last point, the ${MEASURES[measure]} is at most ${roundedUp(bound)}${forYours}${condition}`;
  const distance = bound === 0 ? '' : `within ${roundedUp(bound)} of `;
  return `The last point is ${distance}the optimum${nearby ? ' of your problem' : ''}${condition}`;
}

function nearbyInWords({ measure = 'distance', nearby, guarantee }: TraceSummary): string {
  const bound = nearby?.hindsightBound ?? nearby?.bound ?? Infinity;
  if (bound === Infinity) return '';
  const claim = `the ${MEASURES[measure]} is at most ${roundedUp(bound)}${conditionOf(guarantee)}`;
  return ` For a nearby problem, whose optimum can be far from yours, ${claim}.`;
}

/** An estimate has no use for more digits. */
export function about(value: number): string {
  return count(Number(Math.abs(value).toPrecision(2)));
}

export function pace(rate: number): string {
  const perDigit = -1 / Math.log10(rate);
  if (!(Math.abs(perDigit) < 1e9)) return 'no progress';
  const trend = perDigit > 0 ? '' : 'growing by ';
  return Math.abs(perDigit) >= 1
    ? `${trend}a digit per ${about(perDigit)} iterations`
    : `${trend}${about(1 / perDigit)} digits per iteration`;
}

export function sizes({ variables, equalities, inequalities }: TraceHeader['problem']): string {
  const parts = [
    counted(variables, 'variable'),
    equalities > 0 && counted(equalities, 'equality', 'equalities'),
    inequalities > 0 && counted(inequalities, 'inequality', 'inequalities'),
  ];
  return parts.filter(Boolean).join(', ');
}
