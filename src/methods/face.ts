// The face solve: the KKT system with a guessed set of sides held as equalities, refined in double-double.
import { zeros } from '../linalg/allocate.js';
import { addTransposedProduct } from '../linalg/csc.js';
import { addAt, copyPrecise, precise, setAt } from '../linalg/double-double.js';
import { difference } from '../linalg/sums.js';
import { largest, squaredDistance } from '../linalg/vector.js';
import { EQUALITY, type Form, INEQUALITY } from '../problem/form.js';
import { type Face, nearerSide, slackOf } from './guess.js';
import { layOut } from './kkt-layout.js';
import { createKkt, type Kkt } from './kkt.js';
import { copyPoint, evaluate, type EvaluatedPoint, type Point, stationarity, withProducts } from './point.js';

/** A point on a face, with multipliers of the right signs and no other side broken beyond its own error. */
export interface FaceSolution {
  readonly point: EvaluatedPoint;
  readonly face: Face;
  readonly kkt: Kkt;
  /** False where the residuals stalled above the level of double-double: the face's rows contradict each other. */
  readonly converged: boolean;
  /** For a face that stalled, the direction in which the multipliers run away, if no sign stops them. */
  readonly ray?: Float64Array;
}

export interface FaceOptions {
  /** Factor in double-double. */
  readonly isPrecise: boolean;
  /** Asked before each correction of the guess, with the number of sides that it changes. */
  readonly mayCorrect: (changes: number) => boolean;
}

/** What a sum of a few terms in double-double can resolve. */
const NOISE = 2 ** -100;
const MOST_STEPS = 40;

export function factorFace({ shape }: Form, face: Face, isPrecise: boolean): Kkt {
  const { n, role } = shape;
  const isMember = (k: number): boolean => (role[k] === EQUALITY || face[k] !== 0) === k >= n;
  const kkt = createKkt(layOut(shape, isMember), isPrecise);
  kkt.factor();
  return kkt;
}

/** Solves on the guessed face and corrects the guess. The multipliers of `start` choose among dependent rows. */
export function* solveFaces(form: Form, guess: Face, start: Point, options: FaceOptions): Generator<FaceSolution> {
  const face = guess.slice();
  let point = copyPoint(start);
  for (;;) {
    moveOntoFace(form, face, point);
    const kkt = factorFace(form, face, options.isPrecise);
    const before = copyPoint(point);
    const outcome = iterate(form, face, kkt, point);
    if (!outcome) return;
    let { changes } = outcome;
    if (changes === 0) {
      const ray = outcome.converged ? undefined : rayOf(form, face, outcome.step);
      const blocking = ray && firstToVanish(face, before.z.high, ray);
      const solution = { face, kkt, converged: outcome.converged, ray: blocking ? undefined : ray };
      yield { ...solution, point: withRightSigns(form, face, outcome.point) };
      if (!ray || !blocking) return;
      // The step of a dual active-set method: along the ray, until a multiplier reaches 0 and its side can go.
      point = before;
      for (let k = 0; k < face.length; k++) addAt(point.z, k, blocking.step * ray[k]);
      face[blocking.k] = 0;
      changes = 1;
    }
    if (!options.mayCorrect(changes)) return;
  }
}

/** How far x moves when the face is solved again from multipliers of 0, whatever signs they then take. */
export function driftOf(form: Form, { point, face, kkt }: FaceSolution): number {
  const again = { x: copyPrecise(point.x), z: precise(zeros(face.length)) };
  return iterate(form, face, kkt, again, false) ? Math.sqrt(squaredDistance(again.x.high, point.x.high)) : Infinity;
}

function moveOntoFace({ shape, lower, upper }: Form, face: Face, { x, z }: Point): void {
  const { n, size, role } = shape;
  for (let k = 0; k < size; k++) {
    if (role[k] !== EQUALITY && face[k] === 0) setAt(z, k, 0);
    else if (k < n) setAt(x, k, face[k] < 0 ? upper[k] : lower[k]);
  }
}

interface Outcome {
  point: EvaluatedPoint;
  step: Float64Array;
  converged: boolean;
  /** Entries of the face that turned out wrong, and were changed. */
  changes: number;
}

