// A curvature bound on the active set: on the variables that it leaves free, with its rows beside the equalities.
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { isHeld, unknownsOf } from '../../methods/active-set.js';
import type { ActiveSet } from '../../methods/guess.js';
import { type Form, INEQUALITY } from '../../problem/form.js';
import { layOutInSteps } from '../../problem/kkt-layout.js';
import { gershgorinBound } from '../../proof/index.js';
import { ifItFits, prefersMatrixFree } from '../cost.js';
import { CLEARLY_DOMINANT } from '../settings.js';
import {
  curvatureByShifts,
  type Found,
  isSingularByCount,
  SHIFT_PAIRS,
  type Shifts,
  variablesWhere,
  weightedGershgorin,
} from './shifts.js';

const WITHOUT_ROWS: readonly Shifts[] = [14, 26, 36, 44].map((power) => [power, 0]);

export function* curvatureOnActiveSet(form: Form, active: ActiveSet): Steps<Found | undefined> {
  const { shape } = form;
  const free = variablesWhere(shape, (j) => !isHeld(shape, active, j));
  let rows = 0;
  for (let k = shape.n; k < shape.size; k++) if (isHeld(shape, active, k)) rows++;
  if (isSingularByCount(shape, free, rows)) return undefined;
  const gershgorin = gershgorinBound(shape, free);
  if (gershgorin && gershgorin.least > CLEARLY_DOMINANT * shape.hNorm) return { curvature: gershgorin };
  const weighted = prefersMatrixFree(shape, free.length) ? yield* weightedGershgorin(shape, free) : undefined;
  if (weighted) return { curvature: weighted };
  const byFactorisation = function* (): Steps<Found | undefined> {
    return yield* curvatureByShifts(
      yield* layOutInSteps(shape, unknownsOf(shape, active)),
      rows > 0 ? SHIFT_PAIRS : WITHOUT_ROWS,
    );
  };
  return (
    (yield* ifItFits(byFactorisation())) ?? (gershgorin && gershgorin.least > 0 ? { curvature: gershgorin } : undefined)
  );
}

/** The size that multipliers have when nothing cancels. Without an objective they are all noise, far below 1. */
export function gradientScale({ shape, v, g }: Form, x: Float64Array): number {
  if (shape.H.values.length + shape.F.values.length === 0) return largest(v) || 1;
  return shape.hNorm * largest(x) + largest(v) + shape.fNorm * largest(g);
}

/** The inequalities whose multipliers are above `least`. */
export function activeByMultipliers({ shape }: Form, z: Float64Array, least: number): ActiveSet {
  return new Int8Array(shape.size).map((_, k) =>
    shape.role[k] === INEQUALITY && Math.abs(z[k]) > least ? Math.sign(z[k]) : 0,
  );
}
