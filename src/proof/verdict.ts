// What a claim lets a user be told. Whichever claim the search picks, the verdict that comes from here is true.
import type { StandardForm } from '../problem/form.js';
import type { CurvatureBound } from './curvature.js';
import { type Enclosure, isAsGiven } from './enclosure.js';
import type { Unbounded } from './exact-minimiser.js';
import type { Infeasible } from './farkas.js';
import { distanceByEnergy, type ErrorMeasure, errorOf } from './measure.js';
import { optimalValue } from './objective.js';

/**
 * `"proved"`: the bound holds for the problem as given. `"nearby"`: it holds after the moves in `Perturbations`.
 * `"assumed"`: either of those, if what `assume` says is true. `"none"`: nothing is known, and the bound is Infinity.
 */
export type Guarantee = 'proved' | 'nearby' | 'assumed' | 'none';

export type MeasureName = 'distance' | 'max' | 'variables' | 'map' | 'energy' | 'objective';

/** How far the problem that a bound is about may be from the one given. All are absent where it is that one. */
export interface Perturbations {
  /** The most that a right-hand side or a bound has moved. */
  perturbation?: number;
  /** The most that an entry of v has moved. Present only where one has. */
  vPerturbation?: number;
  /** The most that the diagonal of H has risen. Present only where it has. */
  hPerturbation?: number;
}

/** lowerBound ≤ the error of x ≤ bound, rounding included. The error is from the nearest minimiser. */
export interface Verdict extends Perturbations {
  bound: number;
  lowerBound: number;
  guarantee: Guarantee;
  /** Present when the measure is not `"distance"`. */
  measure?: MeasureName;
}

/** What is known of the optimum itself, under the same guarantee. */
export interface Optimum {
  /** Holds the optimal value. Both are Infinity for an infeasible problem, and −Infinity for an unbounded one. */
  objectiveBounds: [low: number, high: number];
  /** Present when the minimiser is not known to be unique. */
  mayBeMany?: true;
}

/** What the user asked. */
export interface Question {
  readonly form: StandardForm;
  readonly strict: boolean;
  readonly measure: ErrorMeasure;
}

/** Whether the enclosure is about this problem, and about the problem as given if nothing else was to be accepted. */
export function answers(
  { form, strict }: Pick<Question, 'form' | 'strict'>,
  enclosure: Enclosure | undefined,
): enclosure is Enclosure {
  return enclosure?.form === form && (!strict || (isAsGiven(enclosure) && !form.model.assume));
}

export function verdictOn(x: Float64Array | undefined, enclosure: Enclosure | undefined, question: Question): Verdict {
  const { form, measure } = question;
  const verdict: Verdict = { bound: Infinity, lowerBound: 0, guarantee: 'none' };
  if (x && answers(question, enclosure)) [verdict.lowerBound, verdict.bound] = errorOf(x, enclosure, measure);
  if (enclosure && verdict.bound < Infinity) {
    verdict.guarantee = form.model.assume ? 'assumed' : isAsGiven(enclosure) ? 'proved' : 'nearby';
    if (!isAsGiven(enclosure)) Object.assign(verdict, movesOf(enclosure));
  }
  if (measure.kind !== 'distance') verdict.measure = measure.kind;
  return verdict;
}

/** Where there are many minimisers, the energy gives a lower bound on the distance from all of them. */
export function verdictWithEnergy(
  x: Float64Array,
  enclosure: Enclosure,
  question: Question,
  curvature?: CurvatureBound,
): Verdict {
  const verdict = verdictOn(x, enclosure, question);
  if (!answers(question, enclosure) || question.measure.kind !== 'distance') return verdict;
  return { ...verdict, lowerBound: Math.max(verdict.lowerBound, distanceByEnergy(x, enclosure, curvature)) };
}

export function movesOf(enclosure: Enclosure): Perturbations {
  const { perturbation, vPerturbation, hPerturbation } = enclosure;
  if (isAsGiven(enclosure)) return {};
  return { perturbation, ...(vPerturbation > 0 && { vPerturbation }), ...(hPerturbation > 0 && { hPerturbation }) };
}

export function endingOf(
  { form }: Question,
  claim: Infeasible | Unbounded | undefined,
): 'infeasible' | 'unbounded' | undefined {
  return claim?.form === form ? claim.status : undefined;
}

/** What holds for a nearby problem is left out where the verdict does not say that the data have moved. */
export function optimumOf(
  question: Question,
  claim: Enclosure | Infeasible | Unbounded | undefined,
  verdict: Verdict,
): Optimum {
  if (claim && 'status' in claim) {
    const ending = endingOf(question, claim);
    return {
      objectiveBounds: [ending === 'infeasible' ? Infinity : -Infinity, ending === 'unbounded' ? -Infinity : Infinity],
    };
  }
  const isTold = answers(question, claim) && (isAsGiven(claim) || verdict.perturbation !== undefined);
  if (!isTold) return { objectiveBounds: [-Infinity, Infinity] };
  return { objectiveBounds: [...optimalValue(claim)], ...(claim.nonUnique && { mayBeMany: true }) };
}
