// What an enclosure says of the error of any x, in each measure: B2, B4, T3 and M1 to M3 in docs/proofs/.
import { zeros } from '../linalg/allocate.js';
import type { ExactMatrix } from '../linalg/assemble.js';
import { normBound, symmetricNormBound } from '../linalg/norms.js';
import { down, normUp, rootDown, rootUp, TINY, UNIT, up } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import type { Range } from '../linalg/sums.js';
import { largest, squaredDistanceFrom } from '../linalg/vector.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { scaleEntries, toScaled } from '../problem/matrices.js';
import type { Quadratic } from '../problem/types.js';
import type { CurvatureBound } from './curvature.js';
import type { Enclosure } from './enclosure.js';
import { curvatureRange, imageRange, objectiveError, objectiveRange } from './objective.js';
import { slopeOfPenalties, squaresRange } from './penalty-values.js';

/** `variables` do not repeat. The `curvature` of the energy shows how nearly H is semidefinite everywhere. */
export type ErrorMeasure =
  | { readonly kind: 'distance' }
  | { readonly kind: 'max' }
  | { readonly kind: 'objective' }
  | { readonly kind: 'energy'; readonly curvature?: CurvatureBound }
  | { readonly kind: 'variables'; readonly variables: Int32Array; readonly norm?: 'max' }
  | { readonly kind: 'map'; readonly T: ExactMatrix };

export const DISTANCE: ErrorMeasure = { kind: 'distance' };

export const normOfMap = once(normBound);

/** P5: the map on the scaled variables. Undefined if an entry is too near the ends of the range for that. */
export const scaledMap = once((T: ExactMatrix) =>
  once(({ unit }: Structure) => (unit ? scaleEntries(T, undefined, unit) : T)),
);

/** The least and the most that the error of x can be. The most is Infinity where something overflowed. */
export function errorOf(x: Float64Array, enclosure: Enclosure, measure: ErrorMeasure = DISTANCE): Range {
  const [least, most] = rangeOf(x, enclosure, measure);
  // No measure is negative, so 0 is a true lower bound.
  return most < Infinity ? [least > 0 ? least : 0, most] : [0, Infinity];
}

function rangeOf(x: Float64Array, enclosure: Enclosure, measure: ErrorMeasure): Range {
  const { centre, radius, nonUnique, form } = enclosure;
  if (measure.kind === 'distance' || measure.kind === 'variables' || measure.kind === 'max') {
    const among = measure.kind === 'variables' ? measure.variables : undefined;
    const apart = apartIn(measure);
    const [least, most] = apart(x, centre, among);
    const certain = nonUnique
      ? apart(x, centre, among ? sharedWith(among)(nonUnique.fixed) : nonUnique.fixed)[0]
      : least;
    return [down(certain - radius), up(most + radius)];
  }
  const at = toScaled(form.structure, x);
  const e = differenceIn(spaceOf(form), at, enclosure.scaled.centre);
  const length = normUp(e);
  // Rounding e, or x in scaling it, is as if the centre had moved a little.
  const reach = up(enclosure.scaled.radius + up(UNIT * length));
  if (measure.kind === 'objective') return objectiveError(x, at, e, reach, enclosure);
  if (measure.kind === 'energy') {
    const shortfall = shortfallOf(form, measure.curvature);
    const rise = Math.max(shortfall, nonUnique ? enclosure.delta : 0);
    const [least, most] = energyRange(form, e, length, reach, rise);
    return [nonUnique && !(shortfall < Infinity && hasRisenEnough(measure.curvature!)(enclosure)) ? 0 : least, most];
  }
  const T = scaledMap(measure.T)(form.structure);
  if (!T) return [0, Infinity];
  const [least, most] = imageRange(T, normOfMap(T), e, length, reach);
  return [nonUnique ? 0 : least, most];
}

/** A check should allocate no vector of its own. */
const spaceOf = once((form: StandardForm) => zeros(form.structure.n));

function differenceIn(e: Float64Array, x: Float64Array, centre: Float64Array): Float64Array {
  for (let j = 0; j < e.length; j++) e[j] = x[j] - centre[j];
  return e;
}

const sharedWith = once((among: Int32Array) => {
  const wanted = new Set(among);
  return once((fixed: Readonly<Int32Array>) => fixed.filter((j) => wanted.has(j)));
});

const apartIn = (measure: ErrorMeasure): typeof distanceApart =>
  measure.kind === 'max' || (measure.kind === 'variables' && measure.norm) ? furthestApart : distanceApart;

