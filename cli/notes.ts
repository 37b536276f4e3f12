// What `solve` and `check` say about the variables of an answer.
import type { ProblemFile, WorstVariable } from '../index.js';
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
