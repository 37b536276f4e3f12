// A point's products with the matrices, each with a proved error: R8 in docs/proofs/.
import { copyOf, zeros } from '../linalg/allocate.js';
import type { ExactMatrix } from '../linalg/assemble.js';
import { addTransposedProduct, addTransposedSizes } from '../linalg/csc.js';
import { copyPrecise, type Precise, precise } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { columnNorms, restNorm } from '../linalg/norms.js';
import { normUp, rootUp, up } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import {
  addByColumns,
  addPrecise,
  addRounded,
  addTo,
  copySums,
  difference,
  differenceError,
  normalise,
  type Sums,
  zeroSums,
} from '../linalg/sums.js';
import { addMultiple, countDifferences, countNonZeros, dot, plus, sizesOf } from '../linalg/vector.js';
import { meter } from '../linalg/work.js';
import type { Claim } from '../problem/claim.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { productCost } from '../problem/objective.js';
import { addCompliance, partMultipliers, type Room } from './penalties.js';

/** x, and a multiplier z for each constraint: positive at a lower bound, negative at an upper one. Minus the
 * slope of a penalty is part of it. */
export interface Point {
  readonly x: Precise;
  readonly z: Precise;
  /** B5 and T1: what Fx − g is to be, once g has moved. */
  readonly misfit?: Precise;
}

export interface Evaluation {
  /** (x, Mx), plus z / weight where a penalty has a parabola. */
  readonly activity: Sums;
  /** The objective's gradient less M'z over the rows. At the optimum it equals the multipliers of the bounds. */
  readonly gradient: Sums;
  /** With a `misfit`, the gradient is that of a problem whose g has moved, by at most this in each entry. */
  readonly gMove?: Float64Array;
}

/**
 * That the products are those of the point, that fixed variables have their values, that each multiplier belongs to a
 * finite bound, and that the residual ρ of B1 is at most `residual` in norm. Once g has moved, it is at most
 * `residuals` entry by entry. For a variable's bound, ρ is formed with some multiplier within the size of `z.low` of `z.high` (R10).
 * Here z holds the multipliers of the bounds alone, and `room` tells of those of the penalties.
 */
export type Examined = Claim<
  Point &
    Evaluation & {
      form: StandardForm;
      residuals: Float64Array;
      residual: number;
      /** The norm of the residual once g has moved. */
      movedResidual: number;
      room?: Room;
    }
>;

/** Takes a copy of a proposal, so that nothing can change it afterwards. Without `isPrecise`, of its high parts. */
export function examine(form: StandardForm, proposal: Point, isPrecise: boolean): Examined | undefined {
  const { n, size, role } = form.structure;
  const copy = (part: Precise): Precise => (isPrecise ? copyPrecise(part) : precise(copyOf(part.high)));
  const x = copy(proposal.x);
  const whole = copy(proposal.z);
  if (x.high.length !== n || x.low.length !== n || whole.high.length !== size || whole.low.length !== size)
    return undefined;
  const { ofBounds: z = whole, room } = form.penalties ? partMultipliers(form, form.penalties, whole) : {};
  const misfit = isPrecise && proposal.misfit ? copyPrecise(proposal.misfit) : undefined;
  if (misfit && (misfit.high.length !== form.g.length || misfit.low.length !== form.g.length)) return undefined;
  if (form.perturbation === Infinity || !hasBounds(form, z)) return undefined;
  const { activity, gradient, gMove } = evaluate(form, { x, z: whole, misfit }, isPrecise);
  const residuals = zeros(n);
  if (passes.residualsOf(0, n, residuals, z.high, z.low, role, form.lower, form.upper, x, whole, gradient, 0) !== 0)
    return undefined;
  if (room) passes.takeUpOnBends(0, n, residuals, room.above, room.below, room.margin, x);
  const movedResidual = normUp(residuals);
  const residual = gMove ? up(movedResidual + up(form.structure.fNorm * normUp(gMove))) : movedResidual;
  return { form, x, z, misfit, activity, gradient, gMove, residuals, residual, movedResidual, room } as Examined;
}

