import { zeros } from '../linalg/allocate.js';
import type { ExactMatrix } from '../linalg/assemble.js';
import { zeroMatrix } from '../linalg/csc.js';
import { largest } from '../linalg/vector.js';
import { checkKeys } from './keys.js';
import { readNames } from './names.js';
import { givenF, givenH, toQuadratic } from './quadratic.js';
import { columnsOf, readMatrix } from './read-matrix.js';
import { readPenalties } from './read-penalties.js';
import {
  describe,
  invalid,
  isList,
  isRecord,
  notFinite,
  readBound,
  readFilled,
  readVector,
  readWeights,
  rowsOf,
} from './read-values.js';
import { symmetricPart } from './symmetric-part.js';
import type { CheckedModel, Prepared, ProblemChanges, ProblemInput } from './types.js';

const MATRIX_KEYS = ['H', 'F', 'A', 'C'];
const VECTOR_KEYS = ['v', 'g', 'l1', 'penalties', 'constant', 'b', 'cLower', 'cUpper', 'lower', 'upper', 'name'];
const PROBLEM_KEYS: readonly string[] = [...MATRIX_KEYS, ...VECTOR_KEYS, 'names'];

const hint = (keys: string, advice: string): [string, string][] => keys.split(' ').map((key) => [key, advice]);

const OTHER_CONVENTIONS = new Map([
  ...hint('P q', 'For P, q, A, l, u use fromOsqp; for P, q, G, h, A, b, lb, ub use fromQpsolvers.'),
  ...hint('l u', 'For P, q, A, l, u use fromOsqp. Bounds on x are "lower" and "upper".'),
  ...hint('G', 'For P, q, G, h use fromQpsolvers, or write Gx ≤ h as "C" and "cUpper".'),
  ...hint('h', 'Did you mean "H"? For P, q, G, h use fromQpsolvers, or write Gx ≤ h as "C" and "cUpper".'),
  ...hint('lb', 'Did you mean "lower"? For P, q, G, h, A, b, lb, ub use fromQpsolvers.'),
  ...hint('ub', 'Did you mean "upper"? For P, q, G, h, A, b, lb, ub use fromQpsolvers.'),
  ...hint('Dmat dvec Amat bvec meq', 'For Dmat, dvec, Amat, bvec, meq use fromQuadprog.'),
  ...hint('Q', 'Did you mean "H"?'),
  ...hint('f', 'Did you mean "v"?'),
  ...hint('c', 'The linear term is "v", and the matrix of inequalities is "C".'),
  ...hint('Aeq', 'Did you mean "A"? Inequalities go in "C", "cLower" and "cUpper".'),
  ...hint('beq', 'Did you mean "b"? Inequalities go in "C", "cLower" and "cUpper".'),
]);

const preparedModels = new WeakMap<object, CheckedModel>();

/** Lets `toModel` recognise a prepared problem without exposing its data to change. */
export function rememberModel(prepared: Prepared, model: CheckedModel): void {
  preparedModels.set(prepared, model);
}

/** A validated private copy of a problem. Convexity and feasibility are not looked at here. */
export function toModel(input: ProblemInput): CheckedModel {
  const problem: unknown = input;
  if (!isRecord(problem)) throw invalid(`A problem must be an object with H and v, but is ${describe(problem)}`);
  const prepared = preparedModels.get(problem);
  if (prepared) return prepared;
  checkKeys('the problem', problem, PROBLEM_KEYS, 'invalid-problem', OTHER_CONVENTIONS);
  const { H, F } = readObjective(problem);
  const n = H.cols;
  const A = problem.A == null ? zeroMatrix(0, n) : readMatrix('A', problem.A, n);
  const C = problem.C == null ? zeroMatrix(0, n) : readMatrix('C', problem.C, n);
  if (A.rows > 0 && problem.b == null) throw invalid('A is given without b');
  if (C.rows > 0 && problem.cLower === undefined && problem.cUpper === undefined) {
    throw invalid('C is given without cLower or cUpper');
  }
  const filled = (length: number, value: number): Float64Array => zeros(length).fill(value);
  const defaults = {
    v: filled(n, 0),
    g: filled(F.rows, 0),
    vRest: [],
    penalties: problem.penalties == null ? [] : readPenalties(problem.penalties, n),
    constant: 0,
    b: filled(A.rows, 0),
    cLower: filled(C.rows, -Infinity),
    cUpper: filled(C.rows, Infinity),
    lower: filled(n, 0),
    isLowerStated: false,
    upper: filled(n, Infinity),
  };
  const model = withVectors({ n, quadratic: toQuadratic(H, F), family: {}, A, C, ...defaults }, problem);
  return { ...model, names: readNames(problem.names, n, A.rows, C.rows) };
}

