import type * as problem from '../problem/types.js';
import type { AnyMatrix, Assumption, Vector } from '../problem/types.js';
import type { FullVerdict, Guarantee, Nearby, Verdict } from '../proof/index.js';
import type { Explanation, Progress } from '../search/index.js';

export type { Conflict, Explanation, Found, Obstacle, Progress, SearchStep } from '../search/index.js';

/** The solver's own figures, such as a residual, each under a name of your choice. */
export type Log = Record<string, number>;

/** A solver's current answer: x, multipliers, or both. */
export interface Iterate extends problem.Iterate {
  /** Kept in the trace, and plotted beside the true error. */
  log?: Log;
}

/** An iterate with x and all multipliers present. */
export interface FullIterate extends problem.FullIterate {
  log?: Log;
}

export type {
  Activity,
  FullVerdict,
  Guarantee,
  MeasureName,
  Nearby,
  ObjectiveBounds,
  Optimum,
  Verdict,
} from '../proof/index.js';

export type Status =
  | 'running'
  | 'converged'
  | 'nearby'
  | 'max-iterations'
  | 'time-limit'
  | 'aborted'
  | 'solver-stopped'
  | 'precision-limit'
  | 'stalled'
  | 'infeasible'
  | 'unbounded';

/**
 * What the error is measured in, with d = x − x*: ‖d‖; the largest |dᵢ|; either over some variables; ‖Td‖; √(d'Hd) with
 * F'F and the penalties of the kind "square" included; or the larger of |f(x) − f*| and the most by which x breaks a constraint.
 */
export type Measure =
  'distance' | 'max' | { variables: Vector; norm?: 'distance' | 'max' } | { map: AnyMatrix } | 'energy' | 'objective';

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
  /** Those of them that were spent outside the criterion. */
  solverTime?: number;
}

/** The error of a row's x by what was known when the trace was read, with the same promise as a verdict. */
export interface Hindsight {
  hindsightBound?: number;
  hindsightLowerBound?: number;
  /** The guarantee of those two. The row's own is that of `bound`. */
  hindsightGuarantee?: Guarantee;
}

/** A variable that carries much of the error. These are plain doubles, with no promise. */
export interface WorstVariable {
  /** Its index. */
  variable: number;
  value: number;
  optimum: number;
}

export interface Check extends Verdict, Details, Hindsight, Explanation {
  /** Counts checks from 1. */
  iteration: number;
  /** This iterate meets the target, for the problem as given. */
  done: boolean;
  status: Status;
  /** The cause of any ending but `"converged"`, or beside `"running"`, of an x that is at rest. */
  message?: string;
  /** Where only its hindsight is known, its `bound` is Infinity. The moves cover both. */
  nearby?: Nearby & Omit<Hindsight, 'hindsightGuarantee'>;
  /** On the last row of a run that ends on the refined point: the row is about that point, not the iterate. */
  refined?: true;
  /** On a row that `keepIterates` has tightened in hindsight: the bound that the check itself reported. */
  liveBound?: number;
  /** A copy of the iterate's `log`. */
  log?: Log;
  /** On a `"stalled"` check: the few variables that carry most of the error, largest first. */
  worst?: WorstVariable[];
}

/** The best point known for the problem as given, with the bound on its own error. */
export interface Best {
  x: number[];
  bound: number;
}

export interface PrepareOptions {
  /** What you vouch for in place of a proof. The guarantee is then `"assumed"`. */
  assume?: Assumption;
}

export interface CriterionOptions extends PrepareOptions {
  /** What the bounds and the target are in. Default `"distance"`. */
  measure?: Measure;
  /** The target is epsilon + relativeEpsilon times the measure of x. With neither given, epsilon is 1e-6. */
  epsilon?: number;
  relativeEpsilon?: number;
  /** The paper's x̂: a point that meets the equalities and lies strictly inside all else. It is verified. */
  interiorPoint?: Vector;
  /** `false` leaves the paper's route alone. Default `true`. */
  refine?: boolean;
  /** Spend far more on a proof for the problem as given, and say nothing of a nearby one. */
  strict?: boolean;
  /** Add the paper's own quantities, the violation and the time to each check, and bounds for the early ones. */
  details?: boolean;
  /** Keep a copy of x for each row of the trace, so that later knowledge tightens earlier rows. */
  keepIterates?: boolean;
  /** The most rows that the trace holds; beyond it the trace is thinned evenly. 0 keeps none. Default: 128 MiB of them. */
  traceLimit?: number;
  /** In seconds. A check returns when the step in hand ends, and later checks carry the work on. */
  checkTimeLimit?: number;
  /**
   * After this many checks with no better bound, the status is `"stalled"`. Without it, that takes an x at rest: for
   * 100 checks if a mistake explains it, and else for 10,000 checks and half the run. Infinity turns both off.
   */
  patience?: number;
  onCheck?: (check: Check) => void;
  /** Called at the start and the end of each step of the search, and about once a second between them. */
  onProgress?: (event: Progress) => void;
  /**
   * Called when a run ends, or by `finishTrace`, with the sampled rows and their hindsight, whatever `traceLimit` is.
   */
  onHindsight?: (rows: Check[]) => void;
}

export interface Criterion {
  check(iterate: Iterate): Check;
  readonly trace: Check[];
  /** Undefined until some point has a finite bound. */
  readonly best: Best | undefined;
}

export type CertifyOptions = Pick<
  RunOptions,
  'interiorPoint' | 'strict' | 'measure' | 'assume' | 'onProgress' | 'timeLimit'
>;

export interface Certificate extends FullVerdict, Explanation {
  best: Best | undefined;
  /** Present when the problem was proved to have no minimiser, or the search was cut short. */
  status?: 'infeasible' | 'unbounded' | 'time-limit';
  /** The cause of that, or why there is no bound, or why there is a `nearby`, or the diagnosis of an x that is far off. */
  message?: string;
  /** The few variables that carry most of the error, largest first. */
  worst?: WorstVariable[];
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
export interface Result extends FullVerdict, Explanation {
  status: Status;
  /** As for a check, or the string that a stopped solver returned. */
  message?: string;
  x: number[];
  objective: number;
  /** Multipliers, with Hx + v ≈ A'y + C'w + u. They carry no promise. */
  y: number[];
  w: number[];
  u: number[];
  /** Where there are `penalties`: the slope of each row's weighted penalty. The gradient gains D'z. */
  z?: number[];
  iterations: number;
  trace: Check[];
  best: Best | undefined;
  /** The few variables that carry most of the error, largest first. */
  worst?: WorstVariable[];
}
