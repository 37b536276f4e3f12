import { QpError } from '../error.js';
import { describe, isRecord } from '../problem/read-values.js';
import type { WrittenProblem } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import { textOf, unpack } from './decode.js';
import { unwrap } from './json-values.js';
import { parseJson } from './json.js';
import { type Convention, keyedProblem, withoutNone } from './keyed-problem.js';
import { type ReadFile, withLinkedFiles } from './linked-files.js';
import { isLp, parseLp } from './lp/parse.js';
import { isMatrixMarket } from './matrix-market.js';
import { npzProblemKeys } from './numpy/index.js';
import { parseQps } from './qps/parse.js';
import type { AddedColumn } from './vector/added.js';

/** A problem, with what its file says beyond it. */
export interface ProblemFile {
  problem: WrittenProblem;
  /** The number of variables. */
  n: number;
  /** The names of the variables, from a QPS or LP file. */
  columnNames?: string[];
  /** The names of the rows of A and of C, from a QPS or LP file. */
  rowNames?: { A: string[]; C: string[] };
  /** The variables that the file's writer added to the model, for a constant term or a ranged row. */
  addedColumns?: AddedColumn[];
  /** Whose keys a JSON or .npz file has, where they are not ours. */
  convention?: Convention;
  /** The file maximises, so `problem` minimises the negative of its objective. */
  maximize: boolean;
  /** Places where other programs may read the file differently, each with its line. */
  warnings: string[];
}

export interface ProblemFileOptions {
  /** Gives the content of a Matrix Market file that a JSON problem names. Without it, no other file is read. */
  readFile?: ReadFile;
}

/** Reads JSON, QPS/MPS, LP or .npz, told apart by content. Bytes may be gzipped, and in UTF-8, UTF-16 or Latin-1. */
export function parseProblemFile(input: string | Uint8Array, options: ProblemFileOptions): ProblemFile;
// A signature of its own, so that `texts.map(parseProblemFile)` compiles.
export function parseProblemFile(input: string | Uint8Array): ProblemFile;
export function parseProblemFile(input: string | Uint8Array, options?: ProblemFileOptions): ProblemFile {
  const readFile = options?.readFile;
  if (readFile !== undefined && typeof readFile !== 'function') {
    throw new QpError('invalid-option', `readFile must be a function, but is ${describe(readFile)}`);
  }
  return read(input, readFile).file;
}

/** The problem alone. It has no way to warn, so it refuses a file at whose meaning `parseProblemFile` would guess. */
export function parseProblem(input: string | Uint8Array): WrittenProblem {
  const { file, doubt } = read(input);
  if (doubt === undefined) return file.problem;
  throw new QpError(
    'parse-error',
    `The file can be read in more than one way. ${doubt}. To accept this reading, call parseProblemFile`,
  );
}

function read(input: string | Uint8Array, readFile?: ReadFile): { file: ProblemFile; doubt?: string } {
  const { doubt, ...file } = readAnyFormat(unpack(input), readFile);
  return { file: { ...file, n: toModel(file.problem).n }, doubt };
}

function readAnyFormat(content: string | Uint8Array, readFile?: ReadFile): Omit<ProblemFile, 'n'> & { doubt?: string } {
  const arrays = typeof content === 'string' ? undefined : npzProblemKeys(content);
  if (arrays) return keyedProblem(withoutNone(arrays));
  const text = textOf(content);
  if (!/\S/.test(text)) throw new QpError('parse-error', 'The problem file is empty');
  if (isMatrixMarket(text)) {
    throw new QpError(
      'parse-error',
      'A Matrix Market file holds one matrix, not a problem. Name it in a JSON file, as in {"H": "H.mtx", "v": "v.mtx"}',
    );
  }
  if (isLp(text)) return parseLp(text);
  if (!isJson(text)) return parseQps(text);
  const json = unwrap(parseJson(text));
  if (!isRecord(json)) throw new QpError('parse-error', 'A JSON problem must be an object with keys such as H and v');
  return keyedProblem(withLinkedFiles(json, readFile));
}

/** Decided by the first line that is not a comment in both formats. */
function isJson(text: string): boolean {
  return /[{[/]/.test(/^[ \t\xa0]*[^\s#]/m.exec(text)?.[0].at(-1) ?? '');
}
