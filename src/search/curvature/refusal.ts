// What to tell the owner of a problem that is not convex. Nothing here is proved.
import { QpError } from '../../error.js';
import { zeros } from '../../linalg/allocate.js';
import { forEachTerm } from '../../linalg/assemble.js';
import { complete } from '../../linalg/steps.js';
import { dot, largest, powerIteration, scatter } from '../../linalg/vector.js';
import type { Structure } from '../../problem/form.js';
import { equalityLayout } from '../../problem/kkt-layout.js';
import { fromScaled } from '../../problem/matrices.js';
import { addCurvature } from '../../problem/objective.js';
import type { CurvatureAttempt } from '../../proof/index.js';
import { variablesAlong } from '../names.js';
import { DECIMAL_ROUNDING, REFUSAL_ROW_SHIFT, ROUNDED_ENTRY, SHIFT_OF_F, SINGLE_UNIT } from '../settings.js';
import { searchShifts, type Shift, solverOf } from './shifts.js';

export function refusalOf(structure: Structure): QpError {
  const layout = equalityLayout(structure);
  const where = layout.constraints > layout.variables ? ' on the null space of the equalities' : '';
  const d = lowestDirection(structure);
  const curvature = d ? dot(d, addCurvature(zeros(structure.n), structure, d)) / dot(d, d) : NaN;
  const start = `H is not positive definite${where}, `;
  if (!d || !(curvature < 0)) {
    return new QpError(
      'not-strictly-convex',
      `${start}and too near singular there for convexity to be proved in doubles.`,
    );
  }
  const given = fromScaled(structure, d);
  const size = (curvature * dot(d, d)) / dot(given, given) / structure.objectiveScale;
  const share = -curvature / largest(structure.H.values);
  return new QpError(
    'not-strictly-convex',
    `${start}nor semidefinite: its curvature is ${size.toExponential(1)} along a direction in ${variablesAlong(structure, d)}, ` +
      `so the problem is not convex.${likelyCause(structure, -size, share)}`,
  );
}

/** Inverse iteration, with about the least rise of the diagonal that makes H definite. */
function lowestDirection(structure: Structure): Float64Array | undefined {
  const layout = equalityLayout(structure);
  const isDefinite = ({ margin }: CurvatureAttempt): boolean => !!margin;
  let attempt: (CurvatureAttempt & { shift: Shift }) | undefined;
  let enough = 2 * structure.hNorm;
  // Each pass closes in on it from below, in finer steps.
  for (const step of [2 ** 14, 2 ** 3.5, 2 ** 0.875]) {
    const rises = [3, 2, 1, 0].map((count) => enough / step ** count);
    const shifts = rises.map((rise) => ({
      ofVariables: () => zeros(structure.n).fill(-rise),
      ofRows: REFUSAL_ROW_SHIFT,
      ofF: SHIFT_OF_F ** 6,
    }));
    attempt = complete(searchShifts(layout, shifts, false, isDefinite));
    if (!attempt) return undefined;
    enough = -attempt.shift.ofVariables()[0];
  }
  const [, part] = powerIteration(layout.variables, solverOf(layout, attempt!), 60);
  const d = scatter(zeros(structure.n), part, layout.members.subarray(0, layout.variables));
  return largest(d) > 0 ? d : undefined;
}

/** Entries that were cut short move an eigenvalue by at most n times their error. */
function likelyCause({ n, H, scale, objectiveScale }: Structure, size: number, share: number): string {
  const entries: number[] = [];
  for (let j = 0; j < n && entries.length < 10_000; j++) {
    forEachTerm(H, j, (i, value) => entries.push((value * scale[i] * scale[j]) / objectiveScale));
  }
  const advice = " Give them in full, or give a factor as F, whose F'F is never rounded.";
  for (let decimals = 2; decimals <= 12; decimals++) {
    if (
      !entries.every((value) => Math.abs(value - Number(value.toFixed(decimals))) <= DECIMAL_ROUNDING * Math.abs(value))
    )
      continue;
    const isEnough = size <= (n * 10 ** -decimals) / 2 && share < 0.5;
    if (isEnough)
      return ` Its entries have only ${decimals} decimals, and that rounding is enough to cause this.${advice}`;
    break;
  }
  const isSingle = share <= n * 2 * SINGLE_UNIT && entries.every((value) => Math.fround(value) === value);
  if (isSingle)
    return ` Its entries are in single precision, and that rounding is enough to cause this. If they use all 24 bits, such an H is taken unless \`strict\` is set.`;
  return share <= n * ROUNDED_ENTRY ? ` That is small enough to come from entries that were rounded.${advice}` : '';
}
