// The tuning values of the search. No proof rests on them: a poor one costs time or a bound.

// What does the work cost?

/** A factorisation this cheap is not worth putting off, or doing without. */
export const CHEAP_FACTORISATION = 3e5;
/** Beyond this, the 25 or so factorisations of the barrier method take minutes. */
export const HEAVY_FACTORISATION = 1e9;
/** What a step of the barrier method costs for each constraint, beside its factorisation and its products. */
export const BARRIER_PASSES = 300;
/** Ordering and laying out a matrix, for each of its entries. */
export const SET_UP_COST = 200;
/** Conjugate gradients seldom take fewer products than this. */
export const LEAST_CG_STEPS = 100;
/** They may take this many times the steps forecast, or else as much work as the factorisation would. */
export const CG_OVERRUN = 4;
/** Their limit, whatever the forecast. */
export const MOST_CG_STEPS = 20_000;
/** Each task in exact arithmetic may spend this many times what floating point has, and at least the floor. */
export const BUDGET_MULTIPLE = 32;
/** It takes about half a second. */
export const BUDGET_FLOOR = 2e8;
/** Where there is no answer yet, the budget is this many times larger. */
export const WITHOUT_ANSWER = 100;

// Where do candidates come from?

/** On dependent rows a solve keeps its first multipliers. This far above the gradient they would drown it. */
export const ABSURD_MULTIPLIERS = 2 ** 36;
/** Factorisations for an iterate's active set, unless the caller says otherwise. */
export const ROUNDS_AT_ITERATE = 10;
/** Points of the gradient method before it gives up. */
export const MOST_GRADIENT_STEPS = 1e5;
/** Its active set is tried again whenever its steps have shrunk by this factor. */
export const SLOWED = 2 ** -10;
/** After a shorter step of the barrier method than this, the active set is seldom right. */
export const LONG_STEP = 0.9;
/** After so many short steps it is tried all the same. */
export const MOST_SHORT_STEPS = 30;
/** Each failed try puts off the next by one more step, up to this many. */
export const LONGEST_WAIT = 4;
/** An active set is steady while no more than this share of it changes in a step. */
export const STEADY = 0.03;
/** Factorisations for an active set on the path: few, since a better guess will follow. */
export const ROUNDS_ON_PATH = 3;
/** Factorisations for the last active set of the path, which nothing follows. */
export const ROUNDS_AT_END = 20;
/** So many points of a method that are solved for and not proved leave no hope of a better one. */
export const MOST_SOLVED = 3;
/** An iterate that violates a bound by less than this share of its size was meant to be feasible. */
export const ITERATE_NOISE = 2 ** -40;
/** An x within this share of the radius from Pu + c has nothing to add to it. */
export const SAME_POINT = 1e-3;

// How accurate does a candidate have to be?

/** A second solve by conjugate gradients asks for a residual this much smaller. */
export const FINER = 2 ** -8;
/** The share of the goal that the residual may use up. */
export const RESIDUAL_SHARE = 0.7;
/** Relative to x, a radius below this is lost in rounding the centre. */
export const LEAST_RADIUS = 2 ** -56;
/** A residual or a multiplier below this share of the gradient scale passes for rounding. */
export const GRADIENT_NOISE = 2 ** -60;
/** Below this share of a vector lies the noise that a solve in double-double leaves. */
export const SOLVE_NOISE = 2 ** -90;
/** Shares of the largest entry below which an entry may be the noise of double-double, or of doubles. */
export const NOISE_LEVELS = [SOLVE_NOISE, 2 ** -70, 2 ** -54];
/** A point that violates a constraint by more than this many allowed moves is wrong, not rounded. */
export const ALMOST_FEASIBLE = 2 ** 8;
/** A slope of this share of the gradient scale is not the work of rounding. */
export const STEEP = 2 ** -40;
/** A guess is dropped for the next if a correction changes this many constraints, plus the share below. */
export const HOPELESS_COUNT = 32;
/** The share of its active set that a correction may change besides. */
export const HOPELESS_SHARE = 1 / 16;
/** Bounds this near, relative to x, count as touched: a step of the size of double-double noise could cross them. */
export const TOUCHING = 2 ** -75;
/** Where x* is 0, the noise in x is measured against this share of v. */
export const LEAST_X_SCALE = 2 ** -20;

