import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { watchSteps } from '../support/progress.js';

/** The status, and the step that proved it. The exact pivots on the whole problem would be far slower than "ray". */
function endingOf(problem) {
  const watch = watchSteps();
  const { status } = solve(problem, watch.options);
  return [status, watch.finder(status)];
}

it('finds the ray of an l1 problem whose costs v ± l1 round', () => {
  // Along (1, 1, 0) the fit stays as it is, and the objective falls by 2·(0.7 − 0.1).
  const F = [
    [0.3, -0.3, 1],
    [0.9, -0.9, 0.2],
  ];
  expect(endingOf({ F, g: [1, 2], v: [-0.7, -0.7, 0.05], l1: 0.1, lower: null })).toEqual(['unbounded', 'ray']);
});

it('finds a ray along one variable whose cost is lost beside the others', () => {
  const problem = { v: [1e20, 1e-20, -1e-20], C: [[1, 1, 1]], cLower: [1] };
  expect(endingOf(problem)).toEqual(['unbounded', 'ray']);
  expect(endingOf({ ...problem, cUpper: [2] })[0]).toBe('converged');
});

it('starts a ray from constraints that have no interior and dependent rows', () => {
  // The first three rows hold only with equality, and are dependent. The ray is (1, 1, 1, 3).
  const C = [
    [1, -1, 0, 0],
    [0, 3, -3, 0],
    [-7, 0, 7, 0],
    [1, 1, 1, -1],
  ];
  expect(endingOf({ v: [0, 0, 0, -1], C, cLower: [1, 1.5, -10.5, 0.1] })).toEqual(['unbounded', 'ray']);
});

it('says that constraints contradict each other, although they have a ray', () => {
  const C = [
    [1, -1, 0],
    [0, 1, -1],
    [-1, 0, 1],
  ];
  expect(endingOf({ v: [-1, -1, -1], C, cLower: [1, 1, -1] })[0]).toBe('infeasible');
});
