// Where x* is a vector of doubles, feasibility needs no interior and no independent rows: F4 in docs/proofs.md.
import { exactSum, precise, pushProduct } from '../linalg/double-double.js';
import { sumUp, up } from '../linalg/rounding.js';
import { largest } from '../linalg/vector.js';
import { type EvaluatedPoint, withProducts } from '../methods/point.js';
import type { Form } from '../problem/form.js';
import type { Gap } from './enclosure.js';
import { forEachTerm } from './farkas-check.js';
import { hasSides, multiplierSize } from './feasible.js';
import { NOISE_LEVEL } from './nearby.js';

/** F4: the point without its noise, and its gap, if exact arithmetic finds that it meets every side. */
export function proveExactly(form: Form, near: EvaluatedPoint): { point: EvaluatedPoint; gap: Gap } | undefined {
  const noise = NOISE_LEVEL * largest(near.x.high);
  if (!(largest(near.x.low) <= noise) || !hasSides(form, near)) return undefined;
  const x = near.x.high.map((entry) => (Math.abs(entry) <= noise ? 0 : entry));
  let s = 0;
  for (let k = 0; k < form.shape.size; k++) {
    for (const side of [1, -1]) {
      const value = side > 0 ? form.lower[k] : form.upper[k];
      if (!Number.isFinite(value)) continue;
      const slack = exactDifference(form, x, k, value);
      if (!slack || side * (slack.at(-1) ?? 0) < 0) return undefined;
      if (!(side * near.z.high[k] > 0)) continue;
      s += multiplierSize(near, k) * slack.reduce((sum, part) => up(sum + Math.abs(part)), 0);
    }
  }
  const gap = { s: sumUp(s, form.shape.size + 2), qOffset: 0, pOffset: 0, perturbation: form.perturbation };
  return { point: withProducts(form, { x: precise(x), z: near.z }, true), gap };
}

/** The value of constraint k at x, less `side`, as the parts of `exactSum`. */
function exactDifference({ shape }: Form, x: Float64Array, k: number, side: number): number[] | undefined {
  const terms = [-side];
  let isExact = true;
  if (k < shape.n) terms.push(x[k]);
  else forEachTerm(shape.rows, k - shape.n, (j, value) => (isExact &&= pushProduct(terms, value, x[j])));
  const parts = exactSum(terms);
  return isExact && parts.every(Number.isFinite) ? parts : undefined;
}
