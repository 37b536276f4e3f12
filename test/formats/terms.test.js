// F, g and diagonals in JSON and .npz, and files that leave H or v out.
import { expect, it } from 'vitest';
import { parseProblem, parseProblemFile, solve } from '../../index.js';
import { npy, npz } from './samples.js';
import { dense, expectRefusal } from './support.js';

// prettier-ignore
const [zero, diagonal] = [[[0, 0], [0, 0]], [[2, 0], [0, 3]]];
const fit = { F: [[1, 2]], g: [3], H: zero, v: [0, 0], lower: 0 };

it.each([
  ['F and g', '{"F": [[1, 2]], "g": [3]}', fit],
  ['a lone row and number, as from MATLAB', '{"F": [1, 2], "g": 3, "H": [], "v": []}', fit],
  ['null for what is left out', '{"F": [[1, 2]], "g": [["3"]], "H": null, "v": null}', fit],
  ['a lone column', '{"F": [1, 2], "g": [3, 4]}', { F: [[1], [2]], g: [3, 4], H: [[0]], v: [0], lower: 0 }],
  ['a SciPy matrix', '{"F": {"shape": [1, 2], "row": [0, 0], "col": [0, 1], "data": [1, 2]}, "g": [3]}', fit],
  ['v alone', '{"v": [1, 2], "F": {}, "g": {}}', { H: zero, v: [1, 2] }],
  ['a diagonal H alone', '{"H": {"diagonal": [[2], ["3"]]}}', { H: diagonal, v: [0, 0] }],
  [
    'diagonals',
    '{"F": {"diagonal": [2, 3]}, "C": {"diagonal": [2, 3]}, "cUpper": 1}',
    { F: diagonal, C: diagonal, cUpper: 1, H: zero, v: [0, 0] },
  ],
  ['an archive with F', npz({ F: npy([1, 2], [1, 2]), g: npy([3]) }), fit],
  ['an archive with a diagonal', npz({ H_diagonal: npy([2, 3]) }), { H: diagonal, v: [0, 0] }],
])('reads %s', (_, input, expected) => {
  const { problem, n } = parseProblemFile(input);
  expect(dense(problem)).toEqual(expected);
  expect(n).toBe(expected.v.length);
  expect(dense(parseProblem(JSON.stringify(problem)))).toEqual(expected);
});

it('gives a problem that is solved as it was meant', () => {
  const { x } = solve(parseProblem('{"H": {"diagonal": [1, 0]}, "F": {"diagonal": [1, 2]}, "g": [4, 6]}'));
  expect(x).toEqual([expect.closeTo(2, 6), expect.closeTo(3, 6)]);
});

it.each([
  ['{"g": [1]}', 'invalid-problem', /no H, F, v or penalties/],
  ['{"v": [1], "g": [1]}', 'invalid-problem', /there is no F/],
  ['{"F": [[1, 2]], "g": [1, 2]}', 'invalid-problem', /g has length 2, but F has 1 row/],
  ['{"F": [[1, 2]], "q": [1, 2]}', 'invalid-problem', /Unknown key "q"/],
  ['{"H": [1, 2]}', 'invalid-problem', /flat list.*"diagonal"/],
  ['{"H": {"diagonal": [1, "a"]}}', 'invalid-problem', /H\.diagonal\[1\]/],
  ['{"H": {"diagonal": [1, 2]}, "v": [1]}', 'invalid-problem', /H\.diagonal has length 2, but there are 1/],
  ['{"F": {"shape": [1, 9e6], "row": [], "col": [], "data": []}}', 'too-large', /2,000,000/],
  ['{"F": {"shape": [9e6, 1], "row": [], "col": [], "data": []}}', 'too-large', /2,000,000/],
])('refuses %s', (text, code, message) => expectRefusal(() => parseProblem(text), code, message));
