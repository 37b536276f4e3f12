// What the search knows of one problem. `known` changes only in `learn`.
import type { Steps } from '../linalg/steps.js';
import { countDifferences, largest } from '../linalg/vector.js';
import type { ActiveFactors } from '../methods/active-set-direct.js';
import type { Start } from '../methods/exact-pivots.js';
import type { ActiveSet } from '../methods/guess.js';
import type { StandardForm } from '../problem/form.js';
import { type Enclosure, type Infeasible, isAsGiven, type Unbounded } from '../proof/index.js';
import { addsAnything, isBetter, isTight, meetsGoal } from './choice.js';
import { interiorSource } from './feasibility/interior-point.js';
import { contradictionOf } from './no-minimiser/farkas.js';
import type { Obstacle, Progress } from './progress.js';

/** That the problem is infeasible or unbounded. The search can end a run only with the kernel's claim. */
export interface NoMinimiser {
  readonly claim: Infeasible | Unbounded;
  readonly message: string;
}

export interface Aim {
  /** The radius about a centre that would use up the whole target. */
  readonly radiusAt: (centre: Float64Array) => number;
  /** The goal of the search is this share of that radius. With 0, it is a radius too small to show. */
  share: number;
}

interface Known {
  /** The best enclosure for the problem as given, and the best for a nearby one. */
  readonly proved?: Enclosure;
  readonly nearby?: Enclosure;
  /** The factors that gave one of them, which serve again where there are many minimisers. */
  readonly factors?: ActiveFactors;
  /** The point that gave one of them, or else the best point in hand. Longer arithmetic begins there. */
  readonly start?: Start;
  /** The last point that the barrier method reached in doubles, if it went on in double-double. */
  readonly inDoubles?: Start;
  /** A point at which exact dependencies have proved one of many minimisers. */
  readonly anchor?: Start;
  /** The active set on which one of many was proved, if doubles could not have done that. */
  readonly preciseFace?: ActiveSet;
  readonly noMinimiser?: NoMinimiser;
  /** The same where a move in the last digits of the data may mend it, so that it does not end the search. */
  readonly byRounding?: NoMinimiser;
  /** What has stopped a step, for the messages. */
  readonly obstacles: readonly Obstacle[];
  /** Present once the search has given up. With `"breakdown"`, floating point never solved for a minimiser. */
  readonly end?: 'unproved' | 'breakdown';
}

export interface Finding extends Omit<Known, 'proved' | 'nearby' | 'obstacles'> {
  readonly enclosure?: Enclosure;
  /** Floating point has shown the minimiser to be well determined, and not singled out of many by the last digits. */
  readonly isDefinite?: boolean;
  readonly obstacle?: Obstacle;
}

export interface Knowledge {
  readonly form: StandardForm;
  readonly strict: boolean;
  readonly aim: Aim;
  /** Gives x̂, at a cost the first time. */
  readonly interior: () => Steps<Float64Array | undefined>;
  readonly onProgress?: (event: Progress) => void;
  known: Known;
  /** What floating point has spent so far: the multiply-adds, and the solves on an active set. */
  work: number;
  solves: number;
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
  const { enclosure, factors, start, anchor, noMinimiser, byRounding, obstacle, end, isDefinite } = finding;
  const known = { ...knowledge.known };
  const kind = enclosure && isAsGiven(enclosure) ? 'proved' : 'nearby';
  if (enclosure && isBetter(knowledge, enclosure, known[kind], x)) {
    [known[kind], known.factors, known.start] = [enclosure, factors ?? known.factors, start ?? known.start];
    if (isDefinite && known.nearby?.nonUnique && isTight(knowledge, enclosure)) known.nearby = undefined;
    if (known.proved && known.nearby && !addsAnything(knowledge, known.proved, known.nearby, x))
      known.nearby = undefined;
    // A point with its products is ten vectors, so it goes once it is of no use.
    if (kind === 'proved' && !enclosure.nonUnique && meetsGoal(knowledge, enclosure)) known.start = undefined;
  } else if (start && (!known.start || (!known.proved && !known.nearby && !hasDrifted(start, known.start))))
    known.start = start;
  known.inDoubles ??= finding.inDoubles;
  known.anchor ??= anchor;
  known.preciseFace ??= finding.preciseFace;
  known.noMinimiser ??= noMinimiser;
  known.byRounding ??= byRounding;
  known.end ??= end;
  if (obstacle) known.obstacles = [...known.obstacles.filter((old) => old !== obstacle), obstacle];
  knowledge.known = known;
}

interface SearchOptions {
  readonly strict?: boolean;
  readonly refine?: boolean;
  readonly interiorPoint?: Float64Array;
  readonly onProgress?: (event: Progress) => void;
}

/**
 * Before any iterate, only a contradiction that presolve found is known. An `interiorPoint` that fails verification is
 * a wrong hint like any other.
 */
export function startKnowledge(form: StandardForm, aim: Aim, options: SearchOptions = {}): Knowledge {
  const { strict = false, refine = true, interiorPoint, onProgress } = options;
  const byRounding = contradictionOf(form);
  const noMinimiser = strict || form.perturbation === Infinity ? byRounding : undefined;
  const interior = interiorSource(form, interiorPoint, !refine);
  return {
    form,
    strict,
    aim,
    interior,
    onProgress,
    known: { noMinimiser, byRounding, obstacles: [] },
    work: 0,
    solves: 0,
  };
}

/** The whole search, as it is handed to a rung that needs it for a problem of its own. */
export type Search = (knowledge: Knowledge, x?: Float64Array) => Steps;
