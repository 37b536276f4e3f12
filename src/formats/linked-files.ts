// A Matrix Market file holds one matrix, so a JSON problem names one for each of its parts, as in "H": "H.mtx".
import { QpError } from '../error.js';
import { isRecord } from '../problem/read-values.js';
import { decodeText } from './decode.js';
import { unwrap } from './json-values.js';
import { FILE_LIMITS, tooLarge } from './limits.js';
import { readMatrixMarket, toColumn, toCsc } from './matrix-market.js';
import { quote } from './text.js';

/** Gives the content of a file that a problem names. */
export type ReadFile = (name: string) => string | Uint8Array;

const MATRICES = ['H', 'F', 'A', 'C', 'P', 'G', 'D'];
const VECTORS = [
  'v',
  'g',
  'b',
  'cLower',
  'cUpper',
  'lower',
  'upper',
  'l1',
  'q',
  'h',
  'lb',
  'ub',
  'l',
  'u',
  'd',
  'weight',
];

const FILE_NAME = /\.(?:mtx|mm)(?:\.gz)?$/i;

/** The keys of a problem, with what each named file holds in place of its name. */
export function withLinkedFiles(keys: Record<string, unknown>, readFile?: ReadFile): Record<string, unknown> {
  return withFiles(keys, readFile, { entries: 0 });
}

function withFiles(
  keys: Record<string, unknown>,
  readFile: ReadFile | undefined,
  used: { entries: number },
): Record<string, unknown> {
  const filled = { ...keys };
  if (Array.isArray(keys.penalties))
    filled.penalties = keys.penalties.map((term: unknown) => (isRecord(term) ? withFiles(term, readFile, used) : term));
  for (const key of [...MATRICES, ...VECTORS]) {
    const name = unwrap(keys[key]);
    if (typeof name !== 'string' || !FILE_NAME.test(name)) continue;
    if (!readFile) {
      throw new QpError(
        'parse-error',
        `${key} names the file ${quote(name)}. Give parseProblemFile the option readFile`,
      );
    }
    const content = readFile(name);
    try {
      const file = readMatrixMarket(decodeText(content));
      const limit = FILE_LIMITS.qpsEntries;
      if ((used.entries += file.entries.count) > limit) throw tooLarge('With this file, the problem', limit, 'entries');
      filled[key] = MATRICES.includes(key) ? toCsc(file) : toColumn(file);
    } catch (error) {
      throw error instanceof QpError ? new QpError(error.code, `${quote(name)}: ${error.message}`) : error;
    }
  }
  return filled;
}
