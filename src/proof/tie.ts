// One minimiser of perhaps many: T1 and T2 in docs/proofs.md.
import { zeros } from '../linalg/allocate.js';
import { addSizes, addTransposedSizes } from '../linalg/csc.js';
import type { Precise } from '../linalg/double-double.js';
import { add, type Dyadic, dyadic, subtract } from '../linalg/rational-dyadic.js';
import { up } from '../linalg/rounding.js';
import { largest } from '../linalg/vector.js';
import { EQUALITY, type Form } from '../problem/form.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { ballAbout, type Enclosure } from './enclosure.js';
import type { Examined, Point } from './evaluate.js';
import { exactColumn, exactProduct, isZero } from './exact.js';
import { type Floor, isAbout } from './floor.js';
import type { Gap } from './gap.js';
import { UNDERFLOW_LEVEL } from './nearby.js';

/** For each entry of v, the furthest that it may move at a point: rounding level of the terms beside it. */
export function allowedSlopes({ shape: { n, H, F, M, hNorm }, v, g }: Form, { x, z }: Point): Float64Array {
  const terms = addSizes(zeros(n), H, x.high);
  addTransposedSizes(terms, F, addSizes(g.map(Math.abs), F, x.high));
  addTransposedSizes(terms, M, z.high.subarray(n));
  // An objective that is itself near underflow would drown in that allowance.
  const size = Math.max(largest(v), H.values.length + F.values.length > 0 ? hNorm : 0);
  const least = size === 0 || size > 2 ** 200 * UNDERFLOW_LEVEL ? UNDERFLOW_LEVEL : 0;
  for (let j = 0; j < n; j++) terms[j] = ROUNDING_LEVEL * (terms[j] + Math.abs(v[j])) + least;
  return terms;
}

/** T1: the point is a minimiser once v has taken up its residual, and the diagonal of H has risen by δ. */
export function encloseTie(gap: Gap, convexity: Floor): Enclosure | undefined {
  const { point } = gap;
  const { form, x, residuals } = point;
  const { n, objectiveScale } = form.shape;
  if (!fits(gap, convexity)) return undefined;
  const delta = Math.max(0, -convexity.least);
  const allowed = allowedSlopes(form, point);
  const ofDelta = delta * largest(x.high);
  let most = 0;
  for (let j = 0; j < n; j++) {
    if (!(residuals[j] <= allowed[j] + ofDelta && allowed[j] < Infinity)) return undefined;
    most = Math.max(most, up(residuals[j] + up(delta * up(Math.abs(x.high[j]) + Math.abs(x.low[j])))));
  }
  const [vPerturbation, hPerturbation] = [up(most / objectiveScale), delta > 0 ? up(delta / objectiveScale) : 0];
  return ballAbout(gap, 0, 0, convexity, {
    vPerturbation,
    hPerturbation,
    pinned: pinnedBy(point, 2 ** 10 * (largest(allowed) + ofDelta)),
  });
}

/** T2: where the residual is exactly 0 and H is convex, nothing has to move. */
export function encloseExactTie(gap: Gap, convexity: Floor): Enclosure | undefined {
  const { point } = gap;
  const { shape, v, g } = point.form;
  const { n, H, F, M, role } = shape;
  if (!fits(gap, convexity) || convexity.least < 0 || !(point.residual < Infinity)) return undefined;
  if (![point.z.high, point.z.low, point.x.high, point.x.low].every((part) => largest(part) < Infinity))
    return undefined;
  const [x, z] = [exactly(point.x), exactly(point.z)];
  const [misfit, y] = [exactProduct(F, x).map((entry, i) => subtract(entry, dyadic(g[i]))), z.slice(n)];
  for (let j = 0; j < n; j++) {
    if (role[j] === EQUALITY) continue;
    const gradient = add(add(exactColumn(H, j, x), exactColumn(F, j, misfit)), dyadic(v[j]));
    if (!isZero(subtract(gradient, add(exactColumn(M, j, y), z[j])))) return undefined;
  }
  return ballAbout(gap, 0, 0, convexity, { vPerturbation: 0, hPerturbation: 0, pinned: pinnedBy(point, 0) });
}

const fits = (gap: Gap, convexity: Floor): boolean =>
  gap.isClosed && convexity.isGlobal && isAbout(convexity, gap.point.form);

const exactly = ({ high, low }: Precise): Dyadic[] =>
  Array.from(high, (entry, i) => add(dyadic(entry), dyadic(low[i])));

/** T3: every minimiser lies on each bound that has a multiplier. One below `least` may be the work of the move alone. */
function pinnedBy({ form: { shape }, z }: Examined, least: number): Int32Array {
  const isPinned = (j: number): boolean =>
    shape.role[j] === EQUALITY || Math.abs(z.high[j]) > Math.abs(z.low[j]) + least;
  return new Int32Array(shape.n).map((_, j) => j).filter(isPinned);
}
