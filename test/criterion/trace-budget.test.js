// Without a `traceLimit`, the rows of a trace take at most 128 MiB. They are counted, not weighed.
import { expect, it } from 'vitest';
import { createCriterion } from '../../index.js';
import { fill } from '../support/random.js';

const BUDGET = 128 * 2 ** 20;
const WIDE = Object.fromEntries(fill(200, (i) => [`figure${i}`, i / 3]));

function iterationsKept(checks, log, options) {
  const criterion = createCriterion({ H: [[2]], v: [-1] }, options);
  for (let k = 1; k <= checks; k++) criterion.check({ x: [3 + (k % 11)], log });
  return criterion.trace.map(({ iteration }) => iteration);
}

// The sizes are the least that V8 needs for such a row.
it.each([
  ['plain rows', 1_300_000, undefined, 112],
  ['rows with a wide log', 24_000, WIDE, 200 * 32],
])('%s are thinned evenly, and keep the first and the latest', (_, checks, log, bytes) => {
  const kept = iterationsKept(checks, log);
  expect(kept.length * bytes).toBeLessThanOrEqual(BUDGET);
  expect(kept.length * bytes).toBeGreaterThan(BUDGET / 8);
  const stride = kept[1] - kept[0];
  expect(kept.slice(0, -1).findIndex((iteration, i) => iteration !== 1 + i * stride)).toBe(-1);
  expect([kept.at(-1), checks - kept.at(-2) <= stride]).toEqual([checks, true]);
});

it('a long run of plain rows is kept whole', () => {
  expect(iterationsKept(200_000)).toHaveLength(200_000);
});

it('a `traceLimit` replaces the budget', () => {
  expect(iterationsKept(9000, WIDE).length).toBeLessThan(9000);
  expect(iterationsKept(9000, WIDE, { traceLimit: 9000 })).toHaveLength(9000);
});
