// Pivots in ever longer fixed point, until an exact solve confirms where they end. It only proposes.
import { zeroMatrix } from '../linalg/csc.js';
import { precisionOf } from '../linalg/fixed-point.js';
import { compare, type Dyadic, dyadic, signOf, ZERO } from '../linalg/rational-dyadic.js';
import { PRIME, primeBelow } from '../linalg/rational-modular.js';
import type { Work } from '../linalg/work.js';
import type { StandardForm } from '../problem/form.js';
import { exactConstant, type ExactPoint } from '../proof/index.js';
import { type Basis, factorBasis } from './exact-basis.js';
import { fixDependent, followPath, type Ray } from './exact-path.js';
import { constantFitting, intervalOf, type Start, type State, stateAt } from './exact-state.js';
import { roundedSystem } from './exact-tableau.js';
import { toPoint, withProducts } from './point.js';
import { FIRST_BITS, MOST_BITS } from './settings.js';

export type { Start };

/** With `"infeasible"` the y of the point is a Farkas certificate, and with `"unbounded"` its x is a ray. */
export interface ExactOutcome {
  readonly status: 'solved' | 'infeasible' | 'unbounded';
  readonly point: ExactPoint;
}

/** Some forty primes lie above this. */
const LEAST_PRIME = PRIME - 600;

/** With `isForFeasibility` the objective is a linear one for which the start is optimal, so that it cannot be unbounded. */
export function* pivotExactly(
  given: StandardForm,
  start: Start,
  isForFeasibility = false,
): Work<ExactOutcome | undefined> {
  const { n } = given.structure;
  const form = isForFeasibility
    ? { ...given, structure: { ...given.structure, H: zeroMatrix(n, n), F: zeroMatrix(0, n) } }
    : given;
  for (let bits = FIRST_BITS, hasCycled = false; bits <= MOST_BITS; bits *= 2) {
    const system = roundedSystem(form.structure, precisionOf(bits));
    const state = stateAt(form, start);
    const tableau = yield* fixDependent(system, state, start);
    const constant = isForFeasibility ? yield* constantFitting(state, start) : exactConstant(form);
    const end = yield* followPath(tableau, state, start, constant);
    // Too few bits can make the pivots cycle, but so can an H that is not convex, which no precision mends.
    if (end === 'cycling' && hasCycled) return undefined;
    hasCycled = end === 'cycling';
    if (end === 'cycling' || end === 'lost') continue;
    const basis = yield* factorNonsingular(state);
    if (!basis) continue;
    const outcome = yield* end === 'solved' ? confirmSolution(state, basis, constant) : confirmRay(state, basis, end);
    if (outcome) return outcome;
  }
  return undefined;
}

/** A prime that divides the determinant makes a basis look singular, so others are tried. */
function* factorNonsingular({ form, isActive }: State): Work<Basis | undefined> {
  for (let prime = PRIME; prime > LEAST_PRIME; prime = primeBelow(prime)) {
    const basis = yield* factorBasis(form.structure, isActive, prime);
    if (basis.dependent.length === 0) return basis;
  }
  return undefined;
}

function* confirmSolution(state: State, basis: Basis, constant: readonly Dyadic[]): Work<ExactOutcome | undefined> {
  const point = yield* basis.solve(state.fixed, constant);
  const isWithin = (result: Dyadic, k: number): boolean => {
    const [least, most] = intervalOf(state, k);
    return compare(result, point.denominator, least) >= 0 && compare(result, point.denominator, most) <= 0;
  };
  return point.results.every(isWithin) ? { status: 'solved', point } : undefined;
}

function* confirmRay(state: State, basis: Basis, { k, sense }: Ray): Work<ExactOutcome | undefined> {
  const point = yield* basis.solve(
    state.fixed.map((_, l) => (l === k ? dyadic(sense) : ZERO)),
    [],
  );
  const isOpen = (rate: Dyadic, l: number): boolean =>
    signOf(rate) === 0 || (l !== k && !Number.isFinite(intervalOf(state, l)[Number(signOf(rate) > 0)]));
  return point.results.every(isOpen) ? { status: state.isActive[k] ? 'unbounded' : 'infeasible', point } : undefined;
}

/** The constraints with multipliers are the active ones. */
export function startAt(form: StandardForm, x: Float64Array, z: Float64Array): Start {
  return { point: withProducts(form, toPoint(x, z), false), active: Int8Array.from(z, Math.sign) };
}
