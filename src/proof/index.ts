// The kernel's door. Each function takes a proposal, and gives a claim or nothing.
export {
  distanceToRows,
  factorAndProveIndependence,
  type Independence,
  proveIndependence,
  proveByDominance,
} from './equalities.js';
export { DISTANCE, errorOf, type ErrorMeasure, normOfMap, scaledMap } from './measure.js';
export { activityOf, evaluate, type Evaluation, examine, type Examined, type Point, timesF } from './evaluate.js';
export { combination, type Dependency, shiftsOf, type System, systemOn } from './farkas-system.js';
export { exactColumn, exactConstant, exactSystem, imageOf, prepareExactSystem, systemCost } from './exact-system.js';
export { enclose, type Enclosure, isAsGiven, type Moves } from './enclosure.js';
export { allowedMovesOfG, allowedSlopes, encloseNonUnique } from './non-unique.js';
export { createTarget, DEFAULT_EPSILON, type Target } from './target.js';
export { columnsOfH, encloseOneOfMany, flatnessOf, proveSemidefiniteByRank } from './flat.js';
export { equationsOf, moved, proveFeasible, proveFeasibleOnDependentRows } from './feasible.js';
export {
  assumedCurvature,
  type CurvatureBound,
  type CurvatureAttempt,
  gershgorinBound,
  boundsByInertia,
  joinBlocks,
  lambdaFrom,
  withSingleRows,
} from './curvature.js';
export { withEntriesInH, joinThroughF } from './curvature-through-f.js';
export { encloseFromLifted, liftedForm } from './lifted.js';
export { slopeOfPenalties, squaresRange } from './penalty-values.js';
export { diameterOf } from './diameter.js';
export { encloseOnActiveSet } from './active-set.js';
export { proveSemidefinite, proveSemidefiniteOnEqualities } from './exact-curvature.js';
export type { FeasiblePoint } from './feasible-point.js';
export { curvatureRange } from './objective.js';
export { proveFeasibleExactly } from './exact-point.js';
export { type Enclosures, endingOf, kindOf, type Question, verdictOn, withOptimum } from './verdict.js';
export { type Infeasible, proveContradiction, proveInfeasible, proveInfeasibleNear } from './farkas.js';
export { encloseExactly, type ExactPoint, proveUnbounded, restricted, type Unbounded } from './exact-minimiser.js';
export {
  type Basis,
  columnsOn,
  encloseOnBasis,
  kktMatrixOn,
  proveNonsingular,
  rowsOn,
  type Standing,
  standingOf,
} from './basis.js';
export { type Activity, type AnalysisProposal, proveAnalysis, type ProvedAnalysis } from './analysis.js';
export { normalsAt, residualOf } from './multipliers.js';
export { type Surroundings, surroundingsOf } from './surroundings.js';
export { crossedBounds, proveConflict, type ProvedConflict } from './conflict.js';
export { allowedMoves, proveNearby } from './nearby.js';
export type { FullVerdict, Guarantee, MeasureName, Nearby, ObjectiveBounds, Optimum, Verdict } from './verdict.js';

export { matrixOf } from './dependent.js';
