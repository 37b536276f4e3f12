import { copyPrecise, type Precise, precise } from '../linalg/double-double.js';
import type { Sums } from '../linalg/sums.js';
import type { StandardForm } from '../problem/form.js';
import { evaluate, type Evaluation, type Point } from '../proof/index.js';

export interface EvaluatedPoint extends Point, Evaluation {}

export function toPoint(x: Float64Array, z: Float64Array): Point {
  return { x: precise(x), z: precise(z) };
}

export function copyPoint({ x, z }: Point): Point {
  return { x: copyPrecise(x), z: copyPrecise(z) };
}

/** Entry j of Hx + v − M'z, bounds included. */
export function stationarity({ high, low }: Sums, z: Precise, j: number): number {
  return high[j] - z.high[j] + (low[j] - z.low[j]);
}

/** The point together with its products. It shares the point's arrays, and may take over the products of `spare`. */
export function withProducts(
  form: StandardForm,
  { x, z, misfit }: Point,
  isPrecise: boolean,
  spare?: Evaluation,
): EvaluatedPoint {
  return { x, z, misfit, ...evaluate(form, { x, z, misfit }, isPrecise, spare) };
}
