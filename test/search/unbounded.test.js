import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { watchSteps } from '../support/progress.js';

it('finds the ray of an l1 problem whose costs v ± l1 round', () => {
  // Along (1, 1, 0) the fit stays as it is, and the objective falls by 2·(0.7 − 0.1).
  const F = [
    [0.3, -0.3, 1],
    [0.9, -0.9, 0.2],
  ];
  const watch = watchSteps();
  const { status } = solve({ F, g: [1, 2], v: [-0.7, -0.7, 0.05], l1: 0.1, lower: null }, watch.options);
  expect([status, watch.finder('unbounded')]).toEqual(['unbounded', 'ray']);
});
