// The paper's route, in doubles: q = Pu + c, p = θx + (1 − θ)x̂, and B1 in place of Theorem 3.3.
import { zeros } from '../../linalg/allocate.js';
import { complete, type Steps } from '../../linalg/steps.js';
import { difference } from '../../linalg/sums.js';
import { distanceBetween, dot, plus } from '../../linalg/vector.js';
import { inequalitiesOf } from '../../methods/barrier-step.js';
import { cOf, type DualPoint, primalOf, project } from '../../methods/dual.js';
import { toPoint } from '../../methods/point.js';
import type { StandardForm } from '../../problem/form.js';
import { toScaled } from '../../problem/matrices.js';
import { addCurvature } from '../../problem/objective.js';
import {
  activityOf,
  enclose,
  type Enclosure,
  examine,
  type Examined,
  type FeasiblePoint,
  type Independence,
  moved,
  proveFeasible,
} from '../../proof/index.js';
import { ifItFits, unlessTooLarge } from '../cost.js';
import { coarseCurvature, likelyCurvature, sharpCurvature } from '../curvature/on-equalities.js';
import { independenceOf } from '../feasibility/independence.js';
import { stepLength } from '../feasibility/step.js';
import { learn } from '../knowledge.js';
import { SAME_POINT } from '../settings.js';
import type { Knowledge } from '../types.js';

/** Gives the enclosure from these multipliers. `given` is the iterate's x, in the user's units. */
export function* searchByPaper(
  knowledge: Knowledge,
  z: Float64Array,
  given: Float64Array | undefined,
  isPaperOnly: boolean,
): Steps<Enclosure | undefined> {
  const { form } = knowledge;
  if (!(yield* (isPaperOnly ? coarseCurvature : likelyCurvature)(form))) return undefined;
  const q = unlessTooLarge(() => primalOf(form, z));
  if (!q) {
    learn(knowledge, { obstacle: 'too-large', end: isPaperOnly ? 'breakdown' : undefined });
    return undefined;
  }
  const x = given && toScaled(form.structure, given);
  const enclosure = yield* ifItFits(paperEnclosure(knowledge, q));
  learn(knowledge, { enclosure });
  // An x far from Pu + c, as a primal method's is, may be the better start for p.
  if (x && !(enclosure && distanceBetween(x, q.x) <= SAME_POINT * enclosure.scaled.radius)) {
    learn(knowledge, { enclosure: yield* ifItFits(paperEnclosure(knowledge, q, x)) });
  }
  return enclosure;
}

/** The enclosure from q = Pu + c, with p mixed from q itself, as in the paper, or from another x. */
function* paperEnclosure(knowledge: Knowledge, q: DualPoint, x?: Float64Array): Steps<Enclosure | undefined> {
  const { form } = knowledge;
  const independence = yield* independenceOf(form.structure);
  const point = independence && examine(form, toPoint(q.x, q.z), false);
  const feasible = point && (yield* mix(knowledge, independence, point, x && plus(project(form, x), q.x, -1)));
  const curvature = feasible && (yield* sharpCurvature(form));
  return curvature && enclose(feasible, curvature);
}

/** F2 at q + toX if that is feasible, and else as far along the way to x̂ as (11) asks. */
function* mix(
  { form, interior }: Knowledge,
  independence: Independence,
  q: Examined,
  toX?: Float64Array,
): Steps<FeasiblePoint | undefined> {
  const unmixed = proveFeasible(q, independence, toX);
  if (unmixed) return unmixed;
  const xHat = yield* interior();
  if (!xHat) return undefined;
  const whole = plus(xHat, q.x.high, -1);
  const direction = toX ? plus(whole, toX, -1) : whole;
  const length = stepLength(form, independence, toX ? moved(form, q.activity, toX) : q.activity, direction);
  const t = length < 1 ? plus(toX ?? zeros(whole.length), direction, length) : whole;
  return proveFeasible(q, independence, t) ?? proveFeasible(q, independence, whole);
}

/** θ of (11), the gap (5) and Theorem 3.3's value at q = Pu + c, in plain doubles and in the user's units. */
export function paperQuantities(
  form: StandardForm,
  q: DualPoint,
  xHat: Float64Array,
): { theta: number; gap: number; theorem33: number } {
  const { n, objectiveScale } = form.structure;
  const { constraint, sign, value } = inequalitiesOf(form);
  const [atQ, atHat] = [q.x, xHat].map((x) => {
    const activity = activityOf(form, x);
    return value.map((bound, i) => sign[i] * difference(activity, constraint[i], bound));
  });
  const rest = atQ.reduce((most, slack, i) => (slack < 0 ? Math.max(most, -slack / (atHat[i] - slack)) : most), 0);
  const theta = 1 - rest;
  const u = value.map((_, i) => Math.max(0, sign[i] * q.z[constraint[i]]));
  const energy = (d: Float64Array): number => dot(d, addCurvature(zeros(n), form.structure, d));
  const gap = theta * dot(u, atQ) + rest * dot(u, atHat) + (rest * rest * energy(plus(xHat, q.x, -1))) / 2;
  // The theorem's proof adds ½(1 − θ²)u'Pu to the gap, and u'Pu = (q − c)'H(q − c).
  const bracket = gap + (rest * (1 + theta) * energy(plus(q.x, cOf(form), -1))) / 2;
  const theorem33 = bracket >= 0 ? Math.sqrt((2 * bracket) / (complete(sharpCurvature(form))?.least ?? 0)) : Infinity;
  return { theta, gap: gap / objectiveScale, theorem33: form.structure.largestUnit * theorem33 };
}
