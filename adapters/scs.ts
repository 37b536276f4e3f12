import type { Data, Point, Settings } from 'scs-solver';
import { QpError } from '../src/error.js';
import type { Csc } from '../src/linalg/csc.js';
import { filterEntries } from '../src/problem/convert/matrices.js';
import { checkKeys } from '../src/problem/keys.js';
import { describe } from '../src/problem/read-values.js';
import type { ProblemInput } from '../src/problem/types.js';
import { toModel } from '../src/problem/validate.js';
import type { PlainModel } from '../src/problem/written-out.js';
import { checkSolverOptions, lazyPeer, nextSlice, type SolverOptions, type SolverRun } from './external.js';
import { stripped, withoutF } from './lifted.js';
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
  return yield* stripped(model, slices(withoutF(model), options));
}

async function* slices(model: PlainModel, options: SolverOptions): SolverRun {
  const constraints = toOneSided(model);
  const { data, cone } = toScs(model, constraints);
  const SCS = await loadScs();
  const settings = new SCS.ScsSettings();
  try {
    SCS.setDefaultSettings(settings);
    configure(settings, { verbose: 0, ...(options.once ? {} : FOR_SLICES), ...options.settings });
    const limit = Number(settings.maxIters);
    const timeLimit = Number(settings.timeLimitSecs);
    // Unless it is handed a point, even one that it ignores, the binding never frees the one that SCS makes.
    let start: Point = { x: new Float64Array(model.n), y: new Float64Array(data.m), s: new Float64Array(data.m) };
    let spent = 0;
    let seconds = 0;
    let shortest = SHORTEST_SLICE;
    for (;;) {
      const slice = options.once ? limit : Math.min(nextSlice(spent, shortest, LONGEST_SLICE), limit - spent);
      settings.maxIters = slice;
      if (timeLimit > 0) settings.timeLimitSecs = timeLimit - seconds;
      const started = performance.now();
      const { x, y, s, status, info } = SCS.solve(data, cone, settings, start);
      seconds += (performance.now() - started) / 1000;
      spent += slice;
      if (x && y && s) {
        const log = { 'primal residual': info.resPri, 'dual residual': info.resDual, 'duality gap': info.gap };
        yield { ...constraints.toIterate(x, y), log };
        // The next slice goes on from this point, and with the step size that SCS has adapted.
        [start, shortest] = [{ x, y, s }, SHORTEST_SLICE];
        Object.assign(settings, { warmStart: true, scale: info.scale });
      } else {
        // An early guess that there is no solution leaves no point, and a slice of the same length would repeat it.
        shortest = 2 * slice;
      }
      const isOver = spent >= limit || (timeLimit > 0 && seconds >= timeLimit);
      if (isOver || !status.endsWith('INACCURATE')) return status;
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
function toScs({ n, H, v }: PlainModel, { matrix, rhs, equalities }: OneSided): { data: Data; cone: object } {
  const P = withAnEntry(filterEntries(H, (i, j) => i <= j));
  const A = withAnEntry({ ...matrix, values: matrix.values.map((entry) => -entry) });
  // It fails without any row, and then gets 0 ≤ 1.
  const b = rhs.length === 0 ? [1] : rhs.map((bound) => -bound);
  const arrays = { A_p: A.colPtr, A_i: A.rowIdx, A_x: A.values, P_p: P.colPtr, P_i: P.rowIdx, P_x: P.values };
  return { data: { m: b.length, n, b, c: v, ...arrays }, cone: { z: equalities, l: b.length - equalities } };
}

/** SCS takes a matrix without entries for a missing one, so that gets a stored 0. */
function withAnEntry(M: Csc): Csc {
  if (M.values.length > 0) return M;
  return { ...M, colPtr: M.colPtr.slice().fill(1, 1), rowIdx: Int32Array.of(0), values: Float64Array.of(0) };
}
