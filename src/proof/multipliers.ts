// Intervals for the optimal multipliers, from stationarity: A3 to A6 in docs/proofs/analysis.md.
import { zeros } from '../linalg/allocate.js';
import { forEachTerm } from '../linalg/assemble.js';
import { addTransposedSizes, type Csc } from '../linalg/csc.js';
import type { Dependence } from '../linalg/dependencies.js';
import type { Precise } from '../linalg/double-double.js';
import { columnNorms, restNorm } from '../linalg/norms.js';
import { quotientOf } from '../linalg/rational-dyadic.js';
import { down, normUp, rootUp, sumUp, up } from '../linalg/rounding.js';
import { addPrecise, addTo, copySums, difference, differenceError } from '../linalg/sums.js';
import { largest } from '../linalg/vector.js';
import { isLive } from '../problem/form.js';
import { normalsOf } from './dependent.js';
import type { Independence } from './equalities.js';
import { columnNormsOf } from './evaluate.js';
import type { Equation } from './propagate.js';
import { type Intervals, LOWER, type Surroundings, UPPER } from './surroundings.js';

/** That δⱼ + (M'δ)ⱼ is within error + drift of the residual, where δ is an optimal multiplier less the proposal. */
export interface Stationarity {
  readonly residual: Float64Array;
  readonly error: Float64Array;
  /** How far each entry of the gradient at a minimiser can be from that at the centre. */
  readonly drift: Float64Array;
}

/** The gradient at the centre less z's combination of the constraints. */
export function residualOf({ form, gradient }: Surroundings, z: Precise): Omit<Stationarity, 'drift'> {
  const { n, M } = form.structure;
  const sums = copySums(gradient);
  addPrecise(sums, 0, M, { high: z.high.subarray(n), low: z.low.subarray(n) }, -1);
  const [residual, error] = [zeros(n), zeros(n)];
  for (let j = 0; j < n; j++) {
    addTo(sums, j, -z.low[j], 0);
    residual[j] = difference(sums, j, z.high[j]);
    error[j] = differenceError(sums, j, z.high[j]);
  }
  return { residual, error };
}

/** A3. Of many minimisers, the ball holds only one. `convexity` shows where the others have the same gradient. */
export function driftOf({ enclosure, convexity }: Surroundings): Float64Array {
  const { form, nonUnique, scaled } = enclosure;
  const { structure } = form;
  const { H, F, hNorm, fNorm } = structure;
  const isSteady = (j: number): boolean =>
    convexity!.isEverywhere || (!convexity!.needsEqualities && isLive(structure, j));
  const ofF = columnNormsOf(F);
  return columnNorms(H, restNorm(H)).map((ofH, j) => {
    if (!nonUnique || isSteady(j)) return up(Math.min(hNorm, up(ofH + up(ofF[j] * fNorm))) * scaled.radius);
    let isLinear = true;
    for (const part of [H, F]) forEachTerm(part, j, () => (isLinear = false));
    return isLinear ? 0 : Infinity;
  });
}

/** The corner that constraint k is taken to lie on, of those in the ball. */
function cornerOf({ form, corners }: Surroundings, k: number): number {
  return corners[k] & LOWER ? form.lower[k] : corners[k] & UPPER ? form.upper[k] : form.penalties!.bend[k];
}

/** The rows of some constraints as columns, perhaps with their corners. */
export const normalsAt = (around: Surroundings, listed: readonly number[], withCorners: boolean): Csc =>
  normalsOf(around.form.structure, listed, withCorners ? (k) => cornerOf(around, k) : undefined);

/**
 * A4: holds δ on the basis, if δ is within `given` where the ball has no corner, and 0 on all else. The basis is the rows of
 * `independence`, and those variables with a corner that `isBasic` picks.
 */
