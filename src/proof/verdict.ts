// What a claim lets a user be told. Whichever claims the search hands over, the verdict that comes from here is true.
import type { Range } from '../linalg/sums.js';
import type { StandardForm } from '../problem/form.js';
import type { CurvatureBound } from './curvature.js';
import { type Enclosure, isAsGiven } from './enclosure.js';
import type { Unbounded } from './exact-minimiser.js';
import type { Infeasible } from './farkas.js';
import { standsFor } from './lifted.js';
import { distanceByEnergy, type ErrorMeasure, errorOf } from './measure.js';
import { optimalValue } from './objective.js';

/**
 * `"proved"`: the bound holds for the problem as given. `"assumed"`: so it does, and `nearby` too, if what `assume`
 * says is true. `"none"`: nothing is known of the problem as given, and the bound is Infinity.
 */
export type Guarantee = 'proved' | 'assumed' | 'none';

export type MeasureName = 'distance' | 'max' | 'variables' | 'map' | 'energy' | 'objective';

/** Bounds on the error of x for another problem, whose data differ from those given in their last digits. */
export interface Nearby {
  bound: number;
  lowerBound: number;
  /** The most that a right-hand side or a bound has moved. */
  perturbation: number;
  /** The most that an entry of v has moved, with all that a move of g adds to it. */
  vPerturbation: number;
  /** The most that the diagonal of H has risen. */
  hPerturbation: number;
}

/**
 * lowerBound ≤ the error of x ≤ bound, rounding included. The error is from the nearest minimiser of the problem as
 * given.
 */
export interface Verdict {
  bound: number;
  lowerBound: number;
  guarantee: Guarantee;
  /** Present when the measure is not `"distance"`. */
  measure?: MeasureName;
  /** Present where it says more than `bound`. It says nothing of the problem as given. */
  nearby?: Nearby;
}

/** Holds the optimal value. Both are Infinity for an infeasible problem, and −Infinity for an unbounded one. */
export type ObjectiveBounds = [low: number, high: number];

/** What is known of the optimum itself, under the verdict's guarantee. */
export interface Optimum {
  objectiveBounds: ObjectiveBounds;
  /** Present when the minimiser is not known to be unique. */
  mayBeMany?: true;
}

export interface FullVerdict extends Verdict, Optimum {
  nearby?: Nearby & { objectiveBounds: ObjectiveBounds };
}

/** What the user asked. */
export interface Question {
  readonly form: StandardForm;
  readonly strict: boolean;
  readonly measure: ErrorMeasure;
}

/** What the search holds. Each serves only if it is about the problem that its key says. */
export interface Enclosures {
  readonly proved?: Enclosure;
  readonly nearby?: Enclosure;
}

export const kindOf = (enclosure: Enclosure): keyof Enclosures => (isAsGiven(enclosure) ? 'proved' : 'nearby');

function provedOf({ proved }: Enclosures, { form, strict }: Question): Enclosure | undefined {
  return proved?.form === form && isAsGiven(proved) && !(strict && form.model.assume) ? proved : undefined;
}

function nearbyOf({ nearby }: Enclosures, { form, strict }: Question): Enclosure | undefined {
  return nearby?.form === form && !strict ? nearby : undefined;
}

/** Short of the target, a nearby problem's bound says more only if it is below this share of the proved one. */
const CLEARLY_LESS = 0.95;

/**
 * `target` only decides whether `nearby` is worth giving. With `curvature`, the energy gives a lower bound on the
 * distance from each of many minimisers (T3).
 */
export function verdictOn(
  x: Float64Array | undefined,
  enclosures: Enclosures,
  question: Question,
  target = 0,
  curvature?: CurvatureBound,
): Verdict {
  const { form, measure } = question;
  const verdict: Verdict = { bound: Infinity, lowerBound: 0, guarantee: 'none' };
  const proved = provedOf(enclosures, question);
  if (x && proved) [verdict.lowerBound, verdict.bound] = rangeBy(x, proved, measure, curvature);
  const nearby = verdict.bound > target && nearbyOf(enclosures, question);
  if (x && nearby) {
    const [lowerBound, bound] = rangeBy(x, nearby, measure, curvature);
    const { perturbation, vPerturbation, hPerturbation } = nearby;
    if (bound <= target || bound < CLEARLY_LESS * verdict.bound)
      verdict.nearby = { bound, lowerBound, perturbation, vPerturbation, hPerturbation };
  }
  if (verdict.bound < Infinity) verdict.guarantee = 'proved';
  if (form.model.assume && (verdict.bound < Infinity || verdict.nearby)) verdict.guarantee = 'assumed';
  if (measure.kind !== 'distance') verdict.measure = measure.kind;
  return verdict;
}

function rangeBy(x: Float64Array, enclosure: Enclosure, measure: ErrorMeasure, curvature?: CurvatureBound): Range {
  const range = errorOf(x, enclosure, measure);
  if (!curvature || !enclosure.nonUnique || measure.kind !== 'distance') return range;
  return [Math.max(range[0], distanceByEnergy(x, enclosure, curvature)), range[1]];
}

export function endingOf(
  { form }: Question,
  claim: Infeasible | Unbounded | undefined,
): 'infeasible' | 'unbounded' | undefined {
  return claim && standsFor(claim.form, form) ? claim.status : undefined;
}

/** Adds the optimal value to a verdict that came from the same enclosures. */
export function withOptimum(
  { nearby: moved, ...verdict }: Verdict,
  enclosures: Enclosures,
  question: Question,
  claim?: Infeasible | Unbounded,
): FullVerdict {
  const ending = endingOf(question, claim);
  const proved = provedOf(enclosures, question);
  const nearby = moved && nearbyOf(enclosures, question);
  const unknown: ObjectiveBounds = [
    ending === 'infeasible' ? Infinity : -Infinity,
    ending === 'unbounded' ? -Infinity : Infinity,
  ];
  return {
    ...verdict,
    // The optimum and the best point rest on the assumption even where x has no bound.
    ...(proved && question.form.model.assume && { guarantee: 'assumed' as const }),
    objectiveBounds: proved ? [...optimalValue(proved)] : unknown,
    ...((proved ?? nearby)?.nonUnique && { mayBeMany: true }),
    ...(nearby && { nearby: { ...moved, objectiveBounds: [...optimalValue(nearby)] } }),
  };
}
