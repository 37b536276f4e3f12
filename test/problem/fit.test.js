import { expect, it } from 'vitest';
import { parseProblemFile, prepare, solve } from '../../index.js';
import { npy, npz } from '../formats/samples.js';
import { expectRefusal } from '../formats/support.js';

// The line 5 − 2t. With x ≥ 0 the best is the level line at 3.
const F = [0, 1, 2].map((t) => [1, t]);
const g = [5, 3, 1];
const near = (x) => x.map((entry) => expect.closeTo(entry, 6));

it.each([
  ['g', () => solve({ F, g })],
  ['g, where lower is undefined', () => solve({ F, g, lower: undefined })],
  ['l1', () => solve({ H: [[1]], v: [3], l1: 1 })],
  ['g in a change', () => prepare({ F }).with({ g })],
  ['l1 in a later change', () => prepare({ F }).with({ upper: 9 }).with({ l1: 1 })],
])('asks for lower beside %s', (_, call) => expectRefusal(call, 'invalid-problem', /`lower: null`.*`lower: 0`/));

it.each([
  [null, [5, -2]],
  [0, [3, 0]],
])('takes lower: %s from the problem, the change or an earlier change', (lower, x) => {
  const problems = [
    { F, g, lower },
    prepare({ F, lower }).with({ g }),
    prepare({ F }).with({ g, lower }),
    prepare({ F }).with({ lower }).with({ g }),
  ];
  for (const problem of problems) expect(solve(problem).x).toEqual(near(x));
});

it.each([
  ['JSON', JSON.stringify({ F, g })],
  ['NumPy', npz({ F: npy(F.flat(), [3, 2]), g: npy(g) })],
])('reads a fit in %s without lower as x ≥ 0, and says so', (_, input) => {
  const { problem, warnings } = parseProblemFile(input);
  expect(solve(problem).x).toEqual(near([3, 0]));
  expect(warnings).toEqual([expect.stringContaining('read with x ≥ 0')]);
});

it('has no warning for a file that states lower, or is no fit', () => {
  for (const problem of [{ F, g, lower: 0 }, { F }]) {
    expect(parseProblemFile(JSON.stringify(problem)).warnings).toEqual([]);
  }
});
