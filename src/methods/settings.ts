// The tuning values of the methods. No proof rests on them: a poor one costs time or a bound.

// How is the KKT matrix factored and solved?

/** A pivot below this share of its natural size is replaced, which keeps growth in check without pivoting. */
export const LEAST_PIVOT = 1e-12;
/** What replaces it. Refinement removes the effect, and a dependent row keeps its multiplier nearly where it was. */
export const REGULARISATION = 1e-9;
/** The pivot of a constraint that is left out of a system. What it couples is far below the noise of double-double. */
export const LEFT_OUT = 2 ** 300;
/** Up to so many multiply-adds for each entry, the factor of all constraints is quicker than analysing a part of them. */
export const SHARED_FACTOR = 40;
/** The least pivot in double-double. */
export const LEAST_PRECISE_PIVOT = 1e-26;
/** What replaces a smaller one. */
export const PRECISE_REGULARISATION = 1e-18;
/** Multiply-adds beyond which a factorisation in double-double would take a quarter of a minute. */
export const PRECISE_FLOPS = 2e9;
/** Iterative refinement ends once a correction is this share of the solution. */
export const REFINED = 1e-11;
/** The largest weight of F1 that is taken from the solver's own factor. Beyond it, the rows are factored again. */
export const LARGEST_ROW_WEIGHT = 2 ** 24;
/** The proximal term in doubles: the root of their precision. */
export const PROXIMAL_WEIGHT = 2 ** -26;
/** The proximal term in double-double: about the root of its precision. */
export const PRECISE_PROXIMAL_WEIGHT = 2 ** -47;
/** The least share for which double-double still holds the pivots. */
export const LEAST_SLOPE_SHARE = 2 ** -22;

// Which constraints are active?

/** Relative to x, an inequality this near is taken for active even where nothing is violated. */
export const ACTIVE_WITHIN_LEAST = 1e-11;
/** Relative to x, one further away than this is not, however large the violation. */
export const ACTIVE_WITHIN_MOST = 1e-3;
/** Below a gap of this ratio, and of this significance, distances of up to this share of x from a bend are noise. */
export const BEND_GAP = 4;
export const BEND_SIGNIFICANCE = 2 ** 8;
export const BEND_WITHIN_MOST = 2 ** -7;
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
/** It has not if the steps shrink by this much, which soon reaches the noise. */
export const SHRINKING = 2 ** -4;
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
export const LEAST_DAMPING = 3e-29;
/** A row that is eliminated early leaves noise of this over its damping, which must stay below the least eigenvalue. */
export const ROW_NOISE = 2 ** -94;
/** The most damping of a row, relative to its pivot, so that each step still removes most of the error. */
export const MOST_ROW_DAMPING = 2 ** -8;
/** The damping of a variable is this many times below the least eigenvalue, for the same reason. */
export const DAMPING_MARGIN = 256;

// How is a problem solved in multiprecision?

/** The bits after the point. They hold the square of a condition number of 1e21. */
export const MULTIPRECISION_BITS = 192;
/** For a matrix that seems singular the bits are doubled, up to this many times the first. */
export const MOST_PRECISION_GROWTH = 4;
/** A step of iterative refinement that gains fewer bits than this asks for a higher precision. */
export const LEAST_GAIN = 32;
/** A point that is known to this many bits loses more in its rounding to doubles. */
export const SHARP_BITS = 80;
/** A slack or a multiplier that still has no sign after this many steps is taken for exactly 0. */
export const MOST_REFINEMENTS = 16;
/** The barrier method is creeping if so many steps have not halved its gap. */
export const MULTIPRECISION_PATIENCE = 10;
/** The damping of a matrix that may be singular is this many bits above the error of its factors. */
export const GUARD_BITS = 32;
/** Slacks and multipliers are doubles, so their products must stay clear of underflow. */
export const LEAST_GAP = 2 ** -900;

// How far do conjugate gradients go?

/** A solve in doubles gains no more than this before its residual has to be formed anew. */
export const CG_GAIN = 2 ** -36;
/** While the active set still changes, a solve gains only enough to show the next change. */
export const CG_SHORT_GAIN = 2 ** -5;
/** A residual that has grown by this factor shows a slope that no step removes, where H may be singular. */
export const CG_RUNAWAY = 1000;
/** Restarts, each after a change of the active set or with a fresh residual. */
export const MOST_CG_ROUNDS = 200;
/** A diagonal entry counts as at least this share of the largest, so that the preconditioner stays finite. */
export const LEAST_PRECONDITIONER = 2 ** -20;
/** The share of the tolerance to aim for, since the residual that is formed anew may be larger. */
export const CG_GOAL = 0.7;
/** A row whose pivot is below this share of its diagonal entry depends on earlier rows. */
export const DEPENDENT_ROW = 2 ** -40;

