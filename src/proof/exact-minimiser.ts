// A minimiser, or a ray of descent, checked in rational arithmetic: X2 to X5 in docs/proofs/.
import { copyOf } from '../linalg/allocate.js';
import { eliminate } from '../linalg/echelon.js';
import {
  add,
  aligned,
  bitsOf,
  compare,
  type Dyadic,
  dyadic,
  multiply,
  quotientOf,
  remainderOf,
  signOf,
  ZERO,
} from '../linalg/rational-dyadic.js';
import { PRIME } from '../linalg/rational-modular.js';
import type { Fractions } from '../linalg/rational-solve.js';
import { bigCost, mapInSteps, type Work } from '../linalg/work.js';
import type { Claim } from '../problem/claim.js';
import { EQUALITY, type StandardForm, toForm } from '../problem/form.js';
import { hasSameConstraints } from '../problem/subsystem.js';
import { type CurvatureBound, isAbout } from './curvature.js';
import { ballsAbout, type Enclosure, fixedAmong } from './enclosure.js';
import { exactConstant, type ExactRow, exactSystem, imageOf } from './exact-system.js';

/** (x, y): the variables, and then a multiplier for each row. */
export type ExactPoint = Fractions<Dyadic>;

/** The numerators of (x, Mx), and of the multipliers (u, y), if the point is feasible. */
function* feasibleAt(
  form: StandardForm,
  point: ExactPoint,
): Work<{ values: Dyadic[]; multipliers: Dyadic[] } | undefined> {
  const { structure, lower, upper } = form;
  const p = point.numerators.slice();
  const { denominator } = point;
  if (p.length !== structure.size || denominator <= 0n || form.perturbation === Infinity) return undefined;
  const q = yield* imageOf(exactSystem(structure), { numerators: p, denominator }, exactConstant(form));
  const values = p.toSpliced(structure.n).concat(q.slice(structure.n));
  const multipliers = q.toSpliced(structure.n).concat(p.slice(structure.n));
  const isMet = (value: Dyadic, k: number): boolean =>
    compare(value, denominator, lower[k]) >= 0 && compare(value, denominator, upper[k]) <= 0;
  const met = yield* mapInSteps(values, 2 * bigCost(bitsOf(denominator)), isMet);
  return met.includes(false) ? undefined : { values, multipliers };
}

/** X2: a feasible point of a convex problem is a minimiser if each multiplier belongs to a bound that it lies on. */
export function* encloseExactly(
  form: StandardForm,
  point: ExactPoint,
  convexity: CurvatureBound,
): Work<Enclosure | undefined> {
  const { structure, lower, upper, perturbation } = form;
  const { denominator } = point;
  if (form.penalties || !isAbout(convexity, form) || !convexity.isGlobal || !(convexity.least >= 0)) return undefined;
  const feasible = yield* feasibleAt(form, { ...point, denominator });
  if (!feasible) return undefined;
  const { values, multipliers } = feasible;
  const signs = multipliers.map(signOf);
  const cost = bigCost(bitsOf(denominator));
  const isOff = (sign: number, k: number): boolean =>
    sign !== 0 && compare(values[k], denominator, (sign > 0 ? lower : upper)[k]) !== 0;
  if ((yield* mapInSteps(signs, cost, isOff)).includes(true)) return undefined;
  const isActive = signs.map((sign, k) => sign !== 0 || structure.role[k] === EQUALITY);
  const isUnique = convexity.least > 0 || (yield* hasFullRank(form, isActive, convexity));

  const x = values.slice(0, structure.n);
  const centre = copyOf(yield* mapInSteps(x, 3 * cost, (entry) => quotientOf(entry, denominator)));
  const misses = copyOf(yield* mapInSteps(x, 6 * cost, (entry) => remainderOf(entry, denominator)));
  const z = copyOf(yield* mapInSteps(multipliers, 3 * cost, (entry) => quotientOf(entry, denominator)));
  const balls = ballsAbout(structure, centre, 0, misses);
  const ball: Omit<Enclosure, never> = {
    ...balls,
    ...{ form, perturbation, vPerturbation: 0, hPerturbation: 0, delta: 0 },
    ...(!isUnique && { nonUnique: { fixed: fixedAmong(structure, (k) => isActive[k]) } }),
    objectiveGap: { offset: balls.scaled.radius, excess: 0 },
    z,
  };
  return ball.radius < Infinity ? (ball as Enclosure) : undefined;
}

