import { QpError } from '../src/error.js';
import type { Csc } from '../src/linalg/csc.js';
import { restoreSigns } from '../src/problem/convert/equality-signs.js';
import type { ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';
import { writtenOut } from '../src/problem/written-out.js';
import { checkSolverOptions, lazyPeer, type SolverOptions, type SolverRun } from './external.js';
import { toOneSided } from './one-sided.js';
import { withResiduals } from './residuals.js';

export type { SolverOptions, SolverRun };

/** quadprog takes dense matrices. This many entries, with its workspace, need about 1 GB. */
const MAX_ENTRIES = 50_000_000;

const loadQuadprog = lazyPeer(
  'quadprog',
  () => import('quadprog'),
  (module) => module.solveQP,
);

/** quadprog's one answer. It has no settings, and always runs once. */
export async function* quadprog(problem: ProblemInput, options: SolverOptions = {}): SolverRun {
  checkSolverOptions(options);
  if (Object.keys(options.settings ?? {}).length > 0) throw new QpError('invalid-option', 'quadprog has no settings');
  const given = toModel(problem);
  const { matrix, rhs, equalities, toIterate } = toOneSided(given);
  if (given.n * (given.n + matrix.rows) > MAX_ENTRIES) {
    const size = `${given.n} variables and ${matrix.rows} constraints`;
    throw new QpError('too-large', `quadprog is dense, and ${size} are too many for it. Try qpbound/scs.`);
  }
  // quadprog needs a definite H, which it stores in full, so lifting F would not serve.
  const model = writtenOut(given);
  const solveQP = await loadQuadprog();
  const dvec = [0, ...model.v.map((entry) => -entry)];
  const result = solveQP(oneBasedColumns(model.H), dvec, oneBasedColumns(matrix), [0, ...rhs], equalities);
  if (result.message.includes('not positive definite')) {
    const message = 'quadprog needs H positive definite everywhere, and this one is not. Try qpbound/scs, or solve.';
    throw new QpError('not-strictly-convex', message);
  }
  if (result.message) return result.message;
  const [x, sizes] = [result.solution, result.Lagrangian].map((vector) => Float64Array.from(vector.slice(1)));
  yield withResiduals(given, toIterate(x, restoreSigns(model, matrix, equalities, x, sizes)));
  return 'solved';
}

/** M[i][j] at [j + 1][i + 1]. */
function oneBasedColumns(M: Csc): number[][] {
  const columns = Array.from({ length: M.cols + 1 }, () => new Array<number>(M.rows + 1).fill(0));
  for (let j = 0; j < M.cols; j++) {
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) columns[j + 1][M.rowIdx[p] + 1] = M.values[p];
  }
  return columns;
}
