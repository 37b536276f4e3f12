// What is known of one problem. It changes only in `learn`, and all else about it is derived.
import type { Steps } from '../linalg/steps.js';
import { dot, squaredDistance } from '../linalg/vector.js';
import type { FaceFactors } from '../methods/face.js';
import { type Form, once } from '../problem/form.js';
import { type Enclosure, hasSameConstraints, type Infeasible, isAsGiven, type Unbounded } from '../proof/index.js';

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
export type Limit = 'no-proof' | 'unresolved' | 'precision' | 'breakdown';

const isFinal = (limit: Limit | undefined): boolean => limit === 'precision' || limit === 'breakdown';

export interface Finding {
  readonly enclosure?: Enclosure;
  /** The factors that gave it, which serve again where there are many minimisers. */
  readonly factors?: FaceFactors;
  readonly proof?: Proof;
  readonly limit?: Limit;
}

interface Known {
  /** The tightest that hold every minimiser: of the problem as given, and of a nearby one. */
  readonly proved?: Enclosure;
  readonly nearby?: Enclosure;
  /** One minimiser of perhaps many: the nearest to the iterate so far. */
  readonly tie?: Enclosure;
  readonly factors?: FaceFactors;
  readonly ending?: Ending & Partial<Proof>;
  readonly limit?: Limit;
}

export interface Knowledge {
  readonly form: Form;
  readonly strict: boolean;
  readonly aim: Aim;
  /** Gives x̂, at a cost the first time. */
  readonly interior: () => Steps<Float64Array | undefined>;
  known: Known;
}

/** A claim about another problem is dropped. Of two ties, the one nearer to x stays. An exact one gives way only to one that is clearly nearer. */
export function learn(knowledge: Knowledge, finding: Finding | undefined, x?: Float64Array): void {
  if (!finding) return;
  const { enclosure, factors, proof, limit } = finding;
  const { form } = knowledge;
  const isAboutIt =
    proof?.claim.status === 'infeasible'
      ? hasSameConstraints(proof.claim.form, form)
      : (proof?.claim.form ?? form) === form;
  if (!isAboutIt || (enclosure && enclosure.form !== form)) return;
  let { known } = knowledge;
  if (enclosure?.pinned) {
    const worth = (tie: Enclosure): number =>
      (x ? squaredDistance(x, tie.centre) + tie.radius ** 2 : 1) * (isAsGiven(tie) ? 0.95 : 1);
    if (!known.tie || worth(enclosure) <= worth(known.tie)) known = { ...known, tie: enclosure, factors };
  } else if (enclosure) {
    const kind = isAsGiven(enclosure) ? 'proved' : 'nearby';
    if (enclosure.radius < (known[kind]?.radius ?? Infinity)) known = { ...known, [kind]: enclosure };
  }
  if (proof && !known.ending) known = { ...known, ending: { ...proof, status: proof.claim.status } };
  if (limit && !isFinal(known.limit)) known = { ...known, limit };
  knowledge.known = known;
}

export const lengthOf = once((centre: Float64Array): number => Math.sqrt(dot(centre, centre)));

export function meetsGoal({ aim }: Knowledge, { centre, radius }: Enclosure): boolean {
  return radius <= (aim.share * aim.radiusAt(centre) || 2 ** -53 * lengthOf(centre));
}

/** The enclosure to report. */
export function enclosureOf(knowledge: Knowledge): Enclosure | undefined {
  const { proved, tie, ending } = knowledge.known;
  if (ending) return undefined;
  const best = bestOf(knowledge);
  return !knowledge.strict || (best && isAsGiven(best)) ? best : (proved ?? (tie && isAsGiven(tie) ? tie : undefined));
}

/** It does not look at `strict`, so a strict search and any other take the same steps. */
export function isFinished(knowledge: Knowledge): boolean {
  const { ending, limit } = knowledge.known;
  if (ending || isFinal(limit)) return true;
  const best = bestOf(knowledge);
  return best !== undefined && (best.pinned !== undefined || meetsGoal(knowledge, best));
}

/** A proved radius beyond this share of x says little. */
const LOOSE = 2 ** -20;

/** "nearby" comes last: only when no route to "proved" is left, and what was proved does not serve. */
function bestOf(knowledge: Knowledge): Enclosure | undefined {
  const { proved, nearby, tie, limit } = knowledge.known;
  const serves = (enclosure: Enclosure): boolean => enclosure.radius <= knowledge.aim.radiusAt(enclosure.centre);
  if (!limit || (proved && meetsGoal(knowledge, proved))) return proved;
  if (tie && isAsGiven(tie)) return tie;
  if (proved && serves(proved)) return proved;
  const other = tie && (!nearby || !(serves(nearby) || isSharp(nearby))) ? tie : nearby;
  if (!proved || !other) return proved ?? other;
  const isInside = Math.sqrt(squaredDistance(other.centre, proved.centre)) <= proved.radius + other.radius;
  return isInside && (serves(other) || (!isSharp(proved) && 16 * other.radius < proved.radius)) ? other : proved;
}

export function isSharp({ centre, radius }: Enclosure): boolean {
  return radius <= LOOSE * lengthOf(centre);
}
