// Holds a result against a truth of lemke.js, and its moves against the limits that the docs give them.
import { exactRows } from './oracle.js';
import { fill } from './random.js';
import { compare, dot, square, squaredDistance, subtract, toNumber } from './rational.js';
import { expectCoherent, insist, norm, ROUNDING_LEVEL } from './truth.js';

export const MODES = [{}, { strict: true }];

/** Doubles hold this target however long or short x* is. */
export const REACHABLE = { epsilon: 1e-9, relativeEpsilon: 1e-9 };

/** What is "proved" of x, of the best point and of the optimal value, with no slack. Gives the error of x. */
export function expectProved(truth, x, verdict) {
  const { bound, lowerBound, best, objectiveBounds } = verdict;
  const must = (holds, claim) => holds || insist(false, claim, { problem: truth.problem, ...verdict, x });
  must(verdict.guarantee === 'proved', 'not proved');
  must(truth.status === 'converged', `FALSE: a bound on a problem that is ${truth.status}`);
  const squared = squaredDistance(x, truth.nearest(x));
  const error = Math.sqrt(toNumber(squared));
  must(compare(square(bound), squared) >= 0, `FALSE: the bound is below the error ${error}`);
  must(compare(square(lowerBound), squared) <= 0, `FALSE: lowerBound is above the error ${error}`);
  if (best) {
    const ofBest = best.x.every((entry, j) => entry === x[j])
      ? squared
      : squaredDistance(best.x, truth.nearest(best.x));
    must(compare(square(best.bound), ofBest) >= 0, 'FALSE: the best point is beyond its bound');
  }
  if (objectiveBounds) {
    const [low, high] = objectiveBounds;
    must(compare(low, truth.value) <= 0 && compare(high, truth.value) >= 0, 'FALSE: objectiveBounds');
  }
  return error;
}

/** Whatever the status, the bounds hold for the problem as given. One that has no minimiser gets none. */
export function expectAsGiven(truth, x, verdict) {
  const context = { problem: truth.problem, x };
  expectCoherent(verdict, context);
  if (verdict.bound < Infinity) return void expectProved(truth, x, verdict);
  const must = (holds, claim) => holds || insist(false, claim, { ...context, ...verdict });
  const { status, best, lowerBound, objectiveBounds: [low, high] = [-Infinity, Infinity] } = verdict;
  const value = truth.value ?? (truth.status === 'infeasible' ? Infinity : -Infinity);
  must(!['infeasible', 'unbounded'].includes(status) || status === truth.status, 'FALSE: the ending');
  must(lowerBound === 0, 'a lowerBound with no bound');
  must(compare(low, value) <= 0 && compare(high, value) >= 0, 'FALSE: objectiveBounds');
  if (best) expectProved(truth, best.x, { bound: best.bound, lowerBound: 0, guarantee: 'proved' });
}

/** The ending is the true one, and a bound is "proved". */
export function expectEnding(truth, result) {
  const { problem, status } = truth;
  const isClaim = ['infeasible', 'unbounded'].includes(result.status) || result.guarantee === 'proved';
  const isFalse = isClaim && (status !== 'converged' || result.guarantee !== 'proved');
  insist(result.status === status, `${isFalse ? 'FALSE: ' : ''}the ending should be ${status}`, { ...result, problem });
  insist(!/broke down/.test(result.message), 'broke down', { problem, ...result });
  if (status === 'converged') expectProved(truth, result.x, result);
}

const sizesOf = (matrix) => exactRows(matrix).map((row) => row.map((entry) => Math.abs(toNumber(entry))));
const sizeOfDot = (row, x) => row.reduce((sum, entry, j) => sum + entry * Math.abs(x[j]), 0);

/**
 * Each move is a backward error in the data as given, at the point p that the claim is about, and is far below the
 * data that it moves. Only the largest move of a kind is reported, so it is held against the largest limit.
 */
export function expectSmallMoves(problem, verdict, p, { y = [], w = [] } = verdict) {
  const { perturbation = 0, vPerturbation = 0, hPerturbation = 0 } = verdict.nearby ?? {};
  const must = (move, limit, claim) => insist(move <= limit + 2 ** -800, claim, { problem, ...verdict, p, limit });
  const n = p.length;
  const [H, F, A, C] = ['H', 'F', 'A', 'C'].map((key) => sizesOf(problem[key]));
  const { v = fill(n, () => 0), g = F.map(() => 0), b, cLower, cUpper, lower, upper } = problem;
  const column = (M, j) => M.map((row) => row[j]);
  // Presolve may add a move of its own to that of the proof.
  const level = 2.01 * ROUNDING_LEVEL;

  const terms = [...p.map(Math.abs), ...[...A, ...C].map((row) => sizeOfDot(row, p))];
  must(perturbation, level * Math.max(...terms), 'a constraint moves by more than its rounding');
  const sides = Math.max(...[b, cLower, cUpper, lower, upper].flat().map((side) => Math.abs(side ?? 0)));
  if (sides > 0) must(perturbation, 2 ** -10 * sides, 'a move is comparable with the right-hand sides');

  const diagonal = fill(n, (j) => (H[j]?.[j] ?? 0) + norm(column(F, j)) ** 2);
  must(hPerturbation, 2 ** -42 * Math.max(...diagonal), 'H moves by more than its rounding');

  const misfit = exactRows(problem.F).map((row, i) => toNumber(subtract(dot(row, p), g[i])));
  const given = fill(n, (j) => Math.abs(v[j]) + sizeOfDot(column(F, j), g));
  const gradient = given.map(
    (size, j) =>
      size +
      sizeOfDot(H[j] ?? [], p) +
      sizeOfDot(column(F, j), misfit) +
      sizeOfDot(column([...A, ...C], j), [...y, ...w]),
  );
  // A rise of the diagonal is paid for in v too.
  const ofRise = hPerturbation > 0 ? 2 ** -42 * Math.max(...diagonal.map((entry, j) => entry * Math.abs(p[j]))) : 0;
  const limit = level * Math.max(...gradient) + Math.max(ofRise, 2 * hPerturbation * norm(p));
  must(vPerturbation, limit, 'v moves by more than a backward error');
  if (Math.max(...given) > 0) must(vPerturbation, 2 ** -10 * Math.max(...given), 'a move is comparable with v and g');
}
