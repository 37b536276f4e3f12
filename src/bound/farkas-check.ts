// The check of a Farkas certificate, in exact arithmetic: I1 to I3 in docs/infeasibility.md.
import type { ExactMatrix } from '../linalg/assemble.js';
import { absolute, add, type Dyadic, dyadic, multiply, negate, subtract, ZERO } from '../linalg/rational-dyadic.js';
import type { Form } from '../problem/form.js';

/** Stands for some multipliers within `radius` of y on `rows`, and 0 on other rows, with M'y = 0 on `vanishing`. */
export interface Certificate {
  readonly rows: readonly number[];
  readonly y: readonly Dyadic[];
  readonly radius: number;
  readonly vanishing: readonly number[];
}

/** Visits terms that add up to column j exactly. A row may come more than once. */
export function forEachTerm(M: ExactMatrix, j: number, visit: (row: number, value: number) => void): void {
  for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) visit(M.rowIdx[p], M.values[p]);
  if (M.rest) forEachTerm(M.rest, j, visit);
}

/** Whether the certificate proves that no x meets the sides, each relaxed by its entry of `allowed`. */
export function isCertificate(
  form: Form,
  { rows, y, radius, vanishing }: Certificate,
  allowed?: Float64Array,
): boolean {
  const { n } = form.shape;
  const rowRadius = dyadic(radius);
  const z = new Array<Dyadic>(n).fill(ZERO);
  const zRadius = new Array<Dyadic>(n).fill(ZERO);
  rows.forEach((row, i) => {
    forEachTerm(form.shape.rows, row, (j, value) => {
      const entry = dyadic(value);
      z[j] = subtract(z[j], multiply(entry, y[i]));
      if (radius > 0) zRadius[j] = add(zRadius[j], multiply(absolute(entry), rowRadius));
    });
  });
  for (const j of vanishing) z[j] = zRadius[j] = ZERO;

  let gap = ZERO;
  // I2: φ is concave, so on an interval it is least at an end.
  const include = (k: number, centre: Dyadic, width: Dyadic): boolean => {
    const [left, right] = [subtract(centre, width), add(centre, width)].map((end) => phi(form, k, end, allowed?.[k]));
    if (!left || !right) return false;
    gap = add(gap, subtract(left, right).integer < 0n ? left : right);
    return true;
  };
  return (
    rows.every((row, i) => include(n + row, y[i], rowRadius)) &&
    z.every((entry, j) => include(j, entry, zRadius[j])) &&
    gap.integer > 0n
  );
}

/** I1: the least that z times the value of constraint k can be. Undefined for −∞. */
function phi({ lower, upper }: Form, k: number, z: Dyadic, allowed = 0): Dyadic | undefined {
  if (z.integer === 0n) return ZERO;
  const side = z.integer > 0n ? lower[k] : upper[k];
  if (!Number.isFinite(side) || !Number.isFinite(allowed)) return undefined;
  return add(multiply(z, dyadic(side)), negate(multiply(absolute(z), dyadic(allowed))));
}
