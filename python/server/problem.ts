import {
  fromOsqp,
  fromQpsolvers,
  type OsqpProblem,
  type Prepared,
  type ProblemData,
  type ProblemInput,
  type QpsolversProblem,
  type WorstVariable,
} from '../../index.js';
import { checkKeys } from '../../src/problem/keys.js';
import { invalid, isList } from '../../src/problem/read-values.js';
import { rememberModel, toModel } from '../../src/problem/validate.js';

const ONLY_QPSOLVERS = ['G', 'h', 'b', 'lb', 'ub'];
const ONLY_OSQP = ['l', 'u'];

/** Checks a problem once, for several calls. Unlike `prepare`, it leaves the set-up for later. */
export function readProblem(given: Record<string, unknown>): ProblemInput {
  const checked = {} as Prepared;
  rememberModel(checked, toModel(inOwnKeys(given)));
  return checked;
}

/** A dict may have our keys, or those of qpsolvers or OSQP. */
function inOwnKeys(given: Record<string, unknown>): ProblemData {
  if (!('P' in given || 'q' in given) || ['H', 'F', 'v'].some((key) => key in given)) return given;
  const keys = ['P', 'q', 'A', ...ONLY_QPSOLVERS, ...ONLY_OSQP, 'name'];
  checkKeys('a problem with the keys of qpsolvers or OSQP', given, keys, 'invalid-problem');
  const { name, ...data } = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
  const [ofQpsolvers, ofOsqp] = [ONLY_QPSOLVERS, ONLY_OSQP].map((only) => only.find((key) => key in data));
  if (ofQpsolvers && ofOsqp) throw invalid(`"${ofQpsolvers}" is a key of qpsolvers, but "${ofOsqp}" one of OSQP`);
  if ('A' in data && !ofQpsolvers && !ofOsqp) throw invalid('A needs b, as in qpsolvers, or l and u, as in OSQP');
  if (!isList(data.q) && !data.P) throw invalid('The problem has neither P nor q');
  data.P ??= { diagonal: new Float64Array((data.q as ArrayLike<number>).length) };
  // A key that is None still shows whose keys these are.
  const isQpsolvers = !ofOsqp && ONLY_QPSOLVERS.some((key) => key in given);
  const problem = isQpsolvers
    ? fromQpsolvers(data as unknown as QpsolversProblem)
    : fromOsqp(data as unknown as OsqpProblem);
  return { ...problem, name: name as string | undefined };
}

/** Gives the variables that carry the error their names, as the command does. */
export function named<Answer extends { worst?: WorstVariable[] }>(answer: Answer, problem: ProblemInput): Answer {
  const names = toModel(problem).names?.variables;
  if (names) answer.worst &&= answer.worst.map((entry) => ({ name: names[entry.variable], ...entry }));
  return answer;
}
