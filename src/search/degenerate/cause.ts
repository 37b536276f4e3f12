// Why there is an answer for a nearby problem, in words. Nothing here is proved.
import { distanceBetween, plus } from '../../linalg/vector.js';
import type { StandardForm, Structure } from '../../problem/form.js';
import { nameOf, sourceOf } from '../../problem/presolve.js';
import type { Enclosure } from '../../proof/index.js';
import { hasFewRows } from '../cost.js';
import { convexityOf } from '../curvature/convexity.js';
import { namesAlong, variablesAlong } from '../names.js';
import { SENSITIVE_MULTIPLIERS } from '../settings.js';
import type { Knowledge } from '../types.js';
import { flatnessAlong, flattestDirection } from './flat.js';
import { withReasons } from './lifted.js';
import { multiplierRatio } from './large-multipliers.js';

const short = (value: number): string => value.toExponential(1);

/** Needs a nearby problem's enclosure. */
export function causeOfNearby(given: Knowledge): string {
  const knowledge = withReasons(given).known.nearby ? withReasons(given) : given;
  const { form, known } = knowledge;
  const { proved, byRounding, factors } = known;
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
    whyUnproved(knowledge),
  ];
  return seen.filter(Boolean).join(' ');
}

const inSentence = (message: string): string => message[0].toLowerCase() + message.slice(1);

/** Why the search has no proof, or no better one, for the problem as given. */
export function whyUnproved({ form, strict, known: { obstacles, end, nearby } }: Knowledge): string {
  if (obstacles.includes('too-large'))
    return `A factorisation that the proof needs is too large. ${adviceOnSize(form)}`;
  const reasons = [
    end === 'breakdown' && 'The search broke down in floating point, perhaps since the problem is ill-conditioned.',
    obstacles.includes('not-convex') || (nearby?.hPerturbation && convexityOf(form).isSingle)
      ? `H ${convexityOf(form).isSingle ? 'is in single precision, and ' : ''}is proved convex only once its diagonal has risen by its rounding. If it is F'F, give \`F\`, which is never rounded.`
      : obstacles.includes('over-budget') &&
        `Floating point cannot prove this problem as given, and the budget for exact arithmetic ran out${strict ? '' : '; `strict` spends far more'}.`,
  ];
  return reasons.filter(Boolean).join(' ') || 'The problem is too ill-conditioned for a better proof as given.';
}

function adviceOnSize({ structure, model }: StandardForm): string {
  return hasFewRows(structure) && !model.assume
    ? 'If you know a positive lower bound on the least eigenvalue, give it as `assume`, which spares that factorisation.'
    : 'No option spares it. Stop the loop by a test of your own, or prove a smaller instance.';
}

function sensitiveRows({ form, scaled, z }: Enclosure): string | undefined {
  const ratio = multiplierRatio(form, scaled.centre, z);
  if (ratio < SENSITIVE_MULTIPLIERS) return undefined;
  const rows = z.map((entry, k) => (k < form.structure.n ? 0 : entry));
  const names = namesAlong(rows, (k) => nameOf(form.structure, sourceOf(form, k, rows[k])));
  return `x* is very sensitive to ${names}, which are all but dependent: the multipliers are ${short(ratio)} times the gradient.`;
}

/** Says that the objective has no curvature along d, if that is so to within rounding. */
function flatness(structure: Structure, d: Float64Array): string | undefined {
  const kind = flatnessAlong(structure, d);
  const names = kind && variablesAlong(structure, d);
  if (kind === 'linear') return `The costs of ${names} tie, to within their last digits.`;
  return kind && `The columns of ${names} are dependent, to within their last digits.`;
}
