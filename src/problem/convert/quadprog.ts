import { QpError } from '../../error.js';
import { overlay } from '../../linalg/assemble.js';
import { transpose } from '../../linalg/csc.js';
import { describe, invalid, isList, isRecord, notFinite, readList } from '../read-values.js';
import type { Iterate, MatrixInput, ProblemWithLower, ProblemInput } from '../types.js';
import { toModel } from '../validate.js';
import { writtenOut } from '../written-out.js';
import { restoreSigns } from './equality-signs.js';
import { checkFields, checkSolution, copyPart, copyVector, flattened, type ForeignVector } from './fields.js';
import {
  asColumn,
  type Entries,
  filterEntries,
  type ForeignMatrix,
  isFlat,
  mirrorUpper,
  readEntries,
  toMatrixInput,
} from './matrices.js';
import { declaredShape } from './sparse.js';

/** Index 0 may be a dummy. */
type Padded<Entry> = ArrayLike<Entry | null | undefined>;

/**
 * Minimise ½x'Dmat·x − dvec'x subject to Amat'x ≥ bvec, the first `meq` of them equalities. The arrays are all
 * 1-based, as for the npm package, or all without the dummy entry, as from R and Python.
 */
export interface QuadprogProblem {
  /** The matrix itself or its upper triangle, never the R⁻¹ that goes with `factorized`: that looks the same. */
  Dmat: Padded<Padded<number>> | ForeignMatrix;
  dvec: Padded<number> | Padded<Padded<number>> | ForeignVector;
  /** A vector is one constraint. */
  Amat?: Padded<Padded<number>> | Padded<number> | ForeignMatrix | null;
  bvec?: Padded<number> | Padded<Padded<number>> | ForeignVector | number | null;
  meq?: number;
  /** Anything that says yes is an error. */
  factorized?: boolean | number | Padded<number> | null;
}

export interface QuadprogSolution {
  solution?: Padded<number>;
  Lagrangian?: Padded<number>;
  message?: string;
}

/** Call it before `solveQP`, which overwrites Dmat and dvec. */
export function fromQuadprog(data: QuadprogProblem): ProblemWithLower {
  checkFields('fromQuadprog', data, ['Dmat', 'dvec', 'Amat', 'bvec', 'meq', 'factorized']);
  // The npm package takes the flag as a 1-based array.
  if (isList(data.factorized) ? data.factorized[data.factorized.length - 1] : data.factorized) {
    throw invalid(
      "Dmat must not be factorised. Give the matrix D = R'R itself, not R⁻¹, and only then leave factorized out",
    );
  }
  const first = hasDummyRow(data.Dmat) ? 1 : 0;
  const { Dmat, dvec, Amat, bvec } = first === 1 ? withoutDummies(data) : data;
  const H = mirrorUpper('Dmat', readEntries('Dmat', Dmat), first);
  const n = H.cols;
  const note = first === 1 ? ', not counting index 0' : '';
  const v = copyVector('dvec', dvec, n, `Dmat is ${n} × ${n}${note}`).map((entry) => 0 - entry);
  const problem: ProblemWithLower = { H: toMatrixInput(H), v, lower: null };

  const matrix = isFlat(Amat) ? (n === 1 ? [Amat] : asColumn(Amat)) : (Amat ?? v.map(() => []));
  const columns = readEntries('Amat', matrix, countColumns(matrix));
  const count = columns.cols;
  if (columns.rows !== n) throw invalid(`Amat needs a row for each of the ${n} variables, but has ${columns.rows}`);
  const rhs = copyVector('bvec', bvec ?? new Float64Array(count), count, `Amat is ${n} × ${count}${note}`);
  const meq = data.meq ?? 0;
  if (!Number.isInteger(meq) || meq < 0 || meq > count) {
    throw invalid(`meq must be a whole number from 0 to ${count}, but is ${describe(meq)}`);
  }
  const rows = { ...columns, ...transpose(columns) };
  if (meq > 0) Object.assign(problem, { A: sliceRows(rows, 0, meq), b: rhs.slice(0, meq) });
  if (meq < count) Object.assign(problem, { C: sliceRows(rows, meq, count), cLower: rhs.slice(meq) });
  return problem;
}

