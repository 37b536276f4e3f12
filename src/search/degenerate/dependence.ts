// Which columns or rows make a problem degenerate, in words. Nothing here is proved.
import { once } from '../../linalg/steps.js';
import { powerIteration } from '../../linalg/vector.js';
import type { ActiveFactors } from '../../methods/active-set-direct.js';
import { nameOf, sourceOf } from '../../problem/presolve.js';
import { fromParts } from '../../problem/split.js';
import { restsOnLastDigits } from '../choice.js';
import { convexityOf } from '../curvature/convexity.js';
import type { Knowledge } from '../knowledge.js';
import { namesAlong } from '../names.js';
import { MAGNIFIED, SENSITIVE_MULTIPLIERS } from '../settings.js';
import { multiplierRatio } from './large-multipliers.js';

/** What the user should know of a bound for a nearby problem, or of a minimiser that rests on the last digits. */
export function describeDependence(knowledge: Knowledge): string | undefined {
  const { form, known } = knowledge;
  const { proved, nearby, deadEnd } = known;
  if (!nearby) return undefined;
  const multipliers = proved && restsOnLastDigits(proved, nearby) ? proved : nearby;
  const ratio = nearby.perturbation > 0 ? multiplierRatio(form, multipliers.scaled.centre, multipliers.z) : 0;
  if (ratio >= SENSITIVE_MULTIPLIERS) {
    const rows = multipliers.z.map((entry, k) => (k < form.structure.n ? 0 : entry));
    const names = namesAlong(rows, (k) => nameOf(form.structure, sourceOf(form, k, rows[k])));
    return `x* is very sensitive to ${names}, which are all but dependent: the multipliers are ${ratio.toExponential(1)} times the gradient.`;
  }
  // Rows too nearly parallel for double-double never let their multipliers grow that far.
  if (nearby.perturbation > 0 && (deadEnd === 'unresolved' || (deadEnd === 'breakdown' && !nearby.nonUnique))) {
    return 'x* may be very sensitive to the constraints, some of which are all but dependent.';
  }
  if (nearby.hPerturbation > 0 && convexityOf(form).isSingle) {
    return 'H is in single precision, and is convex only once its diagonal has risen by that rounding.';
  }
  const columns = nearby.nonUnique && known.factors && dependentColumns(known.factors);
  if (columns) return `The columns of ${columns} are dependent, to within their last digits if not exactly.`;
  return nearby.nonUnique && !known.factors
    ? 'Some columns may be dependent, to within their last digits if not exactly.'
    : undefined;
}

/** Inverse iteration with the factors of the active set. */
const dependentColumns = once(({ kkt, isProximal }: ActiveFactors): string | undefined => {
  if (!isProximal) return undefined;
  const { structure } = kkt.layout;
  const solve = (x: Float64Array): Float64Array => {
    kkt.solve(x.fill(0, structure.n));
    return x.fill(0, structure.n);
  };
  const [gain, direction] = powerIteration(structure.size, solve, 3);
  return gain > MAGNIFIED ? namesAlong(fromParts(structure, direction.subarray(0, structure.n))) : undefined;
});
