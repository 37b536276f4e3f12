// The usual mistakes in posing a problem. A test of stationarity says which to try, and a search on the changed problem
// confirms it.
import { QpError } from '../error.js';
import type { Steps } from '../linalg/steps.js';
import { dot, largest, norm, plus } from '../linalg/vector.js';
import type { CheckedModel } from '../problem/types.js';
import { errorOf } from '../proof/index.js';
import { enclosureOf, findNearest, oneOfMany, search, startKnowledge } from '../search/index.js';
import { convexForm } from './prepare.js';
import * as settings from './settings.js';
import { allowancesOf, excessesAt, gradientParts, reducedGradient } from './stationarity.js';

/** The change to the problem after which x is its minimiser. */
export interface Mistake {
  /** `lower` is 0, and x pays it no heed. */
  isFree: boolean;
  /** The linear term: v, or g where v is 0. */
  key: 'v' | 'g';
  /** What that term is multiplied by. */
  factor: number;
  /** x is where a solver may wait before it sets out, and where many other problems have their minimiser too. */
  mayBeChance: boolean;
}

/** `tolerance` is how far each entry of x may be from the changed problem's minimiser. */
export function* findMistake(given: CheckedModel, x: Float64Array, tolerance: number): Steps<Mistake | undefined> {
  // The test of stationarity knows no rows of penalties.
  if (given.penalties.length > 0) return undefined;
  const isFree = largest(given.lower) === 0 && x.some((entry) => entry < -tolerance);
  const model = isFree ? { ...given, lower: x.map(() => -Infinity) } : given;
  const excesses = excessesAt(model, x);
  const allowances = allowancesOf(model, tolerance);
  if (excesses.some((kind, k) => kind.some((excess, i) => excess > allowances[k][i]))) return undefined;
  const weights = allowances.map((kind, k) =>
    kind.map((allowance, i) => (allowance && excesses[k][i] >= -allowance ? tolerance / allowance : 0)),
  );

  // The l1 term holds a variable at 0 as a bound does, and elsewhere has a slope.
  const ofL1 = x.map((entry, j) => (model.l1?.[j] ?? 0) * Math.sign(entry));
  // Unlike a bound it holds only so much, which spares a solve where nothing else can take the rest.
  const hasRows = model.A.rows + model.C.rows > 0;
  const holds = x.map((_, j) => (model.l1?.[j] && !hasRows && !weights[0][j] ? model.l1[j] : Infinity));
  model.l1?.forEach((weight, j) => weight && Math.abs(x[j]) <= tolerance && (weights[0][j] = 1));

  const key = largest(model.v) > 0 ? 'v' : 'g';
  const [curved, ofG] = gradientParts(model, x);
  const [rest, linear] = key === 'v' ? [plus(curved, ofG), model.v] : [curved, ofG];
  const p = yield* reducedGradient(model, weights, plus(rest, ofL1));
  const q = yield* reducedGradient(model, weights, linear);
  const mayBeChance = !isFree && (mayBeWaiting(model, x) || norm(q) <= settings.OF_WHOLE * norm(linear));
  // At a vertex nothing is left to fit, so the commonest factors are tried too.
  for (const factor of new Set([1, roundFactor(-dot(p, q) / dot(q, q)), -1, 1 / 2, 2])) {
    const ofParts = norm(p);
    const ofWhole = norm(curved);
    const isStationary =
      norm(plus(p, q, factor)) <= settings.OF_PARTS * ofParts + settings.OF_WHOLE * (ofWhole + norm(linear));
    // The minimisers of a linear program do not depend on the size of v.
    const isChange = factor === 1 ? isFree : factor === -1 || ofWhole > 0 || model.l1;
    const isHeld = plus(rest, linear, factor).every(
      (slope, j) => Math.abs(slope) <= 2 * holds[j] + settings.OF_PARTS * ofWhole,
    );
    if (!isStationary || !isChange || !isHeld) continue;
    const changed = { ...model, [key]: model[key].map((entry) => factor * entry) };
    if (yield* isMinimiser(changed, x, tolerance)) return { isFree, key, factor, mayBeChance };
  }
  return undefined;
}

/** Whether each entry of x is 0 or on a bound, as many solvers start. */
export function mayBeWaiting({ lower, upper }: CheckedModel, x: Float64Array): boolean {
  return x.every((entry, j) => entry === 0 || entry === lower[j] || entry === upper[j]);
}

/** 1 where neither the factor nor its inverse is whole. */
function roundFactor(factor: number): number {
  const isSmall = Math.abs(factor) < 1;
  const large = isSmall ? 1 / factor : factor;
  const whole = Math.round(large);
  return Math.abs(large - whole) <= settings.NEAR_WHOLE && Math.abs(whole) < 2 ** 24
    ? isSmall
      ? 1 / whole
      : whole
    : 1;
}

function* isMinimiser(model: CheckedModel, x: Float64Array, tolerance: number): Steps<boolean> {
  try {
    const knowledge = startKnowledge(convexForm(model), { radiusAt: () => tolerance, share: 1 / 4 });
    const isNear = (): boolean => {
      const enclosure = enclosureOf(knowledge);
      return !!enclosure && errorOf(x, enclosure, { kind: 'max' })[1] <= tolerance;
    };
    yield* search(knowledge, x.slice());
    if (!isNear() && oneOfMany(knowledge)) yield* findNearest(knowledge, x);
    return isNear();
  } catch (error) {
    // The changed problem may not be convex, or may be too large.
    if (error instanceof QpError) return false;
    throw error;
  }
}