/** Whether each multiplier has the sign of its high part, and that sign has a finite bound to go with it. */
function hasBounds({ structure, lower, upper }: StandardForm, z: Precise): boolean {
  return passes.checkSigns(0, structure.size, structure.role, lower, upper, z, 0) === 0;
}

export function multiplierSize({ z }: Point, k: number): number {
  return Math.abs(z.high[k]) + Math.abs(z.low[k]);
}

/** In double-double if `isPrecise`. Otherwise in doubles, and of the high parts alone. It may overwrite `spare`. */
export function evaluate(
  form: StandardForm,
  { x, z, misfit }: Point,
  isPrecise: boolean,
  spare?: Evaluation,
): Evaluation {
  const { n, size, M, rows } = form.structure;
  meter.work += (isPrecise ? 4 : 2) * productCost(form.structure) + 20 * size;
  if (!isPrecise) {
    const gradient = keptGradient(form, x, false, undefined, spare?.gradient);
    addRounded(gradient, 0, M, z.high.subarray(n), -1);
    // The end of a penalty's box need not be a double.
    if (size > form.structure.firstOfD) addRounded(gradient, 0, M, z.low.subarray(n), -1);
    const activity = activityOf(form, x.high, spare?.activity);
    addCompliance(form, activity, z);
    return { activity, gradient, gMove: undefined };
  }
  const moved = misfit && withMovedG(form, x, misfit);
  const gradient =
    moved?.gradient ??
    (mayMixPrecisions(form, x)
      ? preciseWhereNeeded(form, x, z, spare?.gradient)
      : keptGradient(form, x, true, undefined, spare?.gradient));
  addPrecise(gradient, 0, M, { high: z.high.subarray(n), low: z.low.subarray(n) }, -1);
  const activity = zeroSums(size, spare?.activity);
  activity.high.set(x.high);
  activity.low.set(x.low);
  addPrecise(activity, n, rows, x);
  addCompliance(form, activity, z);
  return { activity, gradient, gMove: moved?.gMove };
}

/** Whether the matrices are dense, and so many variables lie on bounds that a product in doubles pays for itself. */
function mayMixPrecisions(
  { structure: { n, size, H, F }, lower, upper, model }: StandardForm,
  { high }: Precise,
): boolean {
  if (!H.isFull && !F.isFull) return false;
  const onBends = model.l1 ? n - countNonZeros(high) : 0;
  // The rows' bounds, which x lacks, count as differences too. A fixed variable lies on both its bounds.
  return onBends + 2 * size - countDifferences(high, lower) - countDifferences(high, upper) > n / 4;
}

/** A multiplier this many times its error is known well enough. */
const CLEAR = 2 ** 20;

/** R10: the gradient in double-double, but in doubles where it is only to be the multiplier of a bound. */
function preciseWhereNeeded(form: StandardForm, x: Precise, z: Precise, spare?: Sums): Sums {
  const { n, M, hNorm } = form.structure;
  const plain = keptGradient(form, x, false);
  const ofLow = up(hNorm * normUp(x.low));
  const multipliers = addTransposedProduct(plus(plain.high, plain.low), M, z.high.subarray(n), -1);
  const skip = zeros(n);
  const { lower, upper, penalties } = form;
  passes.markClear(
    0,
    n,
    skip,
    plain.error,
    multipliers,
    lower,
    upper,
    penalties?.least.high,
    penalties?.most.high,
    x,
    ofLow,
    CLEAR,
  );
  const gradient = keptGradient(form, x, true, skip, spare);
  passes.copyMarked(0, n, gradient, plain, skip);
  return gradient;
}

/** In doubles and in double-double: the last gradient, and all that it depends on. */
const lastOf = once<StandardForm, { key: Float64Array[]; gradient: Sums }[]>(() => []);

