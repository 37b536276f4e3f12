// Why a run has ended short of its target, and what a true bound leaves unsaid.
import { largest } from '../linalg/vector.js';
import { type Enclosure, type ErrorMeasure, errorOf, isAsGiven, type Target } from '../proof/index.js';
import {
  causeOfNearby,
  enclosureOf,
  type Knowledge,
  lengthOf,
  restsOnLastDigits,
  whyUnproved,
} from '../search/index.js';
import * as settings from './settings.js';
import type { CriterionOptions } from './types.js';
import { answerOf } from './answer.js';

const short = (value: number): string => value.toExponential(1);

export const NEEDS_X = 'Finding x from multipliers takes a factorisation that is too large. Give x with each iterate.';

export const OUT_OF_TIME = 'The search was cut short by `timeLimit`. With more time, it may prove more.';

export function hasBrokenDown(knowledge: Knowledge): boolean {
  const enclosure = enclosureOf(knowledge);
  return knowledge.known.end === 'breakdown' && !!enclosure && !isAtRounding(enclosure, settings.BROKEN_RADIUS);
}

/** Where x* is 0, the data give the scale. */
function isAtRounding({ centre, radius, scaled, form }: Enclosure, share = settings.ROUNDING_RADIUS): boolean {
  const isOrigin =
    lengthOf(centre) <= radius && scaled.radius <= settings.BROKEN_RADIUS * (largest(form.v) + largest(form.g) || 1);
  return isOrigin || radius <= share * lengthOf(centre);
}

export interface Limit {
  readonly message: string;
  /** The bound of the best point. */
  readonly bound: number;
}

/** Once the search is finished: why no iterate can meet the target. Undefined if one can. */
export function limitOf(
  knowledge: Knowledge,
  measure: ErrorMeasure,
  targetAt: Target,
  options: CriterionOptions,
): Limit | undefined {
  const enclosure = enclosureOf(knowledge);
  if (!enclosure) return { message: whyNothing(knowledge), bound: Infinity };
  const x = answerOf(enclosure);
  const bound = errorOf(x, enclosure, measure)[1];
  if (bound <= targetAt(x)) return undefined;
  const about = isAsGiven(enclosure) ? '' : ', for a nearby problem';
  if (!isAtRounding(enclosure))
    return { message: `${whyUnproved(knowledge)} The best bound is ${short(bound)}${about}.`, bound };
  const advice =
    options.relativeEpsilon &&
    !options.epsilon &&
    options.relativeEpsilon >= 2 ** -45 &&
    targetAt(x) <= options.relativeEpsilon * bound
      ? ' The measure of x* is 0, or too near it to tell, so a relative target is 0 too. Give an absolute `epsilon`.'
      : '';
  const { proved, nearby } = knowledge.known;
  const isDegenerate = enclosure === nearby || (proved && nearby && restsOnLastDigits(proved, nearby));
  const cause = isDegenerate ? ` ${causeOfNearby(knowledge)}` : '';
  return { message: `The target is finer than doubles can hold or prove on this problem.${advice}${cause}`, bound };
}

export function whyNothing(knowledge: Knowledge): string {
  const { strict, known } = knowledge;
  const advice = strict && known.nearby ? ' Without `strict`, the error can be bounded for a nearby problem.' : '';
  return `${whyUnproved(knowledge)} There is no bound.${advice}`;
}

/** Why a verdict has the field `nearby`, and what that leaves unsaid. */
export function whyNearby(knowledge: Knowledge): string {
  const warning = knowledge.known.byRounding ? '' : ' The minimiser of the problem as given may be far from x.';
  return `${causeOfNearby(knowledge)} \`nearby\` is about data that differ in their last digits.${knowledge.known.proved ? '' : warning}`;
}

export function whyUnanalysed(knowledge: Knowledge): string {
  const cause = knowledge.known.nearby ? causeOfNearby(knowledge) : whyUnproved(knowledge);
  return `${cause} An analysis needs a proof for the problem as given.`;
}

export function whyStalled(checks: number, bound: number, x: Float64Array | undefined): string {
  // Whole numbers and halves are single too, and show nothing.
  const isSingle = x?.every((entry) => Math.fround(entry) === entry) && x.some((entry) => (entry * 2 ** 12) % 1 !== 0);
  const reached = bound < Infinity ? `The best was ${short(bound)}.` : 'None has been finite.';
  const cause = isSingle ? ' The iterates are in single precision, which holds about 7 digits.' : '';
  return `No check has given a better bound in the last ${checks}. ${reached}${cause}`;
}
