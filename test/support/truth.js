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

/**
 * A problem with its exact minimiser. Where rounding has made the problem infeasible, `xStar` belongs to the problem
 * with its bounds relaxed by about as little as will do, and only the guarantee "nearby" can be true.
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

  /** The promise, lowerBound ≤ ‖x − x*‖ ≤ bound, checked exactly where it is "proved". Gives the true error. */
  function expectTrue(x, { bound, lowerBound = 0, guarantee, perturbation, status }) {
    const must = (holds, claim) =>
      holds || insist(false, claim, { problem, x, bound, lowerBound, guarantee, perturbation, xStar: rounded });
    must(bound >= 0 && lowerBound >= 0 && lowerBound <= bound, 'FALSE: the bounds are not ordered numbers');
    must(!(feasible && status === 'infeasible'), 'FALSE: a feasible problem is called infeasible');
    must(guarantee !== 'none' || bound === Infinity, 'a finite bound has no guarantee');
    must(guarantee !== 'proved' || feasible, 'FALSE: "proved" on an infeasible problem');
    must((guarantee === 'nearby') === (perturbation !== undefined), 'perturbation and "nearby" do not go together');
    if (!Array.from(x).every(Number.isFinite)) return must(bound === Infinity, 'FALSE: a finite bound on a diverged x');

    let [slack, solution] = [0, xStar];
    const isAbove = () => bound === Infinity || compare(square(bound + slack), squaredDistance(x, solution)) >= 0;
    const isBelow = () => lowerBound <= slack || compare(square(lowerBound - slack), squaredDistance(x, solution)) <= 0;
    if (guarantee === 'nearby') {
      const reach = ROUNDING_LEVEL * Math.max(size, 2 ** -20 * norm(problem.v)) + 2 ** -900;
      must(
        perturbation >= 0 && perturbation <= 2 * Math.max(...rowNorms) * reach,
        'the perturbation is beyond rounding level',
      );
      must(feasible || relaxedBy(perturbation), 'FALSE: no problem within the perturbation is feasible');
      slack = SENSITIVITY * Math.min(perturbation / Math.min(...rowNorms), reach);
      // Equalities that are dependent up to rounding put x* anywhere; the least relaxation brings it back.
      if (!(isAbove() && isBelow())) solution = relaxedBy(perturbation);
    }
    must(isAbove(), 'FALSE: the bound is below the error');
    must(isBelow(), 'FALSE: lowerBound is above the error');
    return Math.sqrt(toNumber(squaredDistance(x, solution)));
  }

  /** For a `Result` or a `Certificate`, whose best point has a bound of its own. */
  function expectTrueWithBest(x, outcome) {
    const { best, guarantee, perturbation } = outcome;
    if (best && guarantee !== 'none') expectTrue(best.x, { bound: best.bound, guarantee, perturbation });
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
