// What the search knows of one problem, and what it reports.
import type { Steps } from '../linalg/steps.js';
import type { ActiveFactors } from '../methods/active-set-factors.js';
import type { Start } from '../methods/exact-pivots.js';
import type { ActiveSet } from '../methods/guess.js';
import type { StandardForm } from '../problem/form.js';
import type { Enclosure, Infeasible, Unbounded } from '../proof/index.js';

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

/** The rungs of the ladder, and `"nearest"`, which looks for the nearest to x of many minimisers. */
export type SearchStep =
  | 'iterate'
  | 'barrier'
  | 'projected-gradient'
  | 'dependencies'
  | 'double-double'
  | 'ray'
  | 'multiprecision'
  | 'rationals'
  | 'nearby'
  | 'nearest';

/** What a step has added to what was known. `"nearby"` is reported to the user only if no later step does better. */
export type Found = 'proved' | 'nearby' | 'infeasible' | 'unbounded' | 'nothing';

export interface Progress {
  step: SearchStep;
  /** A step that takes long is `"running"` about once a second. */
  phase: 'start' | 'running' | 'end';
  /** Of this step so far, in about multiply-adds. */
  work: number;
  /** The factorisations in floating point among that work. */
  factorisations: number;
  /** At the end. */
  found?: Found;
  /** With `"proved"` or `"nearby"`: the radius of the ball that was shown to hold a minimiser. */
  radius?: number;
  /** At the end, if the step could not finish. */
  obstacle?: Obstacle;
}

export type Obstacle = 'over-budget' | 'not-convex' | 'too-large';
