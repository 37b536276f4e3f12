// From the end of the exact pivots to a proof that there is no minimiser.
import { type Dyadic, negate, quotientOf, topOf } from '../../linalg/rational-dyadic.js';
import { largest } from '../../linalg/vector.js';
import type { Work } from '../../linalg/work.js';
import { type ExactOutcome, pivotExactly, type Start } from '../../methods/exact-pivots.js';
import type { StandardForm } from '../../problem/form.js';
import { fromScaled } from '../../problem/matrices.js';
import { proveInfeasible, proveUnbounded, type Unbounded } from '../../proof/index.js';
import type { NoMinimiser } from '../knowledge.js';
import { variablesAlong } from '../names.js';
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
  return claim && alongRay(claim, ray);
}

/** `ray` is the exact direction that the claim was proved with. */
export function alongRay(claim: Unbounded, ray: readonly Dyadic[]): NoMinimiser {
  const { structure } = claim.form;
  const exact = ray.slice(0, structure.n);
  const top = topOf(exact);
  const d = Float64Array.from(exact, ({ integer, power }) => quotientOf({ integer, power: power - top }, 1n));
  const given = fromScaled(structure, d).subarray(0, structure.liftedFrom?.n);
  const length = largest(given);
  return {
    claim,
    message: `The objective falls without limit along a feasible direction in ${variablesAlong(structure, d)}`,
    ray: given.map((entry) => entry / length),
  };
}
