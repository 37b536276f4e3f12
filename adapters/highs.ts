import type { Highs, Model as HighsModel, ModelData } from 'highs';
import type { FullIterate } from '../src/criterion/types.js';
import { QpError } from '../src/error.js';
import { overlay } from '../src/linalg/assemble.js';
import { addProduct, addTransposedProduct, type Csc } from '../src/linalg/csc.js';
import { distanceBetween, largest, plus } from '../src/linalg/vector.js';
import { filterEntries } from '../src/problem/convert/matrices.js';
import type { ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';
import type { PlainModel } from '../src/problem/written-out.js';
import { checkSolverOptions, lazyPeer, nextSlice, type SolverOptions, type SolverRun } from './external.js';
import { stripped, withoutF } from './lifted.js';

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

/** HiGHS's own default. */
const REGULARIZATION = 1e-7;
const MOST_PROXIMAL_STEPS = 30;

interface Outcome {
  status: string;
  iterate?: FullIterate;
}

/** HiGHS's active-set method, with an iterate after each slice of iterations. */
export async function* highs(problem: ProblemInput, options: SolverOptions = {}): SolverRun {
  checkSolverOptions(options);
  const model = toModel(problem);
  return yield* stripped(model, slices(withoutF(model), options));
}

async function* slices(model: PlainModel, { once, settings = {} }: SolverOptions): SolverRun {
  const solver = (await loadHighs()).createModel();
  try {
    configure(solver, { output_flag: false, ...(once ? {} : FOR_SLICES), ...settings });
    if (!succeeds(() => solver.passModel(toHighs(model)))) return 'model error';
    const limit = Number(settings.qp_iteration_limit ?? MOST_ITERATIONS);
    for (let spent = 0; ;) {
      const slice = Math.min(nextSlice(spent, SHORTEST_SLICE, LONGEST_SLICE), limit - spent);
      if (!once) solver.options.set('qp_iteration_limit', slice);
      const { status, iterate } = runOnce(solver, model);
      if (iterate) yield iterate;
      spent += slice;
      if (once || spent >= limit || status === 'infeasible' || status === 'time limit') return status;
      if (iterate && status === 'iteration limit') continue;
      const isSolved = iterate !== undefined && isStationary(model, iterate);
      // A linear program goes to the simplex method, which needs no help.
      if (isSolved || largest(model.H.values) === 0 || 'qp_regularization_value' in settings) return status;
      return yield* proximalSteps(solver, model, limit - spent);
    }
  } finally {
    solver.dispose();
  }
}

/**
 * Without regularisation, a singular H can make HiGHS fail, or end at a wrong point. Centred on the last answer, the
 * regularisation moves no minimiser. These runs are not sliced, as hot starts fail on such problems too.
 */
function* proximalSteps(
  solver: HighsModel,
  model: PlainModel,
  iterations: number,
): Generator<FullIterate, string, void> {
  solver.options.set({ qp_regularization_value: REGULARIZATION, qp_allow_hot_start: false });
  let centre: Float64Array = new Float64Array(model.n);
  for (let step = 0, left = iterations, lastMove = Infinity; step < MOST_PROXIMAL_STEPS && left > 0; step++) {
    solver.clearSolver();
    solver.options.set('qp_iteration_limit', left);
    const costs = plus(model.v, centre, -REGULARIZATION);
    if (!succeeds(() => solver.changeColsCost({ kind: 'range', from: 0, to: model.n - 1 }, costs)))
      return 'model error';
    const { status, iterate } = runOnce(solver, model);
    if (!iterate) return status;
    const move = distanceBetween(iterate.x, centre);
    centre = iterate.x.slice();
    yield iterate;
    // Steps shrink until they change the costs by less than their rounding, unless they follow a ray.
    const isSettled = move >= lastMove || REGULARIZATION * move <= Number.EPSILON * largest(costs);
    if (status !== 'optimal') return status;
    if (isSettled) return isStationary(model, iterate) ? status : 'stalled';
    lastMove = move;
    left -= Number(solver.info.get('qp_iteration_count'));
  }
  return 'iteration limit';
}

function runOnce(solver: HighsModel, { A, C }: PlainModel): Outcome {
  if (!succeeds(() => solver.run())) return { status: 'solve error' };
  const code = solver.getModelStatus();
  const status = STATUSES[code] ?? `model status ${code}`;
  if (!WITH_A_POINT.includes(status)) return { status };
  const { colValue: x, colDual: u, rowDual } = solver.getSolution();
  if (!x.every(Number.isFinite)) return { status: 'solve error' };
  const figure = (name: string): number => Number(solver.info.get(name));
  const log = {
    'primal residual': figure('max_primal_infeasibility'),
    'dual residual': figure('max_dual_infeasibility'),
  };
  return { status, iterate: { x, u, y: rowDual.slice(0, A.rows), w: rowDual.slice(A.rows, A.rows + C.rows), log } };
}

/** HiGHS throws where it gives up, as on a negative diagonal entry of H. */
function succeeds(call: () => unknown): boolean {
  try {
    call();
    return true;
  } catch (error) {
    if (error instanceof Error && error.name === 'HighsError') return false;
    throw error;
  }
}

/** Whether the multipliers, where they have a sign that their constraint allows, roughly balance the gradient. */
function isStationary({ H, v, A, C, cLower, cUpper, lower, upper }: PlainModel, { x, y, w, u }: FullIterate): boolean {
  const allowed = (z: Float64Array, from: Float64Array, to: Float64Array): Float64Array =>
    z.map((entry, i) => (Number.isFinite(entry > 0 ? from[i] : to[i]) ? entry : 0));
  const gradient = addProduct(v.slice(), H, x);
  const residual = plus(gradient, allowed(u, lower, upper), -1);
  addTransposedProduct(residual, A, y, -1);
  addTransposedProduct(residual, C, allowed(w, cLower, cUpper), -1);
  const rounding = 1e-12 * largest(H.values) * largest(x);
  return largest(residual) <= 1e-6 * Math.max(largest(v), largest(gradient)) + rounding;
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

function toHighs({ n, H, v, A, b, C, cLower, cUpper, lower, upper }: PlainModel): ModelData {
  // Without any row, HiGHS can wrongly say "optimal" or "unbounded" at its start. It then gets an empty one.
  const spare = A.rows + C.rows === 0 ? [0] : [];
  const numRows = A.rows + C.rows + spare.length;
  const arrays = ({ colPtr, rowIdx, values }: Csc) => ({ starts: colPtr, indices: rowIdx, values });
  return {
    numCols: n,
    numRows,
    colCost: v,
    colLower: lower,
    colUpper: upper,
    rowLower: [...b, ...cLower, ...spare],
    rowUpper: [...b, ...cUpper, ...spare],
    matrix: { format: 'csc', numRows, numCols: n, ...arrays(overlay(numRows, [A, C], [0, A.rows])) },
    hessian: { format: 'triangular', dimension: n, ...arrays(filterEntries(H, (i, j) => i >= j)) },
  };
}