/** The result of `solveQP` as an iterate of `problem`, which came from `fromQuadprog`. */
export function iterateFromQuadprog(result: QuadprogSolution, problem: ProblemInput): Iterate {
  checkSolution(result);
  if (result.message) throw new QpError('invalid-iterate', `quadprog has no solution: ${result.message}`);
  const model = writtenOut(toModel(problem));
  const x = readPart('solution', result.solution, model.n, 'variables');
  if (result.Lagrangian == null) return { x: Array.from(x) };
  const { A, C } = model;
  const sizes = readPart('Lagrangian', result.Lagrangian, A.rows + C.rows, 'constraints');
  const z = Array.from(restoreSigns(model, overlay(sizes.length, [A, C], [0, A.rows]), A.rows, x, sizes));
  return { x: Array.from(x), y: z.slice(0, A.rows), w: z.slice(A.rows) };
}

/** A definite matrix has no row of zeros, so a first row without another number is the dummy. */
function hasDummyRow(Dmat: unknown): boolean {
  if (!isList(Dmat)) return false;
  return !isList(Dmat[0]) || !Array.from(Dmat[0]).some((entry) => typeof entry === 'number' && Math.abs(entry) > 0);
}

/** Entries are checked here, so that messages count from 1 as the caller does. */
function withoutDummies({ Dmat, dvec, Amat, bvec }: QuadprogProblem): Record<string, unknown> {
  const tail = <T>(field: string, list: unknown, read: (place: string, entry: unknown) => T): T[] => {
    if (!isList(list)) throw invalid(`${field} must be a 1-based array, as Dmat is, but is ${describe(list)}`);
    return Array.from({ length: list.length - 1 }, (_, i) => read(`${field}[${i + 1}]`, list[i + 1]));
  };
  const vector = (field: string, list: unknown): unknown[] =>
    tail(field, list, (place, entry) => {
      if (!Number.isFinite(entry)) throw notFinite(place, entry);
      return entry;
    });
  const hasRows = (list: unknown): boolean => isList(list) && isList(list[1]);
  const matrix = (field: string, list: unknown): unknown[] => {
    const rows = tail(field, list, vector);
    const i = rows.findIndex((row) => row.length !== rows[0].length);
    if (i >= 0) throw invalid(`${field}[${i + 1}] and ${field}[1] differ in length`);
    return rows;
  };
  const either = (field: string, list: unknown): unknown[] => (hasRows(list) ? matrix : vector)(field, list);
  return {
    Dmat: matrix('Dmat', Dmat),
    dvec: either('dvec', dvec),
    Amat: Amat && either('Amat', Amat),
    bvec: typeof bvec === 'number' ? bvec : bvec && either('bvec', bvec),
  };
}

function countColumns(Amat: unknown): number {
  if (isList(Amat)) return isList(Amat[0]) ? Amat[0].length : 0;
  return isRecord(Amat) ? Number(declaredShape(Amat)[1] ?? 0) : 0;
}

function sliceRows(M: Entries, start: number, end: number): MatrixInput {
  const part = filterEntries(M, (i) => i >= start && i < end);
  return toMatrixInput({ ...part, rows: end - start, rowIdx: part.rowIdx.map((i) => i - start) });
}

/** A vector of the result, with or without its dummy. */
function readPart(field: string, given: unknown, length: number, of: string): Float64Array {
  const value = flattened(given);
  const entries = isList(value) && value.length === length + 1 ? Array.from(value).slice(1) : value;
  readList(field, entries, length, `the problem has ${length} ${of}`, 'invalid-iterate');
  return Float64Array.from(copyPart(field, entries) ?? []);
}