// Is H convex?

/** The work that set-up gives to exact elimination. It decides 40 variables with all their digits. */
export const EXACT_CONVEXITY_WORK = 1e8;
/** Blocks up to this size are tried exactly at set-up, and a dense H up to it is searched for blocks. */
export const SMALL_BLOCK = 40;
/**
 * This share of the rows of a dense H is factored first, for a thirtieth of the work, since its failure spares the
 * rest.
 */
export const CORNER_SHARE = 0.33;
/** The least eigenvalue of the whole is mostly above this share of that of the corner. */
export const BELOW_CORNER = 2 ** -12;
/** Below this size there is little to spare. */
export const LEAST_WITH_CORNER = 500;
/** Relative to ‖H‖, Gershgorin's bound may miss 0 by this much through the rounding of the diagonal. */
export const GERSHGORIN_ROUNDING = 2 ** -46;
/** Gershgorin's bound is worth having, without a factorisation, where it is this share of the entries of H. */
export const CLEARLY_DOMINANT = 2 ** -20;
/** An entry of H below this share of the diagonal entries beside it adds less than a whole rounding to its row. */
export const SLIGHT_ENTRY = 2 ** -8;
/** An eigenvalue this far below 0, relative to the diagonal, is beyond the rounding of double-double. */
export const ROUNDED_AWAY = 2 ** -80;
/** The first corner of H in which such eigenvalues are looked for. */
export const FIRST_CORNER = 16;
/** A δ more than this many times the shift comes from small pivots, and is no longer rounding. */
export const MOST_MARGIN_GROWTH = 2 ** 9;
/**
 * An eigenvalue that was computed in doubles may be this much too high, relative to ‖H‖, through no fault of its own.
 */
export const ASSUMPTION_ROUNDING = 2 ** -44;
/** Multiply-adds to spend at set-up on looking for a low direction. */
export const ASSUMPTION_WORK = 1e7;
/** The curvature along a shorter direction than this could be lost to underflow. */
export const LEAST_DIRECTION = 2 ** -400;
/** Negative curvature that errors of this relative size explain may come from entries cut to six digits. */
export const ROUNDED_ENTRY = 2 ** -20;

// What is its least eigenvalue?

/** The weights for Gershgorin's bound need only a rough solve, in which each row keeps this share of 1. */
export const GERSHGORIN_KEPT = 0.25;
/** A bound of this share of the least diagonal entry is about what the first shift would prove. */
export const HIGH_CURVATURE = 2 ** -21;
/** What rounding takes from a shift, relative to the pivot, for each term of a row of the factor. */
export const PIVOT_ROUNDING = 2 ** -50;
/** Relative to the pivots, a least eigenvalue between these two is taken for 0. No shift that is tried is so small. */
export const SINGULAR_ABOVE = -1e-11;
export const SINGULAR_BELOW = 5e-14;
/** The shift of the rows in that test. It is no round number, so that they cancel no negative curvature exactly. */
export const SINGULAR_ROW_SHIFT = 0.237;
/** A bound that keeps this share of its shift is not worth another factorisation. */
export const SHARP_ENOUGH = 0.9;
/** The most active sets that are solved on in double-double. */
export const MOST_PRECISE_ROUNDS = 200;

// How is multiprecision used?

/** The slacks at which its barrier method starts, relative to x. The second is for an x that was far too short. */
export const MULTIPRECISION_STARTS = [2 ** 4, 2 ** 52];

// Is a feasible point near?

/** More rows than this are seldom independent by as much as the first shift asks, so it is left out. */
export const MANY_ROWS = 1000;
/** Up to a tableau of this many entries, javascript-lp-solver is no slower than the barrier method. */
export const QUICK_TABLEAU = 8000;
/** The slacks of x̂ must be this many times their error, to leave room for the rounding of a step. */
export const INTERIOR_MARGIN = 16;
/** A step this long stays clear of the allowance for underflow. */
export const LEAST_STEP = 2 ** -300;

