export { FILE_LIMITS } from './limits.js';
export { parseProblem, parseProblemFile, type ProblemFile } from './problem.js';
export { type IterateLine, readIterates } from './stream.js';
export type { VectorLayout } from './vector/order.js';
export { parseVector, type VectorFile } from './vector/parse.js';