/** B2 */
function distanceApart(x: Float64Array, centre: Float64Array, among?: Int32Array): Range {
  let sum = among ? 0 : squaredDistanceFrom(centre, x);
  for (let i = 0; among && i < among.length; i++) {
    const d = x[among[i]] - centre[among[i]];
    sum += d * d;
  }
  const roundings = (among ?? centre).length + 3;
  return [rootDown(sum, roundings), rootUp(sum, roundings)];
}

function furthestApart(x: Float64Array, centre: Float64Array, among?: Int32Array): Range {
  let most = 0;
  for (let i = 0, count = (among ?? centre).length; i < count; i++) {
    const j = among ? among[i] : i;
    most = Math.max(most, Math.abs(x[j] - centre[j]));
  }
  return [down(most), up(most)];
}

/** The least δ for which H + δI is known to be semidefinite, fixed variables and all. */
function shortfallOf({ structure, model }: StandardForm, curvature: CurvatureBound | undefined): number {
  const isAboutIt =
    curvature?.structure.H === structure.H &&
    curvature.structure.F === structure.F &&
    (!curvature.assume || curvature.assume === model.assume);
  return isAboutIt && curvature.isEverywhere ? Math.max(0, -curvature.least) : Infinity;
}

/** T3: whether the enclosure's problem has at least the rise that makes H semidefinite, so that its minimisers share Hx. */
const hasRisenEnough = once(({ least, rise: needed }: CurvatureBound) =>
  once(({ rise }: Enclosure): boolean => least >= 0 || (!!rise && !!needed?.every((entry, j) => entry <= rise[j]))),
);

/** M2: √(d'Hd) for any d within `reach` of e, with the diagonal of H raised by up to `rise`. */
function energyRange(form: StandardForm, e: Float64Array, length: number, reach: number, rise: number): Range {
  const { structure } = form;
  let [least, most] = curvatureRange(structure, e, reach, length);
  if (structure.compliance) {
    const [short, long] = squaresRange(form, e, reach);
    [least, most] = [down(least + down(short * short)), up(most + up(long * long))];
  }
  const longest = up(length + reach);
  const raised = rise > 0 ? up(most + up(rise * up(longest * longest))) : most;
  const low = down(least / structure.objectiveScale);
  const high = up(raised / structure.objectiveScale);
  return [low > 0 ? down(Math.sqrt(low)) : 0, up(Math.sqrt(Math.max(0, high)))];
}

/** T3: all minimisers share Hx, so x is at least its energy over √‖H‖ from each. It costs a product. */
export function distanceByEnergy(x: Float64Array, enclosure: Enclosure, curvature: CurvatureBound | undefined): number {
  // That norm leaves out the terms of the kind "square".
  if (enclosure.form.structure.compliance) return 0;
  const norm = up(normOfGivenH(enclosure.form.model.quadratic) + enclosure.hPerturbation);
  return Math.max(0, down(errorOf(x, enclosure, { kind: 'energy', curvature })[0] / up(Math.sqrt(norm))) || 0);
}

const normOfGivenH = once(({ H, F, scale }: Quadratic): number => {
  const ofF = normBound(F);
  return up(up(symmetricNormBound(H) + up(ofF * ofF)) / scale);
});

/** B4: at most the measure of x itself. For the objective, that is |f(x)|. */
export function sizeOf(x: Float64Array, form: StandardForm, measure: ErrorMeasure): number {
  if (measure.kind === 'max') return largest(x);
  if (measure.kind === 'energy') {
    const at = toScaled(form.structure, x);
    return energyRange(form, at, normUp(at), TINY, 0)[0];
  }
  if (measure.kind === 'map') return imageRange(measure.T, 0, x, normUp(x), 0)[0];
  if (measure.kind !== 'objective')
    return apartIn(measure)(x, originOf(form), measure.kind === 'variables' ? measure.variables : undefined)[0];
  const { structure, v, g } = form;
  const at = toScaled(structure, x);
  const [least, most] = objectiveRange(form, at);
  if (at === x) return Math.max(0, least, -most);
  // Underflow in scaling x moves it by far less than TINY, so this bound on the slope needs no care in rounding.
  const slope =
    structure.hNorm * (normUp(at) + 1) + normUp(v) + structure.fNorm * normUp(g) + slopeOfPenalties(form, at, 1);
  return Math.max(0, down(Math.max(least, -most) - up((TINY * slope) / structure.objectiveScale)));
}

const originOf = once((form: StandardForm) => zeros(form.model.n));
