// A small problem for tests of the interface, with an exact solution at which every kind of constraint is active.
import { expect } from 'vitest';
import { QpError } from '../../index.js';
import { compare, square, squaredDistance } from '../support/rational.js';

export const optimum = { x: [1, 2, 0, 3], y: [1], w: [-2, 0], u: [0, 0, 4, 0] };

/** A new copy each time. v is A'y + C'w + u − Hx at the optimum. */
export const sample = () => ({
  H: [
    [4, 1, 0, 0],
    [1, 3, 1, 0],
    [0, 1, 2, 0],
    [0, 0, 0, 1],
  ],
  v: [-7, -6, 3, -4],
  A: [[1, 1, 1, 1]],
  b: [6],
  C: [
    [1, 0, 0, 1],
    [0, 1, -1, 0],
  ],
  cLower: [-10, -10],
  cUpper: [4, 10],
  lower: [0, 0, 0, 0],
  upper: [9, 9, 9, 9],
});

/** An iterate whose error is `error`, up to the rounding of 1 + error. */
export const offBy = (error) => ({ x: [1 + error, 2, 0, 3] });

/** x₀ + x₁ ≥ 3, x₁ + x₂ ≥ 3 and x₀ + 2x₁ + x₂ ≤ 5: no row alone shows the contradiction. */
export const infeasible = () => ({
  H: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  v: [0, 0, 0],
  C: [
    [1, 1, 0],
    [0, 1, 1],
    [1, 2, 1],
  ],
  cLower: [3, 3, null],
  cUpper: [null, null, 5],
});

/** Its solution, 1/3, is no double. */
export const oneThird = () => ({ H: [[3]], v: [-1] });

/** lowerBound ≤ ‖x − solution‖ ≤ bound < ∞, exactly. */
export function expectEncloses({ bound, lowerBound = 0 }, x, solution = optimum.x) {
  const truth = squaredDistance(x, solution);
  expect(compare(square(bound), truth)).toBeGreaterThanOrEqual(0);
  expect(compare(square(lowerBound), truth)).toBeLessThanOrEqual(0);
}

export function expectSolved(result, solution = optimum.x) {
  expect(result.status).toBe('converged');
  expectEncloses(result, result.x, solution);
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.unreachable('Nothing was thrown');
}

export function expectRefusal(action, code, message) {
  const error = thrownBy(action);
  expect(error).toBeInstanceOf(QpError);
  expect(error).toMatchObject({ name: 'QpError', code });
  expect(error.message).toMatch(message);
}
