// Turns a refined point into a gap, by the cheapest argument that works.
import { zeros } from '../linalg/allocate.js';
import { difference } from '../linalg/sums.js';
import { largest, plus } from '../linalg/vector.js';
import { factorFace, type FaceSolution } from '../methods/face.js';
import { countDifferences, type Face, faceWithin } from '../methods/guess.js';
import type { Kkt } from '../methods/kkt.js';
import { activityOf, type EvaluatedPoint } from '../methods/point.js';
import type { Form } from '../problem/form.js';
import type { Gap } from './enclosure.js';
import { independenceOf } from './equalities.js';
import { proveFeasible, proveLifted } from './feasible.js';
import type { InteriorSource } from './paper-route.js';

/** Sides this near, relative to x, count as touched: a lift of the size of double-double noise could cross them. */
const TOUCHING = 2 ** -75;

/** For a face's solution: as it is, then lifted along a direction fitted to the face, which needs no x̂. */
export function proveOnFace(form: Form, { point, face, kkt }: FaceSolution, isPrecise: boolean): Gap | undefined {
  const independence = independenceOf(form.shape);
  if (!independence) return undefined;
  const unlifted = proveFeasible(form, independence, point);
  if (unlifted) return unlifted;
  const touched = faceWithin(form, point.activity, TOUCHING * largest(point.x.high)).map((side, k) => face[k] || side);
  const factors = countDifferences(touched, face) === 0 ? kkt : factorFace(form, touched, isPrecise);
  return proveLifted(form, independence, point, raisingDirection(form, touched, factors));
}

/** For any point: as it is, then mixed with x̂. */
export function proveWithInterior(form: Form, point: EvaluatedPoint, interior: InteriorSource): Gap | undefined {
  const independence = independenceOf(form.shape);
  if (!independence) return undefined;
  const unlifted = proveFeasible(form, independence, point);
  const xHat = unlifted ? undefined : interior();
  return xHat ? proveLifted(form, independence, point, plus(xHat, point.x.high, -1)) : unlifted;
}

/** A direction that keeps the equalities and raises each side of the face by 1, as far as the face allows. */
function raisingDirection(form: Form, face: Face, kkt: Kkt): Float64Array {
  const { n, size } = form.shape;
  const ofBounds = Float64Array.from(face.subarray(0, n));
  const rate = activityOf(form, ofBounds);
  const rhs = zeros(size);
  for (let k = n; k < size; k++) rhs[k] = face[k] - difference(rate, k, 0);
  return plus(ofBounds, kkt.solve(rhs, 4));
}
