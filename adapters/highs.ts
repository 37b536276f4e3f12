import type { Highs, Model as HighsModel, ModelData } from 'highs';
import { QpError } from '../src/error.js';
import { overlay } from '../src/linalg/assemble.js';
import type { Csc } from '../src/linalg/csc.js';
import { filterEntries } from '../src/problem/convert/matrices.js';
import type { Model, ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';
import { checkSolverOptions, lazyPeer, nextSlice, type SolverOptions, type SolverRun } from './external.js';

export type { SolverOptions, SolverRun };

// Under "module": "nodenext" the default export is typed as the whole module.
const loadHighs = lazyPeer(
  'highs',
  () => import('highs'),
  (module) => (module.default as unknown as () => Promise<Highs>)(),
);

/** The default regularisation moves the minimiser, and without a hot start each slice would begin again. */
const FOR_SLICES = { qp_regularization_value: 0, qp_allow_hot_start: true };

const SHORTEST_SLICE = 10;
const LONGEST_SLICE = 2000;
const MOST_ITERATIONS = 1_000_000;

const STATUSES: Partial<Record<number, string>> = {
  7: 'optimal',
  8: 'infeasible',
  9: 'unbounded or infeasible',
  10: 'unbounded',
  13: 'time limit',
  14: 'iteration limit',
};
const WITH_A_POINT = ['optimal', 'time limit', 'iteration limit'];

/** HiGHS's active-set method, with an iterate after each slice of iterations. */
export async function* highs(problem: ProblemInput, options: SolverOptions = {}): SolverRun {
  checkSolverOptions(options);
  const { once, settings = {} } = options;
  const model = toModel(problem);
  const solver = (await loadHighs()).createModel();
  try {
    configure(solver, { output_flag: false, ...(once ? {} : FOR_SLICES), ...settings });
    solver.passModel(toHighs(model));
    const limit = Number(settings.qp_iteration_limit ?? MOST_ITERATIONS);
    for (let spent = 0; ;) {
      const slice = Math.min(nextSlice(spent, SHORTEST_SLICE, LONGEST_SLICE), limit - spent);
      if (!once) solver.options.set('qp_iteration_limit', slice);
      const { modelStatus } = solver.run();
      const status = STATUSES[modelStatus] ?? `model status ${modelStatus}`;
      if (!WITH_A_POINT.includes(status)) return status;
      const { colValue, colDual, rowDual } = solver.getSolution();
      yield { x: colValue, u: colDual, y: rowDual.slice(0, model.A.rows), w: rowDual.slice(model.A.rows) };
      spent += slice;
      if (once || status !== 'iteration limit' || spent >= limit) return status;
    }
  } finally {
    solver.dispose();
  }
}

function configure(solver: HighsModel, settings: NonNullable<SolverOptions['settings']>): void {
  for (const [name, value] of Object.entries(settings)) {
    try {
      solver.options.set(name, value);
    } catch (cause) {
      throw new QpError('invalid-option', `HiGHS does not accept the setting ${name} = ${String(value)}`, { cause });
    }
  }
}

function toHighs({ n, H, v, A, b, C, cLower, cUpper, lower, upper }: Model): ModelData {
  const numRows = A.rows + C.rows;
  const arrays = ({ colPtr, rowIdx, values }: Csc) => ({ starts: colPtr, indices: rowIdx, values });
  return {
    numCols: n,
    numRows,
    colCost: v,
    colLower: lower,
    colUpper: upper,
    rowLower: [...b, ...cLower],
    rowUpper: [...b, ...cUpper],
    matrix: { format: 'csc', numRows, numCols: n, ...arrays(overlay(numRows, [A, C], [0, A.rows])) },
    hessian: { format: 'triangular', dimension: n, ...arrays(filterEntries(H, (i, j) => i >= j)) },
  };
}
