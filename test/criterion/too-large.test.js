// A check gives what is known, whatever the size of a factor. Here every sparse one is too large.
import { expect, it, vi } from 'vitest';
import { certify, createCriterion, run } from '../../index.js';
import { createRandom, fill } from '../support/random.js';

vi.mock('../../src/linalg/symbolic.js', async (original) => {
  const { QpError } = await import('../../src/error.js');
  const analyseInSteps = () => {
    throw new QpError('too-large', 'The factor is too large.');
  };
  return { ...(await original()), analyseInSteps };
});

const [n, rows, random] = [140, 70, createRandom(1)];
const A = fill(rows, (i) => fill(n, (j) => Number(j === i || j === i + 1 || j === i + rows)));
const problem = { H: { diagonal: fill(n, () => 1) }, v: fill(n, () => random.real()), A, b: fill(rows, () => 3) };
const multipliers = { u: fill(n, () => 1), y: fill(rows, () => 0) };
const iterateAt = (k) => ({ x: fill(n, () => 1 + 1 / k), ...multipliers });

it.each([[{}], [{ details: true }], [{ refine: false }]])('goes on with %o', (options) => {
  const criterion = createCriterion(problem, options);
  for (let k = 1; k <= 5; k++) expect(criterion.check(iterateAt(k)).status).toBe('running');
});

it('goes on where an early try needs a forecast of its cost', () => {
  const iterates = fill(500, (k) => iterateAt(k + 1));
  expect(run(problem, iterates, { shortcut: true }).iterations).toBeGreaterThanOrEqual(500);
});

it('asks for x where multipliers alone would need the factor', () => {
  const message = expect.stringContaining('Give x');
  expect(createCriterion(problem).check(multipliers)).toMatchObject({ status: 'precision-limit', message });
  expect(certify(problem, multipliers)).toMatchObject({ bound: Infinity, message });
});
