import { complete } from '../linalg/steps.js';
import { primalOf } from '../methods/dual.js';
import type { CheckedModel } from '../problem/types.js';
import { type Knowledge, likelyCurvature, needsMatrixFree, paperQuantities, unlessTooLarge } from '../search/index.js';
import { hintsOf, type Reading } from './read-iterate.js';
import { excessesAt } from './stationarity.js';
import type { Details } from './types.js';

export function violationAt(model: CheckedModel, x: Float64Array): number {
  return Math.max(...excessesAt(model, x).map((kind) => kind.reduce((most, excess) => Math.max(most, excess), 0)));
}

/** The paper's quantities need P, multipliers and x̂. They are those of Pu + c, whatever x the iterate holds. */
export function detailsOf({ form, known, interior }: Knowledge, x: Float64Array, reading: Reading): Details {
  const z = hintsOf(form, reading);
  const ofPaper = unlessTooLarge(() => {
    const xHat =
      z &&
      !form.penalties &&
      !known.noMinimiser &&
      !needsMatrixFree(form.structure) &&
      complete(likelyCurvature(form)) &&
      complete(interior());
    return xHat && paperQuantities(form, primalOf(form, z), xHat);
  });
  return { ...ofPaper, violation: violationAt(form.model, x) };
}
