import { complete, once } from '../linalg/steps.js';
import { DROPPED, EQUALITY, type StandardForm, INEQUALITY, structureOf, toForm, toPlainForm } from '../problem/form.js';
import type { Assumption, CheckedModel, Prepared, ProblemInput } from '../problem/types.js';
import { changeModel, rememberModel, toModel } from '../problem/validate.js';
import { lambdaFrom } from '../proof/index.js';
import { convexityOf, probeAssumption, sharpenedCurvature } from '../search/index.js';
import { checkOptions, PREPARE_RULES } from './options.js';
import type { PrepareOptions } from './types.js';

/** The model of a problem, with what the options vouch for. */
export function modelOf(problem: ProblemInput, assume: Assumption | undefined): CheckedModel {
  const model = toModel(problem);
  if (!assume || assume.leastEigenvalue === model.assume?.leastEigenvalue) return model;
  const assumed = { ...model, assume: { leastEigenvalue: assume.leastEigenvalue } };
  probeAssumption(toForm(assumed));
  return assumed;
}

/** The form of a model, once it is proved convex. A plain contradiction needs no such proof. */
export function convexForm(model: CheckedModel): StandardForm {
  const form = toForm(model);
  if (form.perturbation < Infinity) convexityOf(form);
  return form;
}

/** Does a problem's set-up once. The result is accepted wherever a problem is. */
export function prepare(problem: ProblemInput, options: PrepareOptions = {}): Prepared {
  checkOptions(options, PREPARE_RULES);
  return prepareModel(modelOf(problem, options.assume));
}

export function prepareModel(model: CheckedModel): Prepared {
  const form = convexForm(model);
  const prepared: Prepared = {
    n: model.n,
    get lambda() {
      return lambdaOf(form);
    },
    with: (changes) => prepareModel(changeModel(model, changes)),
  };
  rememberModel(prepared, model);
  return prepared;
}

/** On the equalities as they were given. Those that presolve finds would make λ smaller than the paper's. */
function lambdaOn({ structure, model }: StandardForm): number {
  const { n, rowsOfA, firstOfD } = structure;
  const role = structure.role.map((_, k) => {
    if (k < n) return model.lower[k] === model.upper[k] ? EQUALITY : INEQUALITY;
    if (k >= firstOfD) return DROPPED;
    return k < n + rowsOfA || model.cLower[k - n - rowsOfA] === model.cUpper[k - n - rowsOfA] ? EQUALITY : DROPPED;
  });
  const isSame = role.every((entry, k) => (entry === EQUALITY) === (structure.role[k] === EQUALITY));
  const asGiven = isSame ? structure : structureOf(structure, role);
  return lambdaFrom(asGiven, complete(sharpenedCurvature(asGiven)));
}

/**
 * P5: λ is in the user's units. It is sharper without the scaling of the variables, where it can be proved that way.
 */
const lambdaOf = once((form: StandardForm): number =>
  Math.min(lambdaOn(form), form.structure.unit ? lambdaOn(toPlainForm(form.model)) : Infinity),
);
