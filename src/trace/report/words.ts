import type { Status } from '../../criterion/types.js';
import type { TraceSummary } from '../summary.js';
import type { TraceHeader } from '../types.js';
import { count, roundedUp } from './digits.js';

export const ENDINGS: Record<Status, string> = {
  running: 'Target not met',
  converged: 'Converged',
  'max-iterations': 'Iteration limit reached',
  'time-limit': 'Time limit reached',
  aborted: 'Aborted',
  'solver-stopped': 'The solver stopped',
  'precision-limit': 'Limit of precision reached',
  stalled: 'Stalled',
  infeasible: 'Infeasible',
  unbounded: 'Unbounded',
};

function counted(value: number, one: string, many = `${one}s`): string {
  return `${count(value)}\u00a0${value === 1 ? one : many}`;
}

/** How a run ended, in two sentences. */
export function outcome({ iterations, status, bound, guarantee, doneAt = iterations }: TraceSummary): string {
  if (iterations === 0 && bound === Infinity) return 'The trace holds no checks.';
  const optimum = guarantee === 'nearby' ? 'the optimum of a problem within rounding of this one' : 'the optimum';
  const distance = bound === 0 ? '' : `within ${roundedUp(bound)} of `;
  const verdict = bound === Infinity ? 'has no bound' : `is ${distance}${optimum}`;
  const ending =
    doneAt < iterations && (status === 'converged' || status === 'running')
      ? `Target first met at iteration ${count(doneAt)} of ${count(iterations)}`
      : `${ENDINGS[status]} at iteration ${count(iterations)}`;
  return `${ending}. The last point ${verdict}.`;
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
