import { expect, it } from 'vitest';
import { audit } from '../../bench/solver-loops/audit.js';
import { denoise, transport } from '../../bench/solver-loops/flows.js';
import { kernelSvm, lasso, linearSvm } from '../../bench/solver-loops/learning.js';
import { contactMatrix, contacts, frame, obstacle } from '../../bench/solver-loops/mechanics.js';
import { isotonic, labels } from '../../bench/solver-loops/ordering.js';
import { factorPortfolio, samplePortfolio } from '../../bench/solver-loops/portfolios.js';
import { createCriterion } from '../../index.js';

const SMALL = [
  [obstacle, { side: 8, dimensions: 3 }],
  [kernelSvm, { n: 60, features: 10, cost: 10 }],
  [linearSvm, { n: 100, features: 5, cost: 0.1 }],
  [lasso, { samples: 30, features: 100, share: 0.05 }],
  [factorPortfolio, { n: 100, factors: 4 }],
  [samplePortfolio, { n: 40, days: 20 }],
  [denoise, { side: 10, weight: 0.1 }],
  [contacts, { stacks: 2, height: 4 }],
  [contactMatrix, { stacks: 2, height: 4 }],
  [isotonic, { n: 2000 }],
  [labels, { n: 200 }],
  [transport, { size: 6 }],
  [frame, { width: 10, height: 4 }],
];

it.each(SMALL.map(([make, sizes]) => [make.name, make, sizes]))(
  'a small %s stops with no false bound',
  (_, make, sizes) => {
    expect(audit(make({ ...sizes, seed: 1 }), createCriterion).status).toMatch(/^(converged|nearby)$/);
  },
);

it('the audit notices a bound that is too small', () => {
  function halving(problem, options) {
    const criterion = createCriterion(problem, options);
    return {
      check(iterate) {
        const check = criterion.check(iterate);
        return { ...check, bound: check.bound / 2 };
      },
    };
  }
  expect(() => audit(obstacle({ side: 8, dimensions: 2 }), halving)).toThrow(/^False bound/);
});
