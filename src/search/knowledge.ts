// What is known of one problem. It changes only in `learn`, and all else about it is derived.
import type { Steps } from '../linalg/steps.js';
import { countDifferences, largest } from '../linalg/vector.js';
import type { ActiveFactors } from '../methods/active-set-direct.js';
import type { Start } from '../methods/exact-pivots.js';
import type { StandardForm } from '../problem/form.js';
import { type Enclosure, type Infeasible, isAsGiven, type Unbounded } from '../proof/index.js';
import { agree, isBetter, meetsGoal } from './choice.js';
import { interiorSource } from './feasibility/interior-point.js';
import { contradictionOf } from './no-minimiser/farkas.js';

/** That the problem is infeasible or unbounded. The search can end a run only with the kernel's claim. */
export interface NoMinimiser {
  readonly claim: Infeasible | Unbounded;
  readonly message: string;
}

export interface Aim {
  /** The radius about a centre that would use up the whole target. */
  readonly radiusAt: (centre: Float64Array) => number;
  /** The goal of the search is this share of that radius. With 0, it is the rounding of the centre. */
  share: number;
}

/**
 * Why doubles go no further. With `"no-proof"` no route to "proved" is left, and with `"unresolved"` that is because
 * rows are dependent up to rounding; a nearby answer may still improve. With `"precision"` the enclosure is as small as
 * it can be, and with `"breakdown"` the last method has ended.
 */
export type DeadEnd = 'no-proof' | 'unresolved' | 'precision' | 'breakdown';

export const isFinal = (deadEnd: DeadEnd | undefined): boolean => deadEnd === 'precision' || deadEnd === 'breakdown';

export interface Finding {
  readonly enclosure?: Enclosure;
  /** The factors that gave it, which serve again where there are many minimisers. */
  readonly factors?: ActiveFactors;
  /** The point that gave it, or without an enclosure the best point in hand. */
  readonly start?: Start;
  readonly noMinimiser?: NoMinimiser;
  readonly byRounding?: NoMinimiser;
  readonly deadEnd?: DeadEnd;
  readonly exact?: Known['exact'];
  /** H is definite after all, so that no nearby problem with many minimisers is of interest. */
  readonly isDefinite?: boolean;
}

interface Known {
  /** The best enclosure for the problem as given, and the best for a nearby one. */
  readonly proved?: Enclosure;
  readonly nearby?: Enclosure;
  readonly factors?: ActiveFactors;
  /** Where longer arithmetic would begin. */
  readonly start?: Start;
  readonly noMinimiser?: NoMinimiser;
  /** The same where a move in the last digits of the data may mend it, so that it does not end the search. */
  readonly byRounding?: NoMinimiser;
  readonly deadEnd?: DeadEnd;
  /** How exact arithmetic ended, once it has been tried. */
  readonly exact?: 'done' | 'over-budget' | 'not-convex';
}

export interface Knowledge {
  readonly form: StandardForm;
  readonly strict: boolean;
  readonly aim: Aim;
  /** Gives x̂, at a cost the first time. */
  readonly interior: () => Steps<Float64Array | undefined>;
  known: Known;
}

/**
 * Whether a point is only further out on the same active set. Exact arithmetic leaves directions without curvature as
 * its start has them, so it would prove a minimiser that is needlessly long.
 */
const hasDrifted = ({ point, active }: Start, old?: Start): boolean =>
  !!old && countDifferences(active, old.active) === 0 && largest(point.x.high) > 2 * largest(old.point.x.high);

/** Of several minimisers, the one nearest to x is kept. */
export function learn(knowledge: Knowledge, finding: Finding | undefined, x?: Float64Array): void {
  if (!finding) return;
  const { enclosure, factors, start, noMinimiser, byRounding, deadEnd, exact, isDefinite } = finding;
  const known = { ...knowledge.known };
  const kind = enclosure && isAsGiven(enclosure) ? 'proved' : 'nearby';
  if (isDefinite && known.nearby?.nonUnique) known.nearby = undefined;
  if (enclosure && isBetter(knowledge, enclosure, known[kind], x)) {
    [known[kind], known.factors, known.start] = [enclosure, factors ?? known.factors, start ?? known.start];
    if (known.proved && known.nearby && agree(known.proved, known.nearby)) known.nearby = undefined;
    // A point with its products is ten vectors, so it goes once it is of no use.
    if (kind === 'proved' && !enclosure.nonUnique && meetsGoal(knowledge, enclosure)) known.start = undefined;
  } else if (start && !known.proved && !known.nearby && !hasDrifted(start, known.start)) known.start = start;
  known.noMinimiser ??= noMinimiser;
  known.byRounding ??= byRounding;
  if (deadEnd && !isFinal(known.deadEnd)) known.deadEnd = deadEnd;
  if (exact) known.exact = exact;
  knowledge.known = known;
}

/**
 * Before any iterate, only a contradiction that presolve found is known. An `interiorPoint` that fails verification is
 * a wrong hint like any other.
 */
export function startKnowledge(
  form: StandardForm,
  aim: Aim,
  {
    strict = false,
    refine = true,
    interiorPoint,
  }: { strict?: boolean; refine?: boolean; interiorPoint?: Float64Array } = {},
): Knowledge {
  const noMinimiser = strict || form.perturbation === Infinity ? contradictionOf(form) : undefined;
  // Once presolve has moved a bound, nothing is left to prove of the problem as given.
  const known: Known = {
    noMinimiser,
    byRounding: contradictionOf(form),
    deadEnd: form.perturbation > 0 ? 'no-proof' : undefined,
  };
  return { form, strict, aim, interior: interiorSource(form, interiorPoint, !refine), known };
}
