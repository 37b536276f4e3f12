// What is known of one problem. It changes only in `learn`, and all else about it is derived.
import type { Steps } from '../linalg/steps.js';
import { dot, largest, plus, squaredDistance } from '../linalg/vector.js';
import type { Start } from '../methods/exact-pivots.js';
import type { ActiveFactors } from '../methods/active-set-direct.js';
import { type Form, once } from '../problem/form.js';
import { addCurvature } from '../problem/objective.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { type Enclosure, hasSameConstraints, type Infeasible, isAsGiven, type Unbounded } from '../proof/index.js';
import { multiplierRatio } from './degenerate/large-multipliers.js';
import { gradientScale } from './curvature/on-active-set.js';

/** That the problem has no minimiser, and why. */
export interface Ending {
  readonly status: 'infeasible' | 'unbounded';
  readonly message: string;
}

/** The search can end a run only with a claim. */
export interface Proof {
  readonly claim: Infeasible | Unbounded;
  readonly message: string;
}

export interface Aim {
  /** The radius about a centre that would use up the whole target. */
  readonly radiusAt: (centre: Float64Array) => number;
  /** The share of that radius which is small enough. With 0, only the rounding of the centre is. */
  share: number;
}

/**
 * With `"no-proof"` no route to "proved" is left, and with `"unresolved"` that is because rows are dependent up to
 * rounding. With the other two, no route to anything better is.
 */
export type DeadEnd = 'no-proof' | 'unresolved' | 'precision' | 'breakdown';

const isFinal = (deadEnd: DeadEnd | undefined): boolean => deadEnd === 'precision' || deadEnd === 'breakdown';

export interface Finding {
  readonly enclosure?: Enclosure;
  /** The factors that gave it, which serve again where there are many minimisers. */
  readonly factors?: ActiveFactors;
  /** The point that gave it, or without an enclosure the best point in hand. */
  readonly start?: Start;
  readonly proof?: Proof;
  readonly deadEnd?: DeadEnd;
  readonly exact?: Known['exact'];
}

interface Known {
  /** The best enclosure for the problem as given, and the best for a nearby one. */
  readonly proved?: Enclosure;
  readonly nearby?: Enclosure;
  readonly factors?: ActiveFactors;
  /** Where exact arithmetic would begin. */
  readonly start?: Start;
  readonly ending?: Ending & Partial<Proof>;
  readonly deadEnd?: DeadEnd;
  /** How exact arithmetic ended, once it has been tried. */
  readonly exact?: 'done' | 'over-budget' | 'not-convex';
}

export interface Knowledge {
  readonly form: Form;
  readonly strict: boolean;
  readonly aim: Aim;
  /** Gives x̂, at a cost the first time. */
  readonly interior: () => Steps<Float64Array | undefined>;
  known: Known;
}

/** A claim about another problem is dropped. */
export function learn(knowledge: Knowledge, finding: Finding | undefined, x?: Float64Array): void {
  if (!finding) return;
  const { enclosure, factors, start, proof, deadEnd, exact } = finding;
  const { form } = knowledge;
  const isAboutIt =
    proof?.claim.status === 'infeasible'
      ? hasSameConstraints(proof.claim.form, form)
      : (proof?.claim.form ?? form) === form;
  if (!isAboutIt || (enclosure && enclosure.form !== form)) return;
  let { known } = knowledge;
  const kind = enclosure && isAsGiven(enclosure) ? 'proved' : 'nearby';
  if (enclosure && isBetter(knowledge, enclosure, known[kind], x)) {
    known = { ...known, [kind]: enclosure, factors: factors ?? known.factors, start: start ?? known.start };
    if (known.proved && known.nearby && agree(known.proved, known.nearby)) known = { ...known, nearby: undefined };
  } else if (start && !known.proved && !known.nearby) known = { ...known, start };
  if (proof && !known.ending) known = { ...known, ending: { ...proof, status: proof.claim.status } };
  if (deadEnd && !isFinal(known.deadEnd)) known = { ...known, deadEnd };
  if (exact) known = { ...known, exact };
  knowledge.known = known;
}

/** Of two that hold every minimiser, the smaller. Of two that hold one of many, the nearer to x. */
function isBetter(knowledge: Knowledge, next: Enclosure, old: Enclosure | undefined, x?: Float64Array): boolean {
  if (!old) return true;
  if (!next.fixed && !old.fixed) return next.radius < old.radius;
  const reach = ({ centre, radius }: Enclosure): number => (x ? Math.sqrt(squaredDistance(x, centre)) + radius : 0);
  if (next.fixed && old.fixed) return reach(next) <= reach(old);
  const ofAll = next.fixed ? old : next;
  const isEnough = isAsGiven(ofAll) ? isTight(knowledge, ofAll) : serves(knowledge, ofAll) || isSharp(ofAll);
  return isEnough === (ofAll === next);
}

