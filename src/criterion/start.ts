import { QpError } from '../error.js';
import { complete } from '../linalg/steps.js';
import type { StandardForm } from '../problem/form.js';
import { readVector } from '../problem/read-values.js';
import { type Aim, coarseCurvature, convexityOf, type Knowledge, refusalOf, startKnowledge } from '../search/index.js';
import type { RunOptions } from './types.js';

/** Throws where the options do not go with each other, or with the problem. */
export function startSearch(form: StandardForm, options: RunOptions, aim: Aim): Knowledge {
  const { strict = false, refine = true } = options;
  const { n, assume } = form.model;
  const interiorPoint =
    options.interiorPoint === undefined
      ? undefined
      : readVector('interiorPoint', options.interiorPoint, n, `there are ${n} variables`, 'invalid-option');
  if (strict && assume)
    throw new QpError('invalid-option', '`strict` accepts only what is proved, so it cannot go with `assume`');
  const knowledge = startKnowledge(form, aim, { strict, refine, interiorPoint, onProgress: options.onProgress });
  if (!knowledge.known.noMinimiser) checkHypothesis(form, refine, strict);
  return knowledge;
}

function checkHypothesis(form: StandardForm, refine: boolean, strict: boolean): void {
  if (strict && convexityOf(form).isSingle) throw refusalOf(form.structure);
  if (!refine && form.penalties)
    throw new QpError('invalid-option', '`refine: false` cannot go with `l1` or `penalties`');
  if (!refine && !complete(coarseCurvature(form))) {
    throw new QpError(
      'not-strictly-convex',
      "`refine: false` keeps to the paper's route, which needs H positive definite on the null space of the " +
        'equalities. This H is not, or is too near singular for a proof. The default takes any convex problem.',
    );
  }
}
