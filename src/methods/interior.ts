import { zeros } from '../linalg/allocate.js';
import { NO_WORKSPACE } from '../linalg/machine/workspace.js';
import { complete, type Steps } from '../linalg/steps.js';
import { largest, leastOf } from '../linalg/vector.js';
import { type StandardForm, toForm } from '../problem/form.js';
import { fullLayoutInSteps } from '../problem/kkt-layout.js';
import { fromScaled } from '../problem/matrices.js';
import type { ProblemInput } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import { barrierStart } from './barrier-start.js';
import { stateIn } from './barrier-state.js';
import { advance, meanProduct, newtonDiagonal, newtonOf, residualsAt, stepToZero } from './barrier-step.js';
import { createKkt } from './kkt.js';
import * as settings from './settings.js';

const stepWithin = (values: Float64Array, change: Float64Array): number =>
  Math.min(1, settings.INTERIOR_TO_BOUNDARY * stepToZero(values, change));

/**
 * A point well inside the inequalities, unverified: the barrier method with μ held where it starts. A full Newton
 * step removes the residuals and keeps every slack positive. Without an interior the steps stay short.
 */
export function* centralPoint(form: StandardForm): Steps<Float64Array | undefined> {
  const kkt = createKkt(yield* fullLayoutInSteps(form.structure));
  const state = stateIn(NO_WORKSPACE, form, yield* barrierStart(form, kkt));
  const mu = meanProduct(state);
  const change = zeros(state.s.length);
  const leastSlack = settings.VANISHED * leastOf(state.s);
  for (let count = 0, fullSteps = 0; count < settings.MOST_INTERIOR_STEPS; count++) {
    yield;
    for (let i = 0; i < change.length; i++) change[i] = mu - state.s[i] * state.u.high[i];
    const damping = settings.INTERIOR_DAMPING * (mu / leastOf(state.s) ** 2);
    yield* kkt.factorInSteps(newtonDiagonal(form, state, damping));
    const direction = newtonOf(kkt, state)(residualsAt(form, state, false), 1, change);
    // Only feasibility matters here, so the multipliers may take a step of their own length.
    const step = stepWithin(state.s, direction.s);
    if (!Number.isFinite(step * largest(direction.system))) break;
    advance(form, state, direction, step, stepWithin(state.u.high, direction.u));
    if (step === 1 && ++fullSteps === 2) return state.x.high;
    if (leastOf(state.s) < leastSlack) break;
  }
  return undefined;
}

/** `centralPoint` for a problem as given. Presolve may leave it on a bound that the problem forces. */
export function interiorByBarrier(problem: ProblemInput): Float64Array | undefined {
  const form = toForm(toModel(problem));
  const x = form.contradiction === undefined ? complete(centralPoint(form)) : undefined;
  return x && fromScaled(form.structure, x);
}