export function solveOnBasis(
  { form: { structure }, corners, enclosure }: Surroundings,
  { residual, error, drift }: Stationarity,
  given: Intervals,
  { isMember, rows, weight }: Independence,
  isBasic: (k: number) => boolean,
): Intervals {
  const { n, size, M, hNorm } = structure;
  const known = given.low.map((least, k) => (corners[k] ? 0 : Math.max(-least, given.high[k], 0)));
  const unseen = known.slice(0, n);
  for (const part of M.rest ? [M, M.rest] : [M]) addTransposedSizes(unseen, part, known.subarray(n));
  const terms = size + (M.rest?.values.length ?? 0) + 3;
  for (let j = 0; j < n; j++) unseen[j] = sumUp(unseen[j] + error[j], terms);
  const onMembers = (entryAt: (j: number) => number): number =>
    normUp(zeros(n).map((_, j) => (isMember[j] ? entryAt(j) : 0)));
  const byEntries = onMembers((j) => drift[j]);
  const ofBall = byEntries < Infinity ? Math.min(byEntries, up(hNorm * enclosure.scaled.radius)) : Infinity;
  const norm = up(onMembers((j) => up(Math.abs(residual[j]) + unseen[j])) + ofBall);

  const [low, high, weightOf] = [zeros(size), zeros(size), zeros(size - n)];
  const enclose = (k: number, centre: number, width: number): void => {
    const isFinite = Math.abs(centre) + width < Infinity;
    [low[k], high[k]] = isFinite ? [down(centre - width), up(centre + width)] : [-Infinity, Infinity];
  };
  rows.forEach((k, i) => enclose(k, 0, up((weightOf[k - n] = weight[i]) * norm)));
  const ofRest = up(restNorm(M) * largest(weight));
  for (let j = 0; j < n; j++) {
    if (!isBasic(j)) continue;
    let [squares, meetsRows] = [0, !!M.rest];
    for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) {
      const term = M.values[p] * weightOf[M.rowIdx[p]];
      squares += term * term;
      meetsRows ||= weightOf[M.rowIdx[p]] > 0;
    }
    const ofRows = meetsRows ? up(up(rootUp(squares, size + 3) + ofRest) * norm) : 0;
    enclose(j, residual[j], up(up(unseen[j] + drift[j]) + ofRows));
  }
  return { low, high };
}

/** A6: stationarity as equations in the δ that are loose, with all the others on the right. */
export function equationsIn(
  { form: { structure } }: Surroundings,
  { residual, error, drift }: Stationarity,
  { low, high }: Intervals,
  isLoose: Uint8Array,
): Equation[] {
  const { n, M } = structure;
  const equations: Equation[] = [];
  for (let j = 0; j < n; j++) {
    const [unknowns, factors]: number[][] = [[], []];
    const width = up(error[j] + drift[j]);
    let [least, most] = [residual[j], residual[j]];
    const add = (k: number, factor: number): void => {
      if (isLoose[k]) {
        unknowns.push(k);
        factors.push(factor);
      } else {
        least = down(least - up(factor * (factor > 0 ? high : low)[k]));
        most = up(most - down(factor * (factor > 0 ? low : high)[k]));
      }
    };
    add(j, 1);
    forEachTerm(M, j, (i, value) => add(n + i, value));
    if (factors.length > 0) equations.push({ unknowns, factors, range: [down(least - width), up(most + width)] });
  }
  return equations;
}

/** A factor nearer to the ends of the range could lose its relative accuracy. */
const isModerate = (factor: number): boolean => Math.abs(factor) > 2 ** -500 && Math.abs(factor) < 2 ** 500;

/** A6: each δ of the basis in terms of the dependent ones, if each of those has a null vector to itself. */
export function tableauOf({ of, vectors, involved, dependent }: Dependence, onBasis: Intervals): Equation[] {
  const isDependent = new Set(dependent);
  if (of !== 'columns' || vectors.length !== isDependent.size) return [];
  const basis = involved.filter((k) => !isDependent.has(k));
  const equationOf = (k: number): Equation => ({
    unknowns: [k],
    factors: [1],
    range: [onBasis.low[k], onBasis.high[k]],
  });
  const equations = new Map(basis.map((k) => [k, equationOf(k)]));
  for (const { columns, values } of vectors) {
    const own = involved[columns[0]];
    if (!isDependent.has(own)) return [];
    const sign = values[0] > 0n ? 1n : -1n;
    for (let t = 1; t < columns.length; t++) {
      const equation = equations.get(involved[columns[t]]);
      const factor = quotientOf({ integer: -sign * values[t], power: 0 }, sign * values[0]);
      if (!equation || !isModerate(factor)) return [];
      equation.unknowns.push(own);
      equation.factors.push(factor);
    }
  }
  return [...equations.values()];
}
