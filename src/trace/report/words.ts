import type { MeasureName, Perturbations, Status } from '../../criterion/types.js';
import type { TraceSummary } from '../summary.js';
import { errorAt } from '../true-error.js';
import type { TraceHeader, TraceMeasure } from '../types.js';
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

/** What has moved, for a list that begins with the guarantee. */
export function movesInWords({ perturbation, vPerturbation, hPerturbation }: Perturbations): string[] {
  const isAlone = vPerturbation === undefined && hPerturbation === undefined;
  if (isAlone) return perturbation === undefined ? [] : [`data moved by ≤ ${roundedUp(perturbation)}`];
  const moves = {
    'constraints moved': perturbation,
    'v moved': vPerturbation,
    'the diagonal of H raised': hPerturbation,
  };
  return Object.entries(moves).flatMap(([what, size]) => (size ? `${what} by ≤ ${roundedUp(size)}` : []));
}

function counted(value: number, one: string, many = `${one}s`): string {
  return `${count(value)}\u00a0${value === 1 ? one : many}`;
}

/** How a run ended, in two sentences. */
export function outcome(summary: TraceSummary): string {
  const { iterations, status, bound, doneAt = iterations } = summary;
  if (iterations === 0 && bound === Infinity) return 'The trace holds no checks.';
  const ending =
    doneAt < iterations && (status === 'converged' || status === 'running')
      ? `Target first met at iteration ${count(doneAt)} of ${count(iterations)}`
      : `${ENDINGS[status]} at iteration ${count(iterations)}`;
  return `${ending}. ${verdictInWords(summary)}.`;
}

function verdictInWords(summary: TraceSummary): string {
  const { measure, perturbation } = summary;
  const { bound, guarantee } = errorAt({ ...summary, iteration: summary.iterations, done: false });
  if (bound === Infinity) return 'The last point has no bound';
  const isNearby = guarantee === 'nearby' || perturbation !== undefined;
  const problem = 'a problem within rounding of this one';
  const condition = guarantee === 'assumed' ? ', if the assumed least eigenvalue is true' : '';
  if (measure) {
    return `At the last point, the ${MEASURES[measure]} is at most ${roundedUp(bound)}${isNearby ? ` for ${problem}` : ''}${condition}`;
  }
  const distance = bound === 0 ? '' : `within ${roundedUp(bound)} of `;
  return `The last point is ${distance}the optimum${isNearby ? ` of ${problem}` : ''}${condition}`;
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
