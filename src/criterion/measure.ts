// The option `measure`: reading it, and plain estimates in it that steer the search.
import { QpError } from '../error.js';
import { zeros } from '../linalg/allocate.js';
import { addProduct } from '../linalg/csc.js';
import { keep } from '../linalg/machine/products.js';
import { distanceBetween, dot, largest, norm, plus } from '../linalg/vector.js';
import type { StandardForm } from '../problem/form.js';
import { checkKeys } from '../problem/keys.js';
import { toScaled } from '../problem/matrices.js';
import { addCurvature, gradientAt, penaltyAt } from '../problem/objective.js';
import { readMatrix } from '../problem/read-matrix.js';
import { describe, isList, isRecord } from '../problem/read-values.js';
import { DISTANCE, type ErrorMeasure, normOfMap, scaledMap, slopeOfPenalties, squaresRange } from '../proof/index.js';
import { curvatureEverywhere } from '../search/index.js';
import type { Measure } from './types.js';

const WORDS = ['distance', 'max', 'energy', 'objective'] as const;

export const MEASURES = '"distance", "max", "energy", "objective", { variables } or { map }';

export function isMeasure(value: unknown): boolean {
  return (
    WORDS.some((word) => word === value) ||
    (isRecord(value) && Object.keys(value).filter((key) => key !== 'norm').length === 1)
  );
}

const invalid = (message: string): QpError => new QpError('invalid-option', message);

export function toErrorMeasure(measure: Measure | undefined, form: StandardForm): ErrorMeasure {
  if (measure !== 'energy' || form.perturbation === Infinity) return readMeasure(measure, form.model.n);
  const curvature = curvatureEverywhere(form);
  if (curvature) return { kind: measure, curvature };
  throw invalid('The measure "energy" needs a semidefinite H, but this one is convex only on the equalities');
}

export function readMeasure(measure: Measure | undefined, n: number): ErrorMeasure {
  if (typeof measure !== 'object') return measure ? { kind: measure } : DISTANCE;
  checkKeys('the measure', measure, ['variables', 'norm', 'map'], 'invalid-option');
  if ('variables' in measure) {
    const norm: unknown = measure.norm ?? 'distance';
    if (norm !== 'distance' && norm !== 'max')
      throw invalid(`measure.norm must be "distance" or "max", but is ${describe(norm)}`);
    return { kind: 'variables', variables: readVariables(measure.variables, n), ...(norm === 'max' && { norm }) };
  }
  if ('norm' in measure) throw invalid('measure.norm goes with `variables` only');
  try {
    return { kind: 'map', T: keep(readMatrix('measure.map', measure.map, n, 'full')) };
  } catch (error) {
    throw error instanceof QpError && error.code === 'invalid-problem' ? invalid(error.message) : error;
  }
}

function readVariables(list: unknown, n: number): Int32Array {
  if (!isList(list) || list.length === 0) {
    throw invalid(
      `measure.variables must be a list of one index or more, but is ${isList(list) ? 'empty' : describe(list)}`,
    );
  }
  const indices = Array.from(list, (j, i) => {
    if (typeof j === 'number' && Number.isInteger(j) && j >= 0 && j < n) return j;
    throw invalid(`measure.variables[${i}] must be a whole number from 0 to ${n - 1}, but is ${describe(j)}`);
  });
  return Int32Array.from(new Set(indices));
}

/** Whether all minimisers agree in this measure. */
export function isShared({ kind }: ErrorMeasure): boolean {
  return kind === 'energy' || kind === 'objective';
}

/**
 * About the most that the measure grows for each unit of radius. All but distances go by way of the scaled variables.
 */
export function gainAt(form: StandardForm, measure: ErrorMeasure, x: Float64Array): number {
  const { structure } = form;
  const { hNorm, objectiveScale, rowNorm, scale, largestUnit } = structure;
  if (measure.kind === 'map') return normOfMap(scaledMap(measure.T)(structure) ?? measure.T) / largestUnit;
  if (measure.kind !== 'energy' && measure.kind !== 'objective') return 1;
  if (measure.kind === 'energy')
    return (
      Math.hypot(Math.sqrt(hNorm), squaresRange(form, zeros(structure.n), 1)[1]) /
      Math.sqrt(objectiveScale) /
      largestUnit
    );
  const longestRow = rowNorm
    .subarray(0, structure.firstOfD)
    .reduce((most, norm, k) => Math.max(most, norm / scale[k]), 0);
  const at = toScaled(structure, x);
  return Math.max((norm(gradientAt(form, at)) + slopeOfPenalties(form, at)) / objectiveScale, longestRow) / largestUnit;
}

/** About the measure of the way between two points. */
export function wayBetween(form: StandardForm, measure: ErrorMeasure, x: Float64Array, other: Float64Array): number {
  const { n, objectiveScale } = form.structure;
  if (measure.kind === 'distance') return distanceBetween(x, other);
  const d = plus(x, other, -1);
  if (measure.kind === 'max') return largest(d);
  if (measure.kind === 'map') return norm(addProduct(zeros(measure.T.rows), measure.T, d));
  if (measure.kind === 'variables')
    return (measure.norm ? largest : norm)(Float64Array.from(measure.variables, (j) => d[j]));
  const from = toScaled(form.structure, other);
  const to = toScaled(form.structure, x);
  const e = plus(to, from, -1);
  if (measure.kind === 'objective')
    return (
      Math.abs(dot(e, gradientAt(form, plus(from, e, 0.5))) + penaltyAt(form, to) - penaltyAt(form, from)) /
      objectiveScale
    );
  const energy = dot(e, addCurvature(zeros(n), form.structure, e)) + squaresRange(form, e, 0)[0] ** 2;
  return Math.sqrt(Math.abs(energy) / objectiveScale);
}