// Is the problem degenerate?

/** Multipliers whose terms are within this factor of the gradient's are ordinary. */
export const ORDINARY_MULTIPLIERS = 2 ** 10;
/** Multipliers this many times the gradient turn a move at rounding level into one of x* that shows. */
export const SENSITIVE_MULTIPLIERS = 2 ** 20;
/** Columns are called dependent if a combination of them, found in doubles, is within this share of its terms. */
export const DEPENDENT = 1e-14;
/**
 * N2: the most, relative to the gradient, that the rounding of large multipliers may hide where no radius can carry it.
 */
export const MOST_HIDDEN_ERROR = 2 ** -36;
/** Steps of the barrier method for a projection on the null space, which is only a proposal. */
export const MOST_NULL_SPACE_STEPS = 60;
/** The residuals that are left in that projection, for a target whose largest entry is 1. */
export const NULL_SPACE_ERROR = 3e-14;
/** It has converged once a step is this share of it. */
export const NULL_SPACE_CHANGE = 1e-6;
/** A minimiser is moved off its bounds by this share of its distance from x, and by this share of its size at least. */
export const INWARDS = 2 ** -12;
export const LEAST_INWARDS = 2 ** -54;
/** An exact check costs at least this many times what reading the data does. */
export const EXACT_PASSES = 3;
/** A move below this is only the allowance for underflow. */
export const LEAST_MOVE = 2 ** -800;
/** A nearby problem whose v has moved by more than this share is no answer to an unbounded one. */
export const LEAST_SLOPE = 2 ** -40;
/** Projections of x on the set of minimisers, each of which must halve the distance. */
export const MOST_NEAREST_PASSES = 12;
/** Factorisations for the active set of each. */
export const ROUNDS_FOR_NEAREST = 12;
/** Relative to x or to the gradient, a slack or a multiplier of a minimiser below this is rounding. */
export const MINIMISER_NOISE = 2 ** -48;
/** A projection ends this near to the bounds that it meets, relative to its length. */
export const PROJECTION_ERROR = 2 ** -24;

// Is it infeasible, or unbounded?

/** The multipliers of the barrier method are tried as a ray whenever they have grown by this factor. */
export const RAY_GROWTH = 4;
/** A ray with a residual above this is more than a projection should be asked to mend. */
export const RAY_RESIDUAL = 2 ** -7;
/** A bound this many times the size of x is as good as missing. */
export const FAR_BOUND = 2 ** 16;
/** What is left of an entry that the projection takes to 0. */
export const PROJECTION_NOISE = 2 ** -60;
/** Projections of one ray, each with more rows dropped or columns held at 0. */
export const MOST_PROJECTIONS = 8;
/** The projection's regularisation, below each column's squared norm. */
export const PROJECTION_REGULARISATION = 2 ** -36;
/** Steps of iterative refinement in one projection. */
export const MOST_PROJECTION_STEPS = 30;
/** A step that is more than this share of the one before has stalled. */
export const PROJECTION_STALL = 0.9;
/** A step this short is the last that double-double can hold, in a ray of size 1. */
export const PROJECTION_TOLERANCE = 2 ** -100;
/** A ray that the projection shrinks below this share was not near a certificate. */
export const LEAST_RAY_LEFT = 0.25;
/** Dependent columns to remove from a certificate, at an exact solve each. */
export const MOST_DEPENDENT = 4;
/** Below this share of a ray, an entry of M'y is rounding. */
export const RAY_NOISE = 2 ** -40;
/** The multiply-adds that one exact solve for a certificate may take. */
export const EXACT_RAY_WORK = 1e8;
/** It may take as many more for each entry of its matrix. */
export const EXACT_RAY_WORK_PER_ENTRY = 5000;
/** The search for an imbalance of the equalities may take this many times the work so far. */
export const IMBALANCE_WORK = 4;
/** An imbalance below this share of its terms may be the rounding of their sum. */
export const CLEAR_IMBALANCE = 2 ** -30;
/** The exact solve starts from multipliers cut off at this power of two. */
export const LAST_PLACE = -90;
/** A τ this small shows that the barrier method has found no minimiser within a million times its start. */
export const DIVERGED_TAU = 1e-6;
/** The share of its first residuals at which the barrier method is as near to feasible as doubles come. */
export const FEASIBLE_RESIDUAL = 1e-15;
/** A rate below this share of the ray's length is meant as 0. */
export const ZERO_RATE = 2 ** -20;
/** A projection of −v below this share of v is noise. */
export const LEAST_RAY = 2 ** -40;

