import { copyPrecise, type Precise, precise } from '../linalg/double-double.js';
import { addPrecise, addRounded, type Sums, zeroSums } from '../linalg/sums.js';
import type { Form } from '../problem/form.js';

/** x, and a multiplier z for each constraint: positive at a lower side, negative at an upper one. */
export interface Point {
  readonly x: Precise;
  readonly z: Precise;
}

/** The products of a point with the matrices, each with a proved error. */
export interface Evaluation {
  /** (x, Mx) */
  readonly activity: Sums;
  /** Hx + v − M'z over the rows. At the optimum it equals the multipliers of the bounds. */
  readonly gradient: Sums;
}

export interface EvaluatedPoint extends Point, Evaluation {}

export function toPoint(x: Float64Array, z: Float64Array): Point {
  return { x: precise(x), z: precise(z) };
}

export function copyPoint({ x, z }: Point): Point {
  return { x: copyPrecise(x), z: copyPrecise(z) };
}

/** In double-double if `isPrecise`. Otherwise in doubles, and of the high parts alone. */
export function evaluate(form: Form, { x, z }: Point, isPrecise: boolean): Evaluation {
  const { n, size, H, M, rows } = form.shape;
  const activity = zeroSums(size);
  const gradient = zeroSums(n);
  activity.high.set(x.high);
  gradient.high.set(form.v);
  if (isPrecise) {
    activity.low.set(x.low);
    addPrecise(activity, n, rows, x);
    addPrecise(gradient, 0, H, x);
    addPrecise(gradient, 0, M, { high: z.high.subarray(n), low: z.low.subarray(n) }, -1);
  } else {
    addRounded(activity, n, rows, x.high);
    addRounded(gradient, 0, H, x.high);
    addRounded(gradient, 0, M, z.high.subarray(n), -1);
  }
  return { activity, gradient };
}

/** (x, Mx) in doubles, with its errors. */
export function activityOf({ shape }: Form, x: Float64Array): Sums {
  const activity = zeroSums(shape.size);
  activity.high.set(x);
  addRounded(activity, shape.n, shape.rows, x);
  return activity;
}

/** Entry j of Hx + v − M'z, bounds included. */
export function stationarity({ high, low }: Sums, z: Precise, j: number): number {
  return high[j] - z.high[j] + (low[j] - z.low[j]);
}

/** The point together with its products. It shares the point's arrays. */
export function withProducts(form: Form, { x, z }: Point, isPrecise: boolean): EvaluatedPoint {
  return { x, z, ...evaluate(form, { x, z }, isPrecise) };
}
