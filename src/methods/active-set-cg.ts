// The matrix-free solve on an active set: conjugate gradients on the free variables, with a few rows projected out.
import { zeros } from '../linalg/allocate.js';
import { conjugateGradients } from '../linalg/conjugate-gradients.js';
import { addAt } from '../linalg/double-double.js';
import * as passes from '../linalg/machine/passes.js';
import { listOf } from '../linalg/marks.js';
import { createRelaxation, type Relaxation } from '../linalg/relaxation.js';
import type { Steps } from '../linalg/steps.js';
import { difference } from '../linalg/sums.js';
import { dot, largest, norm, productsOf, scaled } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { unknownsOf } from '../problem/kkt-triangle.js';
import { addCurvature, curvatureDiagonal } from '../problem/objective.js';
import type { Point } from '../proof/index.js';
import { correctActiveSet, activeBound, holdByGradient, moveOntoActiveSet, withRightSigns } from './active-set.js';
import type { ActiveSolution } from './active-set-direct.js';
import { createProjector, type Projector } from './few-rows.js';
import type { ActiveSet } from './guess.js';
import { type EvaluatedPoint, withProducts } from './point.js';
import { CG_GAIN, CG_GOAL, CG_RUNAWAY, CG_SHORT_GAIN, LEAST_PRECONDITIONER, MOST_CG_ROUNDS } from './settings.js';

interface CgOptions {
  /** The norm of the dual residual that is small enough. */
  readonly enough: number;
  /** The most steps of conjugate gradients, in all. With 0, the point only gains its multipliers. */
  readonly steps: number;
  /** Without a preconditioner, flat directions are left alone. */
  readonly isShortest?: boolean;
  /** With this, and no active rows, the preconditioner is over-relaxation on H. */
  readonly omega?: number;
}

interface Free {
  readonly variables: Int32Array;
  /** The preconditioner's inverse, with 0 for each held variable. */
  readonly weight: Float64Array;
  readonly projector: Projector;
  relaxation?: Relaxation;
}

/**
 * It overwrites the active set and the point. Undefined if the steps run out, or the objective falls along a direction
 * without curvature.
 */
export function* solveByCg(
  form: StandardForm,
  active: ActiveSet,
  start: Point,
  options: CgOptions,
): Steps<ActiveSolution | undefined> {
  const { enough } = options;
  let left = options.steps;
  let isPrecise = false;
  let gain = CG_SHORT_GAIN ** 2;
  let free: Free | undefined;
  let point: EvaluatedPoint | undefined;
  for (let round = 0; round < MOST_CG_ROUNDS; round++) {
    if (!free) moveOntoActiveSet(form, active, start);
    free ??= freeOn(form, active, options.isShortest);
    yield;
    point = withProducts(form, start, isPrecise, point);
    yield;
    if (!isPrecise && options.steps > 0 && !(roundingIn(form, free, point) < enough / 4)) {
      point = withProducts(form, start, (isPrecise = true), point);
    }
    if (free.projector.rows.length > 0)
      point = withProducts(form, fitRows(form, active, free, point), isPrecise, point);
    yield;
    const r = descentOf(form, active, point);
    const residual = norm(r);
    const isDone = residual <= enough || options.steps === 0;
    if (!(residual < Infinity)) return undefined;
    // Until the solve has converged, only a multiplier that stands clear of the residual shows its sign.
    const zError = isDone ? enough / (4 * Math.sqrt(r.length)) : 8 * largest(r);
    if (options.steps > 0 && correctActiveSet(form, active, point, 0, zError) > 0) {
      free.relaxation?.release();
      [free, gain] = [undefined, CG_SHORT_GAIN];
    } else if (isDone) {
      free.relaxation?.release();
      return { point: withRightSigns(form, active, point, isPrecise), isPrecise, quality: 'rough', active };
    } else {
      const goal = Math.max(CG_GOAL * enough, gain * residual) ** 2;
      gain = Math.max(CG_GAIN, gain ** 2);
      // Rounding hides a direction without curvature, but a slope along one makes the residual grow without end.
      const most = options.isShortest ? (CG_RUNAWAY * residual) ** 2 : Infinity;
      let squared = 0;
      let taken = 0;
      const isOver = (count: number): boolean => {
        [taken, squared] = [count, dot(r, r)];
        return squared <= goal || squared > most || count > left;
      };
      const d = yield* descend(form, free, r, options, isOver);
      left -= taken;
      if (!d || left < 0 || squared > most) return undefined;
      passes.addStep(0, d.length, start.x, d, 1);
    }
    yield;
  }
  return undefined;
}

function freeOn({ structure }: StandardForm, active: ActiveSet, isShortest = false): Free {
  const { n } = structure;
  const isUnknown = unknownsOf(structure, active);
  const diagonal = isShortest ? undefined : curvatureDiagonal(structure);
  const weight = zeros(n);
  passes.weightsOfFree(0, n, weight, isUnknown, diagonal, (diagonal && LEAST_PRECONDITIONER * largest(diagonal)) || 1);
  const rows = Array.from(listOf(isUnknown.subarray(n)), (i) => n + i);
  return { variables: listOf(isUnknown.subarray(0, n)), weight, projector: createProjector(structure, rows, weight) };
}

/** About what the kernel will add to the residual for the rounding of the point's products. */
function roundingIn({ structure }: StandardForm, { projector }: Free, { gradient, activity }: EvaluatedPoint): number {
  // Its proof that the rows can be met overstates the way there by about this much.
  const overstated = 64;
  const offset = projector.rows.reduce((sum, k) => sum + activity.error[k] / structure.rowNorm[k], 0);
  return norm(gradient.error) + overstated * structure.hNorm * offset;
}

/** It gives the held variables their multipliers too. */
function descentOf(form: StandardForm, active: ActiveSet, point: EvaluatedPoint): Float64Array {
  const r = zeros(form.structure.n);
  holdByGradient(form, active, point, r);
  return r;
}

/** Moves x onto the held rows, and gives them the multipliers that fit the gradient best. */
function fitRows(form: StandardForm, active: ActiveSet, free: Free, point: EvaluatedPoint): Point {
  const { weight, projector } = free;
  const weighted = (vector: Float64Array): Float64Array => productsOf(vector, weight);
  const misses = Float64Array.from(projector.rows, (k) => difference(point.activity, k, activeBound(form, active, k)));
  const y = projector.solve(projector.times(weighted(descentOf(form, active, point))));
  projector.rows.forEach((k, i) => addAt(point.z, k, -y[i]));
  const step = weighted(projector.addCombination(zeros(weight.length), projector.solve(misses), -1));
  passes.addStep(0, step.length, point.x, step, 1);
  return point;
}

/** Undefined on a direction without curvature. */
function* descend(
  { structure }: StandardForm,
  free: Free,
  r: Float64Array,
  { omega, isShortest }: CgOptions,
  isDone: (count: number) => boolean,
): Steps<Float64Array | undefined> {
  const { variables, weight, projector } = free;
  const hasRows = projector.rows.length > 0;
  if (omega && !isShortest && !hasRows) {
    free.relaxation ??= createRelaxation(structure.H, variables, scaled(weight, omega));
    return yield* free.relaxation.solve(r, isDone);
  }
  const { d, flat } = yield* conjugateGradients(
    {
      multiply: (out, p) => addCurvature(out, structure, p, variables),
      precondition(out) {
        productsOf(weight, r, out);
        if (hasRows) productsOf(weight, projector.addCombination(r, projector.solve(projector.times(out)), -1), out);
      },
      isDone: (_, count) => isDone(count),
    },
    r,
  );
  return flat ? undefined : d;
}
