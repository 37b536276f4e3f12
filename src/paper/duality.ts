// Section 2: the two objectives, the gap between them, and the complementarity problem.
import { QrDecomposition } from 'ml-matrix';
import type { Vector } from '../problem/types.js';
import { readIterate } from './arguments.js';
import type { DualForm } from './dual-form.js';
import { column, dot, times } from './primal.js';

/** x = Pu + c. It meets Ax = b, but perhaps not x ≥ 0. */
export function primalPoint({ P, c }: DualForm, u: Vector): number[] {
  return times(P, readIterate('u', u, c.length)).map((entry, i) => entry + c[i]);
}

/** y* = (AH⁻¹A')⁻¹(b − AH⁻¹(u − v)). It is found from A'y = Hx + v − u, which needs no H⁻¹. */
export function equalityMultipliers(dual: DualForm, u: Vector): number[] {
  const rest = times(dual.H, primalPoint(dual, u)).map((entry, i) => entry + dual.v[i] - u[i]);
  return dual.A.rows === 0 ? [] : new QrDecomposition(dual.A.transpose()).solve(column(rest)).to1DArray();
}

/** The objective of (3), ½x'Hx + v'x. */
export function primalObjective({ H, v }: DualForm, x: Vector): number {
  return dot(times(H, readIterate('x', x, v.length)), x) / 2 + dot(v, x);
}

/** The objective of (6), ½u'Pu + c'u + k. */
export function dualObjective({ P, c, k }: DualForm, u: Vector): number {
  return dot(times(P, readIterate('u', u, c.length)), u) / 2 + dot(c, u) + k;
}

/** Δ(x, u) of (5). It bounds the distance of both objectives from their optima if Ax = b, x ≥ 0 and u ≥ 0. */
export function gap(dual: DualForm, x: Vector, u: Vector): number {
  return primalObjective(dual, x) + dualObjective(dual, u);
}

/** ‖min(u, Pu + c)‖∞, which is 0 just where u solves the LCP: Pu + c ≥ 0, u ≥ 0 and u'(Pu + c) = 0. */
export function lcpResidual(dual: DualForm, u: Vector): number {
  return Math.max(...primalPoint(dual, u).map((x, i) => Math.abs(Math.min(x, u[i]))));
}
