// Problems that are degenerate as decimals and not as doubles, so that floating point finds the wrong active set.
import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { plainDot } from '../support/problems.js';
import { watchSteps } from '../support/progress.js';
import { createRandom, fill } from '../support/random.js';

/** A network with gains, planted with too few flows and too many ties. Any node may buy or dump at a high price. */
function network(random, nodes) {
  const typed = (number) => Number(number.toFixed(6));
  const arcs = 4 * nodes;
  const A = fill(nodes, (i) => fill(arcs + 2 * nodes, (j) => (j === arcs + i) - (j === arcs + nodes + i)));
  for (let j = 0; j < arcs; j++) {
    A[j % nodes][j] = 1;
    A[(j + random.integer(1, 20)) % nodes][j] = -random.integer(80, 120) / 100;
  }
  const flows = A[0].map((_, j) => (j < arcs && random.integer(1, 6) === 1 ? random.integer(1, 99) / 10 : 0));
  const prices = A.map(() => random.integer(-30, 30) / 10);
  const v = flows.map((flow, j) => {
    const gain = A.reduce((sum, row, i) => sum + row[j] * prices[i], 0);
    return j < arcs ? typed(gain + (flow > 0 ? 0 : random.integer(0, 3))) : 1000;
  });
  return [{ v, A, b: A.map((row) => typed(plainDot(row, flows))), upper: 100 }, plainDot(v, flows)];
}

it('proves a network whose active set is wrong in a hundred places, within the budget', () => {
  const [problem, optimum] = network(createRandom(1), 120);
  const watch = watchSteps();
  const { status, objective } = solve(problem, { epsilon: 1e-8, ...watch.options });
  expect(status).toBe('converged');
  expect(objective).toBeCloseTo(optimum, 8);
  expect(watch.finder()).toBe('rationals');
});

/** For a convex cost on a line, moving mass in order is optimal. */
function costInOrder(from, to, cost) {
  const [supply, demand] = [[...from], [...to]];
  let total = 0;
  for (let [i, j] = [0, 0]; i < supply.length && j < demand.length; supply[i] <= 0 ? i++ : j++) {
    const mass = Math.min(supply[i], demand[j]);
    total += mass * cost(i, j);
    supply[i] -= mass;
    demand[j] -= mass;
  }
  return total;
}

it('answers transport between Gaussians whose masses agree only to rounding, for about the work of the barrier method', () => {
  const size = 60;
  const gaussian = (mean, deviation) => {
    const heights = fill(size, (i) => Math.exp(-(((i / (size - 1) - mean) / deviation) ** 2) / 2));
    const total = heights.reduce((sum, height) => sum + height);
    return heights.map((height) => height / total);
  };
  const [from, to] = [gaussian(0.25, 0.06), gaussian(0.6, 0.08)];
  const cost = (i, j) => ((i - j) / (size - 1)) ** 2;
  const v = fill(size * size, (k) => cost(Math.floor(k / size), k % size));
  const A = fill(2 * size, (i) =>
    v.map((_, k) => Number(i < size ? Math.floor(k / size) === i : k % size === i - size)),
  );
  const watch = watchSteps();
  const { status, objective } = solve({ v, A, b: [...from, ...to] }, { epsilon: 1e-8, ...watch.options });
  expect(status).toBe('nearby');
  expect(objective).toBeCloseTo(costInOrder(from, to, cost), 13);
  expect(watch.work('nearby')).toBeLessThan(watch.work('barrier'));
});

it.each([false, true])(
  'shows without pivots that supplies and demands in decimals do not balance, strict: %s',
  (strict) => {
    const size = 20;
    const [supply, demand] = [fill(size, () => 0.3), fill(size, (j) => (j % 2 ? 0.2 : 0.4))];
    const cost = (i, j) => (i - j) ** 2;
    const v = fill(size * size, (k) => cost(Math.floor(k / size), k % size));
    const A = fill(2 * size, (i) =>
      v.map((_, k) => Number(i < size ? Math.floor(k / size) === i : k % size === i - size)),
    );
    const watch = watchSteps();
    const result = solve({ v, A, b: [...supply, ...demand] }, { epsilon: 1e-8, strict, ...watch.options });
    expect(result.status).toBe(strict ? 'infeasible' : 'nearby');
    expect(result.message).toContain('more constraints cannot hold together');
    expect(watch.steps.map(({ step }) => step)).not.toContain('rationals');
    if (!strict) expect(result.objective).toBeCloseTo(costInOrder(supply, demand, cost), 12);
  },
);