/** Newton steps with one factorisation, until the residuals are noise, or stall, or show the face to be wrong. */
function iterate(form: Form, face: Face, kkt: Kkt, point: Point, mayChange = true): Outcome | undefined {
  const { n, size, role, hNorm } = form.shape;
  const { x, z } = point;
  let previous = Infinity;
  for (let count = 0; ; count++) {
    const { activity, gradient } = evaluate(form, point, count > 0);
    const step = zeros(size);
    let [primalNoise, dualNoise] = [NOISE * largest(x.high), NOISE * largest(form.v)];
    for (let j = 0; j < n; j++) {
      if (role[j] === EQUALITY || face[j] !== 0) {
        setAt(z, j, gradient.high[j]);
        addAt(z, j, gradient.low[j]);
      } else step[j] = -stationarity(gradient, z, j);
      dualNoise = Math.max(dualNoise, 4 * gradient.error[j], NOISE * Math.abs(z.high[j]));
    }
    for (let k = n; k < size; k++) {
      if (role[k] !== EQUALITY && face[k] === 0) continue;
      step[k] = -difference(activity, k, face[k] < 0 ? form.upper[k] : form.lower[k]);
      primalNoise = Math.max(primalNoise, 4 * activity.error[k]);
      dualNoise = Math.max(dualNoise, NOISE * Math.abs(z.high[k]));
    }
    // Where x* is 0, x is all noise, and has no size of its own.
    primalNoise = Math.max(primalNoise, 2 ** -40 * dualNoise, Number.MIN_VALUE);
    // The dual residual enters the radius as it is, and the primal one under a root.
    dualNoise = 2 ** 30 * Math.max(dualNoise, hNorm * primalNoise);
    const excess = Math.max(largest(step, n) / primalNoise, largest(step, 0, n) / dualNoise);
    const residual = Math.max(largest(step, n), largest(step, 0, n) * (primalNoise / dualNoise));
    if (Number.isNaN(excess)) return undefined;
    // Huge multipliers on rows of small terms leave a wide gap even then, and such rows can be met more closely.
    const isGapSmall = largest(step, n) * largest(z.high) <= (2 ** -40 * largest(x.high)) ** 2;
    kkt.solve(step);

    if (count > 0) {
      const evaluated = { x, z, activity, gradient };
      const stalled = count === MOST_STEPS - 1 || (count > 1 && !(residual < 0.7 * previous));
      // The next step is the best estimate of the present error.
      const xError = 8 * largest(step, 0, n) + primalNoise;
      const zError = 8 * largest(step, n) + xError * hNorm + dualNoise;
      const changes = mayChange ? correctFace(form, face, evaluated, xError, zError) : 0;
      const converged = excess <= (stalled ? 2 ** 10 : 1);
      if (changes > 0 || (converged && isGapSmall) || stalled) return { point: evaluated, step, converged, changes };
      previous = residual;
    }
    for (let j = 0; j < n; j++) addAt(x, j, step[j]);
    for (let k = n; k < size; k++) addAt(z, k, -step[k]);
  }
}

/** Takes in the sides that are broken, and lets go of those whose multiplier has the wrong sign. */
function correctFace(form: Form, face: Face, point: EvaluatedPoint, xError: number, zError: number): number {
  const { size, role, rowNorm } = form.shape;
  let changes = 0;
  for (let k = 0; k < size; k++) {
    if (role[k] !== INEQUALITY) continue;
    let side = face[k];
    if (side === 0) {
      const nearer = nearerSide(form, point.activity, k);
      if (slackOf(form, point.activity, k, nearer) < -xError * rowNorm[k] - 4 * point.activity.error[k]) side = nearer;
    } else if (side * point.z.high[k] < -zError) side = 0;
    if (side !== face[k]) changes++;
    face[k] = side;
  }
  return changes;
}

/** The point with 0 for each multiplier that noise has left with the wrong sign. */
function withRightSigns(form: Form, face: Face, point: EvaluatedPoint): EvaluatedPoint {
  let rowChanged = false;
  for (let k = 0; k < face.length; k++) {
    if (face[k] * point.z.high[k] >= 0) continue;
    setAt(point.z, k, 0);
    rowChanged ||= k >= form.shape.n;
  }
  return rowChanged ? withProducts(form, point, true) : point;
}

/** The change of all multipliers in a step that leaves x where it is. */
function rayOf({ shape }: Form, face: Face, step: Float64Array): Float64Array {
  const ray = step.map((entry, k) => (k < shape.n ? 0 : -entry));
  addTransposedProduct(ray, shape.M, step.subarray(shape.n));
  for (let j = 0; j < shape.n; j++) if (face[j] === 0) ray[j] = 0;
  return ray;
}

function firstToVanish(face: Face, z: Float64Array, ray: Float64Array): { k: number; step: number } | undefined {
  const noise = 1e-7 * largest(ray);
  let first: { k: number; step: number } | undefined;
  for (let k = 0; k < face.length; k++) {
    if (!(face[k] * ray[k] < -noise)) continue;
    const step = Math.max(0, -z[k] / ray[k]);
    if (!first || step < first.step) first = { k, step };
  }
  return first;
}
