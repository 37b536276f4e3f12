// Multipliers between the user's u, y, w, z and the form's z, which has one entry for each constraint.
import { zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import * as passes from '../linalg/machine/passes.js';
import { productsOf, ratiosOf, scaled } from '../linalg/vector.js';
import { EQUALITY, type StandardForm } from './form.js';
import { fromScaled } from './matrices.js';
import { gradientAt } from './objective.js';
import { intoBox } from './penalties.js';
import type { FullIterate } from './types.js';

/** The part of multiplier k that is the slope of a penalty. The rest belongs to a bound. */
export const penaltyPart = ({ penalties }: StandardForm, z: Float64Array, k: number): number =>
  penalties ? intoBox(penalties, k, z[k]) : 0;

/** The hints of an iterate as z, with 0 for any that is missing or not finite, and none beyond what it can be. */
export function toFormMultipliers(form: StandardForm, { u, y, w, z: slopes }: Partial<FullIterate>): Float64Array {
  const { n, size, rowsOfA, firstOfD, scale, objectiveScale } = form.structure;
  const z = zeros(size);
  if (u) z.set(u);
  if (y) z.set(y, n);
  if (w) z.set(w, n + rowsOfA);
  slopes?.forEach((slope, i) => (z[firstOfD + i] = -slope));
  productsOf(z, ratiosOf(zeros(size).fill(objectiveScale), scale), z);
  for (const step of form.reductions) {
    if (step.kind === 'merge') z[step.into] += step.ratio * z[step.from];
  }
  passes.keepPossible(0, size, z, form.lower, form.upper, form.penalties?.least.high, form.penalties?.most.high);
  return z;
}

/** A point of the form as the user knows it, with multipliers given back to the rows that presolve removed. */
export function toIterate(form: StandardForm, x: Float64Array, multipliers: Float64Array): FullIterate {
  const { n, rowsOfA, firstOfD, scale, objectiveScale, role, rows, M } = form.structure;
  const z = multipliers.slice();
  if (role.subarray(0, n).includes(EQUALITY)) {
    const gradient = addTransposedProduct(gradientAt(form, x), M, z.subarray(n), -1);
    for (let j = 0; j < n; j++) if (role[j] === EQUALITY) z[j] = gradient[j];
  }
  // No row takes over the slope of a penalty.
  const slopes = form.penalties && form.reductions.length > 0 ? z.map((_, k) => penaltyPart(form, z, k)) : undefined;
  slopes?.forEach((slope, k) => (z[k] -= slope));
  // A row takes over part of the multipliers of its variables.
  const giveToRow = (k: number, amount: number): void => {
    z[k] += amount;
    for (let p = rows.colPtr[k - n]; p < rows.colPtr[k - n + 1]; p++) z[rows.rowIdx[p]] -= amount * rows.values[p];
  };
  for (const step of form.reductions.toReversed()) {
    if (step.kind === 'forcing row') {
      const needs = step.entries.map((p) => (step.sign * z[rows.rowIdx[p]]) / rows.values[p]);
      const most = needs.reduce((most, need) => Math.max(most, need), 0);
      giveToRow(step.from, step.sign * most);
      // What rounding leaves of the multiplier that is used up could have the wrong sign.
      step.entries.forEach((p, i) => needs[i] === most && (z[rows.rowIdx[p]] = 0));
    } else if (z[step.into] > 0 ? step.gaveLower : step.gaveUpper) {
      if (step.into < n) giveToRow(step.from, z[step.into] / step.ratio);
      else z[step.from] = z[step.into] / step.ratio;
      z[step.into] = 0;
    }
  }
  slopes?.forEach((slope, k) => (z[k] += slope));
  productsOf(z, scaled(scale, 1 / objectiveScale), z);
  return {
    x: fromScaled(form.structure, x).slice(),
    u: z.subarray(0, n),
    y: z.subarray(n, n + rowsOfA),
    w: z.subarray(n + rowsOfA, firstOfD),
    ...(form.model.penalties.length > 0 && { z: z.subarray(firstOfD).map((entry) => 0 - entry) }),
  };
}
