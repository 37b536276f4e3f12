import { QpError } from '../error.js';
import type { Problem } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import { decodeText } from './decode.js';
import { parseJsonProblem } from './json-problem.js';
import { parseQps } from './qps/parse.js';

/** A problem, with what its file says beyond it. */
export interface ProblemFile {
  problem: Problem;
  /** The number of variables. */
  n: number;
  /** The names of the variables, from a QPS file. */
  columnNames?: string[];
  /** The names of the rows of A and of C, from a QPS file. */
  rowNames?: { A: string[]; C: string[] };
  /** The file maximises, so `problem` minimises the negative of its objective. */
  maximize: boolean;
  /** Places where other programs may read the file differently, each with its line. */
  warnings: string[];
}

/** Reads JSON or QPS/MPS, told apart by content. Bytes may be gzipped, and in UTF-8, UTF-16 or Latin-1. */
export function parseProblemFile(input: string | Uint8Array): ProblemFile {
  const text = decodeText(input);
  if (!/\S/.test(text)) throw new QpError('parse-error', 'The problem file is empty');
  const file = isJson(text) ? { problem: parseJsonProblem(text), maximize: false, warnings: [] } : parseQps(text);
  return { ...file, n: toModel(file.problem).n };
}

/** The problem alone, of what `parseProblemFile` gives. */
export function parseProblem(input: string | Uint8Array): Problem {
  return parseProblemFile(input).problem;
}

/** Decided by the first line that is not a comment in both formats. */
function isJson(text: string): boolean {
  return /[{[/]/.test(/^[ \t\xa0]*[^\s#]/m.exec(text)?.[0].at(-1) ?? '');
}
