// The shifts with which to ask the kernel whether rows are independent.
import { columnSquares } from '../../linalg/csc.js';
import { onceInSteps, type Steps } from '../../linalg/steps.js';
import { unknownsOf } from '../../methods/active-set.js';
import type { ActiveSet } from '../../methods/guess.js';
import type { Structure } from '../../problem/form.js';
import { isInEqualitySystem, layOutInSteps } from '../../problem/kkt-layout.js';
import { type Independence, proveByDominance, proveIndependence } from '../../proof/index.js';
import { INDEPENDENCE_SHIFTS, MANY_ROWS } from '../settings.js';

/** Of the equalities, on all variables that are not fixed. */
export const independenceOf = onceInSteps((structure: Structure) =>
  independenceOn(structure, (k) => isInEqualitySystem(structure, k)),
);

/** Of the active rows, on the free variables. */
export const independenceOnActiveSet = (structure: Structure, active: ActiveSet): Steps<Independence | undefined> =>
  independenceOn(structure, unknownsOf(structure, active));

function* independenceOn(structure: Structure, isIn: (k: number) => boolean): Steps<Independence | undefined> {
  const dominant = proveByDominance(structure, isIn);
  if (dominant) return dominant;
  const layout = yield* layOutInSteps(structure, isIn, 'rows');
  const { variables } = layout;
  // The diagonal is still 0.
  const squares = columnSquares(layout.upper!).subarray(variables);
  for (const power of squares.length > variables ? [] : INDEPENDENCE_SHIFTS.slice(Number(squares.length > MANY_ROWS))) {
    yield;
    const independence = yield* proveIndependence(
      layout,
      squares.map((square) => 2 ** -power * square),
    );
    if (independence) return independence;
  }
  return undefined;
}
