import type { Settings, Solution } from 'scs-solver';
import { QpError } from '../src/error.js';
import type { Csc } from '../src/linalg/csc.js';
import { filterEntries } from '../src/problem/convert/matrices.js';
import { checkKeys } from '../src/problem/keys.js';
import { describe } from '../src/problem/read-values.js';
import type { Model, ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';
import { checkSolverOptions, lazyPeer, nextSlice, type SolverOptions, type SolverRun } from './external.js';
import { type OneSided, toOneSided } from './one-sided.js';

export type { SolverOptions, SolverRun };

const loadScs = lazyPeer(
  'scs-solver',
  () => import('scs-solver'),
  (module) => module.default(),
);

/** The criterion decides when to stop, so SCS itself stops only at rounding level. */
const FOR_SLICES = { epsAbs: 1e-14, epsRel: 1e-14 };

const SHORTEST_SLICE = 100;
const LONGEST_SLICE = 10_000;

/** SCS, with an iterate after each slice of iterations. */
export async function* scs(problem: ProblemInput, options: SolverOptions = {}): SolverRun {
  checkSolverOptions(options);
  const model = toModel(problem);
  const constraints = toOneSided(model);
  const { data, cone } = toScs(model, constraints);
  const SCS = await loadScs();
  const settings = new SCS.ScsSettings();
  try {
    SCS.setDefaultSettings(settings);
    configure(settings, { verbose: 0, ...(options.once ? {} : FOR_SLICES), ...options.settings });
    const limit = Number(settings.maxIters);
    let solution: Solution | null = null;
    for (let spent = 0; ;) {
      if (!options.once) settings.maxIters = Math.min(nextSlice(spent, SHORTEST_SLICE, LONGEST_SLICE), limit - spent);
      solution = SCS.solve(data, cone, settings, solution);
      const { x, y, status, info } = solution;
      if (!x || !y) return status;
      yield constraints.toIterate(x, y);
      spent += Number(settings.maxIters);
      if (status === 'SOLVED' || spent >= limit) return status;
      // The next slice goes on from this point, and with the step size that SCS has adapted.
      Object.assign(settings, { warmStart: true, scale: info.scale });
    }
  } finally {
    settings.delete();
  }
}

/** SCS would ignore a misspelt name. */
function configure(settings: Settings, given: NonNullable<SolverOptions['settings']>): void {
  checkKeys(`SCS's settings`, given, Object.keys(Object.getPrototypeOf(settings) as object), 'invalid-option');
  for (const [name, value] of Object.entries(given)) {
    if (typeof value !== 'boolean' && (typeof value !== 'number' || Number.isNaN(value))) {
      throw new QpError('invalid-option', `SCS's setting ${name} must be a number, but is ${describe(value)}`);
    }
    settings[name] = value;
  }
}

/** SCS wants Ax + s = b with s = 0, then s ≥ 0. With the rows negated, its y has our signs. */
function toScs({ n, H, v }: Model, { matrix, sides, equalities }: OneSided): { data: object; cone: object } {
  const P = withAnEntry(filterEntries(H, (i, j) => i <= j));
  const A = withAnEntry({ ...matrix, values: matrix.values.map((entry) => -entry) });
  // It fails without any row, and then gets 0 ≤ 1.
  const b = sides.length === 0 ? [1] : sides.map((side) => -side);
  const arrays = { A_p: A.colPtr, A_i: A.rowIdx, A_x: A.values, P_p: P.colPtr, P_i: P.rowIdx, P_x: P.values };
  return { data: { m: b.length, n, b, c: v, ...arrays }, cone: { z: equalities, l: b.length - equalities } };
}

/** SCS takes a matrix without entries for a missing one, so that gets a stored 0. */
function withAnEntry(M: Csc): Csc {
  if (M.values.length > 0) return M;
  return { ...M, colPtr: M.colPtr.slice().fill(1, 1), rowIdx: Int32Array.of(0), values: Float64Array.of(0) };
}
