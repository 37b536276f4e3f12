// What has been proved about one problem, and how a refined point adds to it.
import { precise } from '../linalg/double-double.js';
import { largest } from '../linalg/vector.js';
import { driftOf, type FaceSolution } from '../methods/face.js';
import { violationOf } from '../methods/guess.js';
import { magnify } from '../methods/magnify.js';
import type { EvaluatedPoint } from '../methods/point.js';
import type { Form } from '../problem/form.js';
import { enclose, type Enclosure, type Gap } from './enclosure.js';
import { proveExactly } from './exact-point.js';
import { proveInfeasible } from './farkas.js';
import { verifyInterior } from './interior-point.js';
import { coarseLambda, sharpLambda } from './lambda.js';
import { allowedMoves, proveNearby } from './nearby.js';
import type { InteriorSource } from './paper-route.js';
import { proveOnFace, proveWithInterior } from './prove.js';

/** All that has been proved about one problem, and what is wanted of it. */
export interface Knowledge {
  readonly form: Form;
  readonly strict: boolean;
  readonly interior: InteriorSource;
  /** The radius beyond which more refinement is not worth its cost. */
  readonly goal: (centre: Float64Array) => number;
  /** Whether to do without the sharp λ where the coarse one meets the goal. */
  readonly frugal: boolean;
  enclosure?: Enclosure;
  /** Why the problem is infeasible. */
  infeasibility?: string;
  /** Refinement has met its goal, or has nothing more to give. */
  settled: boolean;
  /** How often a contradiction by rounding has been shared out. */
  spreads: number;
}

/** Each costs a run of the barrier method. */
const MOST_SPREADS = 3;
/** A point that breaks a side by more than this many allowed moves is wrong, not rounded. */
const CLOSE = 2 ** 8;

/** Keeps the tighter of two enclosures. */
export function learn(knowledge: Knowledge, enclosure: Enclosure | undefined): void {
  if (enclosure && enclosure.radius < (knowledge.enclosure?.radius ?? Infinity)) knowledge.enclosure = enclosure;
}

export function learnGap(knowledge: Knowledge, point: EvaluatedPoint, gap: Gap | undefined): boolean {
  if (!gap) return false;
  const { form, goal } = knowledge;
  const isEnough = (enclosure?: Enclosure): boolean => !!enclosure && enclosure.radius <= goal(enclosure.centre);
  let enclosure = knowledge.frugal ? enclose(form, point, gap, coarseLambda(form.shape)) : undefined;
  if (!isEnough(enclosure)) enclosure = enclose(form, point, gap, sharpLambda(form.shape));
  learn(knowledge, enclosure);
  knowledge.settled ||= isEnough(enclosure);
  return enclosure !== undefined;
}

export function learnRay(knowledge: Knowledge, ray: Float64Array, x: Float64Array): void {
  const { form, strict } = knowledge;
  knowledge.infeasibility ??= proveInfeasible(form, ray, strict ? undefined : allowedMoves(form, x));
  knowledge.settled ||= knowledge.infeasibility !== undefined;
}

/** Tries the arguments for a face's solution, the cheapest and strongest first. `iterate` may serve as x̂. */
export function learnFace(
  knowledge: Knowledge,
  solution: FaceSolution,
  isPrecise: boolean,
  iterate: Float64Array,
): void {
  const { form, interior, strict } = knowledge;
  const { point, converged, ray } = solution;
  if (
    converged &&
    (learnGap(knowledge, point, proveOnFace(form, solution, isPrecise)) || learnExact(knowledge, point))
  ) {
    knowledge.settled = true;
    return;
  }
  // A point that is not even feasible to rounding level is not worth the search for x̂.
  const nearby = proveNearby(form, point);
  if (nearby && converged) {
    learnGap(
      knowledge,
      point,
      proveWithInterior(form, point, () => verifyInterior(form, iterate)),
    );
    if (knowledge.settled) return;
  }
  if (nearby && learnGap(knowledge, point, proveWithInterior(form, point, interior))) knowledge.settled ||= converged;
  else if (nearby && !strict && !interior()) {
    // N2: where the rows are dependent exactly, or not at all, large multipliers have not moved x.
    const doubt = nearby.doubt && Math.min(nearby.doubt, 2 * form.shape.hNorm * driftOf(form, solution));
    if (learnGap(knowledge, point, { ...nearby, doubt })) knowledge.settled ||= converged && !doubt;
  } else if (ray) learnRay(knowledge, ray, point.x.high);
  else knowledge.settled ||= converged && nearby !== undefined && !interior();
  if (!nearby && !strict && !knowledge.settled) learnSpread(knowledge, point);
}

function learnExact(knowledge: Knowledge, near: EvaluatedPoint): boolean {
  const exact = proveExactly(knowledge.form, near);
  return exact !== undefined && learnGap(knowledge, exact.point, exact.gap);
}

/** A face solve leaves all of a contradiction by rounding on one side. Shared out, it may be "nearby" after all. */
function learnSpread(knowledge: Knowledge, start: EvaluatedPoint): void {
  const { form, interior } = knowledge;
  const allowed = allowedMoves(form, start.x.high);
  const isClose = violationOf(form, start.activity) < CLOSE * largest(allowed);
  if (!isClose || knowledge.spreads >= MOST_SPREADS || interior()) return;
  knowledge.spreads++;
  for (const { point } of magnify(form, start, allowed)) {
    if (learnGap(knowledge, point, proveNearby(form, point))) return;
  }
}

/** A contradiction far below the size of x hardly shows in the multipliers until it is magnified. */
export function learnFaintRay(knowledge: Knowledge, { x, activity, gradient }: EvaluatedPoint): void {
  const { form, strict } = knowledge;
  const none = new Float64Array(form.shape.size);
  const start = { x, z: precise(none), activity, gradient };
  for (const { ray } of magnify(form, start, strict ? none : allowedMoves(form, x.high))) {
    learnRay(knowledge, ray, x.high);
    if (knowledge.settled) return;
  }
}
