import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { parseProblem, parseProblemFile, solve } from '../../index.js';

// The median of 1, 2 and 7 with the weights 1, 1 and 3.
const median = { kind: 'absolute', D: [[1], [1], [1]], d: [1, 2, 7], weight: [1, 1, 3] };
const solved = (keys) => solve(parseProblem(JSON.stringify({ lower: null, ...keys }))).x;

function npy(descr, shape, bytes) {
  const header = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }`.padEnd(117) + '\n';
  return Uint8Array.from([
    0x93,
    ...strToU8('NUMPY'),
    1,
    0,
    118,
    0,
    ...strToU8(header),
    ...new Uint8Array(bytes.buffer),
  ]);
}
const numbers = (shape, ...values) => npy('<f8', shape, Float64Array.from(values));
const text = (word) => npy(`<U${word.length}`, '', Uint32Array.from(strToU8(word)));
const archive = (arrays) => zipSync(Object.fromEntries(Object.entries(arrays).map(([key, a]) => [`${key}.npy`, a])));

describe('penalties in a file', () => {
  it.each([
    ['as they are', [median]],
    ['as MATLAB writes one term with one column', { ...median, D: [1, 1, 1], level: [] }],
    ['as R writes them', [{ ...median, kind: ['quantile'], level: [0.5] }]],
    [
      'with D in CSR',
      [{ ...median, D: { rows: 3, cols: 1, rowPtr: [0, 1, 2, 3], colIdx: [0, 0, 0], values: [1, 1, 1] } }],
    ],
    ['with a flat D', [{ ...median, D: { rows: 3, cols: 1, values: [1, 1, 1] } }]],
  ])('are read from JSON %s', (_, penalties) => {
    expect(solved({ penalties })).toEqual([7]);
  });

  it('may name a Matrix Market file', () => {
    const json = JSON.stringify({ lower: null, penalties: [{ ...median, D: 'D.mtx' }] });
    const readFile = () => '%%MatrixMarket matrix array real general\n3 1\n1\n1\n1\n';
    expect(solve(parseProblemFile(json, { readFile }).problem).x).toEqual([7]);
  });

  const arrays = {
    lower: numbers('', -Infinity),
    penalties_0_kind: text('absolute'),
    penalties_0_D: numbers('3, 1', 1, 1, 1),
    penalties_0_d: numbers('3,', 1, 2, 7),
    penalties_1_kind: text('hinge'),
    penalties_1_D_diagonal: numbers('1,', -1),
    penalties_1_d: numbers('', -5),
    penalties_1_weight: numbers('', 2),
  };

  it('are read from NumPy', () => {
    expect(solve(parseProblem(archive(arrays))).x).toEqual([5]);
    expect(() => parseProblem(archive({ ...arrays, penalties_3_d: arrays.lower }))).toThrow('no penalties_2_kind');
  });

  it('are named where they are wrong', () => {
    expect(() => solved({ penalties: [median, { ...median, D: [[1, 2]] }] })).toThrow('penalties[1].D[0] has length 2');
  });

  it('go with one b for all rows', () => {
    const A = [
      [1, 0],
      [0, 2],
    ];
    expect(solved({ penalties: [{ kind: 'square', D: [[1, 1]] }], A, b: 3 })).toEqual([3, 1.5]);
  });
});
