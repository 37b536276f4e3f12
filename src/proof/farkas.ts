// The check of a Farkas certificate, in exact arithmetic: I1 to I3 in docs/proofs/.
import { forEachTerm } from '../linalg/assemble.js';
import type { Precise } from '../linalg/double-double.js';
import { absolute, add, type Dyadic, dyadic, multiply, negate, subtract, ZERO } from '../linalg/rational-dyadic.js';
import type { Claim } from '../problem/claim.js';
import type { StandardForm } from '../problem/form.js';
import { type Dependency, distanceToNullSpace, systemOn, withoutDependent } from './farkas-system.js';
import { allowedMoves } from './nearby.js';

export type Infeasible = Claim<{ status: 'infeasible'; form: StandardForm }>;

/** Stands for some multipliers within `radius` of y on `rows`, and 0 on other rows, with M'y = 0 on `vanishing`. */
interface Certificate {
  readonly rows: readonly number[];
  readonly y: readonly Dyadic[];
  readonly radius: number;
  readonly vanishing: readonly number[];
}

/** P1 to P4: presolve has found constraints that cannot hold together as they were given. */
export function proveContradiction(form: StandardForm): Infeasible | undefined {
  return form.contradiction === undefined ? undefined : ({ status: 'infeasible', form } as Infeasible);
}

/** I1 for exact multipliers on some rows. With `at`, each bound may first move by its rounding level at that point. */
export function proveInfeasible(
  form: StandardForm,
  rows: readonly number[],
  y: readonly Dyadic[],
  at?: Float64Array,
): Infeasible | undefined {
  return claim(form, { rows, y, radius: 0, vanishing: [] }, at);
}

/** I2, I4 and I6: the same for the multipliers nearest to y that make M'y vanish on some columns. */
export function proveInfeasibleNear(
  form: StandardForm,
  y: Precise,
  vanishing: readonly number[],
  dependencies: readonly Dependency[],
  at?: Float64Array,
): Infeasible | undefined {
  if (y.low.some((low, row) => low !== 0 && y.high[row] === 0)) return undefined;
  const system = systemOn(form.structure, y.high, withoutDependent(form.structure, y.high, vanishing, dependencies));
  const radius = distanceToNullSpace(system, y);
  if (radius === undefined) return undefined;
  const { rows } = system;
  return claim(
    form,
    { rows, y: rows.map((row) => add(dyadic(y.high[row]), dyadic(y.low[row]))), radius, vanishing },
    at,
  );
}

/** Presolve may have moved bounds already, and then its own contradiction shows the problem as given infeasible. */
function claim(form: StandardForm, certificate: Certificate, at?: Float64Array): Infeasible | undefined {
  const isProved = isCertificate(form, certificate, at && allowedMoves(form, at));
  return isProved ? ({ status: 'infeasible', form } as Infeasible) : undefined;
}

/** Whether the certificate proves that no x meets the constraints, each relaxed by its entry of `allowed`. */
export function isCertificate(
  form: StandardForm,
  { rows, y, radius, vanishing }: Certificate,
  allowed?: Float64Array,
): boolean {
  const { n, M } = form.structure;
  if (y.length !== rows.length || !rows.every((row) => Number.isInteger(row) && row >= 0 && row < M.rows)) return false;
  const rowRadius = dyadic(radius);
  const z = new Array<Dyadic>(n).fill(ZERO);
  const zRadius = new Array<Dyadic>(n).fill(ZERO);
  rows.forEach((row, i) => {
    forEachTerm(form.structure.rows, row, (j, value) => {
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
function phi({ lower, upper }: StandardForm, k: number, z: Dyadic, allowed = 0): Dyadic | undefined {
  if (z.integer === 0n) return ZERO;
  const bound = z.integer > 0n ? lower[k] : upper[k];
  if (!Number.isFinite(bound) || !Number.isFinite(allowed)) return undefined;
  return add(multiply(z, dyadic(bound)), negate(multiply(absolute(z), dyadic(allowed))));
}
