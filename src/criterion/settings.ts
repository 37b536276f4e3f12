// The tuning values of the criterion. No proof rests on them: a poor one costs time, or a clear message.

// When does the search run?

/** Snapshots lie this share of the run apart, so that waiting for two of them is still on time. */
export const SPACING = 1 / 50;
/**
 * Two snapshots that both meet the target are within twice the target of each other. Early on they are single
 * steps apart, and a fast solver needs more notice.
 */
export const NEAR_EARLY = 64;
export const NEAR_LATE = 2.5;
/** An x oscillates if it speeds up by this factor from one snapshot to the next. */
export const SPEEDING_UP = 1.25;
/** It may then pass through the target at any turn, once a single step is within so many targets. */
export const NEAR_STEP = 4;
/** So many active sets of iterates may fail before the barrier method is run. */
export const MOST_FAILURES = 2;
/** The share of the solver's own work that the search may spend ahead of need. */
export const WORK_SHARE = 0.1;
/** Once a whole search would take only this share of the solver's work so far, it is run, however x moves. */
export const SEARCH_SHARE = 1 / 4;
/** In products with the matrices: no factorisation with its solves costs less. */
export const LEAST_ROUND = 20;
/** The factorisations that have to be earned before an active set is tried ahead of need. */
export const LEAST_CREDIT = 2;
/** With many rows there is no early bound, so this many first iterates are tested for being the answer already. */
export const FIRST_CHECKS = 4;
/** Work that is repeated for want of a better sign waits this many times longer each time. */
export const BACK_OFF = 1.5;
/** A radius that delays the stop is asked to shrink by this factor. */
export const TIGHTER = 8;
/** The share of the run by which a radius may delay the stop before a smaller one is sought. */
export const DELAY = 0.025;
/** The multiply-adds that may go to following the iterates among many minimisers before the solver has earned any. */
export const FREE_WORK = 5e5;
/** Each early bound comes this many times later than the one before. */
export const LATER = 4;
/** The least number of checks between two bounds from the iterate, each of which takes about five products. */
export const EARLY_BOUNDS = 256;
/** Relative to x, a move below this is rounding, so no target counts as smaller. */
export const LEAST_TARGET = 2 ** -50;
/** Where the upper bound is within this factor of the lower, a nearer centre gains nothing. */
export const SHARP_RATIO = 1.05;
/** Iterates that move less than this share of the target will not reach the centre by themselves. */
export const STUCK_PACE = 1 / 16;
/** A radius below this share of the target delays the stop too little to be worth shrinking. */
export const LEAST_AIM = 2 ** -7;
/** Factorisations for an iterate that may be far off: an early one, or the last of a run that was cut short. */
export const ROUNDS_FROM_AFAR = 5;
/** Shares of the target that a radius may take: where more digits are free, where they cost, and under `shortcut`. */
export const TIMELY_SHARE = 1 / 256;
export const FRUGAL_SHARE = 1 / 5;
export const SHORTCUT_SHARE = 1 / 2;

// What is reported?

/** Below this share of the largest entry lies the noise of double-double. */
export const ANSWER_NOISE = 2 ** -70;
/** A search that ends with a radius beyond this share of x has not solved the problem. */
export const BROKEN_RADIUS = 2 ** -36;
/** A radius within this share of x is a few roundings of x*. */
export const ROUNDING_RADIUS = 2 ** -48;
/** Where the target is out of reach, an x whose bound is within this factor of the best is as near as can be shown. */
export const AS_NEAR = 4;
/** `worst` ends at so many variables, or once they carry this share of the squared error. */
export const MOST_WORST = 5;
export const WORST_SHARE = 0.9;

// Has the solver stalled?

/** x must rest for so many checks, and for this share of the run: before a message, and before the run is stalled. */
export const NOTICE_CHECKS = 100;
export const NOTICE_SHARE = 1 / 8;
export const STALL_CHECKS = 10_000;
export const STALL_SHARE = 1 / 2;
/** An entry is at rest while it moves by no more than its rounding plus this share of the error. */
export const REST_ROUNDING = 2 ** -48;
export const REST_OF_ERROR = 2 ** -20;
/** While x moves, it is looked at only after so many checks and this share of the run. */
export const LOOK_CHECKS = 8;
export const LOOK_SHARE = 1 / 32;

// Which mistake explains it?

/** x must fit a changed problem to this share of its error, and of its own size. */
export const FIT = 2 ** -10;
/** An error below this share of x* comes from no mistake in the problem. */
export const SLIGHT = 2 ** -20;
/** The constraints and the variables that a message names. */
export const MOST_NAMED = 3;
/** A reduced gradient is small enough to try at this share of the parts that cancel in it, or of the whole gradient. */
export const OF_PARTS = 2 ** -5;
export const OF_WHOLE = 2 ** -12;
/** A fitted factor, or its inverse, must be this near to a whole number. In few dimensions, some factor fits any x. */
export const NEAR_WHOLE = 0.02;
/** The fit of the multipliers ends after so many steps, or once the residual has fallen to this share. */
export const MOST_FIT_STEPS = 1000;
export const FIT_RESIDUAL = 2 ** -30;
