import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseProblem } from '../../index.js';
import { parseJson } from '../../src/formats/json.js';
import { expectRefusal } from './support.js';

const H = [
  [2, 0],
  [0, 2],
];
const base = '"H": [[2, 0], [0, 2]], "v": [1, 2]';

it('reads standard JSON as JSON.parse does', () => {
  const property = fc.property(fc.json({ maxDepth: 4, stringUnit: 'binary' }), (text) => {
    expect(JSON.stringify(parseJson(text))).toBe(JSON.stringify(JSON.parse(text)));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe('problems as other languages write them', () => {
  it.each([
    ['Python bounds', '"lower": [-Infinity, 0], "upper": Infinity', { lower: [-Infinity, 0], upper: Infinity }],
    ['bounds as text', '"lower": "-inf", "upper": ["Inf", "1.5"]', { lower: -Infinity, upper: [Infinity, 1.5] }],
    ['null bounds', '"lower": null, "upper": [null, 1]', { lower: null, upper: [null, 1] }],
    ['columns and rows', '"lower": [[1], [2]], "upper": [[3, 4]]', { lower: [1, 2], upper: [3, 4] }],
    ["MATLAB's lone row", '"A": [1, 1], "b": 3', { A: [[1, 1]], b: [3] }],
    ["MATLAB's empty matrices", '"A": [], "b": [], "C": [[]], "cUpper": [], "upper": []', {}],
    ["R's boxes", '"name": ["p"], "constant": [3], "lower": [0], "A": {}', { name: 'p', constant: 3, lower: 0 }],
    ['comments and a trailing comma', '/* a */ "constant": 1, // b\n # c\n', { constant: 1 }],
    [
      "Python's repr",
      "'lower': None, 'upper': [inf, 1.], 'name': 'it\\'s'",
      { lower: null, upper: [Infinity, 1], name: "it's" },
    ],
    [
      'CSC with one entry',
      '"A": {"rows": [1], "cols": 2, "colPtr": [0, 1, 1], "rowIdx": 0, "values": 5}, "b": 1',
      { A: { rows: 1, cols: 2, colPtr: [0, 1, 1], rowIdx: [0], values: [5] }, b: [1] },
    ],
  ])('%s', (_, more, expected) => expect(parseProblem(`{${base}, ${more}}`)).toEqual({ H, v: [1, 2], ...expected }));

  it('gives one variable its dimensions back', () => {
    const problem = parseProblem('{"H": 2, "v": -1, "C": [1, 3], "cUpper": [4, 5]}');
    expect(problem).toEqual({ H: [[2]], v: [-1], C: [[1], [3]], cUpper: [4, 5] });
  });

  it('leaves unsorted and repeated CSC entries as they are', () => {
    const csc = { rows: 2, cols: 2, colPtr: [0, 3, 5], rowIdx: [1, 0, 0, 1, 0], values: [1, 2, 1e-30, 2, 1] };
    expect(parseProblem(JSON.stringify({ H: csc, v: [0, 0] })).H).toEqual(csc);
  });
});

it.each([
  [`{${base}, "upper": [1, NaN]}`, 'invalid-problem', /upper\[1\].*NaN/],
  [`{${base}, "A": [1, Infinity], "b": 1}`, 'invalid-problem', /A\[0\]\[1\]/],
  [`{${base}, "upper": ["", 1]}`, 'invalid-problem', /upper\[0\]/],
  [`{${base}, "upper": [true, 1]}`, 'invalid-problem', /upper\[0\]/],
  [`{${base}, "upper": [[1, 2], [3, 4]]}`, 'invalid-problem', /upper\[0\]/],
  [`{${base}, "lower": []}`, 'invalid-problem', /null for free variables/],
  [`{${base}, "A": [1, 2, 3, 4], "b": [1, 2]}`, 'invalid-problem', /A\[0\] has length 4/],
  [`{${base}, "uper": 1}`, 'invalid-problem', /Did you mean "upper"/],
  [`{${base}, "__proto__": {"upper": 1}}`, 'invalid-problem', /Unknown key "__proto__"/],
  ['{"P": [[1]], "v": [1]}', 'invalid-problem', /fromOsqp/],
  [`{${base},\n"v": [3, 4]}`, 'parse-error', /^Line 2: the key "v" is given twice/],
  [`{${base},\n\n"b": [1 2]}`, 'parse-error', /^Line 3: expected ","/],
  [`{${base}, "upper": [1,,2]}`, 'parse-error', /expected a value/],
  [`{${base}, "upper": [1,05]}`, 'parse-error', /"05" is not a number/],
  [`{${base}`, 'parse-error', /cut short/],
  [`{${base}}\n{${base}}`, 'parse-error', /^Line 2: expected nothing/],
  ['{"H": [2, 0, 0, 2], "v": [1, 2]}', 'invalid-problem', /flat list of 4/],
  [
    '{"H": {"rows": 1, "cols": 1, "colPtr": [1, 2], "rowIdx": 1, "values": 2}, "v": 1}',
    'invalid-problem',
    /from 0\. Sub/,
  ],
  ['{“H”: 1, “v”: 1}', 'parse-error', /typographic quotes/],
  ['[1, 2]', 'parse-error', /must be an object/],
  [' \n', 'parse-error', /empty/],
])('refuses %s', (text, code, message) => expectRefusal(() => parseProblem(text), code, message));
