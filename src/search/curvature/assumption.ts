// Chances to catch a wrong `assume`. One that is never caught stays the user's responsibility.
import { QpError } from '../../error.js';
import { zeros } from '../../linalg/allocate.js';
import { conjugateGradients } from '../../linalg/conjugate-gradients.js';
import { complete } from '../../linalg/steps.js';
import { dot, largest } from '../../linalg/vector.js';
import type { StandardForm } from '../../problem/form.js';
import { addCurvature, curvatureDiagonal, productCost } from '../../problem/objective.js';
import { curvatureRange } from '../../proof/index.js';
import { variablesAlong } from '../names.js';
import { ASSUMPTION_ROUNDING, ASSUMPTION_WORK, LEAST_DIRECTION } from '../settings.js';

/** Throws if the curvature along d is below the least eigenvalue that the user gave. */
export function testAssumption({ structure, model }: StandardForm, d: Float64Array): void {
  const given = model.assume?.leastEigenvalue;
  if (given === undefined || !(largest(d) > LEAST_DIRECTION)) return;
  const curvature = curvatureRange(structure, d, 0)[1] / dot(d, d);
  if (!(curvature + ASSUMPTION_ROUNDING * structure.hNorm < given * structure.objectiveScale)) return;
  throw new QpError(
    'invalid-option',
    `assume.leastEigenvalue is ${given}, but H has the curvature ${(curvature / structure.objectiveScale).toPrecision(3)} ` +
      `along a direction in ${variablesAlong(structure, d)}`,
  );
}

/**
 * Tries the least diagonal entry, and then a solve with H less the assumed eigenvalue, which heads for any lower
 * curvature.
 */
export function probeAssumption(form: StandardForm): void {
  const { structure, model } = form;
  if (!model.assume) return;
  const diagonal = curvatureDiagonal(structure);
  const lowest = diagonal.reduce((best, entry, j) => (entry < diagonal[best] ? j : best), 0);
  testAssumption(form, zeros(structure.n).fill(1, lowest, lowest + 1));
  const least = model.assume.leastEigenvalue * structure.objectiveScale - 2 * ASSUMPTION_ROUNDING * structure.hNorm;
  const most = Math.min(2 * structure.n, ASSUMPTION_WORK / productCost(structure));
  const multiply = (out: Float64Array, p: Float64Array): void =>
    addCurvature(out, structure, p).forEach((_, j) => (out[j] -= least * p[j]));
  const system = { multiply, precondition: (out: Float64Array, r: Float64Array) => out.set(r) };
  const start = diagonal.map((_, j) => 0.5 + Math.sin(1 + j * j));
  const { flat } = complete(conjugateGradients({ ...system, isDone: (_, count) => count >= most }, start));
  if (flat) testAssumption(form, flat);
}
