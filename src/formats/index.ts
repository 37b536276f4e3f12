export type { Frame } from './frames.js';
export { FILE_LIMITS } from './limits.js';
export { parseMatrix } from './matrix-market.js';
export { parseProblem, parseProblemFile, type ProblemFile, type ProblemFileOptions } from './problem.js';
export { type IterateLine, readIterates } from './stream.js';
export type { VectorLayout } from './vector/order.js';
export { parseVector, type VectorFile } from './vector/parse.js';
