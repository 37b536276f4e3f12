// From the end of the exact pivots to a proof that there is no minimiser.
import { type Dyadic, negate, quotientOf } from '../../linalg/rational-dyadic.js';
import type { Work } from '../../linalg/work.js';
import { type ExactOutcome, pivotExactly, type Start } from '../../methods/exact-pivots.js';
import type { StandardForm } from '../../problem/form.js';
import { proveInfeasible, proveUnbounded, type Unbounded } from '../../proof/index.js';
import { variablesAlong } from '../names.js';
import type { NoMinimiser } from '../types.js';
import { describeContradiction } from './farkas.js';

export function* proveNoMinimiser(
  form: StandardForm,
  start: Start,
  { status, point }: ExactOutcome,
): Work<NoMinimiser | undefined> {
  const { n } = form.structure;
  const x = point.numerators.slice(0, n);
  const y = point.numerators.slice(n);
  const inDoubles = (numbers: Dyadic[]): Float64Array =>
    Float64Array.from(numbers, (entry) => quotientOf(entry, point.denominator));
  if (status === 'infeasible') {
    const claim = proveInfeasible(form, [...y.keys()], y);
    return claim && { claim, message: describeContradiction(form, inDoubles(y)) };
  }
  const feasible = yield* pivotExactly(form, start, true);
  if (feasible?.status === 'infeasible') return yield* proveNoMinimiser(form, start, feasible);
  // Where rounding has left H indefinite, the pivots end on a saddle point far out against the ray.
  const ray = status === 'solved' ? x.map(negate) : x;
  const claim = feasible && (yield* proveUnbounded(form, feasible.point, ray));
  return claim && alongRay(claim);
}

export function alongRay(claim: Unbounded): NoMinimiser {
  // However little a variable moves, it has to, so none is too small to count.
  const sizes = Float64Array.from(claim.ray, (entry) => entry && 1 + Math.abs(entry));
  const names = variablesAlong(claim.form.structure, sizes);
  return { claim, message: `The objective falls without limit along a feasible direction in ${names}` };
}
