// Whatever the status, `bound` and `lowerBound` hold for the problem as given. Each `nearby` is traced to a claim of the
// kernel, whose moved problem is built in fractions.
import { describe, expect, it, vi } from 'vitest';
import { certify, createCriterion, finishTrace, solve } from '../../index.js';
import { expectBallOnMovedProblem, expectTieOnMovedProblem } from '../support/moved.js';
import { fill, forSeeds, overAllSeeds, seeds } from '../support/random.js';
import { add, compare, multiply, sign, square, squaredDistance, subtract, toNumber } from '../support/rational.js';
import { plantBlocks, plantFit, plantIndefinite } from '../support/structured.js';
import { expectCoherent, insist, norm, nudge } from '../support/truth.js';

const watch = vi.hoisted(() => ({ claims: [], kernel: undefined }));
vi.mock('../../src/proof/index.js', async (original) => {
  const kernel = (watch.kernel = await original());
  const watched =
    (name) =>
    (feasible, ...rest) => {
      const enclosure = kernel[name](feasible, ...rest);
      if (enclosure) watch.claims.push({ feasible, enclosure, convexity: rest[0] });
      return enclosure;
    };
  const names = ['enclose', 'encloseOnActiveSet', 'encloseNonUnique'];
  return { ...kernel, ...Object.fromEntries(names.map((name) => [name, watched(name)])) };
});

const SIZES = [2, 150, 3, 40, 5, 100, 8, 20, 4, 70, 13, 6];
const MOVES = ['perturbation', 'vPerturbation', 'hPerturbation'];

function holds({ bound, lowerBound = 0 }, squared, doubt = 0) {
  const least = subtract(lowerBound, doubt);
  return (
    (bound === Infinity || compare(square(add(bound, doubt)), squared) >= 0) &&
    (sign(least) <= 0 || compare(square(least), squared) <= 0)
  );
}

/** Each rise is at most two roundings of its diagonal entry for each term of its own row, or 256 in doubles. */
function expectOwnRises({ H, F, rise }) {
  rise.forEach((delta, j) => {
    if (delta === 0) return;
    const [row, column] = [H[j], F.map((of) => of[j])].map((all) => all.map(toNumber));
    const terms = [...row, ...column].filter((entry) => entry !== 0).length + 4;
    const unit = row.every((entry) => Math.fround(entry) === entry) ? 2 ** -23 : 2 ** -45;
    const limit = unit * terms * (Math.abs(row[j]) + norm(column) ** 2);
    insist(delta <= limit + 2 ** -900, `FALSE: H[${j}][${j}] rises beyond the rounding of its row`, { delta, limit });
  });
}

/** Checks a claim, and gives the minimiser of its moved problem in the user's units. */
function minimiserOf({ feasible, enclosure, convexity }, seen) {
  const moved = (enclosure.nonUnique ? expectTieOnMovedProblem : expectBallOnMovedProblem)(
    feasible,
    enclosure,
    convexity,
  );
  if (moved.rise) expectOwnRises(moved);
  for (const move of MOVES) if (enclosure[move] > 0) seen.add(move);
  if (moved.hasGMoved) seen.add('g');
  return moved.x.map((entry, j) => multiply(entry, enclosure.form.structure.unit?.[j] ?? 1));
}

/**
 * The search proposes only good points, so it cannot show a rule to be too lax. This spoils one entry of such a point,
 * or of its misfit, as far as the kernel will still take it.
 */
function worstAccepted(random, { feasible: { point }, convexity }) {
  const { examine, proveNearby, encloseNonUnique, timesF } = watch.kernel;
  const { form, x, z } = point;
  const key = form.g.length > 0 && random.chance(0.5) ? 'misfit' : 'x';
  const { high, low } = point[key] ?? timesF(form.structure, x, true, form.g);
  const [k, sense] = [random.integer(0, high.length - 1), random.pick([1, -1])];
  for (let step = 1; step > 2 ** -70; step /= 4) {
    const part =
      Math.abs(high[k]) > 2 ** 52 * step
        ? { high, low: low.with(k, low[k] + sense * step) }
        : { high: high.with(k, high[k] + sense * step), low };
    const examined = examine(form, { x, z, misfit: point.misfit, [key]: part }, true);
    const feasible = examined && proveNearby(examined);
    const enclosure = feasible && encloseNonUnique(feasible, convexity);
    if (enclosure) return { feasible, enclosure, convexity };
  }
}

