// What `solve` and `check` say about the variables of an answer.
import { type Prepared, type ProblemFile, type Result, run, type WorstVariable } from '../index.js';
import type { Entry } from './wording.js';

export const variableName = ({ columnNames }: ProblemFile, j: number): string => columnNames?.[j] ?? `x[${j}]`;

/** For JSON: each with its name, where the file has names. */
export function named(
  worst: WorstVariable[] | undefined,
  file: ProblemFile,
): (WorstVariable & { name?: string })[] | undefined {
  return worst?.map((entry) => ({ ...entry, name: file.columnNames?.[entry.variable] }));
}

export function worstEntries(worst: WorstVariable[] | undefined, file: ProblemFile): Entry[] {
  return (worst ?? []).map(({ variable, value, optimum }, i) => [
    i === 0 ? 'worst' : '',
    `${variableName(file, variable)} is ${value}, and its optimum ${optimum}`,
  ]);
}

const MOST_NAMED = 3;
/** A multiplier is rounding where moving its variable by the size of x would gain less than this share of ‖g‖². */
const NOISE = 2 ** -40;

/** People who fit a line do not expect x ≥ 0. `best` is the best point known. */
export function defaultLowerNote(
  file: ProblemFile,
  prepared: Prepared,
  best: number[] | undefined,
  solved?: Result,
): string | undefined {
  const { F, g = [], lower } = file.problem;
  if (F == null || lower !== undefined || !best?.includes(0)) return undefined;
  // Only a run gives multipliers, and one from the minimiser is short.
  const { u } = solved ?? run(prepared, [{ x: best }], { shortcut: true, traceLimit: 0 });
  const size = best.reduce((most, entry) => Math.max(most, entry), 0) || 1;
  const least = (NOISE * Array.from(g ?? []).reduce((sum, entry) => sum + entry * entry, 0)) / size;
  const held = best.flatMap((entry, j) => (entry === 0 && u[j] > least ? j : []));
  if (held.length === 0) return undefined;
  const names = held.slice(0, MOST_NAMED).map((j) => variableName(file, j));
  const others = held.length > MOST_NAMED ? ` and ${held.length - MOST_NAMED} more` : '';
  return (
    `The problem gives no "lower", and its default of 0 holds back ${names.join(', ')}${others}. ` +
    'For a fit with free variables, set "lower" to null, or to -inf in NumPy.'
  );
}
