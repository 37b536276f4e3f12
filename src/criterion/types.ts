import type { Iterate, Vector } from '../problem/types.js';

/**
 * `"proved"`: the bound holds for the problem as given. `"nearby"`: it holds after right-hand sides and bounds move
 * by at most `perturbation`. `"none"`: nothing is known, and the bound is Infinity.
 */
export type Guarantee = 'proved' | 'nearby' | 'none';

export type Status =
  | 'running'
  | 'converged'
  | 'max-iterations'
  | 'time-limit'
  | 'aborted'
  | 'solver-stopped'
  | 'precision-limit'
  | 'infeasible';

/** lowerBound ≤ ‖x − x*‖ ≤ bound, rounding included. */
export interface Verdict {
  bound: number;
  lowerBound: number;
  guarantee: Guarantee;
  /** Present when the guarantee is `"nearby"`. */
  perturbation?: number;
}

/** What `details` adds to a check. These are plain doubles, for study; they carry no promise. */
export interface Details {
  /** θ of (11). Absent, like `gap` and `theorem33`, where there is no interior point. */
  theta?: number;
  /** The gap Δ of (5) at θx + (1 − θ)x̂. */
  gap?: number;
  /** The value of the paper's Theorem 3.3. */
  theorem33?: number;
  /** The largest amount by which x breaks a constraint. */
  violation?: number;
  /** Seconds since the criterion was created. */
  time?: number;
}

export interface Check extends Verdict, Details {
  /** Counts checks from 1. */
  iteration: number;
  /** This iterate meets the target. */
  done: boolean;
  status: Status;
  /** The cause, when the status is `"infeasible"` or `"precision-limit"`. */
  message?: string;
  /** On the last row of a run that ends on the refined point: the row is about that point, not the iterate. */
  refined?: true;
  /** On a row that `keepIterates` has tightened in hindsight: the bound that the check itself reported. */
  liveBound?: number;
}

/** The best point known, with the bound on its own error. */
export interface Best {
  x: number[];
  bound: number;
  /** Present when that bound has the guarantee `"nearby"`. */
  perturbation?: number;
}

export interface CriterionOptions {
  /** The target is epsilon + relativeEpsilon·‖x‖. With neither given, epsilon is 1e-6. */
  epsilon?: number;
  relativeEpsilon?: number;
  /** The paper's x̂: a point that meets the equalities and lies strictly inside all else. It is verified. */
  interiorPoint?: Vector;
  /** `false` leaves the paper's route alone. Default `true`. */
  refine?: boolean;
  /** Accept the guarantee `"proved"` only. */
  strict?: boolean;
  /** Add the paper's own quantities, the violation and the time to each check. */
  details?: boolean;
  /** Keep a copy of x for each row of the trace, so that later knowledge tightens earlier rows. */
  keepIterates?: boolean;
  /** The most rows that the trace holds; beyond it the trace is thinned evenly. 0 keeps none. */
  traceLimit?: number;
  onCheck?: (check: Check) => void;
}

export interface Criterion {
  check(iterate: Iterate): Check;
  readonly trace: Check[];
  /** Undefined until some point has a finite bound. */
  readonly best: Best | undefined;
}

export type CertifyOptions = Pick<CriterionOptions, 'interiorPoint' | 'strict'>;

export interface Certificate extends Verdict {
  best: Best | undefined;
  /** Present when the problem was proved infeasible, with the cause in `message`. */
  status?: 'infeasible';
  message?: string;
}

export interface RunOptions extends CriterionOptions {
  maxIterations?: number;
  /** In seconds. */
  timeLimit?: number;
  /** End as soon as the refined point meets the target, and return that point. */
  shortcut?: boolean;
}

export interface RunAsyncOptions extends RunOptions {
  signal?: AbortSignal;
}

export type Method = 'barrier' | 'projected-gradient';

export interface SolveOptions extends RunOptions {
  method?: Method;
}

/** The verdict is about the `x` returned, whatever the status. */
export interface Result extends Verdict {
  status: Status;
  /** The cause of `"infeasible"` or `"precision-limit"`, or the string that a stopped solver returned. */
  message?: string;
  x: number[];
  objective: number;
  /** Multipliers, with Hx + v ≈ A'y + C'w + u. They carry no promise. */
  y: number[];
  w: number[];
  u: number[];
  iterations: number;
  trace: Check[];
  best: Best | undefined;
}
