// Section 3: bounds on ‖x − x*‖ for x = Pu + c. Each is Infinity where its hypotheses fail.
import type { Vector } from '../problem/types.js';
import { readInteriorPoint, readIterate, readPositive } from './arguments.js';
import type { DualForm } from './dual-form.js';
import { primalPoint } from './duality.js';
import { dot, times } from './primal.js';

/** Lemma 3.1 and Corollary 3.2: √(2λ_m δ), for a δ that bounds the dual objective's excess as in (7). */
export function corollary32({ lambdaMax }: DualForm, delta: number): number {
  // No true δ is negative: rounding has drowned it, and nothing is known.
  return delta >= 0 && delta < Infinity ? Math.sqrt(2 * lambdaMax * delta) : Infinity;
}

/** θ of (11): how far one can go from x̂ towards x, as a share of the way, and stay non-negative. */
export function theta(x: Vector, xHat: Vector): number {
  const entries = readIterate('x', x);
  return readPositive(xHat, entries.length).reduce(
    (least, hat, i) => Math.min(least, hat / (hat - Math.min(entries[i], 0))),
    1,
  );
}

/** The feasible point z = θx + (1 − θ)x̂. */
export function perturbedPoint(x: Vector, xHat: Vector): number[] {
  const t = theta(x, xHat);
  // The entry that decides θ is 0, and may round to just below.
  return Array.from(x, (entry, i) => Math.max(0, t * entry + (1 - t) * xHat[i]));
}

/** (12): ζ = Hx̂ + v, ρ = ½x̂'Hx̂ and τ = x̂'v. */
export function constants12(dual: DualForm, xHat: Vector): { zeta: number[]; rho: number; tau: number } {
  const HxHat = times(dual.H, readInteriorPoint(dual, xHat));
  return { zeta: HxHat.map((entry, i) => entry + dual.v[i]), rho: dot(xHat, HxHat) / 2, tau: dot(xHat, dual.v) };
}

/** g(s) = (1 − s)[s·x'ζ + (1 + s)k + (1 − s)ρ + τ], as a function of s. */
export function g(dual: DualForm, u: Vector, xHat: Vector): (s: number) => number {
  const { zeta, rho, tau } = constants12(dual, xHat);
  const xZeta = dot(primalPoint(dual, u), zeta);
  return (s) => (1 - s) * (s * xZeta + (1 + s) * dual.k + (1 - s) * rho + tau);
}

/** Theorem 3.3: √(2λ_m{x'u + g(θ)}), for u ≥ 0. Its proof holds for any s in [0, θ] in place of θ. */
export function theorem33(dual: DualForm, u: Vector, xHat: Vector, s?: number): number {
  const x = primalPoint(dual, u);
  const most = theta(x, xHat);
  s ??= most;
  const delta = dot(x, u) + g(dual, u, xHat)(s);
  return isNonNegative(u) && s >= 0 && s <= most ? corollary32(dual, delta) : Infinity;
}

/** Corollary 3.4: √(2λ_m x'u), for u ≥ 0 and x ≥ 0. */
export function corollary34(dual: DualForm, u: Vector): number {
  const x = primalPoint(dual, u);
  return isNonNegative(u) && isNonNegative(x) ? corollary32(dual, dot(x, u)) : Infinity;
}

/** The s in [0, θ] with the least g(s), for `theorem33`. */
export function bestS(dual: DualForm, u: Vector, xHat: Vector): number {
  const at = g(dual, u, xHat);
  const most = theta(primalPoint(dual, u), xHat);
  // g is a parabola with g(1) = 0, so g(0) and g(−1) give its vertex.
  const vertex = at(-1) / (2 * at(-1) - 4 * at(0));
  const candidates = vertex > 0 && vertex < most ? [most, vertex, 0] : [most, 0];
  return candidates.reduce((best, s) => (at(s) < at(best) ? s : best));
}

/** Theorem 3.3 in terms of the residual: ‖x⁻‖∞ / t stands for 1 − θ, with t the least entry of x̂ as in (13). */
export function residualBound(dual: DualForm, u: Vector, xHat: Vector): number {
  const x = primalPoint(dual, u);
  const t = Math.min(...readPositive(xHat, x.length));
  const residual = -Math.min(0, ...x);
  // 1 − ‖x⁻‖∞ / t is at most θ, rounding aside, and says nothing once it is negative.
  return theorem33(dual, u, xHat, Math.min(theta(x, xHat), Math.max(0, 1 - residual / t)));
}

function isNonNegative(x: Vector): boolean {
  return Array.from(x).every((entry) => entry >= 0);
}
