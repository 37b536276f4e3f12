// A problem from the keys of a JSON object or of an .npz archive: our own, or those of qpsolvers or OSQP.
import { fromOsqp, fromQpsolvers, type OsqpProblem, type QpsolversProblem } from '../problem/convert/index.js';
import { readEntries, toMatrixInput } from '../problem/convert/matrices.js';
import { declaredShape, isForeignSparse } from '../problem/convert/sparse.js';
import { checkKeys } from '../problem/keys.js';
import { isCoo } from '../problem/read-matrix.js';
import { invalid, isRecord } from '../problem/read-values.js';
import type { CscMatrix, WrittenProblem } from '../problem/types.js';
import { fitKeyOf } from '../problem/validate.js';
import { isArray, isEmpty, isSingle, toMatrix, toVector, unwrap } from './json-values.js';
import { FILE_LIMITS, tooLarge } from './limits.js';

export type Convention = 'qpsolvers' | 'OSQP';

export interface KeyedProblem {
  problem: WrittenProblem;
  convention?: Convention;
  maximize: false;
  warnings: string[];
}

type Keyed = Record<string, unknown>;

const MEANINGS: Record<Convention, string> = {
  qpsolvers: 'Gx ≤ h, Ax = b and lb ≤ x ≤ ub, and variables are free without lb and ub',
  OSQP: 'l ≤ Ax ≤ u, and variables are free',
};

export function keyedProblem(given: Keyed): KeyedProblem {
  // With H, F or v, a key such as P is a slip, for which validation has advice.
  const isForeign = ('P' in given || 'q' in given) && !['H', 'F', 'v', 'penalties'].some((key) => key in given);
  if (!isForeign) return { ...withLower(ownProblem({ ...given })), maximize: false };
  const { problem, convention } = foreignProblem({ ...given });
  const warning = `The keys are read as those of ${convention}: ${MEANINGS[convention]}`;
  return { problem, convention, maximize: false, warnings: [warning] };
}

/** In NumPy, None is an absent key. The keys of qpsolvers stay, as they show whose keys these are. */
export function withoutNone(arrays: Keyed): Keyed {
  // Absent, it is 0, but null in JSON is −∞.
  if (arrays.lower === null) throw invalid('lower is None. Write -inf for free variables, or 0 for x ≥ 0');
  const isKept = ([key, value]: [string, unknown]): boolean =>
    value !== null || (ONLY_QPSOLVERS.includes(key) && 'q' in arrays);
  return Object.fromEntries(Object.entries(arrays).filter(isKept));
}

function mend(data: Keyed, keys: string[], change: (value: unknown, key: string) => unknown): void {
  for (const key of keys) if (key in data) data[key] = change(data[key], key);
}

const toLone = (value: unknown): unknown => (isSingle(value) && !isArray(value[0]) ? value[0] : value);

/** Puts copies of the penalties in the problem, with their vectors mended, and gives those that are objects. */
function termsOf(problem: Keyed): Keyed[] {
  // MATLAB writes a list of one as that one.
  const given = isRecord(problem.penalties) ? [problem.penalties] : problem.penalties;
  if (!isArray(given)) return [];
  const copies = given.map((term) => (isRecord(term) ? { ...term } : term));
  const terms = copies.filter(isRecord);
  for (const term of terms) {
    for (const key of ['d', 'weight', 'level', 'delta']) if (isEmpty(term[key])) delete term[key];
    mend(term, ['d', 'weight', 'level', 'delta'], (value) => toLone(toVector(value)));
    mend(term, ['kind'], toLone);
  }
  problem.penalties = copies;
  return terms;
}

function ownProblem(problem: Keyed): Keyed {
  if (isEmpty(problem.lower)) {
    throw invalid('lower is empty. Write null for free variables, or 0 for x ≥ 0');
  }
  for (const key of ['A', 'b', 'C', 'cLower', 'cUpper', 'upper', 'l1', 'penalties', 'constant', 'name']) {
    if (isEmpty(problem[key])) delete problem[key];
  }
  dropEmptyTerms(problem);
  mend(problem, ['v', 'g', 'b', 'cLower', 'cUpper', 'lower', 'upper', 'l1', 'constant'], toVector);
  mend(problem, ['cLower', 'cUpper', 'lower', 'upper', 'l1', 'constant', 'name'], toLone);
  const terms = termsOf(problem);
  // v, or else H, or else F, or else a D gives n, which the later matrices need.
  let n = isArray(problem.v) ? problem.v.length : 0;
  /** `ofRows` is a vector with an entry for each row, which shows a flat list to be a column. */
  const mendMatrices = (change: (value: unknown, field: string, ofRows?: unknown) => unknown): void => {
    mend(problem, ['H', 'F'], (value, key) => change(value, key, key === 'F' ? problem.g : undefined));
    terms.forEach((term, i) => mend(term, ['D'], (value) => change(value, `penalties[${i}].D`, term.d)));
    mend(problem, ['A', 'C'], change);
  };
  mendMatrices((value, field, ofRows) => {
    const isColumn = n === 0 && isArray(ofRows) && ofRows.length > 1;
    const matrix = toMatrix(field, value, isColumn ? 1 : n);
    if (field !== 'A' && field !== 'C') n ||= structureOf(matrix)[1];
    return matrix;
  });
  checkSize(Math.max(n, structureOf(problem.H)[0]), [problem.F, problem.A, problem.C, ...terms.map(({ D }) => D)]);
  mendMatrices((value, field) =>
    isRecord(value) && (isForeignSparse(value) || !('colPtr' in value) || isCoo(value))
      ? toMatrixInput(readEntries(field, value, n || undefined))
      : value,
  );
  // A lone b is that of every row.
  if (isSingle(problem.b)) problem.b = new Array<unknown>(structureOf(problem.A)[0] || 1).fill(problem.b[0]);
  if (n > 0) {
    problem.H ??= noEntries(n);
    problem.v ??= new Array<number>(n).fill(0);
  }
  return problem;
}

