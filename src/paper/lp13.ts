// LP (13) for any polyhedron.
import imported, { type SolverAPI } from 'javascript-lp-solver';
import type { Csc } from '../linalg/csc.js';

// Under "module": "nodenext" the default import is typed as the whole module.
const solver = imported as unknown as SolverAPI;

type Lp = InstanceType<SolverAPI['Model']>;
type Variable = ReturnType<Lp['addVariable']>;

/**
 * lower ≤ Mx ≤ upper for the m rows, then lower ≤ x ≤ upper for the n variables (arrays of length m + n, ±Infinity
 * for none). Equal bounds are equalities. Column k of `rows` is row k of M.
 */
export interface Polyhedron {
  rows: Csc;
  lower: Float64Array;
  upper: Float64Array;
}

/** constant + Σ coefficient · variable, in the LP's variables, which are all non-negative. */
interface Affine {
  constant: number;
  terms: [coefficient: number, variable: Variable][];
}

// A line is a row or a column. These limits are measured in docs/methods.md.
const MAX_TABLEAU_ENTRIES = 20_000;
const MAX_TABLEAU_LINES = 1000;
const PIVOTS_PER_LINE = 10;

/** Measuring x from a bound further away than this many caps would cost x its digits. */
const NEAR_BOUND = 2 ** 16;

/** Whether it is small enough that javascript-lp-solver is known to return quickly. */
export function fitsLpSolver({ rows, lower, upper }: Polyhedron, entries = MAX_TABLEAU_ENTRIES): boolean {
  const boundCount = (k: number): number => Number(lower[k] > -Infinity) + Number(upper[k] < Infinity);
  let height = 1;
  let width = 1;
  for (let k = 0; k < rows.cols; k++) height += boundCount(k);
  for (let k = rows.cols; k < lower.length; k++) {
    height += boundCount(k) === 2 ? 1 : 0;
    width += boundCount(k) === 0 ? 2 : 1;
  }
  return height * width <= entries && height + width <= MAX_TABLEAU_LINES;
}

/** LP (13): maximise t ≤ cap with every inequality's slack ≥ t. An unverified proposal; undefined on any failure. */
export function solveLp13(polyhedron: Polyhedron, cap: number): { x: Float64Array; t: number } | undefined {
  if (!(cap > 0 && cap < Infinity)) return undefined;
  // The solver's tolerances are absolute, so it works in units of about `cap`.
  const unit = 2 ** Math.floor(Math.log2(cap));
  const lower = polyhedron.lower.map((bound) => bound / unit);
  const upper = polyhedron.upper.map((bound) => bound / unit);
  const { cols: m, rows: n, colPtr, rowIdx, values } = polyhedron.rows;

  const lp = new solver.Model().maximize();
  const t = lp.addVariable(1);
  lp.smallerThan(cap / unit).addTerm(1, t);
  const x = Array.from({ length: n }, (_, j) => addEntry(lp, t, lower[m + j], upper[m + j]));
  for (let k = 0; k < m; k++) {
    const row: Affine = { constant: 0, terms: [] };
    for (let p = colPtr[k]; p < colPtr[k + 1]; p++) {
      const { constant, terms } = x[rowIdx[p]];
      row.constant += values[p] * constant;
      for (const [coefficient, variable] of terms) row.terms.push([values[p] * coefficient, variable]);
    }
    addBounds(lp, t, row, lower[k], upper[k]);
  }

  if (!solveWithinLimit(lp)) return undefined;
  const point = Float64Array.from(x, (entry) => unit * valueOf(entry));
  return point.every(Number.isFinite) ? { x: point, t: Math.min(cap, unit * t.value) } : undefined;
}

/** One entry of x. Written as its bound + t + a new variable, it needs no row for that bound. */
function addEntry(lp: Lp, t: Variable, lower: number, upper: number): Affine {
  if (lower === upper) return { constant: lower, terms: [] };
  const sign = Math.abs(lower) <= Math.abs(upper) ? 1 : -1;
  const nearer = sign > 0 ? lower : upper;
  if (Math.abs(nearer) <= NEAR_BOUND) {
    const entry: Affine = { constant: nearer, terms: [t, lp.addVariable()].map((variable) => [sign, variable]) };
    addBounds(lp, t, entry, sign > 0 ? -Infinity : lower, sign > 0 ? upper : Infinity);
    return entry;
  }
  // The solver's own free variables give wrong answers; a difference of two does not.
  const entry: Affine = { constant: 0, terms: [1, -1].map((coefficient) => [coefficient, lp.addVariable()]) };
  addBounds(lp, t, entry, lower, upper);
  return entry;
}

/** lower + t ≤ row ≤ upper − t, or row = lower where the bounds are equal. */
function addBounds(lp: Lp, t: Variable, row: Affine, lower: number, upper: number): void {
  const margin = lower === upper ? 0 : 1;
  const add = (constraint: ReturnType<Lp['smallerThan']>, tCoefficient: number): void => {
    for (const [coefficient, variable] of row.terms) {
      if (variable === t) tCoefficient += coefficient;
      else constraint.addTerm(coefficient, variable);
    }
    constraint.addTerm(tCoefficient, t);
  };
  if (lower > -Infinity) add(lp.greaterThan(lower - row.constant), -margin);
  if (upper < Infinity) add(lp.smallerThan(upper - row.constant), margin);
}

function valueOf({ constant, terms }: Affine): number {
  return terms.reduce((sum, [coefficient, variable]) => sum + coefficient * variable.value, constant);
}

/** The solver has no iteration limit and may wander without end, even on a small LP, so its pivots are counted here. */
function solveWithinLimit(lp: Lp): boolean {
  const { tableau } = lp;
  const pivot = tableau.pivot.bind(tableau);
  let left = PIVOTS_PER_LINE * (lp.nConstraints + lp.nVariables);
  tableau.pivot = (row, column) => {
    if (left-- === 0) throw new RangeError('Too many pivots');
    pivot(row, column);
  };
  lp.usePresolve = false;
  try {
    const { feasible, bounded } = lp.solve();
    return feasible && bounded;
  } catch {
    return false;
  }
}
