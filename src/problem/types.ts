import type { ExactMatrix } from '../linalg/assemble.js';

export type { ExactMatrix };

/** An array or a typed array. */
export type Vector = ArrayLike<number>;

/** Compressed sparse columns, 0-based. Entries may be unsorted; repeated ones add up. */
export interface CscMatrix {
  rows: number;
  cols: number;
  colPtr: Vector;
  rowIdx: Vector;
  values: Vector;
}

/** Coordinates, 0-based: values[k] is at rowIdx[k], colIdx[k]. Entries may be in any order; repeated ones add up. */
export interface CooMatrix {
  rows: number;
  cols: number;
  rowIdx: Vector;
  colIdx: Vector;
  values: Vector;
}

/** What qpbound needs of an ml-matrix `Matrix`. */
export interface MatrixObject {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

/** The forms that a `Problem` holds. Programs tell them apart, so a further form belongs in `AnyMatrix`. */
export type MatrixInput = readonly Vector[] | MatrixObject | CscMatrix;

export interface DiagonalMatrix {
  diagonal: Vector;
}

/** Compressed sparse rows, 0-based. Entries may be unsorted; repeated ones add up. */
export interface CsrMatrix {
  rows: number;
  cols: number;
  rowPtr: Vector;
  colIdx: Vector;
  values: Vector;
}

/** All entries in one list, row after row. */
export interface FlatMatrix {
  rows: number;
  cols: number;
  values: Vector;
}

/** A matrix in any form that is taken. A bare list of numbers is a `FlatMatrix` whose shape follows from the rest. */
export type AnyMatrix = MatrixInput | CooMatrix | CsrMatrix | DiagonalMatrix | FlatMatrix | Vector;

export type PenaltyKind = 'absolute' | 'hinge' | 'quantile' | 'huber' | 'squared-hinge' | 'square';

/** The term Σ weightᵢ·φ(tᵢ) of the objective, with t = Dx − d. */
export interface Penalty {
  /** φ(t) is |t|, max(t, 0), max(level·t, (level − 1)t), Huber's function, ½max(t, 0)² or ½t². */
  kind: PenaltyKind;
  D: AnyMatrix;
  /** One number for all rows, or one each. Default 0. */
  d?: number | Vector;
  /** One number for all rows, or one each, and none negative. Default 1. */
  weight?: number | Vector;
  /** For `"quantile"`: from 0 to 1. */
  level?: number;
  /** For `"huber"`: φ(t) is ½t² while |t| is at most this, and goes on as a straight line. */
  delta?: number;
}

/**
 * One value for all entries, or one each. `null` means no bound, and so does a size of 1e20 or more, Infinity included.
 * With the wrong sign, such as a lower bound of +Infinity, that size is an error.
 */
export type BoundInput = number | null | ArrayLike<number | null>;

/** What messages call the variables, the rows of A and the rows of C. */
export interface Names {
  variables?: readonly string[];
  equalities?: readonly string[];
  rows?: readonly string[];
}

interface ProblemParts {
  /** The full symmetric matrix. H + F'F must be positive semidefinite on the null space of the equalities. */
  H?: AnyMatrix;
  F?: AnyMatrix;
  g?: Vector;
  v?: Vector;
  /** One weight for all variables, or one each, and none negative. */
  l1?: number | Vector;
  penalties?: readonly Penalty[];
  constant?: number;
  A?: AnyMatrix;
  /** One number for all rows, or one each. */
  b?: number | Vector;
  C?: AnyMatrix;
  cLower?: BoundInput;
  cUpper?: BoundInput;
  /** `null` for free variables. A problem with `g`, `l1` or `penalties` must state it. For others it is 0. */
  lower?: BoundInput;
  upper?: BoundInput;
  name?: string;
  names?: Names;
}

// The compiler's error quotes these two names, so they say what to do.
interface FitWithLowerNullOrZero {
  lower: BoundInput;
}
interface WithoutGOrL1 {
  g?: undefined;
  l1?: undefined;
  penalties?: undefined;
}
type LowerRule = WithoutGOrL1 | FitWithLowerNullOrZero;

/**
 * Minimise ½x'Hx + ½‖Fx − g‖² + v'x + Σ l1ⱼ|xⱼ| + the penalties + constant subject to Ax = b, cLower ≤ Cx ≤ cUpper
 * and lower ≤ x ≤ upper. One of H, F, v and a penalty must be there, to give the number of variables. With `g`, `l1` or
 * `penalties`, so must `lower`: `null` for free variables, or 0 for x ≥ 0.
 */
export type Problem = ProblemParts & LowerRule;

export type ProblemData = Problem;

/** A problem with H and v written out, as the readers and converters give it. */
export type WrittenProblem = WrittenParts & LowerRule;

/** A problem that states `lower`, so that `g` or `l1` can be added to it. */
export type ProblemWithLower = WrittenParts & FitWithLowerNullOrZero;

interface WrittenParts extends ProblemParts {
  H: MatrixInput;
  F?: MatrixInput;
  v: Vector;
  A?: MatrixInput;
  b?: Vector;
  C?: MatrixInput;
}

/** What the user vouches for. Bounds that rest on it have the guarantee `"assumed"`. */
export interface Assumption {
  /** d'Hd + ‖Fd‖² ≥ this times ‖d‖², for every d. 0 vouches for convexity. */
  leastEigenvalue: number;
}

/**
 * A solver's current answer: x, multipliers, or both. At the optimum the gradient is A'y + C'w + u, with u and w
 * positive at a lower bound and negative at an upper one. With `l1`, that is the gradient without the l1 term, and u
 * takes up the term. With `penalties`, it gains D'z. Multipliers are only hints.
 */
export interface Iterate {
  x?: Vector;
  u?: Vector;
  y?: Vector;
  w?: Vector;
  /** The slope of each row's weighted penalty, for all terms in order. */
  z?: Vector;
}

/** An iterate with every part present. */
export interface FullIterate extends Iterate {
  x: Float64Array;
  u: Float64Array;
  y: Float64Array;
  w: Float64Array;
  /** Present where there are `penalties`. */
  z?: Float64Array;
}

/** H and F of the objective times `scale`, a power of two: H is multiplied by it, and F by its root. */
export interface Quadratic {
  readonly H: ExactMatrix;
  readonly F: ExactMatrix;
  readonly scale: number;
}

/** A validated private copy of a penalty. */
export interface Term extends Pick<Penalty, 'kind' | 'level' | 'delta'> {
  readonly D: ExactMatrix;
  readonly d: Float64Array;
  readonly weight: Float64Array;
}

/** A validated private copy of a problem. Absent matrices have no rows, and absent bounds are ±Infinity. */
export interface CheckedModel {
  readonly n: number;
  /** Two models have the same object here only if all their matrices are the same. */
  readonly quadratic: Quadratic;
  /** Stands for all the models that `with` has made from one another. */
  readonly family?: object;
  readonly g: Float64Array;
  readonly v: Float64Array;
  /** The linear term is exactly v plus all of these. Only a lifted problem has any. */
  readonly vRest: readonly Float64Array[];
  /** Absent where every weight is 0. */
  readonly l1?: Float64Array;
  readonly penalties: readonly Term[];
  /** The problem with penalties that this one stands for. Its variables and rows come first here. */
  readonly liftedFrom?: CheckedModel;
  readonly constant: number;
  readonly A: ExactMatrix;
  readonly b: Float64Array;
  readonly C: ExactMatrix;
  readonly cLower: Float64Array;
  readonly cUpper: Float64Array;
  readonly lower: Float64Array;
  /** False while `lower` is only the default. */
  readonly isLowerStated: boolean;
  readonly upper: Float64Array;
  readonly name?: string;
  readonly names?: Names;
  readonly assume?: Assumption;
}

/** The parts of a problem that can change. A matrix keeps its shape. */
export interface ProblemChanges extends Omit<ProblemParts, 'names' | 'penalties'> {
  /** What changes in each term, in order. */
  penalties?: readonly Partial<Penalty>[];
}

/** A problem whose set-up is done. It is accepted wherever a problem is. */
export interface Prepared {
  /** The number of variables. */
  readonly n: number;
  /** A proved upper bound on the paper's λ_m = 1 / λ_min(Z'HZ). Infinity where there is none. */
  readonly lambda: number;
  /**
   * A problem with some parts replaced; this one stays as it is. New vectors share all the matrix work, and new values of
   * H, F, A or C share the ordering and the layout. `g` and `l1` need `lower`, here or in the problem. A new H or F
   * drops `assume`.
   */
  with(changes: ProblemChanges): Prepared;
}

export type ProblemInput = Problem | Prepared;
