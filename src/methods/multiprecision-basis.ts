// The optimality conditions on one active set, solved by iterative refinement until each of their signs is known.
import { findDependence } from '../linalg/dependencies.js';
import { errorPower, factorInFixedPoint, type FixedPointLdl, solveInFixedPoint } from '../linalg/fixed-point-ldl.js';
import { listOf } from '../linalg/marks.js';
import { absolute, add, type Dyadic, dyadic, multiply, signOf, subtract, topOf } from '../linalg/rational-dyadic.js';
import type { Work } from '../linalg/work.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { unknownsOf } from '../problem/kkt-triangle.js';
import {
  type Basis,
  columnsOn,
  kktMatrixOn,
  proveNonsingular,
  rowsOn,
  type Standing,
  standingOf,
} from '../proof/index.js';
import type { ActiveSet } from './guess.js';
import * as settings from './settings.js';

export interface BasisSolution {
  readonly basis: Basis;
  readonly standing: Standing;
  /** The margins that are negative beyond their error. */
  readonly wrong: Standing['margins'];
  /** The solution nearest to another start, with the same factors. */
  again(start: readonly Dyadic[]): Work<BasisSolution | undefined>;
}

/** A diagonal that makes a KKT matrix regular, and changes it by little more than its factors would. */
export function dampingOf(n: number, members: readonly number[], bits: number): Dyadic[] {
  const power = errorPower(members.length, bits) + settings.GUARD_BITS;
  return members.map((k) => ({ integer: k < n ? 1n : -1n, power }));
}

/** Of many solutions it gives the nearest to the start. Undefined if the matrix seems singular at each precision. */
export function* solveOnBasis(
  form: StandardForm,
  active: ActiveSet,
  start: readonly Dyadic[],
  leastBits: number,
): Work<BasisSolution | undefined> {
  const { structure } = form;
  const isUnknown = unknownsOf(structure, active);
  const unknowns = [...listOf(isUnknown)];
  const [free, held] = [unknowns.filter((k) => k < structure.n), unknowns.filter((k) => k >= structure.n)];
  const pinned = yield* findDependence((listed) => columnsOn(form, active, listed), free);
  const implied = yield* findDependence((listed) => rowsOn(form, active, listed), held);
  const left = new Set([...(pinned?.dependent ?? []), ...(implied?.dependent ?? [])]);
  for (let bits = leastBits; bits <= settings.MOST_PRECISION_GROWTH * leastBits; bits *= 2) {
    const nonsingular = yield* proveNonsingular(structure, (k) => isUnknown[k] === 1 && !left.has(k), bits);
    if (!nonsingular) continue;
    // The columns that are left may be far worse conditioned than all together, so the pinned ones move too.
    const moving = [...nonsingular.members, ...(pinned?.dependent ?? [])];
    const ldl = pinned
      ? yield* factorInFixedPoint(
          kktMatrixOn(structure, moving),
          inUserUnits(structure, moving, dampingOf(structure.n, moving, bits)),
          bits,
        )
      : nonsingular.ldl;
    const solution = ldl && (yield* refine(form, { active, pinned, implied, nonsingular }, start, moving, ldl));
    if (solution) return solution;
  }
  return undefined;
}

/** Weights the damping so that each step is the shortest in the user's norm. */
function inUserUnits({ n, unit }: Structure, members: readonly number[], damping: Dyadic[]): Dyadic[] {
  if (!unit) return damping;
  const inverse = dyadic(1 / unit.reduce((a, b) => Math.min(a, b)));
  const shares = members.map((k) => (k < n ? multiply(dyadic(unit[k]), inverse) : dyadic(1)));
  return damping.map((entry, i) => multiply(entry, multiply(shares[i], shares[i])));
}

/** Undefined if the steps gain too little. */
function* refine(
  form: StandardForm,
  basis: Basis,
  start: readonly Dyadic[],
  moving: readonly number[],
  ldl: FixedPointLdl,
): Work<BasisSolution | undefined> {
  const { n } = form.structure;
  const again = (other: readonly Dyadic[]): Work<BasisSolution | undefined> => refine(form, basis, other, moving, ldl);
  let point = start;
  for (let count = 0, before = Infinity; ; count++) {
    const standing = yield* standingOf(form, basis, point);
    if (!standing) return undefined;
    const { margins, error, residuals, multipliers, distance } = standing;
    const known = margins.filter(({ margin }) => signOf(subtract(absolute(margin), error)) > 0);
    const wrong = known.filter(({ margin }) => signOf(margin) < 0);
    const top = topOf([distance]);
    const isSharp = top <= topOf(standing.point.slice(0, n)) - settings.SHARP_BITS;
    const isSettled = isSharp && (wrong.length > 0 || known.length === margins.length);
    if (isSettled || top === -Infinity || count === settings.MOST_REFINEMENTS) return { basis, standing, wrong, again };
    // The first step can raise the residual, since it is in proportion to the length of the step.
    if (count > 1 && top > before - settings.LEAST_GAIN) return undefined;
    before = top;
    const step = yield* solveInFixedPoint(
      ldl,
      moving.map((k, i) => residuals[i] ?? multipliers[k]),
    );
    const next = [...standing.point];
    moving.forEach((k, i) => (next[k] = (k < n ? subtract : add)(next[k], step[i])));
    point = next;
  }
}