function readObjective({ H, F, g, v, penalties }: Record<string, unknown>): { H: ExactMatrix; F: ExactMatrix } {
  const terms = Array.isArray(penalties) ? penalties.filter(isRecord) : [];
  if ((H ?? F ?? v ?? penalties) == null) throw invalid('The problem has no H, F, v or penalties');
  const square = H == null ? undefined : symmetricPart(readMatrix('H', H, undefined, 'transposed'));
  const widths = [columnsOf(F, g), isList(v) ? v.length : undefined, ...terms.map(({ D, d }) => columnsOf(D, d))];
  const n = square?.cols ?? widths.find((width) => width !== undefined) ?? 0;
  const factor = F == null ? undefined : readMatrix('F', F, n, 'full');
  if (n > 0) return { H: square ?? zeroMatrix(n, n), F: factor ?? zeroMatrix(0, n) };
  // What is at fault has a better message than that it is empty.
  if (!square && !factor && v != null) readVector('v', v, 0, '');
  if (penalties != null) readPenalties(penalties, 0);
  throw invalid(
    `${square ? 'H' : factor ? 'F' : v != null ? 'v' : 'penalties'} is empty: the problem has no variables`,
  );
}

/** The model with some parts replaced. */
export function changeModel(model: CheckedModel, input: ProblemChanges): CheckedModel {
  const changes: unknown = input;
  if (!isRecord(changes)) throw invalid(`The changes must be an object, but are ${describe(changes)}`);
  const hints = new Map([...OTHER_CONVENTIONS, ...hint('names', 'They cannot change; prepare a new problem.')]);
  checkKeys('the changes', changes, [...MATRIX_KEYS, ...VECTOR_KEYS], 'invalid-problem', hints);
  const { n, penalties } = model;
  const changed = changes.penalties == null ? penalties : readPenalties(changes.penalties, n, penalties);
  return withVectors({ ...withMatrices(model, changes), penalties: changed }, changes);
}

function withMatrices(model: CheckedModel, given: Record<string, unknown>): CheckedModel {
  if (MATRIX_KEYS.every((key) => given[key] == null)) return model;
  const { n, quadratic } = model;
  function read(key: string, { rows }: ExactMatrix, dense?: 'full' | 'transposed'): ExactMatrix | undefined {
    if (given[key] == null) return undefined;
    const M = readMatrix(key, given[key], n, dense);
    if (M.rows === rows) return M;
    throw invalid(`${rowsOf(`The new ${key}`, M.rows)} in place of ${rows}. For another shape, prepare a new problem`);
  }
  const H = read('H', quadratic.H, 'transposed');
  const F = read('F', quadratic.F, 'full');
  const isNew = !!(H ?? F);
  return {
    ...model,
    quadratic: isNew ? toQuadratic(H ? symmetricPart(H) : givenH(quadratic), F ?? givenF(quadratic)) : { ...quadratic },
    A: read('A', model.A) ?? model.A,
    C: read('C', model.C) ?? model.C,
    // It was the old curvature that the user vouched for.
    assume: isNew ? undefined : model.assume,
  };
}

/** The key that makes a problem a fit. People who fit a line do not expect x ≥ 0, so a fit has no default `lower`. */
export function fitKeyOf(problem: Record<string, unknown>): string | undefined {
  return ['g', 'l1', 'penalties'].find((key) => problem[key] != null);
}

function withVectors(model: CheckedModel, given: Record<string, unknown>): CheckedModel {
  const { n, quadratic, A, C } = model;
  const { F } = quadratic;
  const variables = `there are ${n} variables`;
  const bounds = (key: 'cLower' | 'cUpper' | 'lower' | 'upper', length: number, reason: string, none: number) =>
    given[key] === undefined ? model[key] : readBound(key, given[key], length, reason, none);

  const constant = given.constant ?? model.constant;
  if (typeof constant !== 'number' || !Number.isFinite(constant)) throw notFinite('constant', constant);
  const name = given.name ?? model.name;
  if (name !== undefined && typeof name !== 'string') throw invalid(`name must be text, but is ${describe(name)}`);
  const l1 = given.l1 == null ? model.l1 : readWeights('l1', given.l1, n, variables);
  const changed = {
    n,
    quadratic,
    family: model.family,
    g: given.g == null ? model.g : readVector('g', given.g, F.rows, F.rows ? rowsOf('F', F.rows) : 'there is no F'),
    v: given.v == null ? model.v : readVector('v', given.v, n, variables),
    vRest: model.vRest,
    l1: l1 && largest(l1) > 0 ? l1 : undefined,
    penalties: model.penalties,
    constant,
    A,
    b: given.b == null ? model.b : readFilled('b', given.b, A.rows, rowsOf('A', A.rows)),
    C,
    cLower: bounds('cLower', C.rows, rowsOf('C', C.rows), -Infinity),
    cUpper: bounds('cUpper', C.rows, rowsOf('C', C.rows), Infinity),
    lower: bounds('lower', n, variables, -Infinity),
    isLowerStated: model.isLowerStated || given.lower !== undefined,
    upper: bounds('upper', n, variables, Infinity),
    name,
    names: model.names,
    assume: model.assume,
  };
  const fitKey = fitKeyOf(given);
  if (fitKey && !changed.isLowerStated) {
    throw invalid(
      `A problem with ${fitKey} must state lower. Give \`lower: null\` for free variables, or \`lower: 0\` for x ≥ 0`,
    );
  }
  return changed;
}
