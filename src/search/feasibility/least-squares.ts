// Least squares in the multipliers of some rows, and the sharpest proof of their independence that its factor suggests.
import { zeros } from '../../linalg/allocate.js';
import { columnSquares } from '../../linalg/csc.js';
import { createLdl } from '../../linalg/ldl.js';
import type { Steps } from '../../linalg/steps.js';
import { powerIteration } from '../../linalg/vector.js';
import type { Structure } from '../../problem/form.js';
import { type KktLayout, layOutInSteps } from '../../problem/kkt-layout.js';
import { type Independence, proveIndependence } from '../../proof/index.js';

/** [I B'; B 0], factored, where B is M on some rows and variables. */
export interface LeastSquares {
  readonly layout: KktLayout;
  /** Of each row of B. */
  readonly squares: Float64Array;
  /** In place. */
  readonly solve: (rhs: Float64Array) => Float64Array;
}

/** Of each row's square. It lets the factorisation take the rows in any order. */
const REGULARISATION = 2 ** -40;

/** Undefined where the rows are plainly dependent. */
export function* factorRows(structure: Structure, isIn: Uint8Array): Steps<LeastSquares | undefined> {
  const layout = yield* layOutInSteps(structure, isIn, 'rows');
  const { matrix, variables } = layout;
  const all = columnSquares(layout.upper!);
  const squares = all.subarray(variables);
  if (squares.length > variables || squares.includes(0)) return undefined;
  const ldl = createLdl(matrix.symbolic);
  yield* ldl.factorInSteps(matrix.valuesWith(all.map((square, i) => (i < variables ? 1 : -REGULARISATION * square))));
  return { layout, squares, solve: ldl.solve };
}

const INVERSE_STEPS = 6;
/** The shares of the estimated least eigenvalue to try. The estimate is too high. */
const SHARES = [1 / 3, 1 / 64];

/** E4, with shifts near the least eigenvalue of BB', once its diagonal is 1. */
export function* sharpIndependence({ layout, squares, solve }: LeastSquares): Steps<Independence | undefined> {
  const { members, variables } = layout;
  const norms = squares.map(Math.sqrt);
  const applyInverse = (y: Float64Array): Float64Array => {
    const rhs = zeros(members.length);
    norms.forEach((norm, i) => (rhs[variables + i] = -norm * y[i]));
    solve(rhs);
    return norms.map((norm, i) => norm * rhs[variables + i]);
  };
  const least = 1 / powerIteration(squares.length, applyInverse, INVERSE_STEPS)[0];
  if (!(least > 4 * REGULARISATION && least < Infinity)) return undefined;
  for (const share of SHARES) {
    const shifts = squares.map((square) => share * least * square);
    const independence = yield* proveIndependence(layout, shifts);
    if (independence) return independence;
  }
  return undefined;
}
