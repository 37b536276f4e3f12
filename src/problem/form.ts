import { copyOf, flags, zeros } from '../linalg/allocate.js';
import * as passes from '../linalg/machine/passes.js';
import { once } from '../linalg/steps.js';
import { countDifferences, largest } from '../linalg/vector.js';
import { type Matrices, matricesInUnits, scaledMatrices, unscaledMatrices } from './matrices.js';
import { hasPenalties, type Penalties, penaltiesOf } from './penalties.js';
import { presolve, type Presolved, unreduced } from './presolve.js';
import type { CheckedModel } from './types.js';

/**
 * The role of a constraint. A variable's bound is an inequality even where it is infinite, unless it fixes the
 * variable. So is a row of D that has a weight.
 */
export const DROPPED = 0;
export const INEQUALITY = 1;
export const EQUALITY = 2;

/** The matrices and the role of each constraint: all that orderings, factors and eigenvalues depend on. */
export interface Structure extends Matrices {
  readonly role: Uint8Array;
  /** For each constraint: 1 / weight if its penalty has a parabola, and else 0. Absent where all are 0. */
  readonly compliance?: Float64Array;
}

/**
 * The problem that everything else works on: minimise ½x'Hx + ½‖Fx − g‖² + v'x + the penalties subject to
 * lower ≤ (x, Mx) ≤ upper. Up to scaling, it has the variables and the minimiser of the problem as given. Its
 * equalities are the proofs' Ax = b, and each finite bound of an inequality is a row of their Gx ≥ h.
 */
export interface StandardForm extends Readonly<Presolved> {
  readonly structure: Structure;
  readonly v: Float64Array;
  /** The linear term is exactly v plus all of these. */
  readonly vRest: readonly Float64Array[];
  readonly g: Float64Array;
  /** Of `l1` and `penalties`. Absent where there are neither. */
  readonly penalties?: Penalties;
  readonly model: CheckedModel;
}

/** Whether k is a variable that is not fixed, or a row that is not dropped. */
export function isLive({ n, role }: Structure, k: number): boolean {
  return role[k] !== (k < n ? EQUALITY : DROPPED);
}

/** Whether constraint k is held at a bound, as an equality or by an active set. */
export const isHeld = ({ role }: Structure, active: Int8Array, k: number): boolean =>
  role[k] === EQUALITY || active[k] !== 0;

/** Marks the live constraints: all of them, or those among `isIn`. */
export function liveAmong({ n, size, role }: Structure, isIn?: Uint8Array): Uint8Array {
  const live = flags(size);
  if (isIn) live.set(isIn.subarray(0, size));
  else live.fill(1);
  passes.keepLive(0, size, live, role, n);
  return live;
}

/** Control loops tend to move among a few structures, as bounds close and open. */
const STRUCTURES_KEPT = 8;

/** Models made by `with` share their `quadratic`, which therefore keys their matrix work. */
function sharedBy(
  make: (model: CheckedModel) => Matrices | undefined,
): (model: CheckedModel) => StandardForm | undefined {
  const made = new WeakMap<object, Matrices | undefined>();
  return (model) => {
    if (!made.has(model.quadratic)) made.set(model.quadratic, make(model));
    const matrices = made.get(model.quadratic);
    return matrices && formOn(matrices, model);
  };
}

const [inUnits, withScaledRows, withoutScaling] = [matricesInUnits, scaledMatrices, unscaledMatrices].map(sharedBy);
const recentStructures = once<Matrices, Structure[]>(() => []);

/** What `assume` vouches for is about the user's own variables, and would lose the spread of the units twice over. */
export const toForm = once(
  (model: CheckedModel): StandardForm => (model.assume ? undefined : inUnits(model)) ?? toPlainForm(model),
);

/** In the user's own variables. */
export const toPlainForm = once((model: CheckedModel): StandardForm => withScaledRows(model) ?? withoutScaling(model)!);

/** The same form with each constraint as it was given. */
export const withoutPresolve = ({ structure, model }: StandardForm): StandardForm =>
  formOn(structure, model, unreduced)!;

/** With neither scaling nor presolve. */
export const formAsItIs = (model: CheckedModel): StandardForm => formOn(unscaledMatrices(model), model, unreduced)!;

/** Undefined if the vectors do not scale exactly. */
function formOn(matrices: Matrices, model: CheckedModel, reduce = presolve): StandardForm | undefined {
  const { n, size, rowsOfA, firstOfD, scale, unit, objectiveScale } = matrices;
  const stacked = (bounds: Float64Array, ofC: Float64Array, none: number): Float64Array => {
    const all = zeros(size).fill(none, firstOfD);
    all.set(bounds);
    all.set(model.b, n);
    all.set(ofC, n + rowsOfA);
    passes.scaleEach(unit ? 0 : n, size, all, scale);
    return all;
  };
  const costs = (part: Float64Array): Float64Array => scaledExactly(part, objectiveScale, unit);
  const v = costs(model.v);
  const vRest = model.vRest.map(costs);
  const g = scaledExactly(model.g, Math.sqrt(objectiveScale));
  const lower = stacked(model.lower, model.cLower, -Infinity);
  const upper = stacked(model.upper, model.cUpper, Infinity);
  if ([v, ...vRest, g, lower, upper].some((vector) => Number.isNaN(largest(vector)))) return undefined;

  const { reach, perturbation, contradiction, culprit, reductions } = reduce(matrices, lower, upper);
  const penalties = hasPenalties(model) ? penaltiesOf(matrices, model, lower, upper) : undefined;
  if (hasPenalties(model) && !penalties) return undefined;
  const role = flags(size);
  passes.rolesOf(0, size, role, lower, upper, n);
  for (const k of penalties?.listed ?? []) role[k] ||= INEQUALITY;
  const isCurved = penalties && largest(penalties.stiffness) > 0;
  const compliance = isCurved ? penalties.stiffness.map((weight) => weight && 1 / weight) : undefined;
  return {
    structure: structureOf(matrices, role, compliance),
    model,
    v,
    vRest,
    g,
    penalties,
    lower,
    upper,
    reach,
    perturbation,
    contradiction,
    culprit,
    reductions,
  };
}

/** NaN stands where that would round. */
function scaledExactly(vector: Float64Array, scale: number, unit?: Float64Array): Float64Array {
  if (scale === 1 && !unit) return vector;
  const copy = copyOf(vector);
  if (unit) passes.scaleEach(0, copy.length, copy, unit);
  passes.scaleAll(0, copy.length, copy, scale);
  return copy;
}

/** The same matrices with other roles. */
export function structureOf(matrices: Matrices, role: Uint8Array, compliance?: Float64Array): Structure {
  const recent = recentStructures(matrices);
  const none = zeros(0);
  const known = recent.find(
    (other) =>
      countDifferences(other.role, role) + countDifferences(other.compliance ?? none, compliance ?? none) === 0,
  );
  if (known) return known;
  // After a leading spread, V8 gives each object with a new key a hidden class of its own, which slows every loop.
  recent.unshift(Object.assign({}, matrices, { role, compliance }));
  recent.length = Math.min(recent.length, STRUCTURES_KEPT);
  return recent[0];
}
