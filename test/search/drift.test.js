import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { fill } from '../support/random.js';

// F counts up from 0 row by row, so it has rank two and Fx = −1 can be met. ½‖Fx + 1‖² less its constant is then −n/2.
it("the exact minimiser for H = F'F of rank two is not taken from far out", () => {
  const n = 300;
  const sum = (term) => fill(n, term).reduce((total, entry) => total + entry);
  const H = fill(n, (i) => fill(n, (j) => sum((row) => (n * row + i) * (n * row + j))));
  const v = fill(n, (j) => sum((row) => n * row + j));
  const { guarantee, objective, x } = solve({ H, v, lower: null }, { epsilon: 1e-9 });
  expect(guarantee).toBe('proved');
  expect(objective).toBeCloseTo(-n / 2, 6);
  expect(Math.hypot(...x)).toBeLessThan(100);
});
