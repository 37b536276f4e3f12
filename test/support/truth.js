// Holds what the library says about a problem against its exact solution.
import { exactProblem, solveExactly } from './oracle.js';
import { plant } from './problems.js';
import { compare, square, squaredDistance, toNumber } from './rational.js';

/** Four units in the last place. */
export const ROUNDING_LEVEL = 2 ** -50;

/** How far x* may move when the bounds move by 1, on the small and well-conditioned rows that the tests make. */
const SENSITIVITY = 2 ** 12;

export const norm = (x) => Math.hypot(...x);
const numbers = (fractions) => fractions.map(toNumber);

/** Throws with all that is needed to see a failure again. */
export function insist(holds, claim, context) {
  const show = (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : isOdd(value) ? String(value) : value);
  const isOdd = (value) => typeof value === 'number' && !Number.isFinite(value);
  if (!holds) throw new Error(`${claim}\n${JSON.stringify({ ...context, trace: undefined }, show)}`);
}

/** The bounds that say most: those for a nearby problem, where there are any. */
export const sharpest = (verdict) => verdict.nearby ?? verdict;

/** Whether x has met the target, for the problem as given or for a nearby one. */
export const hasArrived = ({ status }) => status === 'converged' || status === 'nearby';

/** What holds of any verdict, whatever the problem. */
export function expectCoherent(verdict, context) {
  const { bound, lowerBound = 0, guarantee, nearby, status, done, message } = verdict;
  const must = (holds, claim) => holds || insist(false, claim, { ...context, ...verdict });
  must(bound >= 0 && lowerBound >= 0 && lowerBound <= bound, 'FALSE: the bounds are not ordered numbers');
  must(!nearby || (nearby.lowerBound >= 0 && nearby.lowerBound <= nearby.bound), 'FALSE: `nearby` is not ordered');
  must([undefined, 'proved', 'assumed', 'none'].includes(guarantee), 'an unknown guarantee');
  must(guarantee !== 'none' || (bound === Infinity && lowerBound === 0), 'a bound has no guarantee');
  must(!(done || status === 'converged') || bound < Infinity, 'FALSE: converged with no bound');
  must(status !== 'nearby' || (nearby?.bound < bound && message && !done), 'the status "nearby" lacks its parts');
}

/**
 * A problem with its exact minimiser. Where rounding has made the problem infeasible, `xStar` belongs to the problem
 * with its bounds relaxed by about as little as will do, and only `nearby` can have a finite bound.
 */
export function createTruth(problem) {
  let xStar = solveExactly(problem);
  const feasible = xStar !== undefined;
  for (let relax = 2 ** -56; !xStar; relax *= 4) xStar = solveExactly(problem, relax);
  const rounded = numbers(xStar);
  const { constraints } = exactProblem(problem);
  const rowNorms = constraints.map(({ row }) => norm(numbers(row))).filter((length) => length > 0);
  const size = norm(rounded);
  const errorOf = (x) => Math.sqrt(toNumber(squaredDistance(x, xStar)));
  const relaxedSolutions = new Map();
  const relaxedBy = (move) =>
    relaxedSolutions.get(move) ?? relaxedSolutions.set(move, solveExactly(problem, move)).get(move);

  /**
   * The promise, lowerBound ≤ ‖x − x*‖ ≤ bound, checked exactly, and the same for `nearby` within what its move can do.
   * Gives the error that `sharpest` of the verdict is about.
   */
  function expectTrue(x, verdict) {
    const { bound, guarantee, nearby, status } = verdict;
    const must = (holds, claim) => holds || insist(false, claim, { problem, ...verdict, x, xStar: rounded });
    expectCoherent(verdict, { problem, x });
    must(!(feasible && status === 'infeasible'), 'FALSE: a feasible problem is called infeasible');
    must(feasible || (bound === Infinity && guarantee !== 'proved'), 'FALSE: a bound on an infeasible problem');
    if (!Array.from(x).every(Number.isFinite))
      return must(Math.min(bound, sharpest(verdict).bound) === Infinity, 'FALSE: a finite bound on a diverged x');

    const isAbove = ({ bound }, solution, slack = 0) =>
      bound === Infinity || compare(square(bound + slack), squaredDistance(x, solution)) >= 0;
    const isBelow = ({ lowerBound = 0 }, solution, slack = 0) =>
      lowerBound <= slack || compare(square(lowerBound - slack), squaredDistance(x, solution)) <= 0;
    must(isAbove(verdict, xStar), 'FALSE: the bound is below the error');
    must(isBelow(verdict, xStar), 'FALSE: lowerBound is above the error');
    if (!nearby) return errorOf(x);

    const { perturbation } = nearby;
    const reach = ROUNDING_LEVEL * Math.max(size, 2 ** -20 * norm(problem.v)) + 2 ** -900;
    must(
      perturbation >= 0 && perturbation <= 2 * Math.max(...rowNorms) * reach,
      'the perturbation is beyond rounding level',
    );
    must(feasible || relaxedBy(perturbation), 'FALSE: no problem within the perturbation is feasible');
    const slack = SENSITIVITY * Math.min(perturbation / Math.min(...rowNorms), reach);
    // Equalities that are dependent up to rounding put x* anywhere; the least relaxation brings it back.
    const solution = isAbove(nearby, xStar, slack) && isBelow(nearby, xStar, slack) ? xStar : relaxedBy(perturbation);
    must(isAbove(nearby, solution, slack), 'FALSE: nearby.bound is below the error');
    must(isBelow(nearby, solution, slack), 'FALSE: nearby.lowerBound is above the error');
    return Math.sqrt(toNumber(squaredDistance(x, solution)));
  }

  /** For a `Result` or a `Certificate`, whose best point has a bound of its own. */
  function expectTrueWithBest(x, outcome) {
    if (outcome.best) expectTrue(outcome.best.x, { bound: outcome.best.bound });
    return expectTrue(x, outcome);
  }

  return { problem, feasible, xStar: rounded, size, scale: Math.max(1, size), errorOf, expectTrue, expectTrueWithBest };
}

export function plantTruth(random, kind, data) {
  return createTruth(plant(random, kind, data).problem);
}

/** Up to `count` iterates, copied. */
export function take(iterates, count) {
  const taken = [];
  for (const iterate of iterates) if (taken.push(structuredClone(iterate)) === count) break;
  return taken;
}

/** A point at about this distance from x. */
export function nudge(random, x, distance) {
  const direction = x.map(() => random.real());
  return x.map((entry, j) => entry + (distance * direction[j]) / norm(direction));
}