// Which enclosure holds the answer?

/** A radius beyond this share of x says little. */
export const LOOSE_RADIUS = 2 ** -20;
/** Points this near, relative to their length, are the same answer. */
export const SAME_ANSWER = 2 ** -44;
/** A minimiser this many times as long as a nearby problem's owes its length to the last digits of the data. */
export const LONGER = 64;
/** Multipliers below this many times the gradient cannot owe their size to the last digits of the rows. */
export const HUGE_MULTIPLIERS = 2 ** 30;
/** Where no share of the target is asked for, a radius of this share does not show in a bound. */
export const UNSEEN_RADIUS = 1 / 64;

// Which shifts are tried?

/** The shift of the equality rows in doubles: large, since small pivots magnify rounding. */
export const COARSE_ROW_SHIFT = 2 ** -4;
/** Their shift in double-double: small, for weights that outweigh negative curvature off the null space. */
export const PRECISE_ROW_SHIFT = 2 ** -52;
/** The share of F'F given up in a proof of convexity up to rounding, which can spare almost none. */
export const FINE_SHIFT_OF_F = 2 ** -40;
/** The unit roundoff of single precision. */
export const SINGLE_UNIT = 2 ** -24;
/** The shift of the rows in the search for negative curvature: the root of the precision. */
export const REFUSAL_ROW_SHIFT = 2 ** -26;
/** An entry this near to a short decimal, relative to its size, was written as that decimal. */
export const DECIMAL_ROUNDING = 2 ** -50;
/** The share of F'F that a coarse curvature bound gives up. */
export const SHIFT_OF_F = 2 ** -4;
/** The share of a rough estimate that is tried as the one shift. */
export const BELOW_ESTIMATE = 2 ** -4;
/** Shares of an estimated eigenvalue to try as shifts, since the estimate is from above. */
export const ESTIMATE_SHARES = [0.5, 2 ** -6];
/** Shifts of the rows for a sharp bound: a small one loses less of the eigenvalue, but more to rounding. */
export const SHARP_ROW_SHIFTS = [2 ** -25, 2 ** -14, 2 ** -4];
/** Shares of the estimate to try for a sharp bound, the most ambitious first. */
export const SHARP_ESTIMATE_SHARES = [1 - 2 ** -19, 0.97, 0.5, 2 ** -6];
/** An eigenvalue below this share of the diagonal of H may be the work of its last digits. */
export const LEAST_SHIFT_OF_H = 2 ** -50;
/**
 * Shares of the pivots of the variables and of the rows. Rounding leaves room only while the product of a pair stays well
 * above the precision.
 */
export const SHIFTS = [
  [2 ** -20, 0],
  [2 ** -34, 0],
  [2 ** -44, 0],
];
export const SHIFTS_WITH_ROWS = [
  [2 ** -14, 2 ** -14],
  [2 ** -20, 2 ** -20],
  [2 ** -32, 2 ** -8],
  [2 ** -8, 2 ** -32],
  [2 ** -42, 2 ** -2],
];
export const PRECISE_SHIFTS = [
  [2 ** -92, 2 ** -4],
  [2 ** -60, 2 ** -30],
];
/** The shifts that test rows for independence, as shares of each row's squared norm. */
export const INDEPENDENCE_SHIFTS = [2 ** -10, 2 ** -22, 2 ** -34, 2 ** -44];
export const PRECISE_INDEPENDENCE_SHIFTS = [2 ** -64, 2 ** -88];
