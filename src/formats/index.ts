export { parseProblem, parseProblemFile, type ProblemFile } from './problem.js';
