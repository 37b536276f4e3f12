// What `solve` and `check` say about the variables of an answer.
import type { Certificate, ProblemFile, WorstVariable } from '../index.js';
import type { Entry } from './wording.js';

export const variableName = ({ problem }: ProblemFile, j: number): string => problem.names?.variables?.[j] ?? `x[${j}]`;

/** For JSON: each with its name, where the file has names. */
export function named(
  worst: WorstVariable[] | undefined,
  file: ProblemFile,
): (WorstVariable & { name?: string })[] | undefined {
  return worst?.map((entry) => ({ ...entry, name: file.problem.names?.variables?.[entry.variable] }));
}

/** Where there is a nearby problem, the variables are compared with its optimum. */
export function worstEntries(
  { worst = [], nearby }: Pick<Certificate, 'worst' | 'nearby'>,
  file: ProblemFile,
): Entry[] {
  const whose = nearby ? 'nearby ' : '';
  return worst.map(({ variable, value, optimum }, i) => [
    i === 0 ? `${whose}worst` : '',
    `${variableName(file, variable)} is ${value}, and its ${whose}optimum ${optimum}`,
  ]);
}
