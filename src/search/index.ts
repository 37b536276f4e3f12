// All that the criterion and the adapters may ask of the search.
export { search, searchAlong, searchNear, startsWarm } from './search.js';
export { findNearest, recentre } from './degenerate/nearest.js';
export { boundEarly, mayBeOptimal } from './candidates/early-bound.js';
export { analyseBest } from './analysis.js';
export { paperQuantities, searchByPaper } from './candidates/paper-route.js';

// What has been found.
export type { Aim, Found, Knowledge, Obstacle, Progress, SearchStep } from './types.js';
export { startKnowledge } from './knowledge.js';
export { enclosureOf, enclosuresOf, isFinished, lengthOf, oneOfMany, restsOnLastDigits } from './choice.js';
export { type Conflict, explain, type Explanation, explanationOf } from './no-minimiser/explanation.js';
export { causeOfNearby, whyUnproved } from './degenerate/cause.js';

// What holds of the problem whatever the iterates.
export { probeAssumption } from './curvature/assumption.js';
export { convexityOf, curvatureEverywhere } from './curvature/convexity.js';
export { coarseCurvature, likelyCurvature, sharpenedCurvature } from './curvature/on-equalities.js';
export { refusalOf } from './curvature/refusal.js';

// What it would cost.
export {
  BARRIER_ROUNDS,
  barrierRoundCost,
  hasFewRows,
  ifItFits,
  isCheap,
  needsMatrixFree,
  orderedFlops,
  prefersMatrixFree,
  roundCost,
  unlessTooLarge,
} from './cost.js';
