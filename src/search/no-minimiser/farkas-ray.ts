// From an approximate Farkas ray to a candidate for a certificate. Nothing here needs trust.
import { zeros } from '../../linalg/allocate.js';
import { addAt, precise, type Precise, setAt } from '../../linalg/double-double.js';
import { createLdl } from '../../linalg/ldl.js';
import { UNIT } from '../../linalg/rounding.js';
import { difference } from '../../linalg/sums.js';
import { largest } from '../../linalg/vector.js';
import type { StandardForm } from '../../problem/form.js';
import { combination, shiftsOf, type System, systemOn } from '../../proof/index.js';
import * as settings from '../settings.js';

interface Ray {
  /** A multiplier for each row, of size at most 1. */
  readonly y: Float64Array;
  /** The columns on which M'y has to vanish, for lack of a bound. */
  readonly open: readonly number[];
  /** The largest size of M'y on those. */
  readonly residual: number;
}

function boundFor({ lower, upper }: StandardForm, k: number, z: number): number {
  return z > 0 ? lower[k] : upper[k];
}

/** The ray of these row multipliers, unless one pass over M in doubles shows it to be hopeless. */
export function screen(
  form: StandardForm,
  multipliers: Float64Array,
  sizeOfX: number,
  allowed?: Float64Array,
): Ray | undefined {
  const { n, M } = form.structure;
  const y = multipliers.slice();
  for (let i = 0; i < y.length; i++) if (!Number.isFinite(boundFor(form, n + i, y[i]))) y[i] = 0;
  const length = largest(y);
  if (!(length > 0 && length < Infinity)) return undefined;

  // The gap is the most that rounding leaves possible; `reach` is a guess at the size of x.
  let gap = 0;
  let reach = sizeOfX;
  for (let i = 0; i < y.length; i++) {
    y[i] /= length;
    if (y[i] === 0) continue;
    const bound = boundFor(form, n + i, y[i]);
    gap += y[i] * bound + Math.abs(y[i]) * (4 * UNIT * Math.abs(bound) - (allowed?.[n + i] ?? 0));
    reach = Math.max(reach, Math.abs(y[i] * bound));
  }
  for (let j = 0; j < n; j++) reach = Math.max(reach, form.lower[j], -form.upper[j]);
  const open: number[] = [];
  let residual = 0;
  for (let j = 0; j < n; j++) {
    let z = 0;
    let noise = 0;
    for (let p = M.colPtr[j], end = M.colPtr[j + 1]; p < end; p++) {
      const term = M.values[p] * y[M.rowIdx[p]];
      z -= term;
      noise += 4 * UNIT * Math.abs(term);
    }
    if (noise === 0) continue;
    const bound = boundFor(form, j, z);
    const isSmall = Math.abs(z) <= settings.RAY_RESIDUAL;
    if (isSmall && Math.abs(bound) > settings.FAR_BOUND * reach) {
      open.push(j);
      residual = Math.max(residual, Math.abs(z));
      // A feasible problem has gap ≤ ‖z‖₁‖x‖∞ on these columns, so this keeps its multipliers out.
      gap -= 2 * reach * Math.max(0, Math.abs(z) - noise);
    } else if (Number.isFinite(bound)) gap += z * bound + noise * Math.abs(bound) - Math.abs(z) * (allowed?.[j] ?? 0);
    else return undefined;
  }
  return gap > 0 ? { y, open, residual } : undefined;
}

/**
 * Drops the entries below `cutoff`, and projects until each row and each column either has a sign that its bounds
 * allow, or is held at 0. Undefined if little of the ray survives.
 */
export function project(form: StandardForm, ray: Ray, cutoff: number): { system: System; y: Precise } | undefined {
  const { n } = form.structure;
  const y = precise(ray.y.map((entry) => (Math.abs(entry) > cutoff ? entry : 0)));
  const columns = new Set(ray.open);
  const isAllowed = (k: number, z: number): boolean =>
    Number.isFinite(boundFor(form, k, z - settings.PROJECTION_NOISE)) &&
    Number.isFinite(boundFor(form, k, z + settings.PROJECTION_NOISE));
  for (let round = 0; round < settings.MOST_PROJECTIONS; round++) {
    const system = systemOn(form.structure, y.high, columns);
    projectOnce(system, y);
    if (!(largest(y.high) > settings.LEAST_RAY_LEFT)) return undefined;
    const dropped = system.rows.filter(
      (row) => Math.abs(y.high[row]) <= settings.PROJECTION_NOISE || !isAllowed(n + row, y.high[row]),
    );
    for (const row of dropped) setAt(y, row, 0);
    const sums = combination(form.structure, y);
    const held = columns.size;
    for (let j = 0; j < n; j++) if (meetsRows(system, j) && !isAllowed(j, -difference(sums, j, 0))) columns.add(j);
    if (dropped.length === 0 && columns.size === held) return { system, y };
  }
  return undefined;
}

function meetsRows({ structure: { M }, place }: System, j: number): boolean {
  for (let p = M.colPtr[j]; p < M.colPtr[j + 1]; p++) if (place[M.rowIdx[p]] >= 0) return true;
  return false;
}

/** Moves y to about the nearest point with B'y = 0. The columns may be dependent. */
function projectOnce(system: System, y: Precise): void {
  const { structure, rows, columns, matrix } = system;
  const ldl = createLdl(matrix.symbolic);
  ldl.factor(matrix.valuesWith(shiftsOf(system, -settings.PROJECTION_REGULARISATION)));
  for (let count = 0, previous = Infinity; count < settings.MOST_PROJECTION_STEPS; count++) {
    const sums = combination(structure, y);
    const step = zeros(rows.length + columns.length);
    columns.forEach((j, t) => (step[rows.length + t] = -difference(sums, j, 0)));
    const length = largest(ldl.solve(step), 0, rows.length);
    if (!(length < settings.PROJECTION_STALL * previous)) return;
    rows.forEach((row, i) => addAt(y, row, step[i]));
    if (length < settings.PROJECTION_TOLERANCE) return;
    previous = length;
  }
}
