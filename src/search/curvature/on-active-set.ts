// A curvature bound on the active set: on the variables that it leaves free, with its rows beside the equalities.
import { copyOfSigns, signs } from '../../linalg/allocate.js';
import * as passes from '../../linalg/machine/passes.js';
import { countMarked, listOf } from '../../linalg/marks.js';
import { onceInSteps, shared, type Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import type { ActiveSet } from '../../methods/guess.js';
import type { StandardForm, Structure } from '../../problem/form.js';
import { type KktLayout, layOutInSteps } from '../../problem/kkt-layout.js';
import { unknownsOf } from '../../problem/kkt-triangle.js';
import { type CurvatureBound, gershgorinBound } from '../../proof/index.js';
import { ifItFits, prefersMatrixFree } from '../cost.js';
import { CLEARLY_DOMINANT } from '../settings.js';
import { curvatureByShifts, type Found } from './shifts.js';
import { curvatureWithoutFactor } from './through-f.js';
import { isSingularByCount } from './unfactored.js';

const [withDoubles, withDoubleDouble] = [false, true].map((isPrecise) =>
  onceInSteps((layout: KktLayout) => curvatureByShifts(layout, isPrecise)),
);

/** The `pinned` variables are left out too. With `isPrecise`, double-double is tried where doubles fail. */
export function* curvatureOnActiveSet(
  form: StandardForm,
  given: ActiveSet,
  { pinned = [], isPrecise = false }: { pinned?: readonly number[]; isPrecise?: boolean } = {},
): Steps<Found | undefined> {
  const { structure } = form;
  const active = copyOfSigns(given);
  for (const j of pinned) active[j] = 1;
  const isUnknown = unknownsOf(structure, active);
  const free = listOf(isUnknown.subarray(0, structure.n));
  const rows = countMarked(isUnknown, structure.n);
  if (isSingularByCount(structure, free, rows)) return undefined;
  const gershgorin = gershgorinBound(structure, free);
  if (gershgorin && gershgorin.least > CLEARLY_DOMINANT * structure.hNorm) return { curvature: gershgorin };
  const weighted =
    prefersMatrixFree(structure, free.length) && (yield* curvatureWithoutFactor(structure, free, isUnknown));
  const factored = (): Steps<Found | undefined> => ifItFits(byFactorisation(structure, isUnknown, isPrecise));
  // A slight penalty gives a slight bound, though F may have much more curvature.
  if (weighted) return { curvature: weighted, sharpen: weighted.needsF ? shared(curvatureOf(factored())) : undefined };
  return (yield* factored()) ?? (gershgorin && gershgorin.least > 0 ? { curvature: gershgorin } : undefined);
}

function* byFactorisation(structure: Structure, isUnknown: Uint8Array, isPrecise: boolean): Steps<Found | undefined> {
  const layout = yield* layOutInSteps(structure, isUnknown);
  return (yield* withDoubles(layout)) ?? (isPrecise ? yield* withDoubleDouble(layout) : undefined);
}

function* curvatureOf(search: Steps<Found | undefined>): Steps<CurvatureBound | undefined> {
  return (yield* search)?.curvature;
}

/** The size that multipliers have when nothing cancels. Without an objective they are all noise, far below 1. */
export function gradientScale({ structure, v, g, penalties }: StandardForm, x: Float64Array): number {
  const linear = largest(v) + (penalties?.largestSlope ?? 0);
  if (structure.H.values.length + structure.F.values.length === 0) return linear || 1;
  return structure.hNorm * largest(x) + linear + structure.fNorm * largest(g);
}

/** The constraints whose multipliers are further than `least` from 0, or from the ends of their boxes. */
export function activeByMultipliers(form: StandardForm, z: Float64Array, least: number): ActiveSet {
  const { structure, penalties } = form;
  const active = signs(structure.size);
  passes.activeByMultipliers(
    0,
    structure.size,
    active,
    structure.role,
    penalties?.least.high,
    penalties?.most.high,
    z,
    least,
  );
  return active;
}
