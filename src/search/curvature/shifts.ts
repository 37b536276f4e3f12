// The search for a shift: the kernel proves what is left of one after rounding, so it must be neither too large for the
// matrix nor too small for the arithmetic.
import { zeros } from '../../linalg/allocate.js';
import { diagonalOf } from '../../linalg/csc.js';
import { shared, type Steps } from '../../linalg/steps.js';
import { gather, plus, powerIteration, scaled, scatter, sizesOf } from '../../linalg/vector.js';
import { pivotSizesOf } from '../../methods/pivot-sizes.js';
import type { Structure } from '../../problem/form.js';
import type { KktLayout } from '../../problem/kkt-layout.js';
import { boundsByInertia, type CurvatureAttempt, type CurvatureBound } from '../../proof/index.js';
import * as settings from '../settings.js';

/** What is taken from the diagonal of the KKT matrix. */
export interface Shift {
  readonly ofVariables: () => Float64Array;
  /** As a share of the natural size of each row's pivot. */
  readonly ofRows: number;
  /** The share of F'F that is given up. */
  readonly ofF: number;
}

/** Factors the matrix of a layout with each shift in turn. Gives the first attempt that `accepts`. */
export function* searchShifts(
  layout: KktLayout,
  shifts: Iterable<Shift>,
  isPrecise: boolean,
  accepts: (attempt: CurvatureAttempt, shift: Shift) => boolean,
): Steps<(CurvatureAttempt & { shift: Shift }) | undefined> {
  const { structure, members, constraints } = layout;
  let prove: ReturnType<typeof boundsByInertia> | undefined;
  let attempt: CurvatureAttempt | undefined;
  for (const shift of shifts) {
    yield;
    const { ofVariables, ofRows, ofF } = shift;
    const taken = scaled(pivotSizesOf(structure), ofRows);
    taken.set(ofVariables());
    prove ??= boundsByInertia(layout, isPrecise);
    attempt = yield* prove(gather(zeros(members.length).fill(ofF), taken, members.subarray(0, constraints)));
    if (accepts(attempt, shift)) return { ...attempt, shift };
  }
  attempt?.ldl.release();
  return undefined;
}

/** A curvature bound, and a way to look for a higher one. */
export interface Found {
  readonly curvature: CurvatureBound;
  readonly sharpen?: () => Steps<CurvatureBound | undefined>;
  /** Of the least eigenvalue, from above. */
  readonly estimate?: () => number;
}

/** Layouts that have shown a direction without curvature in doubles. */
const singular = new WeakSet<KktLayout>();

const isPositive = ({ curvature }: CurvatureAttempt): boolean => !!curvature && curvature.least > 0;

/** A positive curvature bound, from the first shift that gives one. With `isQuick`, from the first shift or not at all. */
export function* curvatureByShifts(layout: KktLayout, isPrecise = false, isQuick = false): Steps<Found | undefined> {
  if (isPrecise) return yield* preciseCurvature(layout);
  if (singular.has(layout)) return undefined;
  const hasRows = layout.constraints > layout.variables;
  const [first, ...others] = (hasRows ? settings.SHIFTS_WITH_ROWS : settings.SHIFTS).map(([ofVariables, ofRows]) =>
    shiftBy(layout.structure, ofVariables, ofRows),
  );
  let found = yield* searchShifts(layout, [first], false, isPositive);
  if (!found && !isQuick && !(yield* seemsSingular(layout)))
    found = yield* searchShifts(layout, others, false, isPositive);
  return found && foundBy(layout, found);
}

function foundBy(layout: KktLayout, attempt: CurvatureAttempt & { shift: Shift }): Found {
  const curvature = attempt.curvature!;
  const estimate = (): number => curvature.least + leastEigenvalue(layout, attempt, 3);
  return { curvature, estimate, sharpen: shared(sharpened(layout, attempt, false)) };
}