/** Whether the nearby problem has nothing to add: the same answer, no sharper, and no more minimisers. */
function agree(proved: Enclosure, nearby: Enclosure): boolean {
  const close = SAME * lengthOf(proved.centre) + nearby.radius;
  const isSame =
    Math.sqrt(squaredDistance(proved.centre, nearby.centre)) <= close && proved.radius <= 2 * nearby.radius;
  return isSame && !restsOnLastDigits(proved, nearby) && (proved.fixed !== undefined || !nearby.fixed);
}

/** The enclosure of one minimiser of perhaps many, if there is one. */
export function oneOfMany({ known: { proved, nearby } }: Knowledge): Enclosure | undefined {
  return [nearby, proved].find((enclosure) => enclosure?.fixed);
}

export const lengthOf = once((centre: Float64Array): number => Math.sqrt(dot(centre, centre)));

export function meetsGoal({ aim }: Knowledge, { centre, radius }: Enclosure): boolean {
  return radius <= (aim.share * aim.radiusAt(centre) || 2 ** -53 * lengthOf(centre));
}

const serves = ({ aim }: Knowledge, { centre, radius }: Enclosure): boolean => radius <= aim.radiusAt(centre);

/** Whether a smaller radius would not show. */
function isTight({ aim }: Knowledge, { centre, radius }: Enclosure): boolean {
  return radius <= (aim.share || 1 / 64) * aim.radiusAt(centre);
}

/** The enclosure to report. */
export function enclosureOf(knowledge: Knowledge): Enclosure | undefined {
  const { proved, ending } = knowledge.known;
  return ending ? undefined : knowledge.strict ? proved : bestOf(knowledge);
}

/** Whether floating point has done what it can. It does not look at `strict`, so every search takes the same steps. */
export function isSettled(knowledge: Knowledge): boolean {
  const { ending, deadEnd } = knowledge.known;
  if (ending || isFinal(deadEnd)) return true;
  const best = bestOf(knowledge);
  return best !== undefined && (best.fixed !== undefined || meetsGoal(knowledge, best));
}

/** Whether exact arithmetic could still improve on what floating point has left. */
export function needsExact(knowledge: Knowledge): boolean {
  const { ending, exact, deadEnd, proved, nearby } = knowledge.known;
  // Once presolve has moved a bound, exact arithmetic too is about a nearby problem.
  const best = knowledge.form.perturbation > 0 ? nearby : proved;
  return !ending && !exact && !!deadEnd && !(best && isTight(knowledge, best));
}

export function isFinished(knowledge: Knowledge): boolean {
  return isSettled(knowledge) && !needsExact(knowledge);
}

/** A proved radius beyond this share of x says little. */
const LOOSE = 2 ** -20;
/** Points this near, relative to their length, are the same answer. */
const SAME = 2 ** -44;
/** A minimiser this many times as long as a nearby problem's owes its length to the last digits of the data. */
const LONGER = 64;

/** "nearby" comes last: only when no route to "proved" is left, and what was proved does not serve. */
export function bestOf(knowledge: Knowledge): Enclosure | undefined {
  const { proved, nearby, deadEnd } = knowledge.known;
  if (!deadEnd || !nearby) return proved;
  if (!proved) return nearby;
  if (restsOnLastDigits(proved, nearby)) return nearby;
  if (proved.fixed || serves(knowledge, proved)) return proved;
  const isInside = Math.sqrt(squaredDistance(nearby.centre, proved.centre)) <= proved.radius + nearby.radius;
  const isSharper = serves(knowledge, nearby) || (!isSharp(proved) && 16 * nearby.radius < proved.radius);
  return isInside && isSharper ? nearby : proved;
}

/** Whether the minimiser as given owes its length, or its multipliers owe theirs, to the last digits of the data. */
export function restsOnLastDigits(proved: Enclosure, nearby: Enclosure): boolean {
  if (nearby.fixed && lengthOf(proved.centre) - proved.radius > LONGER * lengthOf(nearby.centre)) return true;
  const { form, scaled, z } = proved;
  const ratio = nearby.perturbation > 0 ? multiplierRatio(form, scaled.centre, z) : 0;
  if (ratio < HUGE_RATIO) return false;
  // Rounding of the rows, times such multipliers, is enough to pull x all the way from the nearby minimiser.
  const pull = addCurvature(new Float64Array(form.shape.n), form.shape, plus(scaled.centre, nearby.scaled.centre, -1));
  return ROUNDING_LEVEL * ratio * gradientScale(form, scaled.centre) >= largest(pull);
}

const HUGE_RATIO = 2 ** 30;

/** Whether the enclosure to report meets the whole target at its own centre. */
export function hasAnswer(knowledge: Knowledge): boolean {
  const enclosure = enclosureOf(knowledge);
  return !!enclosure && (serves(knowledge, enclosure) || enclosure.radius <= SAME * lengthOf(enclosure.centre));
}

export function isSharp({ centre, radius }: Enclosure): boolean {
  return radius <= LOOSE * lengthOf(centre);
}
