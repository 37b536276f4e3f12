import { once } from '../linalg/steps.js';
import { countDifferences, largest } from '../linalg/vector.js';
import { type Matrices, matricesInUnits, scaledMatrices, scaleExactly, unscaledMatrices } from './matrices.js';
import { presolve, type Presolved, unreduced } from './presolve.js';
import { splitModel, type SplitModel } from './split.js';
import type { CheckedModel } from './types.js';

/**
 * The role of a constraint. A variable's bound is an inequality even where it is infinite, unless it fixes the
 * variable.
 */
export const DROPPED = 0;
export const INEQUALITY = 1;
export const EQUALITY = 2;

/** The matrices and the role of each constraint: all that orderings, factors and eigenvalues depend on. */
export interface Structure extends Matrices {
  readonly role: Uint8Array;
}

/**
 * The problem that everything else works on: minimise ½x'Hx + ½‖Fx − g‖² + v'x subject to lower ≤ (x, Mx) ≤ upper.
 * Up to scaling and the split of an l1 term, it has the variables and the minimiser of the problem as given. Its
 * equalities are the proofs' Ax = b, and each finite bound of an inequality is a row of their Gx ≥ h.
 */
export interface StandardForm extends Readonly<Presolved> {
  readonly structure: Structure;
  readonly v: Float64Array;
  /** With an l1 term, the linear term is exactly v plus this. */
  readonly vRest?: Float64Array;
  readonly g: Float64Array;
  readonly model: CheckedModel;
}

/** Whether k is a variable that is not fixed, or a row that is not dropped. */
export function isLive({ n, role }: Structure, k: number): boolean {
  return role[k] !== (k < n ? EQUALITY : DROPPED);
}

/** Control loops tend to move among a few structures, as bounds close and open. */
const STRUCTURES_KEPT = 8;

/** Models made by `with` share their `quadratic`, which therefore keys their matrix work. */
function sharedBy(
  make: (model: CheckedModel) => Matrices | undefined,
): (model: CheckedModel) => StandardForm | undefined {
  const made = new WeakMap<object, Matrices | undefined>();
  return (given) => {
    const model = splitModel(given);
    if (!made.has(model.quadratic)) made.set(model.quadratic, make(model));
    const matrices = made.get(model.quadratic);
    return matrices && formOn(matrices, model, given);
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
  formOn(structure, splitModel(model), model, unreduced)!;

/** With neither scaling nor presolve. */
export const formAsItIs = (model: CheckedModel): StandardForm =>
  formOn(unscaledMatrices(model), model, model, unreduced)!;

/** Undefined if the vectors do not scale exactly. */
function formOn(
  matrices: Matrices,
  model: SplitModel,
  given: CheckedModel,
  reduce = presolve,
): StandardForm | undefined {
  const { n, size, rowsOfA, scale, unit, objectiveScale } = matrices;
  const stacked = (bounds: Float64Array, ofC: Float64Array): Float64Array => {
    const all = new Float64Array(size);
    all.set(bounds);
    all.set(model.b, n);
    all.set(ofC, n + rowsOfA);
    for (let k = unit ? 0 : n; k < size; k++) all[k] = scaleExactly(all[k], scale[k]);
    return all;
  };
  const costs = (part: Float64Array): Float64Array =>
    scaled(unit ? part.map((entry, j) => scaleExactly(entry, unit[j])) : part, objectiveScale);
  const v = costs(model.v);
  const vRest = model.vRest && costs(model.vRest);
  const g = scaled(model.g, Math.sqrt(objectiveScale));
  const lower = stacked(model.lower, model.cLower);
  const upper = stacked(model.upper, model.cUpper);
  if ([v, vRest, g, lower, upper].some((vector) => vector && Number.isNaN(largest(vector)))) return undefined;

  const { reach, perturbation, contradiction, culprit, reductions } = reduce(matrices, lower, upper);
  const role = new Uint8Array(size);
  for (let k = 0; k < size; k++) {
    if (lower[k] === upper[k]) role[k] = EQUALITY;
    else role[k] = k < n || lower[k] > -Infinity || upper[k] < Infinity ? INEQUALITY : DROPPED;
  }
  return {
    structure: structureOf(matrices, role),
    model: given,
    v,
    vRest,
    g,
    lower,
    upper,
    reach,
    perturbation,
    contradiction,
    culprit,
    reductions,
  };
}

function scaled(vector: Float64Array, scale: number): Float64Array {
  return scale === 1 ? vector : vector.map((entry) => scaleExactly(entry, scale));
}

/** The same matrices with other roles. */
export function structureOf(matrices: Matrices, role: Uint8Array): Structure {
  const recent = recentStructures(matrices);
  const known = recent.find((structure) => countDifferences(structure.role, role) === 0);
  if (known) return known;
  // After a leading spread, V8 gives each object with a new key a hidden class of its own, which slows every loop.
  recent.unshift(Object.assign({}, matrices, { role }));
  recent.length = Math.min(recent.length, STRUCTURES_KEPT);
  return recent[0];
}
