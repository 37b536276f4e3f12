// Mehrotra's predictor and corrector on the homogeneous embedding, in which v, b and h are multiplied by a variable τ.
//
// The point is kept divided by τ, and τ's partner κ at μ. A direction is then d + Δτ·(the point), where d is a Newton
// direction of the problem itself, and the embedding's one equation more says that Δτ·(count + 1)·μ = d'(residuals).
// So at a feasible point this is the plain method, and from a start that is too small, τ falls and the point grows.
import * as passes from '../linalg/machine/passes.js';
import { addMultiple, dot, largest, plus, productsOf } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { isLinear } from '../problem/objective.js';
import type { BarrierState, Direction, Residuals } from './barrier-state.js';
import { advance, meanProduct, type Newton, spaceOf, stepToZero } from './barrier-step.js';
import * as settings from './settings.js';

export interface Step {
  /** The share of the embedding's residuals that it removed; 0 if it broke down. */
  readonly progress: number;
  /** What it multiplied τ by, and at most what it multiplied the problem's own residuals by. */
  readonly tauRatio: number;
  readonly residualRatio: number;
}

/** Δτ/τ and Δκ/κ. */
interface Rates {
  readonly tau: number;
  readonly kappa: number;
}

const STEADY: Rates = { tau: 0, kappa: 0 };

export function predictAndCorrect(form: StandardForm, state: BarrierState, newton: Newton, residuals: Residuals): Step {
  const { s, u } = state;
  const mu = meanProduct(state);
  const change = productsOf(s, u.high, spaceOf(state).change);
  passes.multiplyBy(0, s.length, change, -1);
  const predictor = newton(residuals, 1, change);
  const embed = embedding(form, state, newton, residuals, predictor, mu);
  const first = embed?.(predictor, -1, 0) ?? STEADY;
  const reach = Math.min(1, longestStep(s, predictor.s, first), longestStep(u.high, predictor.u, first));
  const left = embed ? 1 - reach : meanProduct(state, predictor, reach) / mu;
  const sigma = Math.min(settings.MOST_CENTRING, Math.max(settings.LEAST_CENTRING, left ** 3 || 0));

  const trust = reach < settings.SHORT_PREDICTOR ? reach : 1;
  const ofTau = trust * first.tau * first.kappa;
  const secondOrder = passes.addCorrection(
    0,
    s.length,
    change,
    s,
    u.high,
    predictor.s,
    predictor.u,
    first.tau,
    trust,
    sigma * mu,
    ofTau * mu,
  );
  const corrector = newton(residuals, 1 - sigma, change, 'corrector');
  return stepAlong(form, state, corrector, embed?.(corrector, sigma - 1 - ofTau, secondOrder) ?? STEADY, sigma);
}

/**
 * Gives a function that adds τ's part to a direction, in place. It takes the relative change that is wanted of τκ, and
 * the sum of the second-order terms in the direction. Undefined where τ would hardly move, which spares a solve.
 */
function embedding(
  { structure: { n } }: StandardForm,
  state: BarrierState,
  newton: Newton,
  residuals: Residuals,
  predictor: Direction,
  mu: number,
): ((direction: Direction, change: number, secondOrder: number) => Rates) | undefined {
  const gap = (state.s.length + 1) * mu;
  const timesResiduals = ({ system, u }: Direction): number =>
    dot(system.subarray(0, n), residuals.system.subarray(0, n)) -
    dot(system.subarray(n), residuals.system.subarray(n)) +
    dot(u, residuals.slacks);
  if (!(gap > 0 && Math.abs(timesResiduals(predictor)) > settings.STEADY_TAU * gap)) return undefined;
  const { change: affine } = spaceOf(state);
  const perTau = newton(residuals, 1, plus(affine, affine), 'perTau');
  const pivot = gap - timesResiduals(perTau);
  return (direction, change, secondOrder) => {
    const tau = (timesResiduals(direction) - secondOrder) / pivot;
    for (const part of ['system', 's', 'u'] as const) addMultiple(direction[part], perTau[part], tau);
    return { tau, kappa: change - tau };
  };
}

/** The step in the embedding at which τ, κ or an entry of `values` reaches 0. */
function longestStep(values: Float64Array, change: Float64Array, { tau, kappa }: Rates): number {
  return 1 / Math.max(0, 1 / stepToZero(values, change) - tau, -kappa);
}

function stepAlong(form: StandardForm, state: BarrierState, direction: Direction, rates: Rates, sigma: number): Step {
  const share = Math.max(settings.TO_BOUNDARY, 1 - sigma);
  let primal = Math.min(1, share * longestStep(state.s, direction.s, rates));
  let dual = Math.min(1, share * longestStep(state.u.high, direction.u, rates));
  const shorter = Math.min(primal, dual);
  // Curvature puts x into the dual residual, and penalties mix both kinds in s and u. The two steps must then be the same.
  if (!isLinear(form.structure) || form.penalties) primal = dual = shorter;
  if (!Number.isFinite(shorter * (largest(direction.system) + largest(direction.u))))
    return { progress: 0, tauRatio: 1, residualRatio: 1 };
  const tauAfter = (step: number): number => 1 + step * rates.tau;
  const residualAfter = (step: number): number => (1 - step * (1 - sigma)) / tauAfter(step);
  advance(form, state, direction, primal / tauAfter(primal), dual / tauAfter(dual));
  return {
    progress: shorter * (1 - sigma),
    tauRatio: tauAfter(shorter),
    residualRatio: Math.max(residualAfter(primal), residualAfter(dual)),
  };
}
