export { fromOsqp, iterateFromOsqp, type OsqpProblem, type OsqpSolution } from './osqp.js';
export { fromQpsolvers, iterateFromQpsolvers, type QpsolversProblem, type QpsolversSolution } from './qpsolvers.js';
export { fromQuadprog, iterateFromQuadprog, type QuadprogProblem, type QuadprogSolution } from './quadprog.js';
