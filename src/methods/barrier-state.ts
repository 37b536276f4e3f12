// The vectors of the barrier method.
import { type Precise, precise } from '../linalg/double-double.js';
import type { Workspace } from '../linalg/machine/workspace.js';
import type { StandardForm } from '../problem/form.js';
import type { EvaluatedPoint } from './point.js';

/** The rows of Gx ≥ h: row i says sign[i]·(activity[constraint[i]] − value[i]) ≥ 0. */
export interface Inequalities {
  readonly constraint: Int32Array;
  readonly sign: Int8Array;
  readonly value: Float64Array;
}

export interface BarrierState {
  readonly form: StandardForm;
  readonly x: Precise;
  /** An entry for every constraint, of which only the equality rows and the penalties are used. */
  readonly y: Precise;
  readonly s: Float64Array;
  readonly u: Precise;
  /** Where all its vectors lie but x and its products, which are handed out. */
  readonly workspace: Workspace;
}

export function stateIn(workspace: Workspace, form: StandardForm, { x, y, s, u }: Start): BarrierState {
  const { zeros, place } = workspace;
  const placed = (high: Float64Array): Precise => ({ high: place(high), low: zeros(high.length) });
  return { form, x: precise(x), y: placed(y), s: place(s), u: placed(u), workspace };
}

export type Start = Record<'x' | 'y' | 's' | 'u', Float64Array>;

export interface Residuals {
  readonly point: EvaluatedPoint;
  /** Hx + v − A'y − G'u for the variables, then Ax − b for the equality rows. */
  readonly system: Float64Array;
  /** Gx − s − h */
  readonly slacks: Float64Array;
}

export interface Direction {
  /** Δx for the variables, then −Δz for the rows. */
  readonly system: Float64Array;
  readonly s: Float64Array;
  readonly u: Float64Array;
}
