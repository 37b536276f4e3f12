// Directions along which nothing changes, exactly: D3 and D4 in docs/proofs/.
import { integers } from '../linalg/allocate.js';
import { overlay } from '../linalg/assemble.js';
import { type Csc, multiples } from '../linalg/csc.js';
import type { Dependence } from '../linalg/dependencies.js';
import { listOf, marks } from '../linalg/marks.js';
import { up } from '../linalg/rounding.js';
import { difference, differenceError } from '../linalg/sums.js';
import type { Work } from '../linalg/work.js';
import { EQUALITY, type StandardForm, type Structure } from '../problem/form.js';
import { distanceToMinimisers } from './active-set.js';
import { claimCurvature, type CurvatureBound } from './curvature.js';
import { copyDependence, isSpanned, stackedOn } from './dependent.js';
import { ballAbout, type Enclosure } from './enclosure.js';
import type { Examined } from './evaluate.js';
import type { FeasiblePoint } from './feasible-point.js';

const isVariable = ({ n, role }: Structure, j: number): boolean =>
  Number.isInteger(j) && j >= 0 && j < n && role[j] !== EQUALITY;

/** D3: H, F, the rows of M that `isKept` marks by their constraint, and v', stacked, on the variables listed. */
export function flatnessOf({ structure, v, vRest }: StandardForm, isKept: Uint8Array, listed: readonly number[]): Csc {
  const { n, H, F, M } = structure;
  // The parts of v are terms of one row.
  const rowOf = (values: Float64Array): Csc => ({
    rows: 1,
    cols: n,
    colPtr: multiples(n + 1, 1),
    rowIdx: integers(n),
    values,
  });
  const rest = vRest.length > 0 ? overlay(1, vRest.map(rowOf)) : undefined;
  return stackedOn(listed, [[H], [M, isKept.subarray(n)], [F], [{ ...rowOf(v), rest }]]);
}

/**
 * D3: a ball that holds one minimiser of many. Each dependent variable stands for a direction that changes neither the
 * objective nor a row that is kept, and `onActiveSet` is a curvature bound without those variables.
 */
export function* encloseOneOfMany(
  feasible: FeasiblePoint,
  convexity: CurvatureBound,
  onActiveSet: CurvatureBound,
  kept: Uint8Array,
  proposal: Dependence,
): Work<Enclosure | undefined> {
  const dependence = copyDependence(proposal);
  const { point } = feasible;
  const { form, z } = point;
  const { structure } = form;
  const { n, size, role } = structure;
  const { involved, dependent } = dependence;
  const isKept = kept.slice();
  if (
    isKept.length !== size ||
    form.penalties ||
    !(convexity.least >= 0) ||
    !involved.every((j) => isVariable(structure, j))
  )
    return undefined;
  const distance = distanceToMinimisers(feasible, convexity, onActiveSet, 0, dependent);
  if (distance === undefined) return undefined;
  yield 10 * size;
  const isInvolved = marks(n, Int32Array.from(involved));
  const isPinned = marks(n, Int32Array.from(dependent));
  for (let k = 0; k < size; k++) {
    if (k < n ? !isInvolved[k] || isPinned[k] : isKept[k]) continue;
    // The proof has left this constraint out, so it may not have been used, and it must hold over the whole ball.
    const isUsed = role[k] === EQUALITY || z.high[k] !== 0 || (k >= n && !!onActiveSet.weight?.[k - n]);
    if (isUsed || !holdsWithin(point, k, distance)) return undefined;
  }
  const isFree = marks(n, onActiveSet.variables);
  yield 10 * size;
  const B = flatnessOf(form, isKept, involved);
  yield 10 * B.values.length;
  if (!(yield* isSpanned(B, dependence, (j) => isFree[j] === 1))) return undefined;
  return ballAbout(feasible, 0, distance, convexity, {
    nonUnique: { fixed: listOf(isInvolved, false) },
  });
}

function holdsWithin({ form, activity }: Examined, k: number, distance: number): boolean {
  const reach = up(form.structure.rowNorm[k] * distance);
  return [1, -1].every((sign) => {
    const bound = sign > 0 ? form.lower[k] : form.upper[k];
    if (!Number.isFinite(bound)) return true;
    const margin = up(differenceError(activity, k, bound) + reach);
    return sign * difference(activity, k, bound) >= margin && margin < Infinity;
  });
}

/** D4: the columns of H that are listed. */
export const columnsOfH = ({ H }: Structure, listed: readonly number[]): Csc => stackedOn(listed, [[H]]);

/** D4: H is semidefinite with further variables whose columns are exact combinations of those that it is definite on. */
export function* proveSemidefiniteByRank(
  definite: CurvatureBound,
  proposal: Dependence,
): Work<CurvatureBound | undefined> {
  const dependence = copyDependence(proposal);
  const { structure, least, weight, needsF, needsEqualities, assume } = definite;
  const { involved, dependent } = dependence;
  if (!(least > 0) || weight || needsF || needsEqualities || assume) return undefined;
  if (!involved.every((j) => isVariable(structure, j))) return undefined;
  const isDefinite = marks(structure.n, definite.variables);
  if (!(yield* isSpanned(columnsOfH(structure, involved), dependence, (j) => isDefinite[j] === 1))) return undefined;
  const variables = Int32Array.from([...definite.variables, ...new Set(dependent)]).sort();
  return claimCurvature({ structure, variables, least: 0 });
}
