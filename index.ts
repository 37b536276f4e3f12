export { QpError, type QpErrorCode } from './src/error.js';
export type {
  BoundInput,
  CscMatrix,
  FullIterate,
  Iterate,
  MatrixInput,
  Prepared,
  Problem,
  ProblemChanges,
  ProblemInput,
  Vector,
} from './src/problem/types.js';
export type * from './src/criterion/types.js';
export * from './src/formats/index.js';
export * from './src/formats/trace/index.js';
export * from './src/problem/convert/index.js';