/** Gives a check of any verdict on this problem. `seen` gathers the kinds of claim that were checked. */
function createJudge({ problem, nearest, doubt }, seen) {
  const minimisers = new Map();
  const minimiserOnce = (claim) => minimisers.get(claim) ?? minimisers.set(claim, minimiserOf(claim, seen)).get(claim);
  function expectTrue(x, verdict) {
    const { bound, lowerBound = 0, nearby, status, best } = verdict;
    const must = (isTrue, claim) => isTrue || insist(false, claim, { ...verdict, x, problem });
    expectCoherent(verdict, { problem });
    must(nearest || (bound === Infinity && lowerBound === 0), 'FALSE: a bound where there is no minimiser');
    must(!nearest || !['infeasible', 'unbounded'].includes(status), 'FALSE: the ending');
    if (bound < Infinity || lowerBound > 0) {
      const squared = squaredDistance(x, nearest(x));
      must(holds(verdict, squared, doubt), `FALSE: the error as given is ${Math.sqrt(toNumber(squared))}`);
      seen.add(x.length >= 100 ? 'large bound' : 'bound');
    }
    if (best) expectTrue(best.x, { bound: best.bound });
    if (!nearby || nearby.bound === Infinity) return;
    const isBehind = (claim) =>
      MOVES.every((move) => claim.enclosure[move] <= nearby[move]) &&
      MOVES.some((move) => claim.enclosure[move] > 0) &&
      holds(nearby, squaredDistance(x, minimiserOnce(claim)));
    must(watch.claims.findLast(isBehind), 'FALSE: `nearby` is true of no problem that was moved');
    seen.add(x.length >= 100 ? 'large nearby' : 'nearby');
  }
  return expectTrue;
}

const hindsightOf = ({ hindsightBound = Infinity, hindsightLowerBound = 0 }) => ({
  bound: hindsightBound,
  lowerBound: hindsightLowerBound,
});

describe.each([
  ['small blocks side by side', plantBlocks, 36, ['bound', 'large bound', ...MOVES]],
  [
    'a fit with columns that all but depend on each other',
    plantFit,
    24,
    ['bound', 'large bound', 'vPerturbation', 'g'],
  ],
  ['a dense H that rounding has made indefinite', plantIndefinite, 12, ['vPerturbation', 'hPerturbation']],
])('%s', (_, plant, count, kinds) => {
  it('gets true bounds from solve, certify and a loop', { timeout: 5000 * seeds(count).length + 60_000 }, () => {
    const seen = new Set();
    forSeeds(count, (random, seed) => {
      const truth = plant(random, SIZES[(seed - 1) % SIZES.length]);
      const { problem } = truth;
      const expectTrue = createJudge(truth, seen);
      watch.claims.length = 0;

      const result = solve(problem, { epsilon: 1e-9, relativeEpsilon: 1e-12 });
      expectTrue(result.x, result);
      // A solver may rest where `solve` does, or anywhere among the minimisers of a nearby problem.
      const other = watch.claims.findLast(({ enclosure }) => enclosure.nonUnique);
      const end = other && random.chance(0.5) ? Array.from(other.enclosure.centre) : result.x;
      for (const x of [end, nudge(random, end, random.pick([1, 1e-5]))]) expectTrue(x, certify(problem, { x }));

      const criterion = createCriterion(problem, { keepIterates: random.chance(0.5) });
      const start = nudge(random, end, 1);
      const points = fill(8, (k) => end.map((entry, j) => entry + 40 ** -k * (start[j] - entry)));
      for (const x of points) expectTrue(x, criterion.check({ x }));
      finishTrace(criterion).forEach((row, k) => {
        expectTrue(points[k], row);
        expectTrue(points[k], {
          ...hindsightOf(row),
          nearby: row.nearby && { ...row.nearby, ...hindsightOf(row.nearby) },
        });
      });

      const spoilt = other ? fill(end.length > 20 ? 1 : 4, () => worstAccepted(random, other)) : [];
      for (const claim of spoilt.filter(Boolean)) minimiserOf(claim, seen.add('spoilt'));
    });
    overAllSeeds(() =>
      expect([...seen]).toEqual(expect.arrayContaining([...kinds, 'nearby', 'large nearby', 'spoilt'])),
    );
  });
});
