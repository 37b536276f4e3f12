// Why there is an answer for a nearby problem, in words. Nothing here is proved.
import { zeros } from '../../linalg/allocate.js';
import { addProduct, addSizes } from '../../linalg/csc.js';
import { once } from '../../linalg/steps.js';
import { distanceBetween, largest, plus, powerIteration } from '../../linalg/vector.js';
import type { ActiveFactors } from '../../methods/active-set-direct.js';
import type { StandardForm, Structure } from '../../problem/form.js';
import { nameOf, sourceOf } from '../../problem/presolve.js';
import { fromParts } from '../../problem/split.js';
import type { Enclosure } from '../../proof/index.js';
import { convexityOf } from '../curvature/convexity.js';
import type { Knowledge } from '../knowledge.js';
import { namesAlong } from '../names.js';
import { DEPENDENT, SENSITIVE_MULTIPLIERS } from '../settings.js';
import { multiplierRatio } from './large-multipliers.js';

const short = (value: number): string => value.toExponential(1);

/** Needs a nearby problem's enclosure. */
export function causeOfNearby({ form, known }: Knowledge): string {
  const { proved, byRounding, exact, factors } = known;
  const nearby = known.nearby!;
  if (byRounding)
    return `The problem as given is ${byRounding.claim.status} by rounding alone: ${inSentence(byRounding.message)}.`;
  const apart = proved ? distanceBetween(proved.centre, nearby.centre) : 0;
  if (proved && !proved.nonUnique && apart > proved.radius + nearby.radius) {
    const d = plus(proved.scaled.centre, nearby.scaled.centre, -1);
    const cause =
      (nearby.perturbation > 0 ? sensitiveRows(proved) : undefined) ??
      flatness(form.structure, d) ??
      `x* is very sensitive to the data, most of all in ${variablesAlong(form.structure, d)}.`;
    return `${cause} Those last digits put the minimiser of the problem as given ${short(apart)} from the nearby one.`;
  }
  const direction = nearby.nonUnique && factors && flattestDirection(factors);
  const seen = [
    nearby.perturbation > 0 && sensitiveRows(nearby),
    direction && flatness(form.structure, direction),
    nearby.hPerturbation > 0 && exact !== 'done' && exact !== 'over-budget' ? notConvex(form) : whyUnproved(nearby),
  ];
  return seen.filter(Boolean).join(' ');
}

const inSentence = (message: string): string => message[0].toLowerCase() + message.slice(1);

function notConvex(form: StandardForm): string {
  const digits = convexityOf(form).isSingle ? 'is in single precision, and ' : '';
  return `H ${digits}is convex only once its diagonal has risen by its rounding.`;
}

function whyUnproved({ nonUnique, hPerturbation }: Enclosure): string {
  const open =
    hPerturbation > 0
      ? 'H is convex'
      : nonUnique
        ? 'the optimality conditions hold'
        : 'the active constraints can all hold';
  return `Floating point cannot show that ${open} exactly, and the budget for exact arithmetic ran out; \`strict\` spends far more.`;
}

function sensitiveRows({ form, scaled, z }: Enclosure): string | undefined {
  const ratio = multiplierRatio(form, scaled.centre, z);
  if (ratio < SENSITIVE_MULTIPLIERS) return undefined;
  const rows = z.map((entry, k) => (k < form.structure.n ? 0 : entry));
  const names = namesAlong(rows, (k) => nameOf(form.structure, sourceOf(form, k, rows[k])));
  return `x* is very sensitive to ${names}, which are all but dependent: the multipliers are ${short(ratio)} times the gradient.`;
}

const variablesAlong = (structure: Structure, d: Float64Array): string => namesAlong(fromParts(structure, d));

/** Says that the objective has no curvature along d, if that is so to within rounding. */
function flatness(structure: Structure, d: Float64Array): string | undefined {
  const { H, F } = structure;
  const images = [H, F].map((B) => largest(addProduct(zeros(B.rows), B, d)));
  const terms = [H, F].map((B) => largest(addSizes(zeros(B.rows), B, d)));
  const names = variablesAlong(structure, d);
  if (!(largest(d) > 0)) return undefined;
  if (Math.max(...terms) <= DEPENDENT * largest(d)) return `The costs of ${names} tie, to within their last digits.`;
  return images.every((image, i) => image <= DEPENDENT * terms[i])
    ? `The columns of ${names} are dependent, to within their last digits.`
    : undefined;
}

/** Inverse iteration with the factors of the active set. */
const flattestDirection = once(({ kkt, isProximal }: ActiveFactors): Float64Array | undefined => {
  if (!isProximal) return undefined;
  const { n, size } = kkt.layout.structure;
  const solve = (x: Float64Array): Float64Array => kkt.solve(x.fill(0, n)).fill(0, n);
  return powerIteration(size, solve, 6)[1].subarray(0, n);
});
