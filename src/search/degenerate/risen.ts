// For an H that is convex only up to rounding: the minimiser of the problem whose diagonal has risen.
import { assemble, overlay } from '../../linalg/assemble.js';
import { diagonalMatrix } from '../../linalg/csc.js';
import type { Steps } from '../../linalg/steps.js';
import { toPoint, withProducts } from '../../methods/point.js';
import { fromScaled } from '../../problem/matrices.js';
import { diameterOf, encloseNonUnique, examine, proveNearby } from '../../proof/index.js';
import { nearlyFeasible } from '../candidates/candidate.js';
import { hasAnswer } from '../choice.js';
import { convexityOf } from '../curvature/convexity.js';
import { learn, type Search, startKnowledge } from '../knowledge.js';
import type { Knowledge } from '../types.js';

export function mayGainFromRise(knowledge: Knowledge): boolean {
  const { form, strict } = knowledge;
  return !strict && !hasAnswer(knowledge) && !!convexityOf(form).curvature.rise && diameterOf(form, 0) < Infinity;
}

/** At a minimiser for H itself, T1 moves v by the rise times x, which can be more than v may move. At this one v stays. */
export function* withRisenDiagonal(knowledge: Knowledge, search: Search): Steps {
  const { form, known } = knowledge;
  if (!mayGainFromRise(knowledge)) return;
  const { curvature } = convexityOf(form);
  const { n, H } = form.structure;
  const parts = [H, H.rest, diagonalMatrix(curvature.rise!.slice())].filter((part) => part !== undefined);
  const risen = { ...form, structure: { ...form.structure, H: assemble(overlay(n, parts)) } };
  const aside = startKnowledge(risen, { radiusAt: () => 0, share: 0 });
  yield* search(aside, known.start && fromScaled(form.structure, known.start.point.x.high));
  const found = aside.known.proved ?? aside.known.nearby;
  if (!found) return;

  // Only the point is taken over. The kernel checks it against the problem itself.
  const point = withProducts(risen, toPoint(found.scaled.centre.slice(), found.z.slice()), true);
  const active = Int8Array.from(found.z, Math.sign);
  const iterate = point.x.high;
  const clean = nearlyFeasible({ form: risen, point, active, iterate, isPrecise: true, quality: 'converged' })?.point;
  const examined = clean && examine(form, clean, true);
  const feasible = examined && proveNearby(examined);
  learn(knowledge, { enclosure: feasible && encloseNonUnique(feasible, curvature) });
}
