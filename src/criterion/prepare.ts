import { coarseLambda, sharpLambda } from '../bound/lambda.js';
import { up } from '../linalg/rounding.js';
import { type Form, toForm } from '../problem/form.js';
import type { Model, Prepared, ProblemInput } from '../problem/types.js';
import { changeModel, rememberModel, toModel } from '../problem/validate.js';

/** The form of a model, once it is proved strictly convex. A plain contradiction needs no such proof. */
export function convexForm(model: Model): Form {
  const form = toForm(model);
  if (form.perturbation < Infinity) coarseLambda(form.shape);
  return form;
}

/** Does a problem's set-up once. The result is accepted wherever a problem is. */
export function prepare(problem: ProblemInput): Prepared {
  return prepareModel(toModel(problem));
}

function prepareModel(model: Model): Prepared {
  const { shape } = convexForm(model);
  const prepared: Prepared = {
    n: model.n,
    get lambda() {
      return up(sharpLambda(shape) * shape.objectiveScale);
    },
    with: (changes) => prepareModel(changeModel(model, changes)),
  };
  rememberModel(prepared, model);
  return prepared;
}
