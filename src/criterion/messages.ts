// Why a run has ended short of its target, and what a true bound leaves unsaid.
import { largest } from '../linalg/vector.js';
import { type Enclosure, errorOf, type ErrorMeasure } from '../proof/index.js';
import { multiplierRatio } from '../search/degenerate/large-multipliers.js';
import { enclosureOf, type Knowledge, lengthOf } from '../search/knowledge.js';
import type { Target } from './target.js';
import type { CriterionOptions } from './types.js';
import { answerOf } from './verdict.js';

const short = (value: number): string => value.toExponential(1);

/** A search that ends with a radius beyond this share of x was not stopped by the precision of doubles. */
const BROKEN = 2 ** -36;

export function hasBrokenDown(knowledge: Knowledge): boolean {
  const enclosure = enclosureOf(knowledge);
  return (
    knowledge.known.deadEnd === 'breakdown' &&
    !!enclosure &&
    enclosure.radius > BROKEN * lengthOf(enclosure.centre) &&
    !isOrigin(enclosure)
  );
}

const isOrigin = ({ scaled: { centre, radius }, form }: Enclosure): boolean =>
  lengthOf(centre) <= radius && radius <= BROKEN * (largest(form.v) + largest(form.g) || 1);

/** Once the search is finished: why no iterate can meet the target. Undefined if one can. */
export function whyOutOfReach(
  knowledge: Knowledge,
  gauge: ErrorMeasure,
  targetAt: Target,
  options: CriterionOptions,
): string | undefined {
  const enclosure = enclosureOf(knowledge);
  if (!enclosure) return whyNothing(knowledge);
  const x = answerOf(enclosure);
  const bound = errorOf(x, enclosure, gauge)[1];
  if (bound <= targetAt(x)) return undefined;
  if (hasBrokenDown(knowledge)) {
    return `The search for the minimiser broke down on this problem, which may be badly conditioned. The best bound is ${short(bound)}.`;
  }
  const advice =
    options.relativeEpsilon &&
    !options.epsilon &&
    options.relativeEpsilon >= 2 ** -45 &&
    targetAt(x) <= options.relativeEpsilon * bound
      ? ' The measure of x* is 0, or too near it to tell, so a relative target is 0 too. Give an absolute `epsilon`.'
      : '';
  return `The target is finer than doubles can hold or prove on this problem.${advice}`;
}

export function whyNothing({ strict, known }: Knowledge): string {
  if (strict && known.nearby?.fixed) {
    return 'The minimiser may not be unique, which floating point can seldom prove. Without `strict`, the distance from the nearest can be bounded.';
  }
  if (strict) {
    return 'Neither a feasible point nor infeasibility could be proved in floating point. Without `strict`, a problem with no interior or with dependent equalities can be bounded.';
  }
  return 'The search broke down: neither a minimiser, nor infeasibility, nor unboundedness could be proved in floating point.';
}

/** Multipliers this many times the gradient turn a move at rounding level into one of x* that shows. */
const SENSITIVE = 2 ** 20;

export function sensitivityOf(knowledge: Knowledge): string | undefined {
  const enclosure = enclosureOf(knowledge);
  if (!enclosure || enclosure.perturbation === 0) return undefined;
  const ratio = multiplierRatio(enclosure.form, enclosure.scaled.centre, enclosure.z);
  const meaning = 'The bound is for a nearby problem, and the minimiser of the problem as given may be far from x.';
  if (ratio >= SENSITIVE) {
    return `x* is very sensitive to the sides: the multipliers are ${short(ratio)} times the gradient. ${meaning}`;
  }
  // Rows too nearly parallel for double-double never let their multipliers grow that far.
  const { deadEnd } = knowledge.known;
  const isUnresolved = deadEnd === 'unresolved' || (deadEnd === 'breakdown' && !enclosure.fixed);
  return isUnresolved
    ? `x* may be very sensitive to the sides, some of which are all but dependent. ${meaning}`
    : undefined;
}

export function whyStalled(checks: number, bound: number, x: Float64Array | undefined): string {
  // Whole numbers and halves are single too, and show nothing.
  const isSingle = x?.every((entry) => Math.fround(entry) === entry) && x.some((entry) => (entry * 2 ** 12) % 1 !== 0);
  const reached = bound < Infinity ? `The best was ${short(bound)}.` : 'None has been finite.';
  const cause = isSingle ? ' The iterates are in single precision, which holds about 7 digits.' : '';
  return `No check has given a better bound in the last ${checks}. ${reached}${cause}`;
}