/** The search has mostly just had this gradient, which is costly for a dense H or an F. Only copies go in and out. */
function keptGradient(form: StandardForm, x: Precise, isPrecise: boolean, skip?: Float64Array, spare?: Sums): Sums {
  const { H, F } = form.structure;
  if (!H.isFull && F.rows === 0) return gradientOf(form, x, isPrecise, undefined, spare);
  const last = lastOf(form);
  const kind = Number(isPrecise);
  const key = isPrecise ? [x.high, x.low, skip ?? zeros(0)] : [x.high];
  const old = last[kind] as (typeof last)[number] | undefined;
  if (!old?.key.every((part, i) => countDifferences(part, key[i]) === 0))
    last[kind] = { key: key.map(copyOf), gradient: gradientOf(form, x, isPrecise, skip, old?.gradient) };
  return copySums(last[kind].gradient, spare);
}

/** (x, Mx) in doubles, with its errors. */
export function activityOf({ structure }: StandardForm, x: Float64Array, spare?: Sums): Sums {
  const activity = zeroSums(structure.size, spare);
  activity.high.set(x);
  addRounded(activity, structure.n, structure.rows, x);
  return activity;
}

/** R8: Hx + F'(Fx − g) + v. The entries marked in `skip` mean nothing. */
export function gradientOf(
  { structure, v, vRest, g }: StandardForm,
  x: Precise,
  isPrecise: boolean,
  skip?: Float64Array,
  spare?: Sums,
): Sums {
  const { n, F } = structure;
  const gradient = timesH(structure, x, isPrecise, v, vRest, skip, spare);
  if (F.rows === 0) return gradient;
  const misfit = timesF(structure, x, isPrecise, g);
  if (isPrecise) addPrecise(gradient, 0, F, misfit, 1, skip);
  else addRounded(gradient, 0, F, misfit.high);
  const unseen = isPrecise ? misfit.error : plus(misfit.error, sizesOf(misfit.low));
  if (F.isFull && !isPrecise) {
    // By the Cauchy–Schwarz inequality, which spares a pass over F.
    const norm = rootUp(dot(unseen, unseen), F.rows + 2);
    passes.addErrors(0, n, gradient.low, gradient.error, columnNormsOf(F), norm);
    return gradient;
  }
  for (const part of F.rest ? [F, F.rest] : [F]) {
    const carried = addTransposedSizes(zeros(n), part, unseen, skip);
    passes.columnSumsUp(0, n, carried, part.colPtr, part.colPtr.subarray(1), 1);
    passes.addValues(0, n, gradient.low, gradient.error, undefined, carried, 1, 0);
  }
  return gradient;
}

/** B5: g moves so that the misfit is exactly the one proposed. */
function withMovedG(
  { structure, v, vRest, g }: StandardForm,
  x: Precise,
  misfit: Precise,
): { gradient: Sums; gMove: Float64Array } {
  const gradient = timesH(structure, x, true, v, vRest);
  addPrecise(gradient, 0, structure.F, misfit);
  const given = timesF(structure, x, true, g);
  const gMove = misfit.high.map((high, i) => {
    addTo(given, i, -misfit.low[i], 0);
    return up(Math.abs(difference(given, i, high)) + differenceError(given, i, high));
  });
  return { gradient, gMove };
}

/** Hx + v, without F'F. */
export function timesH(
  { n, H }: Structure,
  x: Precise,
  isPrecise: boolean,
  v?: Float64Array,
  vRest: readonly Float64Array[] = [],
  skip?: Float64Array,
  spare?: Sums,
): Sums {
  const product = zeroSums(n, spare);
  if (v) product.high.set(v);
  // H is symmetric, so either way round gives Hx.
  if (H.isFull && !skip && 2 * countNonZeros(x.high) < n) {
    addByColumns(product, H, x, isPrecise);
  } else if (isPrecise) addPrecise(product, 0, H, x, 1, skip);
  else addRounded(product, 0, H, x.high);
  for (const part of vRest) passes.addValues(0, n, product.low, product.error, part, undefined, 0, 0);
  return product;
}

/** Fx − g, with each high part the rounded whole. */
export function timesF({ F }: Structure, x: Precise, isPrecise: boolean, g?: Float64Array): Sums {
  const product = zeroSums(F.rows);
  if (g) addMultiple(product.high, g, -1);
  addByColumns(product, F, x, isPrecise);
  return normalise(product);
}

export const columnNormsOf = once((F: ExactMatrix) => columnNorms(F, restNorm(F)));
