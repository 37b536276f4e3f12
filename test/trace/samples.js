// The samples of versions 1 and 2, as they are read today.
import * as two from './fixtures/sample-2.js';
import * as one from './fixtures/sample.js';

export { rowsOf } from './fixtures/sample.js';

const unknown = { done: false, status: 'running', bound: Infinity, lowerBound: 0 };

export const header = { ...one.header, version: 3 };

export const trace = one.trace.with(3, {
  ...unknown,
  iteration: 1000,
  guarantee: 'none',
  nearby: { bound: 1.2345678901234566e-7, lowerBound: 1e-7, perturbation: 7e-18, vPerturbation: 0, hPerturbation: 0 },
});

const assumed = { ...unknown, guarantee: 'assumed', measure: 'variables' };
const bounds = { bound: 2e-5, lowerBound: 0 };

export const second = {
  header: { ...two.header, version: 3 },
  trace: [
    ...two.trace.slice(0, 2),
    { ...assumed, iteration: 3, nearby: { ...bounds, perturbation: 0, vPerturbation: 1.5e-16, hPerturbation: 3e-15 } },
    {
      ...assumed,
      iteration: 4,
      status: 'stalled',
      message: 'Stuck',
      nearby: { ...bounds, perturbation: 1e-17, vPerturbation: 2e-16, hPerturbation: 0 },
    },
  ],
};
