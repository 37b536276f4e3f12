import { QpError } from '../error.js';
import { MAX_DIMENSION } from '../problem/read-matrix.js';

/** What the readers accept. Each limit is far above real use, and low enough to be reached within 2 GB. */
export const FILE_LIMITS = Object.freeze({
  /** Bytes in a file, before and after gunzip. */
  fileBytes: 256 * 2 ** 20,
  /** Constraints and variables together in a problem file. */
  rowsAndColumns: 2_000_000,
  /** Characters in a line of a QPS or Matrix Market file. */
  qpsLineLength: 2 ** 16,
  /**
   * Entries in COLUMNS, and in the quadratic section, of a QPS file; linear, and quadratic, terms of an LP file;
   * entries in the Matrix Market files of a problem.
   */
  qpsEntries: 10_000_000,
  /** Characters in a JSON string, or in a name of an LP file. */
  stringLength: 2 ** 16,
  /** Bytes in a line of a stream of iterates. */
  streamLineLength: 2 ** 26,
  /** Arrays and objects inside one another. */
  nesting: 32,
  /** Numbers and other values in JSON, or in a NumPy file. */
  jsonValues: 30_000_000,
  /** Arrays, objects and strings in JSON, or rows in a NumPy file. Each costs several times what a number does. */
  jsonParts: 5_000_000,
  /** Files in an .npz archive. */
  archiveMembers: 256,
  /** Lines, and cells, in a vector file that is a table. */
  tableLines: 2_000_000,
  tableCells: 6_000_000,
  /** Values in a printed list, and rows or columns of a matrix that comes from no file. */
  dimension: MAX_DIMENSION,
});

export function tooLarge(what: string, limit: number, unit: string): QpError {
  return new QpError('too-large', `${what} has more than ${limit.toLocaleString('en-US')} ${unit}, which is the limit`);
}
