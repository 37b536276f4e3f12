import { describe, expect, it } from 'vitest';
import { createLdl } from '../../src/linalg/ldl.js';
import { fillReducingOrder, fillReducingOrderInSteps } from '../../src/linalg/ordering.js';
import { analyse, analyseInSteps } from '../../src/linalg/symbolic.js';
import { distance, dominantValues, full, grid, multiply, seeded } from './ldl-matrices.js';

function run(steps, inPause = () => {}) {
  for (let pauses = 0; ; pauses++) {
    const { done, value } = steps.next();
    if (done) return { value, pauses };
    inPause();
  }
}

describe('work that pauses', () => {
  it('orders and analyses a large pattern in several steps, and a small one in one', () => {
    const upper = grid(150, 2);
    const ordered = run(fillReducingOrderInSteps(upper), () => fillReducingOrder(grid(5, 2)));
    expect(ordered.pauses).toBeGreaterThan(2);
    const analysed = run(analyseInSteps(upper, ordered.value));
    expect(analysed.pauses).toBeGreaterThan(1);
    expect(distance(analysed.value.order, analyse(upper).order)).toBe(0);
    expect(run(analyseInSteps(grid(10, 2))).pauses).toBe(0);
  });

  it.each([
    ['a band', () => grid(200_000, 1), createLdl],
    ['a grid', () => grid(18, 3), createLdl],
    ['a dense matrix', () => full(500), createLdl],
    ['a grid in double-double', () => grid(60, 2), (symbolic) => createLdl(symbolic, true)],
  ])('factors %s to the same digits while another factor works in the pauses', (_, pattern, create) => {
    const [upper, random] = [pattern(), seeded(1)];
    const [values, symbolic] = [dominantValues(upper, random), analyse(upper)];
    const truth = Float64Array.from({ length: upper.cols }, random);
    const rhs = multiply(upper, values, truth);
    const [paused, straight, other] = [create(symbolic), create(symbolic), createLdl(analyse(full(90)))];
    const [x, y, otherValues] = [rhs.slice(), rhs.slice(), dominantValues(full(90), random)];
    straight.factor(values);
    // One that is given up must leave nothing behind.
    paused.factorInSteps(dominantValues(upper, random)).next();
    const { pauses } = run(paused.factorInSteps(values), () => {
      other.factor(otherValues);
      straight.solve(rhs.slice());
      for (let j = 1; j <= upper.cols; j++) values[upper.colPtr[j] - 1] = NaN;
    });
    paused.solve(x);
    straight.solve(y);
    expect(pauses).toBeGreaterThan(1);
    expect(distance(x, y)).toBe(0);
    expect(distance(x, truth)).toBeLessThan(1e-12);
  });
});