/** In a file, no `lower` means x ≥ 0 for a fit too, so that a stored problem keeps its meaning. */
function withLower(keys: Keyed): { problem: WrittenProblem; warnings: string[] } {
  const problem = keys as unknown as WrittenProblem;
  const fitKey = fitKeyOf(keys);
  if (!fitKey || problem.lower !== undefined) return { problem, warnings: [] };
  const warning =
    `The problem has "${fitKey}" and no "lower", so it is read with x ≥ 0. ` +
    'Set "lower" to null (-inf in NumPy) for free variables, or to 0 to keep x ≥ 0';
  return { problem: { ...problem, lower: 0 }, warnings: [warning] };
}

/** An empty term is one that was left out. Where all are empty they stay, for validation to name. */
function dropEmptyTerms(problem: Keyed): void {
  const isAbsent = (key: string): boolean => problem[key] == null || isEmpty(problem[key]);
  if (['H', 'F', 'v', 'penalties'].every(isAbsent)) return;
  for (const key of ['H', 'F', 'g', 'v'].filter(isAbsent)) delete problem[key];
}

function noEntries(n: number): CscMatrix {
  return { rows: n, cols: n, colPtr: new Array<number>(n + 1).fill(0), rowIdx: [], values: [] };
}

/** The rows and columns that a matrix claims to have, or 0 where that is no count. */
function structureOf(matrix: unknown): number[] {
  const lengthOf = (list: unknown): number => (isArray(list) ? list.length : 0);
  if (!isRecord(matrix)) return [lengthOf(matrix), isArray(matrix) ? lengthOf(matrix[0]) : 0];
  if ('diagonal' in matrix) return [lengthOf(matrix.diagonal), lengthOf(matrix.diagonal)];
  return declaredShape(matrix).map((size) => (Number.isInteger(size) ? Math.max(size as number, 0) : 0));
}

const ONLY_QPSOLVERS = ['G', 'h', 'b', 'lb', 'ub'];
const ONLY_OSQP = ['l', 'u'];

function foreignProblem({ name, ...data }: Keyed): { problem: WrittenProblem; convention: Convention } {
  const keys = ['P', 'q', 'A', ...ONLY_QPSOLVERS, ...ONLY_OSQP, 'name'];
  checkKeys('a problem with the keys of qpsolvers or OSQP', data, keys, 'invalid-problem');
  // An absent key still shows whose keys these are, unless both kinds are there.
  const written = { ...data };
  for (const key of keys) if (data[key] == null || isEmpty(data[key])) delete data[key];
  const [ofQpsolvers, ofOsqp] = [ONLY_QPSOLVERS, ONLY_OSQP].map((only) => only.find((key) => key in data));
  if (ofQpsolvers && ofOsqp) throw invalid(`"${ofQpsolvers}" is a key of qpsolvers, but "${ofOsqp}" one of OSQP`);
  if ('A' in data && !ofQpsolvers && !ofOsqp) throw invalid('A needs b, as in qpsolvers, or l and u, as in OSQP');

  mend(data, ['q', 'b'], toVector);
  // A lone number is the bound of every row, but a list of one is not.
  mend(data, ['h', 'lb', 'ub', 'l', 'u'], (value) =>
    isArray(value) || isRecord(value) ? toVector(value) : unwrap(toVector(value)),
  );
  const n = isArray(data.q) ? data.q.length : 0;
  mend(data, ['P', 'G', 'A'], (value, key) => toMatrix(key, value, n));
  checkSize(structureOf(data.P ?? data.q)[0], [data.G, data.A]);
  if (!('P' in data)) {
    if (n === 0) throw invalid('The problem has neither P nor q');
    data.P = noEntries(n);
  }

  // Where no key tells, the two differ only in that OSQP takes a triangle for P, and needs no q.
  const isQpsolvers = ofQpsolvers ?? (!ofOsqp && ONLY_QPSOLVERS.some((key) => key in written));
  const problem = isQpsolvers
    ? fromQpsolvers(data as unknown as QpsolversProblem)
    : fromOsqp(data as unknown as OsqpProblem);
  if (name != null && !isEmpty(name)) problem.name = unwrap(name) as string;
  return { problem, convention: isQpsolvers ? 'qpsolvers' : 'OSQP' };
}

/** A few bytes of a sparse matrix can declare millions of rows. */
function checkSize(variables: number, matrices: unknown[]): void {
  const limit = FILE_LIMITS.rowsAndColumns;
  const total = matrices.reduce((sum: number, matrix) => sum + structureOf(matrix)[0], variables);
  if (total > limit) throw tooLarge('The problem', limit, 'variables and constraints');
}
