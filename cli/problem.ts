// What the commands say about a problem, in the terms of its file.
import { prepare, type Prepared, type ProblemFile, QpError } from '../index.js';
import { nameOf } from './input.js';
import { counted, type Entry } from './wording.js';

export function problemEntry({ problem, n }: ProblemFile, path: string): Entry {
  return ['problem', `${problem.name || nameOf(path)}, ${counted(n, 'variable')}`];
}

/** The library knows only H, so a refusal is given the file's name and what in the file may have caused it. */
export function prepareFile(file: ProblemFile, path: string): Prepared {
  try {
    return prepare(file.problem);
  } catch (error) {
    if (!(error instanceof QpError)) throw error;
    const cause = error.code === 'not-strictly-convex' ? likelyCause(file) : '';
    throw new QpError(error.code, `${nameOf(path)}: ${cause}${error.message}`);
  }
}

function likelyCause({ problem: { H }, columnNames, maximize }: ProblemFile): string {
  if (columnNames && 'values' in H && H.values.length === 0) {
    return 'The file has no quadratic terms, so it is a linear program. ';
  }
  return maximize
    ? 'The file maximises, so its objective must be strictly concave, and H is the negative of its Q. '
    : '';
}

/** The library numbers rows and variables, and a QPS or LP file has names for them. */
export function withFileNames(message: string, { columnNames, rowNames }: ProblemFile): string {
  if (!columnNames || !rowNames) return message;
  return message.replace(/row (\d+) of ([AC])|x\[(\d+)\]/g, (_, i: string, matrix?: 'A' | 'C', j?: string) =>
    matrix ? `row ${JSON.stringify(rowNames[matrix][Number(i)])}` : JSON.stringify(columnNames[Number(j)]),
  );
}
