// Which constraints bind, and at what price: A2 to A7 in docs/proofs/analysis.md.
import { forEachTerm } from '../linalg/assemble.js';
import type { Dependence } from '../linalg/dependencies.js';
import { copyPrecise, type Precise } from '../linalg/double-double.js';
import { marks } from '../linalg/marks.js';
import { up } from '../linalg/rounding.js';
import { largest } from '../linalg/vector.js';
import type { Work } from '../linalg/work.js';
import type { Claim } from '../problem/claim.js';
import type { StandardForm } from '../problem/form.js';
import { scaleExactly } from '../problem/matrices.js';
import { copyDependence, isSpanned } from './dependent.js';
import type { Enclosure } from './enclosure.js';
import type { Independence } from './equalities.js';
import { driftOf, equationsIn, normalsAt, residualOf, solveOnBasis, tableauOf } from './multipliers.js';
import { type Equation, propagate } from './propagate.js';
import { endsOf, hasBend, type Intervals, LOWER, type Surroundings, UPPER } from './surroundings.js';

/**
 * Where a variable or a row lies at every minimiser: on its lower or its upper bound, at 0 where it has an `l1` weight,
 * or on none of those. `"unknown"` claims nothing.
 */
export type Activity = 'lower' | 'upper' | 'zero' | 'free' | 'unknown';

/** The activity of each variable and each row of A and C, and every optimal multiplier, in the user's units. */
export type ProvedAnalysis = Claim<Intervals & { enclosure: Enclosure; activities: readonly Activity[] }>;

export interface AnalysisProposal {
  /** Near some optimal multipliers. */
  readonly z: Precise;
  /** Of the rows that have a corner in the ball, on the variables that have none. Dependent ones count as having none. */
  readonly independence?: Independence;
  /** Among the constraints that have a corner in the ball. */
  readonly dependence?: Dependence;
  /** Whether the dependence extends to their corners. */
  readonly withCorners?: boolean;
}

/** Whatever part of the proposal fails its check is done without. */
export function* proveAnalysis(around: Surroundings, proposal: AnalysisProposal): Work<ProvedAnalysis | undefined> {
  const { form, corners, enclosure } = around;
  const { size, firstOfD } = form.structure;
  const { independence, withCorners = false } = proposal;
  const z = copyPrecise(proposal.z);
  if (![z.high, z.low].every((part) => part.length === size && largest(part) < Infinity)) return undefined;
  const dependence = proposal.dependence && copyDependence(proposal.dependence);
  const stationarity = { ...residualOf(around, z), drift: driftOf(around) };
  // The work is on δ, an optimal multiplier less z, which keeps the digits that cancel.
  const delta = shifted(around, z, -1);

  const isDependent = new Set(dependence?.dependent);
  const isBasic = (k: number): boolean => corners[k] > 0 && !isDependent.has(k);
  const isBasis =
    independence &&
    isOnBasis(form, independence, isBasic) &&
    (!dependence ||
      (dependence.involved.every((k) => corners[k] > 0) &&
        (yield* isSpanned(normalsAt(around, dependence.involved, withCorners), dependence, isBasic))));
  const onBasis = isBasis ? solveOnBasis(around, stationarity, delta, independence, isBasic) : undefined;
  const isLoose = onBasis ? marks(size, Int32Array.from(dependence?.involved ?? [])) : corners;
  if (onBasis) intersect(delta, onBasis, (k) => corners[k] > 0 && !isLoose[k]);
  const equations: Equation[] = onBasis && dependence ? tableauOf(dependence, onBasis) : [];
  if (isLoose.some(Boolean))
    yield* propagate(equations.concat(equationsIn(around, stationarity, delta, isLoose)), delta);
  const all = shifted(delta, z, 1);
  intersect(all, around, () => true);

  const one = onBasis && dependence && withCorners ? shifted(onBasis, z, 1) : undefined;
  const isWitness = one && dependence!.involved.every((k) => fitsCorner(around, one, k));
  const isFree = freeAt(around);
  const activities = Array.from({ length: firstOfD }, (_, k): Activity => {
    const byPrice = activityBy(form, all, k) ?? (isWitness && isLoose[k] ? activityBy(form, one, k) : undefined);
    return byPrice ?? (form.lower[k] === form.upper[k] ? 'lower' : isFree(k) ? 'free' : 'unknown');
  });
  const analysis: Omit<ProvedAnalysis, never> = { enclosure, activities, ...inUserUnits(form, all) };
  return analysis as ProvedAnalysis;
}

