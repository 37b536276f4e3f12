// What the stored files in this folder hold. They are released formats: never write them again, add new ones.
export const header = {
  format: 'qpbound-trace',
  version: 1,
  problem: { name: '=1+1; "café" <b>', variables: 3, equalities: 1, inequalities: 2 },
  options: { epsilon: 1e-12, method: 'barrier', details: true, keepIterates: true, maxIterations: 2000 },
};

const running = { done: false, status: 'running' };

export const trace = [
  { iteration: 1, ...running, bound: Infinity, lowerBound: 0, guarantee: 'none', theorem33: Infinity, time: 0.001 },
  {
    iteration: 2,
    ...running,
    bound: 1234.5678901234567,
    lowerBound: 1234.25,
    guarantee: 'proved',
    liveBound: Infinity,
  },
  {
    iteration: 3,
    ...running,
    bound: 0.30000000000000004,
    lowerBound: 0,
    guarantee: 'proved',
    theta: 0.875,
    gap: -2.5e-17,
    theorem33: 1.75,
    violation: 0,
    time: 0.0125,
  },
  {
    iteration: 1000,
    ...running,
    bound: 1.2345678901234566e-7,
    lowerBound: 1e-7,
    guarantee: 'nearby',
    perturbation: 7e-18,
  },
  {
    iteration: 1001,
    done: false,
    status: 'precision-limit',
    bound: 2.220446049250313e-11,
    lowerBound: 0,
    guarantee: 'proved',
    message: '-x ≤ "0", so;=no',
  },
  { iteration: 1002, done: true, status: 'converged', bound: 0, lowerBound: 0, guarantee: 'proved', refined: true },
];

/** A made-up trace in which each finite bound is tight. */
export function rowsOf(bounds) {
  return bounds.map((bound, i) => ({
    iteration: i + 1,
    ...running,
    bound,
    lowerBound: bound < Infinity ? bound : 0,
    guarantee: bound < Infinity ? 'proved' : 'none',
  }));
}
