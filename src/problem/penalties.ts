// Penalties in the standard form: each is a constraint whose multiplier lies in a box. docs/proofs/penalties.md.
import { zeros } from '../linalg/allocate.js';
import { multiples } from '../linalg/csc.js';
import { type Precise, precise, productError } from '../linalg/double-double.js';
import { UNIT } from '../linalg/rounding.js';
import { largest } from '../linalg/vector.js';
import { type Matrices, scaleExactly } from './matrices.js';
import { mayRound, type Shape, shapeOf, type Slope } from './penalty-kinds.js';
import type { CheckedModel } from './types.js';

/**
 * Each vector has an entry for every constraint, and 0 where that has no penalty. A row of D has no bounds. The l1 term is
 * a penalty on the variable itself, whose multiplier passes an end of the box only by that of a bound.
 */
export interface Penalties {
  /** The constraints whose weight is above 0. */
  readonly listed: Int32Array;
  /** Where t is 0. */
  readonly bend: Float64Array;
  /** The box. A multiplier is minus the slope, so it is `most` below the bend and `least` above. */
  readonly least: Precise;
  readonly most: Precise;
  /** Q1: how far `most` may lie below the true end. */
  readonly doubt: Float64Array;
  /** The weight of a penalty that has a parabola. */
  readonly stiffness: Float64Array;
  /** About the size of the multipliers. */
  readonly largestSlope: number;
}

/** How far multiplier k is above the least of its box, and how far below the most. */
export const aboveLeast = ({ least }: Penalties, z: Precise, k: number): number =>
  z.high[k] - least.high[k] + (z.low[k] - least.low[k]);
export const belowMost = ({ most }: Penalties, z: Precise, k: number): number =>
  most.high[k] - z.high[k] + (most.low[k] - z.low[k]);

/** Whether constraint k has a penalty that is not linear within its bounds. */
export const isBent = ({ least, most }: Penalties, k: number): boolean => least.high[k] < most.high[k];

/** The nearest to z in the box of constraint k, in doubles. */
export const intoBox = ({ least, most }: Penalties, k: number, z: number): number =>
  Math.min(Math.max(z, least.high[k]), most.high[k]);

/** Gives multiplier k the end of its box that goes with an activity above (1) or below (−1) the bend. */
export function setToEnd(penalties: Penalties, z: Precise, k: number, side: number): void {
  const end = side > 0 ? penalties.least : penalties.most;
  z.high[k] = end.high[k];
  z.low[k] = end.low[k];
}

/** Minus the slope of penalty k at t, in doubles. */
export function multiplierAt(penalties: Penalties, k: number, t: number): number {
  const { least, most, stiffness } = penalties;
  return stiffness[k] > 0 ? intoBox(penalties, k, -stiffness[k] * t) : (t > 0 ? least : most).high[k];
}

/** Q5: penalty k at t, with at most eight roundings. */
export function penaltyOf(penalties: Penalties, k: number, t: number): number {
  // The l1 term is |t| times a weight also on the side of the bend that the bounds rule out.
  const slope = Math.abs(multiplierAt(penalties, k, t));
  return slope * (Math.abs(t) - (penalties.stiffness[k] && slope / penalties.stiffness[k] / 2));
}

export const hasPenalties = ({ l1, penalties }: Pick<CheckedModel, 'l1' | 'penalties'>): boolean =>
  !!l1 || penalties.length > 0;

/** Undefined if something does not scale exactly. The bounds are those that presolve has left. */
export function penaltiesOf(
  { n, size, firstOfD, scale, objectiveScale }: Matrices,
  model: CheckedModel,
  lower: Float64Array,
  upper: Float64Array,
): Penalties | undefined {
  const [bend, doubt, stiffness] = [size, size, size].map(zeros);
  const [least, most] = [size, size].map(zeros).map(precise);
  const isListed = new Uint8Array(size);
  let largestSlope = 0;

  function add(k: number, shape: Shape, weight: number, d: number): void {
    const factor = scaleExactly(objectiveScale, 1 / scale[k]);
    isListed[k] = 1;
    put(bend, k, scaleExactly(d, scale[k]));
    setEnd(least, k, weight, shape.most, factor);
    put(doubt, k, setEnd(most, k, weight, shape.least, factor));
    if (shape.isCurved) stiffness[k] = scaleExactly(scaleExactly(weight, factor), 1 / scale[k]);
    const steepest = Math.max(most.high[k], -least.high[k]);
    largestSlope = Math.max(largestSlope, steepest < Infinity ? steepest : stiffness[k] * Math.abs(bend[k]));
  }

  const absolute = shapeOf({ kind: 'absolute' });
  for (let j = 0; model.l1 && j < n; j++) {
    if (model.l1[j] === 0) continue;
    add(j, absolute, model.l1[j], 0);
    // Within bounds that keep to one side of the bend, there is only one slope.
    if (lower[j] >= 0) most.high[j] = least.high[j];
    else if (upper[j] <= 0) least.high[j] = most.high[j];
  }
  let first = firstOfD;
  for (const term of model.penalties) {
    const shape = shapeOf(term);
    for (let i = 0; i < term.d.length; i++) if (term.weight[i] > 0) add(first + i, shape, term.weight[i], term.d[i]);
    first += term.d.length;
  }
  const parts = [bend, doubt, stiffness, least.high, least.low, most.high, most.low];
  if (parts.some((part) => Number.isNaN(largest(part)))) return undefined;
  return { listed: multiples(size, 1).filter((k) => isListed[k]), bend, least, most, doubt, stiffness, largestSlope };
}

/** A long vector of zeros takes no memory until it is written. */
function put(vector: Float64Array, k: number, value: number): void {
  if (value !== 0) vector[k] = value;
}

/** Q1: sets entry k to −weight·slope·factor, or to just below that. Gives how far below it may be. */
function setEnd(end: Precise, k: number, weight: number, slope: Slope, factor: number): number {
  const high = weight * slope[0];
  const lost = mayRound(slope[0]) ? productError(weight, slope[0], high) : 0;
  const rest = weight * slope[1];
  const step = rest === 0 ? 0 : 4 * UNIT * (Math.abs(lost) + Math.abs(rest));
  end.high[k] = 0 - scaleExactly(high, factor);
  put(end.low, k, -scaleExactly(lost + rest + step, factor));
  return scaleExactly(2 * step, factor);
}