function isOnBasis({ structure }: StandardForm, claim: Independence, isBasic: (k: number) => boolean): boolean {
  const fits = (isMember: number, k: number): boolean =>
    k < structure.n ? !(isMember && isBasic(k)) : !!isMember === isBasic(k);
  return claim.structure.rows === structure.rows && claim.isMember.every(fits);
}

/** The intervals plus or minus z, rounded outward. */
function shifted({ low, high }: Intervals, z: Precise, sign: number): Intervals {
  const outward = (side: number) => (end: number, k: number) => {
    const a = sign * z.high[k];
    const b = sign * z.low[k];
    // The small part goes with the small end: after the large one is taken away, or before it is added.
    const sum = sign > 0 ? above(above(side * end, side * b), side * a) : above(above(side * end, side * a), side * b);
    return side * sum;
  };
  return { low: low.map(outward(-1)), high: high.map(outward(1)) };
}

/** R1: at least a + b. */
function above(a: number, b: number): number {
  const sum = a === 0 || b === 0 ? a + b : up(a + b);
  return Number.isNaN(sum) ? Infinity : sum;
}

function intersect({ low, high }: Intervals, other: Intervals, isPicked: (k: number) => boolean): void {
  for (let k = 0; k < low.length; k++) {
    if (!isPicked(k)) continue;
    if (other.low[k] > low[k]) low[k] = other.low[k];
    if (other.high[k] < high[k]) high[k] = other.high[k];
  }
}

/** A5: whether every multiplier in the interval goes with the corner that `cornerOf` picks. */
function fitsCorner({ form, corners }: Surroundings, { low, high }: Intervals, k: number): boolean {
  const { least, most } = endsOf(form, k);
  if (form.lower[k] === form.upper[k]) return true;
  if (corners[k] & LOWER) return low[k] >= most[1];
  return corners[k] & UPPER ? high[k] <= least[0] : low[k] >= least[1] && high[k] <= most[0];
}

/** A7: the corner that every multiplier in the interval calls for. */
function activityBy(form: StandardForm, { low, high }: Intervals, k: number): Activity | undefined {
  const { least, most } = endsOf(form, k);
  if (low[k] > most[1]) return 'lower';
  if (high[k] < least[0]) return 'upper';
  return low[k] > least[1] && high[k] < most[0] ? 'zero' : undefined;
}

/** A7: whether a constraint lies on no corner at any minimiser. */
function freeAt({ form, corners, enclosure: { nonUnique } }: Surroundings): (k: number) => boolean {
  const { n, rows } = form.structure;
  const isInBall = nonUnique && marks(n, nonUnique.fixed);
  return (k) => {
    if (corners[k] > 0) return false;
    if (!isInBall || (form.lower[k] === -Infinity && form.upper[k] === Infinity && !hasBend(form, k))) return true;
    let isKept = k >= n || isInBall[k] === 1;
    if (k >= n) forEachTerm(rows, k - n, (j) => (isKept &&= isInBall[j] === 1));
    return isKept;
  };
}

/** P5. Both factors are powers of two, so only the ends of the range can round. */
function inUserUnits({ structure: { scale, objectiveScale } }: StandardForm, { low, high }: Intervals): Intervals {
  const times = (end: number, factor: number): number => {
    const exact = scaleExactly(end, factor);
    return Number.isNaN(exact) ? up(end * factor) : exact;
  };
  const outward = (side: number) => (end: number, k: number) => {
    const product = times(times(side * end, scale[k]), 1 / objectiveScale);
    return side * (Number.isNaN(product) ? Infinity : product) + 0;
  };
  return { low: low.map(outward(-1)), high: high.map(outward(1)) };
}
