// The tuning values of the active-set methods. No proof rests on them: a poor one costs time or a bound.

// How is the KKT matrix factored and solved?

/** A pivot below this share of its natural size is replaced, which keeps growth in check without pivoting. */
export const LEAST_PIVOT = 1e-12;
/** What replaces it. Refinement removes the effect, and a dependent row keeps its multiplier nearly where it was. */
export const REGULARISATION = 1e-9;
/** The least pivot in double-double. */
export const LEAST_PRECISE_PIVOT = 1e-26;
/** What replaces a smaller one. */
export const PRECISE_REGULARISATION = 1e-18;
/** Multiply-adds beyond which a factorisation in double-double would take a quarter of a minute. */
export const PRECISE_FLOPS = 2e9;
/** Iterative refinement ends once a correction is this share of the solution. */
export const REFINED = 1e-11;
/** The least share for which double-double still holds the pivots. */
export const LEAST_SLOPE_SHARE = 2 ** -22;
/** The proximal term in doubles: the root of their precision. */
export const PROXIMAL_WEIGHT = 2 ** -26;
/** The proximal term in double-double: about the root of its precision. */
export const PRECISE_PROXIMAL_WEIGHT = 2 ** -47;

// Which constraints are active?

/** Relative to x, an inequality this near is taken for active even where nothing is violated. */
export const ACTIVE_WITHIN_LEAST = 1e-11;
/** Relative to x, one further away than this is not, however large the violation. */
export const ACTIVE_WITHIN_MOST = 1e-3;
/** A ratio of multiplier to slack that changes by this factor between iterates shows where it is heading. */
export const CLEAR_TREND = 3;
/** A constraint that changes by less than this share of a direction is parallel to it, and does not block. */
export const DIRECTION_NOISE = 2 ** -24;

// When has a direct solve converged?

/** What a sum of a few terms in double-double can resolve. */
export const PRECISE_NOISE = 2 ** -100;
/** Newton steps with one factorisation. At five bits for each, this many reach the noise. */
export const MOST_NEWTON_STEPS = 40;
/** A step that leaves more than this share of the residual has stalled. */
export const STALL_RATIO = 0.7;
/** The root of the duality gap enters the radius, so it has to fall to this share of x. */
export const GAP_RADIUS = 2 ** -40;
/** A proximal solve goes on to this share of the dual noise, since its residual is judged entry by entry. */
export const PROXIMAL_RESIDUAL = 2 ** -20;
/** A solve that stalls within this factor of the noise has converged. */
export const STALLED_EXCESS = 2 ** 10;
/** The error of x, relative to a step, once the steps down a slope have been taken back. */
export const SLOPED_X_ERROR = 2 ** -20;
/** The error of the multipliers there, relative to the dual residual. */
export const SLOPED_Z_ERROR = 2 ** 6;
/** Relative to the dual noise, for where x* is 0 and gives no scale. */
export const LEAST_PRIMAL_NOISE = 2 ** -40;
/** The dual residual may stay this far above its noise, since it enters the radius without a root. */
export const DUAL_ALLOWANCE = 2 ** 30;

// How is an ill-conditioned problem solved?

/** Above the size at which a pivot in double-double is regularised. */
export const LEAST_DAMPING = 2 ** -85;
/** A row that is eliminated early leaves noise of this over its damping, which must stay below the least eigenvalue. */
export const ROW_NOISE = 2 ** -94;
/** The most damping of a row, relative to its pivot, so that each step still removes most of the error. */
export const MOST_ROW_DAMPING = 2 ** -8;
/** The damping of a variable is this many times below the least eigenvalue, for the same reason. */
export const DAMPING_MARGIN = 256;

// How far do conjugate gradients go?

/** A solve in doubles gains no more than this before its residual has to be formed anew. */
export const CG_GAIN = 2 ** -36;
/** While the active set still changes, a solve gains only enough to show the next change. */
export const CG_SHORT_GAIN = 2 ** -5;
/** Restarts, each after a change of the active set or with a fresh residual. */
export const MOST_CG_ROUNDS = 200;
/** A diagonal entry counts as at least this share of the largest, so that the preconditioner stays finite. */
export const LEAST_PRECONDITIONER = 2 ** -20;
/** The share of the tolerance to aim for, since the residual that is formed anew may be larger. */
export const CG_GOAL = 0.7;

// How does exact pivoting start and end?

/** Far more than a convex problem takes. On any other the pivots may cycle. */
export const PIVOTS_PER_CONSTRAINT = 20;
/** An entry of the start below this share of the largest is the noise of double-double. */
export const START_NOISE = 2 ** -80;
/** The start moves inwards by about this share of its largest entry, so that no two ratios are equal. */
export const START_PERTURBATION = 2 ** -96;
