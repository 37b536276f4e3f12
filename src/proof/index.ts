// The kernel's door. Each function takes a proposal, and gives a claim or nothing.
export { diameterOf } from './diameter.js';
export { enclose, type Enclosure, isAsGiven, type Moves } from './enclosure.js';
export { distanceToRows, type Independence, proveIndependence, proveNoEqualities } from './equalities.js';
export { activityOf, evaluate, type Evaluation, examine, type Examined, type Point } from './evaluate.js';
export { floorExactly } from './exact-floor.js';
export { proveExactly } from './exact-point.js';
export { encloseOnFace } from './face.js';
export { type Infeasible, proveInfeasible, proveInfeasibleNear } from './farkas.js';
export { combination, type Dependency, shiftsOf, type System, systemOn } from './farkas-system.js';
export { moved, proveFeasible } from './feasible.js';
export { assumedFloor, type Floor, type FloorAttempt, floorByDominance, floorsByFactor, joinFloors } from './floor.js';
export type { Gap } from './gap.js';
export { DISTANCE, distanceByEnergy, errorOf, type Gauge, normOfMap, sizeOf } from './measure.js';
export { allowedMoves, proveNearby } from './nearby.js';
export { curvatureRange, optimalValue, slopeOf } from './objective.js';
export { hasSameConstraints, proveUnbounded, type Unbounded } from './ray.js';
export { allowedSlopes, encloseExactTie, encloseTie } from './tie.js';
