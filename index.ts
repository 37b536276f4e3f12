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
