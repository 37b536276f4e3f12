// A close look at sides that all but meet: the least step to feasibility, magnified so that doubles resolve it.
import { identity } from '../linalg/csc.js';
import { addAt } from '../linalg/double-double.js';
import { difference } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import { EQUALITY, type Form, toPlainForm } from '../problem/form.js';
import { toModel } from '../problem/validate.js';
import { centralPath } from './barrier.js';
import { violationOf } from './guess.js';
import { copyPoint, type EvaluatedPoint, withProducts } from './point.js';

/** In units of the violation: a side this far away is out of reach. */
const FAR = 2 ** 16;
/** The share of each allowed move to use, so that an inexact answer still passes. */
const SHARE = 0.75;
const MOST_STEPS = 30;

/**
 * Points next to `start` that come ever closer to breaking no constraint k by more than allowed[k]. One that carries a
 * multiplier stays as near from inside too.
 */
export function* magnify(form: Form, start: EvaluatedPoint, allowed: Float64Array): Generator<EvaluatedPoint, void> {
  const { n, role, M } = form.shape;
  const unit = Math.max(largest(allowed), violationOf(form, start.activity));
  if (!(unit > 0 && unit < Infinity)) return;
  const limit = (k: number, side: number, sign: number): number => {
    if (k < n && role[k] === EQUALITY) return 0;
    const step = (-difference(start.activity, k, side) + sign * SHARE * allowed[k]) / unit;
    return Math.abs(step) <= FAR ? step : sign * Infinity;
  };
  const lower = form.lower.map((side, k) => limit(k, start.z.high[k] < 0 ? form.upper[k] : side, -1));
  const upper = form.upper.map((side, k) => limit(k, start.z.high[k] > 0 ? form.lower[k] : side, 1));
  const magnified = toPlainForm(
    toModel({
      H: identity(n),
      v: new Float64Array(n),
      C: { rows: M.rows, cols: n, colPtr: M.colPtr, rowIdx: M.rowIdx, values: M.values },
      cLower: lower.subarray(n),
      cUpper: upper.subarray(n),
      lower: lower.subarray(0, n),
      upper: upper.subarray(0, n),
    }),
  );
  if (magnified.contradiction !== undefined) return;
  let count = 0;
  for (const { x } of centralPath(magnified)) {
    const point = copyPoint(start);
    for (let j = 0; j < n; j++) addAt(point.x, j, unit * x.high[j]);
    yield withProducts(form, point, true);
    if (++count === MOST_STEPS) return;
  }
}
