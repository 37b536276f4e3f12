// A ray along which the objective falls: −v projected on the directions that are flat and stay feasible, made exact.
import { zeros } from '../../linalg/allocate.js';
import { diagonalMatrix, zeroMatrix } from '../../linalg/csc.js';
import { signOf } from '../../linalg/rational-dyadic.js';
import type { Steps } from '../../linalg/steps.js';
import { largest } from '../../linalg/vector.js';
import { withinBudget } from '../../linalg/work.js';
import { pivotExactly, startAt } from '../../methods/exact-pivots.js';
import { activeWithin } from '../../methods/guess.js';
import { type StandardForm, toForm } from '../../problem/form.js';
import { type Enclosure, proveUnbounded } from '../../proof/index.js';
import { budgetOf } from '../budget.js';
import { needsMatrixFree } from '../cost.js';
import { projectOnNullSpace } from '../degenerate/null-space.js';
import { type Knowledge, learn, type NoMinimiser, startKnowledge } from '../knowledge.js';
import { search } from '../search.js';
import * as settings from '../settings.js';
import { describeRay } from './exact-ray.js';

export function* findRay(knowledge: Knowledge): Steps {
  const { form, known } = knowledge;
  if (known.proved || known.nearby || needsMatrixFree(form.structure)) return;
  learn(knowledge, { noMinimiser: yield* rayWithin(form, budgetOf(knowledge)) });
}

function* rayWithin(form: StandardForm, budget: number): Steps<NoMinimiser | undefined> {
  const { structure, v, g } = form;
  const slope = largest(v);
  // The rays without curvature are the minimisers of the quadratic part on the recession cone.
  const [lower, upper] = [form.lower, form.upper].map((bounds) =>
    bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound)),
  );
  const cone = { ...form, lower, upper, v: zeros(structure.n), vRest: undefined, g: zeros(g.length) };
  const d =
    slope > 0 &&
    (yield* projectOnNullSpace(
      structure,
      v.map((entry) => -entry / slope),
      lower,
      upper,
    ));
  if (!d || !(largest(d) > settings.LEAST_RAY)) return undefined;
  const { point } = startAt(cone, d, zeros(structure.size));
  const ray = yield* withinBudget(
    budget,
    pivotExactly(cone, { point, active: activeWithin(cone, point.activity, settings.ZERO_RATE * largest(d)) }),
  );
  const witness = ray?.point.numerators.some(signOf) && (yield* shortestPoint(form));
  const claim = ray && witness && (yield* withinBudget(budget, proveUnbounded(form, witness, ray.point.numerators)));
  return claim ? { claim, message: describeRay(form, d) } : undefined;
}

/** Encloses the shortest x under the same constraints, which shows that they can be met. */
function* shortestPoint({ model, structure: { scale } }: StandardForm): Steps<Enclosure | undefined> {
  const { n } = model;
  const quadratic = {
    H: diagonalMatrix(scale.slice(0, n).map((entry) => entry * entry)),
    F: zeroMatrix(0, n),
    scale: 1,
  };
  const form = toForm({ ...model, quadratic, v: zeros(n), g: zeros(0), l1: undefined, assume: undefined });
  const aside = startKnowledge(form, { radiusAt: () => Infinity, share: 1 });
  yield* search(aside);
  return aside.known.proved;
}
