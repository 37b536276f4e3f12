import { describe, expect, it } from 'vitest';
import { barrier, createCriterion, prepare, projectedGradient } from '../../index.js';
import { dualForm, primalPoint, theorem33 } from '../../src/paper/index.js';
import { plantPaperForm } from '../support/problems.js';
import { forSeeds, overAllSeeds } from '../support/random.js';
import { createTruth, insist, take } from '../support/truth.js';

/** Theorem 3.3 in doubles loses half its digits, so below this its value is mostly rounding. */
const ROUNDING = 1e-4;

describe.each([
  ['projected gradient', projectedGradient],
  ['the barrier method', barrier],
])("the paper's problem by %s", (_, method) => {
  it.each([true, false])('is never above Theorem 3.3, with refine %s', (refine) => {
    let compared = 0;
    forSeeds(15, (random) => {
      const { problem, xHat } = plantPaperForm(random);
      const dual = { ...dualForm(problem), lambdaMax: prepare(problem).lambda };
      const { expectTrue } = createTruth(problem);
      const criterion = createCriterion(problem, { epsilon: 1e-12, refine, interiorPoint: xHat });
      for (const { u } of take(method(problem), 25)) {
        const x = primalPoint(dual, u);
        const check = criterion.check({ x, u });
        expectTrue(x, check);
        const paper = theorem33(dual, u, xHat);
        if (!(paper > ROUNDING && paper < Infinity)) continue;
        insist(check.bound <= paper * (1 + 1e-6), 'above Theorem 3.3', { problem, xHat, u, paper, ...check });
        compared++;
      }
    });
    overAllSeeds(() => expect(compared).toBeGreaterThan(0));
  });

  it("gets below 1e-5 by the paper's route alone, from multipliers alone", () => {
    forSeeds(8, (random) => {
      const { problem } = plantPaperForm(random);
      const criterion = createCriterion(problem, { epsilon: 1e-5, refine: false });
      // Plain projected gradient takes up to some 20,000 steps to get that near.
      for (const { u } of method(problem)) if (criterion.check({ u }).done || criterion.trace.length === 100_000) break;
      insist(criterion.trace.at(-1).done, 'never done', { problem, last: criterion.trace.at(-1) });
      createTruth(problem).expectTrue(criterion.best.x, { bound: criterion.best.bound, guarantee: 'proved' });
    });
  });
});
