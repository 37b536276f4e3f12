export { prepare } from './src/criterion/prepare.js';
export { barrier } from './adapters/barrier.js';
export { projectedGradient, type ProjectedGradientOptions } from './adapters/projected-gradient.js';
export { run } from './adapters/run.js';
export { runAsync } from './adapters/run-async.js';
export { solve } from './adapters/solve.js';
export { type Analysis, analyze, type AnalyzeOptions, type MultiplierBounds } from './src/criterion/analyze.js';
export { certify } from './src/criterion/certify.js';
export { createCriterion, finishTrace } from './src/criterion/criterion.js';
export { QpError, type QpErrorCode } from './src/error.js';
export type {
  AnyMatrix,
  Assumption,
  BoundInput,
  CooMatrix,
  CscMatrix,
  CsrMatrix,
  DiagonalMatrix,
  FlatMatrix,
  MatrixInput,
  Names,
  Penalty,
  PenaltyKind,
  Prepared,
  Problem,
  ProblemChanges,
  ProblemData,
  ProblemInput,
  ProblemWithLower,
  Vector,
  WrittenProblem,
} from './src/problem/types.js';
export type * from './src/criterion/types.js';
export * from './src/formats/index.js';
export * from './src/trace/index.js';
export * from './src/problem/convert/index.js';