/** A positive curvature bound for variables alone, from one shift: this share of the pivots, unless the usual first is less. */
export function* curvatureBelow(layout: KktLayout, share: number): Steps<CurvatureBound | undefined> {
  const shift = shiftBy(layout.structure, Math.min(share, settings.SHIFTS[0][0]), 0);
  const attempt = (yield* searchShifts(layout, [shift], false, () => true))!;
  attempt.ldl.release();
  return isPositive(attempt) ? attempt.curvature : undefined;
}

/** In shares of the natural sizes of the pivots. An eigenvalue that is the work of the last digits of H is not sought. */
function shiftBy(structure: Structure, share: number, ofRows: number, ofH = 0): Shift {
  function ofVariables(): Float64Array {
    const taken = scaled(pivotSizesOf(structure).subarray(0, structure.n), share);
    return ofH ? plus(taken, sizesOf(diagonalOf(structure.H)), ofH) : taken;
  }
  return { ofVariables, ofRows, ofF: settings.SHIFT_OF_F };
}

/** Whether the pivots put the least eigenvalue at 0, which spares the other shifts. */
function* seemsSingular(layout: KktLayout): Steps<boolean> {
  if (yield* exceeds(layout, settings.SINGULAR_BELOW)) return false;
  // More weight on the rows can still make up for a negative eigenvalue.
  if (layout.constraints > layout.variables && !(yield* exceeds(layout, settings.SINGULAR_ABOVE))) return false;
  singular.add(layout);
  return true;
}

function* exceeds(layout: KktLayout, share: number): Steps<boolean> {
  const shift = shiftBy(layout.structure, share, settings.SINGULAR_ROW_SHIFT);
  const { ldl, margin } = (yield* searchShifts(layout, [shift], false, () => true))!;
  ldl.release();
  return !!margin;
}

/** The least shift comes first here, since a factorisation costs so much more: it shows where the eigenvalue is. */
function* preciseCurvature(layout: KktLayout): Steps<Found | undefined> {
  const pairs = settings.PRECISE_SHIFTS.slice(0, layout.constraints > layout.variables ? undefined : 1);
  for (const [ofVariables, ofRows] of pairs) {
    const shift = shiftBy(layout.structure, ofVariables, ofRows, settings.LEAST_SHIFT_OF_H);
    const found = yield* searchShifts(layout, [shift], true, ({ margin }) => !!margin);
    if (!found) return undefined;
    const curvature = (yield* sharpened(layout, found, true)) ?? found.curvature;
    if (curvature && curvature.least > 0) return { curvature };
  }
  return undefined;
}

/** Shifts by a share of the eigenvalue that the factors of an attempt suggest. */
function* sharpened(
  layout: KktLayout,
  attempt: CurvatureAttempt & { shift: Shift },
  isPrecise: boolean,
): Steps<CurvatureBound | undefined> {
  const least = Math.max(0, attempt.curvature?.least ?? 0);
  const estimate = least + leastEigenvalue(layout, attempt, 12);
  const {
    structure: { n },
    members,
    variables,
  } = layout;
  const lost = scatter(zeros(n), attempt.margin!, members.subarray(0, variables));
  const shifts = settings.ESTIMATE_SHARES.filter((share) => share * estimate > 2 * least).map((share) => ({
    ...attempt.shift,
    ofVariables: () => plus(zeros(n).fill(share * estimate), lost, isPrecise ? 0 : 2),
  }));
  return (yield* searchShifts(layout, shifts, isPrecise, ({ curvature }) => !!curvature && curvature.least > least))
    ?.curvature;
}

/** Solves with the factors of an attempt, on its variables. */
export function solverOf(
  { members, variables }: KktLayout,
  { ldl }: CurvatureAttempt,
): (r: Float64Array) => Float64Array {
  return (r) => {
    const rhs = zeros(members.length);
    rhs.set(r);
    return ldl.solve(rhs).subarray(0, variables);
  };
}

/** An estimate, from above, for the shifted matrix that an attempt has just factored. */
export function leastEigenvalue(layout: KktLayout, attempt: CurvatureAttempt, steps: number): number {
  return 1 / powerIteration(layout.variables, solverOf(layout, attempt), steps)[0];
}
