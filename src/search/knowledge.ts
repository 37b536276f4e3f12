// How the search's knowledge begins and grows. `known` changes only in `learn`.
import type { Steps } from '../linalg/steps.js';
import { countDifferences, largest } from '../linalg/vector.js';
import type { Start } from '../methods/exact-pivots.js';
import type { StandardForm } from '../problem/form.js';
import { kindOf } from '../proof/index.js';
import { addsAnything, isBetter, isTight, meetsGoal } from './choice.js';
import { interiorSource } from './feasibility/interior-point.js';
import { contradictionOf } from './no-minimiser/farkas.js';
import type { Aim, Finding, Knowledge, Progress } from './types.js';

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
  const kind = enclosure ? kindOf(enclosure) : 'nearby';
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
