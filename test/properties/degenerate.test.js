// Every small problem gets its right ending, and an exactly degenerate one is "proved".
import { describe, expect, it } from 'vitest';
import { certify, solve } from '../../index.js';
import { plantConvex } from '../support/convex.js';
import { DEGENERATE, plantVertex } from '../support/degenerate.js';
import { truthOf } from '../support/lemke.js';
import { plainDot } from '../support/problems.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { toNumber } from '../support/rational.js';
import { insist, norm, nudge } from '../support/truth.js';
import { expectAsGiven, expectEnding, expectProved, expectSmallMoves, MODES, REACHABLE } from '../support/verdicts.js';

describe.each(Object.entries(DEGENERATE))('with %s', (_, make) => {
  it('solve ends rightly, by default and under strict', () => {
    forSeeds(10, (random) => {
      const truth = make(random);
      for (const mode of MODES) expectEnding(truth, solve(truth.problem, { ...REACHABLE, ...mode }));
    });
  });

  it('certify ends rightly, within 10% of the distance from the nearest minimiser', () => {
    forSeeds(5, (random) => {
      const truth = make(random);
      const { problem } = truth;
      const centre = truth.xStar?.map(toNumber) ?? problem.v.map(() => 0);
      const scale = Math.max(1, norm(centre));
      const x = nudge(random, centre, scale * random.pick([1, 1e-3, 1e-7]));
      for (const mode of MODES) {
        const certificate = certify(problem, { x }, mode);
        const context = { problem, x, mode, ...certificate };
        insist((certificate.status ?? 'converged') === truth.status, `the ending should be ${truth.status}`, context);
        if (certificate.status) continue;
        const error = expectProved(truth, x, certificate);
        insist(certificate.bound <= 1.1 * error + 1e-12 * scale, `loose for ${error}`, context);
      }
    });
  });
});

it('those kinds hold every ending between them', () => {
  const endings = new Set();
  forSeeds(3, (random) => Object.values(DEGENERATE).forEach((make) => endings.add(make(random).status)));
  overAllSeeds(() => expect([...endings].sort()).toEqual(['converged', 'infeasible', 'unbounded']));
});

it('where rounding has made the minimiser unique, strict follows the data, and the default moves them little', () => {
  const statuses = new Set();
  forSeeds(25, (random) => {
    const { problem, B } = plantConvex(random, { data: 'decimal', hold: 0.5, n: random.integer(2, 4) });
    // B'B in doubles would not be convex.
    if (problem.H && B.length > 0) {
      const g = B.map((_, i) => problem.g?.[i] ?? 0);
      Object.assign(problem, { H: undefined, F: B, g });
    }
    const truth = truthOf(problem);
    expectEnding(truth, solve(problem, { ...REACHABLE, strict: true }));
    const result = solve(problem, REACHABLE);
    statuses.add(result.status);
    if (result.status !== 'nearby') return expectEnding(truth, result);
    expectAsGiven(truth, result.x, result);
    expectSmallMoves(problem, result, result.x);
  });
  overAllSeeds(() => expect([...statuses]).toEqual(expect.arrayContaining(['nearby', 'converged'])));
});

describe.each(MODES)('at 50 variables and 50 rows, with %o', (mode) => {
  const options = { ...REACHABLE, ...mode };

  it('a degenerate vertex is found', () => {
    forSeeds(1, (random) => {
      const { problem, x } = plantVertex(random, 50, random.pick([0, 10]));
      const value =
        plainDot(problem.v, x) +
        plainDot(
          x,
          problem.H.map((row) => plainDot(row, x)),
        ) /
          2;
      expectEnding({ problem, status: 'converged', value, nearest: () => x }, solve(problem, options));
    });
  });

  it('a narrow contradiction is found', () => {
    forSeeds(1, (random) => {
      const { problem } = plantVertex(random, 50, 10);
      const { C, cLower } = problem;
      C[49] = fill(50, (j) => -C.slice(0, 20).reduce((sum, row) => sum + row[j], 0));
      cLower[49] = 2 ** -30 - cLower.slice(0, 20).reduce((sum, side) => sum + side);
      expectEnding({ problem, status: 'infeasible' }, solve(problem, options));
    });
  });

  it('a gentle ray is found', () => {
    forSeeds(1, (random) => {
      const { problem } = plantVertex(random, 50, 0);
      // The last two variables can rise together for ever.
      for (const row of problem.C) row[49] = -row[48];
      problem.v[49] = -problem.v[48] - 2 ** -30;
      expectEnding({ problem, status: 'unbounded' }, solve(problem, options));
    });
  });
});
