// The factor of the KKT system on an active set, with what is added to its diagonal.
import { copyOf, copyOfSigns, zeros } from '../linalg/allocate.js';
import { countMarked } from '../linalg/marks.js';
import type { Steps } from '../linalg/steps.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { fullLayoutInSteps, layOutInSteps } from '../problem/kkt-layout.js';
import { unknownsOf } from '../problem/kkt-triangle.js';
import { aboveLeast, belowMost } from '../problem/penalties.js';
import type { Independence, Point } from '../proof/index.js';
import { createCondensedKkt, mayCondense } from './condensed.js';
import { type ActiveSet, BEND } from './guess.js';
import { createKkt, equalityKkt, type Kkt } from './kkt.js';
import { pivotSizesOf } from './pivot-sizes.js';
import * as settings from './settings.js';

export interface Arithmetic {
  /** Factor in double-double. */
  readonly isPrecise: boolean;
  /** For an active set that may have no curvature: each step is then the shortest, and leaves flat directions alone. */
  readonly isProximal: boolean;
  /** Without any curvature, what stands in for it: the size of the multipliers over that of x. */
  readonly weight?: number;
  /**
   * A slope or a contradiction that no step removes is left in each entry of the residual in proportion to its share
   * here, squared.
   */
  readonly shares?: Float64Array;
  /**
   * A curvature bound too low for doubles. A small residual then shows little, so the steps go on while they shrink, and
   * the active set gains one constraint at a time.
   */
  readonly leastCurvature?: number;
  /** Whether the barrier method has analysed the matrix of all constraints. */
  readonly followsPath?: boolean;
}

export interface ActiveFactors extends Arithmetic {
  readonly active: ActiveSet;
  readonly kkt: Kkt;
  /** Of the equalities, where this factor has proved it. */
  readonly independence?: Independence;
}

/** What a proximal step adds to the diagonal: about the root of the precision, for variables and rows alike. */
export const damping = ({ isPrecise, shares }: Arithmetic): number =>
  isPrecise && !shares ? settings.PRECISE_PROXIMAL_WEIGHT : settings.PROXIMAL_WEIGHT;

/** What is added to the diagonal, if anything. */
function diagonalFor(structure: Structure, arithmetic: Arithmetic): Float64Array | undefined {
  const { n, size } = structure;
  const { isProximal, weight = 1, shares, leastCurvature } = arithmetic;
  if (leastCurvature) {
    const ofRows = Math.min(
      Math.max(settings.ROW_NOISE / leastCurvature, settings.PRECISE_PROXIMAL_WEIGHT),
      settings.MOST_ROW_DAMPING,
    );
    return pivotSizesOf(structure).map((entry, k) =>
      k < n ? Math.max(leastCurvature / settings.DAMPING_MARGIN, settings.LEAST_DAMPING * entry) : -ofRows * entry,
    );
  }
  const mu = damping(arithmetic);
  if (!isProximal && !shares) return undefined;
  const diagonal = zeros(size)
    .fill(isProximal ? mu * weight : 0, 0, n)
    .fill(-mu / weight, n);
  shares?.forEach((share, k) => (diagonal[k] *= Math.max(share, settings.LEAST_SLOPE_SHARE) ** 2));
  return diagonal;
}

/** Among dependent bends, the multipliers that are near an end of their box should move least, so they are damped most. */
export function dampingOfBends(
  { structure, penalties }: StandardForm,
  active: ActiveSet,
  { z }: Point,
  { isPrecise }: Arithmetic,
): Float64Array | undefined {
  if (!penalties || isPrecise || !mayCondense(structure)) return undefined;
  const pivotSizes = pivotSizesOf(structure);
  const damping = zeros(structure.size);
  for (let k = structure.firstOfD; k < structure.size; k++) {
    if (active[k] !== BEND || penalties.stiffness[k] > 0) continue;
    const [above, below] = [aboveLeast(penalties, z, k), belowMost(penalties, z, k)];
    const margin = Math.max(Math.min(above, below) / (above + below), settings.LEAST_BEND_MARGIN);
    damping[k] = (-settings.BEND_DAMPING * pivotSizes[k]) / margin;
  }
  return damping;
}

function* kktOn(structure: Structure, isIn: Uint8Array, isPrecise: boolean, followsPath = false): Steps<Kkt> {
  if (!isPrecise && mayCondense(structure)) return yield* createCondensedKkt(structure, isIn);
  const all = followsPath && !isPrecise ? yield* fullLayoutInSteps(structure) : undefined;
  if (all?.upper && all.matrix.symbolic.flops <= settings.SHARED_FACTOR * all.upper.values.length)
    return createKkt(all, { part: copyOf(isIn) });
  const layout = yield* layOutInSteps(structure, isIn);
  yield;
  return createKkt(layout, { isPrecise });
}

export function* factorActiveSet(
  structure: Structure,
  active: ActiveSet,
  { isPrecise, isProximal, weight, shares, leastCurvature, followsPath }: Arithmetic,
  ofBends?: Float64Array,
): Steps<ActiveFactors> {
  const described = { active: copyOfSigns(active), isPrecise, isProximal, weight, shares, leastCurvature, followsPath };
  if (!isPrecise && !isProximal && countMarked(active) === 0) {
    const { kkt, independence } = yield* equalityKkt(structure);
    return { kkt, independence, ...described };
  }
  const kkt = yield* kktOn(structure, unknownsOf(structure, active), isPrecise, followsPath);
  yield;
  yield* kkt.factorInSteps(diagonalFor(structure, described) ?? ofBends, weight ? { weight, shift: 0 } : undefined);
  return { kkt, ...described };
}
