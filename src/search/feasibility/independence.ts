// The shifts with which to ask the kernel whether rows are independent.
import { columnSquares } from '../../linalg/csc.js';
import { onceInSteps, type Steps } from '../../linalg/steps.js';
import { scaled } from '../../linalg/vector.js';
import type { ActiveSet } from '../../methods/guess.js';
import type { Structure } from '../../problem/form.js';
import { layOutInSteps } from '../../problem/kkt-layout.js';
import { unknownsOf } from '../../problem/kkt-triangle.js';
import { type Independence, proveByDominance, proveIndependence } from '../../proof/index.js';
import { INDEPENDENCE_SHIFTS, MANY_ROWS, PRECISE_INDEPENDENCE_SHIFTS } from '../settings.js';

/** Of the equalities, on all variables that are not fixed. */
export const independenceOf = onceInSteps((structure: Structure) => independenceOn(structure, unknownsOf(structure)));

/** Of the active rows, on the free variables. */
export const independenceOnActiveSet = (structure: Structure, active: ActiveSet): Steps<Independence | undefined> =>
  independenceOn(structure, unknownsOf(structure, active));

/** With `isPrecise`, double-double is tried where doubles fail. */
export function* independenceOn(
  structure: Structure,
  isIn: Uint8Array,
  isPrecise = false,
): Steps<Independence | undefined> {
  const dominant = proveByDominance(structure, isIn);
  if (dominant) return dominant;
  const layout = yield* layOutInSteps(structure, isIn, 'rows');
  const { variables } = layout;
  // The diagonal is still 0.
  const squares = columnSquares(layout.upper!).subarray(variables);
  if (squares.length > variables) return undefined;
  const shares = [
    ...INDEPENDENCE_SHIFTS.slice(Number(squares.length > MANY_ROWS)),
    ...(isPrecise ? PRECISE_INDEPENDENCE_SHIFTS : []),
  ];
  for (const share of shares) {
    yield;
    const independence = yield* proveIndependence(
      layout,
      scaled(squares, share),
      PRECISE_INDEPENDENCE_SHIFTS.includes(share),
    );
    if (independence) return independence;
  }
  return undefined;
}