// How does exact pivoting start and end?

/** Far more than a convex problem takes. On any other the pivots may cycle. */
export const PIVOTS_PER_CONSTRAINT = 20;
/** The bits after the point. The tolerance has half of them, which resolves a product of three roundings of the data. */
export const FIRST_BITS = 384;
/** The bits double until an exact solve agrees. This many resolve products of the largest and the least doubles. */
export const MOST_BITS = 2 ** 15;
/** At the start, a smaller pivot is taken for the rounding of one that is 0. */
export const LEAST_START_PIVOT = 2 ** -36;
/** An entry of the start below this share of the largest is the noise of double-double. */
export const START_NOISE = 2 ** -80;
/** The start moves inwards by about this share of its largest entry, so that no two ratios are equal. */
export const START_PERTURBATION = 2 ** -96;

// Where does the barrier method start?

/** The multipliers start at no less than this share of v, where the equalities take up nearly all of it. */
export const LEAST_START_SLOPE = 1e-3;
/** Rows of D and F with up to about so many entries are eliminated ahead of the factorisation. */
export const CONDENSED_ROW = 8;
/** The damping of a bend is this share of its pivot, over its multiplier's margin as a share of the box. */
export const BEND_DAMPING = 2 ** -38;
export const LEAST_BEND_MARGIN = 2 ** -21;
/** A start from an iterate keeps this share of x away from each bound and bend. */
export const WARM_START = 2 ** -14;

// How does it step?

/** While the step would change τ by less than this share, the embedding is not worth its solve. */
export const STEADY_TAU = 0.03;
/** The first shift that mends the inertia of a factor, its growth, and the size past which it would spoil the step. */
export const LEAST_SHIFT = 1e-12;
export const SHIFT_GROWTH = 100;
export const ENOUGH_SHIFT = 1e-7;
/** Rounds of iterative refinement in each solve, once plain solves lag. */
export const REFINEMENTS = 3;
/** The range of Mehrotra's centring parameter σ. */
export const LEAST_CENTRING = 1e-4;
export const MOST_CENTRING = 0.9;
/** After a predictor shorter than this, its second-order term would overshoot. */
export const SHORT_PREDICTOR = 0.1;
/** The share of the way to the boundary that a step goes. It goes nearer, 1 − σ, where the predictor did well. */
export const TO_BOUNDARY = 0.99;
/** A correction of rounding is taken only if the boundary is this many times further away. */
export const CLEARANCE = 100;
/** A slack whose residual is below this share of it takes its true value. */
export const SLACK_ROUNDING = 1e-6;

// Is it making progress?

/** A run that has not halved its residuals in this many steps is stuck. */
export const PATIENCE = 30;
/** The share of the first residuals at which a run has nothing left to remove. */
export const EXHAUSTED = 1e-60;
/** How many times larger than the steps predict the residuals may be. */
export const ALLOWED_LAG = 10;
/** A step that removes less than this share of the residuals has been spoilt by rounding. */
export const LEAST_PROGRESS = 1e-3;

// How does it find an interior point?

/** Without an interior the steps stay short, so they are counted. */
export const MOST_INTERIOR_STEPS = 100;
/** In a thin set, u/s dwarfs H. This share of it on the diagonal keeps the pivots within what doubles resolve. */
export const INTERIOR_DAMPING = 1e-11;
/** A slack that has shrunk by this factor shows that there is no interior. */
export const VANISHED = 2 ** -50;
/** The share of the way to the boundary that a step goes. */
export const INTERIOR_TO_BOUNDARY = 0.9;

// How far do the gradient methods go?

/** Steps at rounding level that it takes to be sure that only noise is left. */
export const IDLE_STEPS = 100;
/** The steps on a working set cost as much as this many on all variables, before those are looked at again. */
export const WORKING_SET_STEPS = 4;
/** On a tiny working set, more would mostly be spent after it has been solved. */
export const MOST_WORKING_SET_STEPS = 32;
/** Sweeps over the rows in one projection. An inexact one only slows the method. */
export const MOST_SWEEPS = 50;
/** Steps for one row's multiplier: enough for bisection to use up the digits of a double. */
export const MOST_ROW_STEPS = 60;
/** The residual of a row, relative to its terms, that an exact Newton step may leave. */
export const ROW_TOLERANCE = 2 ** -30;