/** X4: whether only d = 0 keeps the active constraints and has no curvature. */
function* hasFullRank(
  { structure }: StandardForm,
  isActive: readonly boolean[],
  { needsEqualities }: CurvatureBound,
): Work<boolean> {
  const { n, size, role } = structure;
  const isUnknown = (k: number): boolean => (k < n ? !isActive[k] : !!needsEqualities && role[k] === EQUALITY);
  const K = exactSystem(structure);
  const equations = K.filter((_, k) => (k < n ? role[k] !== EQUALITY : isActive[k]));
  const { pivots } = yield* eliminate(
    equations.map((row) => restricted(row, isUnknown)),
    size,
    PRIME,
  );
  return pivots.rows.length === K.filter((_, k) => isUnknown(k)).length;
}

export function restricted({ columns, values, power }: ExactRow, isKept: (column: number) => boolean): ExactRow {
  return { columns: columns.filter(isKept), values: values.filter((_, p) => isKept(columns[p])), power };
}

/** `ray` is the direction that was checked, in the user's variables, over its largest entry and rounded by X3. */
export type Unbounded = Claim<{ status: 'unbounded'; form: StandardForm; ray: readonly number[] }>;

/**
 * X5: from a feasible point, the objective falls without limit along d, which stays feasible. The point is given, or an
 * enclosure for another objective under the same constraints shows that there is one.
 */
export function* proveUnbounded(
  form: StandardForm,
  witness: ExactPoint | Enclosure,
  ray: readonly Dyadic[],
): Work<Unbounded | undefined> {
  const { structure, lower, upper, model } = form;
  const { n, size } = structure;
  const withoutY = (p: readonly Dyadic[]): Dyadic[] => Array.from({ length: size }, (_, k) => (k < n ? p[k] : ZERO));
  const d = withoutY(ray);
  const image = yield* imageOf(exactSystem(structure), { numerators: d, denominator: 1n });
  let gradient: readonly Dyadic[] | undefined;
  if ('numerators' in witness) {
    // With y = 0, the multipliers of the bounds are the gradient.
    gradient = (yield* feasibleAt(form, { ...witness, numerators: withoutY(witness.numerators) }))?.multipliers;
  } else if (
    witness.perturbation === 0 &&
    witness.form === toForm(witness.form.model) &&
    !witness.form.model.assume &&
    hasSameConstraints(witness.form.model, model)
  ) {
    // Only where Qd = 0 is the slope the same at every point.
    gradient = image.slice(0, n).some(signOf) ? d.map(() => ZERO) : exactConstant(form);
  }
  if (!gradient || form.penalties || form.perturbation !== 0) return undefined;
  const isOpen = (rate: number, k: number): boolean => rate === 0 || (rate > 0 ? upper[k] : -lower[k]) === Infinity;
  const along = (vector: readonly Dyadic[]): number =>
    signOf(d.reduce((sum, entry, k) => add(sum, multiply(entry, vector[k])), ZERO));
  const isFalling = (along(image) || along(gradient)) < 0;
  const isRay = d.every((entry, k) => isOpen(signOf(k < n ? entry : image[k]), k));
  return isFalling && isRay ? ({ status: 'unbounded', form, ray: roundedRay(form, d) } as Unbounded) : undefined;
}

function roundedRay({ structure: { n, unit, liftedFrom } }: StandardForm, d: readonly Dyadic[]): readonly number[] {
  const { values } = aligned(d.slice(0, liftedFrom?.n ?? n).map((entry, j) => multiply(entry, dyadic(unit?.[j] ?? 1))));
  const length = values.reduce((most, entry) => (entry > most ? entry : -entry > most ? -entry : most), 0n);
  return values.map((integer) => quotientOf({ integer, power: 0 }, length));
}
