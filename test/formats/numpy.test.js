import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseProblem, parseProblemFile, parseVector } from '../../index.js';
import { npy, npz } from './samples.js';
import { dense, expectRefusal } from './support.js';

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const vector = (bytes, n) => parseVector(bytes, { n }).x;

/** An object array of shape (), as numpy.save pickles it around the opcodes of its one object. */
function pickled(object, shape = []) {
  const array =
    '\x80\x03cnumpy.core.multiarray\n_reconstruct\nq\0cnumpy\nndarray\nq\x01K\0\x85q\x02C\x01bq\x03\x87q\x04Rq\x05';
  const type = '(K\x01)cnumpy\ndtype\nq\x06X\x02\0\0\0O8q\x07\x89\x88\x87q\x08Rq\t(K\x03X\x01\0\0\0|q\nNNN';
  const state = `J\xff\xff\xff\xffJ\xff\xff\xff\xffK?tq\x0bb\x89]q\x0c${object}atq\rb.`;
  return npy(Buffer.from(array + type + state, 'latin1'), shape, '|O');
}
const NONE = pickled('N');

describe('.npy', () => {
  // The bytes of each number, most significant first.
  it.each([
    ['b1', ['01', '00'], [1, 0]],
    ['i1', ['7f', 'fe'], [127, -2]],
    ['u1', ['ff', '02'], [255, 2]],
    ['i2', ['0100', 'fffe'], [256, -2]],
    ['u2', ['fffe', '0001'], [65534, 1]],
    ['i4', ['00010000', 'fffffffe'], [65536, -2]],
    ['u4', ['fffffffe', '00000001'], [2 ** 32 - 2, 1]],
    ['i8', ['00000001 00000003', 'ffffffff fffffffe'], [2 ** 32 + 3, -2]],
    ['u8', ['80000000 00000000', '00200000 00000001'], [2 ** 63, 2 ** 53]],
    ['f2', ['be00', '0001', '7c00'], [-1.5, 2 ** -24, Infinity]],
    ['f4', ['3dcccccd', 'c0000000'], [Math.fround(0.1), -2]],
    ['f8', ['3fb99999 9999999a', 'c0000000 00000000'], [0.1, -2]],
    ['f12', ['0000 3ffb cccccccc cccccccd', '0000 c000 80000000 00000000'], [0.1, -2]],
    ['f16', ['00007f59cf37 3fff c0000000 00000000', '000000000000 c000 80000000 00000000'], [1.5, -2]],
    ['f16', ['3ffb9999 99999999 99999999 9999999a', 'c0000000 00000000 00000000 00000000'], [0.1, -2]],
  ])('reads %s in either byte order', (type, numbers, x) => {
    const [big, little] = [numbers.map(hex), numbers.map((number) => hex(number).reverse())];
    expect(vector(npy(Buffer.concat(big), [x.length], `>${type}`), x.length)).toEqual(x);
    expect(vector(npy(Buffer.concat(little), [x.length], `<${type}`), x.length)).toEqual(x);
  });

  it.each([
    ['a column', npy([1, 2], [2, 1])],
    ['a row', npy([1, 2], [1, 2])],
    ['version 2', npy([1, 2], [2], '<f8', { version: 2 })],
    ['gzip', gzipSync(npy([1, 2]))],
    ['bytes at an odd offset', Buffer.concat([Buffer.of(0), npy([1, 2])]).subarray(1)],
    ['the x of an archive', npz({ y: npy([5]), x: npy([1, 2]) })],
    ['the only array of an archive', npz({ arr_0: npy([1, 2]) })],
  ])('reads %s', (_, bytes) => expect(vector(bytes, 2)).toEqual([1, 2]));

  it.each([
    [npy([1, 2, 3, 4], [2, 2]), /2 × 2/],
    [npy([1, 2], [1, 1, 2]), /3 dimensions/],
    [npy([1, 2, 3, 4], [2], '<c16'), /complex/],
    [npy([1], [2]), /needs 16 bytes.*cut short/],
    [Buffer.concat([npy([1, 2]), npy([3, 4])]), /more data/],
    [npy([1, 2]).subarray(0, 30), /header/],
    [NONE, /None/],
    [npz({ y: npy([1, 2]) }), /key "x"/],
  ])('refuses a bad vector (%#)', (bytes, message) => expectRefusal(() => vector(bytes, 2), 'parse-error', message));
});

describe('.npz', () => {
  // prettier-ignore
  const [H, C, v] = [[[2, 1], [1, 4]], [[1, 2], [3, 4], [5, 6]], [-1, 3]];
  const objective = { P: npy(H.flat(), [2, 2]), q: npy(v) };
  const text = (word) => npy(Buffer.from([...word].map((c) => `${c}\0\0\0`).join('')), [], `<U${word.length}`);

  it.each([
    ['by rows, stored', npy(C.flat(), [3, 2]), 0],
    ['by columns, deflated', npy([1, 3, 5, 2, 4, 6], [3, 2], '<f8', { fortran: true }), 9],
  ])('reads the keys of qpsolvers, with G %s', (_, G, level) => {
    const file = parseProblemFile(npz({ ...objective, G, h: npy([7, 8, 9]), A: NONE, b: NONE, lb: NONE }, level));
    expect(file.problem).toEqual({ H, v, C, cUpper: [7, 8, 9], lower: null });
    expect(file).toMatchObject({ convention: 'qpsolvers', warnings: [expect.stringMatching(/qpsolvers/)] });
  });

  it('reads the keys of OSQP, with sparse matrices by their fields', () => {
    const P = { P_shape: npy([2, 2]), P_row: npy([0, 0, 1]), P_col: npy([0, 1, 1]), P_data: npy([2, 1, 4]) };
    const A = { A_shape: npy([3, 2]), A_indptr: npy([0, 2, 4, 6]), A_indices: npy([0, 1, 0, 1, 0, 1]) };
    const rest = { A_data: npy(C.flat()), A_format: text('csr'), l: npy([0, -Infinity, 1]), u: npy([1, 2, 1]) };
    const { problem, convention } = parseProblemFile(npz({ ...P, q: npy(v), ...A, ...rest }));
    expect(dense(problem)).toEqual({ H, v, C, cLower: [0, -Infinity, 1], cUpper: [1, 2, 1], lower: null });
    expect(convention).toBe('OSQP');
  });

  it('reads our own keys', () => {
    const file = parseProblemFile(npz({ H: objective.P, v: objective.q, upper: npy([5], []), name: text('mine') }));
    expect(file).toEqual({ problem: { H, v, upper: 5, name: 'mine' }, n: 2, maximize: false, warnings: [] });
  });

  it('takes None for an absent key, also where null would mean something else', () => {
    expect(parseProblem(npz({ H: objective.P, v: objective.q, A: NONE, upper: NONE }))).toEqual({ H, v });
    const bytes = npz({ H: objective.P, v: objective.q, lower: NONE });
    expectRefusal(() => parseProblem(bytes), 'invalid-problem', /lower is None.*-inf/);
  });

  it.each([
    [{ ...objective, G: pickled('K\x01') }, /"G" holds pickled Python objects, which are never run/],
    [{ ...objective, G: pickled('N', [1]) }, /pickled/],
    [{ arr_0: objective.P, arr_1: objective.q }, /no names/],
    [{ format: text('csc'), data: npy([1]) }, /one sparse matrix/],
    [{ ...objective, P_data: npy([1]) }, /both "P" and "P_data"/],
  ])('refuses bad arrays (%#)', (arrays, message) => {
    expectRefusal(() => parseProblem(npz(arrays)), 'parse-error', message);
  });

  it('reads an archive that was unpacked and packed again', () => {
    const members = { 'p/': new Uint8Array(0), 'p/P.npy': objective.P, 'p/q.npy': objective.q, 'p/.DS_Store': NONE };
    expect(parseProblem(zipSync(members))).toEqual({ H, v, lower: null });
  });

  it.each([0, 9])('never misreads an archive of level %d with a bit flipped', (level) => {
    const whole = npz(objective, level);
    for (let at = 0; at < whole.length; at++) {
      const bytes = Buffer.from(whole);
      bytes[at] ^= 1 << (at % 8);
      let outcome;
      try {
        outcome = parseProblem(bytes);
      } catch (error) {
        outcome = error.name;
      }
      expect([{ H, v, lower: null }, 'QpError']).toContainEqual(outcome);
    }
  });
});

describe("the manual's way to save SciPy's matrices", () => {
  // prettier-ignore
  const expected = { H: [[4, 1], [1, 2]], v: [1, -1], C: [[1, 0]], cUpper: [0.5], lower: null };

  it('gave a file that is read', () => {
    expect(dense(parseProblem(readFileSync(new URL('fixtures/scipy.npz', import.meta.url))))).toEqual(expected);
  });

  it.runIf(spawnSync('python3', ['-c', 'import scipy']).status === 0)('still does, where SciPy is installed', () => {
    const page = readFileSync(new URL('../../docs/files.md', import.meta.url), 'utf8');
    const cwd = mkdtempSync(join(tmpdir(), 'qpbound-'));
    onTestFinished(() => rmSync(cwd, { recursive: true }));
    execFileSync('python3', ['-c', /^import numpy[^`]*/m.exec(page)[0]], { cwd });
    expect(dense(parseProblem(readFileSync(join(cwd, 'problem.npz'))))).toEqual(expected);
  });
});

describe('the keys of other solvers in JSON', () => {
  it.each([
    ['"G": [1], "h": 2, "lb": None', 'qpsolvers', { C: [[1]], cUpper: [2], lower: null }],
    ['"A": [[1]], "b": [2], "lb": [-1]', 'qpsolvers', { A: [[1]], b: [2], lower: [-1] }],
    ['"A": [[1]], "l": [-Infinity], "u": [2]', 'OSQP', { C: [[1]], cLower: [-Infinity], cUpper: [2], lower: null }],
  ])('reads %s', (keys, convention, parts) => {
    const file = parseProblemFile(`{"P": [[2]], "q": [3], ${keys}}`);
    expect(file).toMatchObject({ convention, problem: { H: [[2]], v: [3], ...parts } });
  });

  it.each([
    ['"G": [1], "h": 2, "u": 1', /"G" is a key of qpsolvers, but "u" one of OSQP/],
    ['"A": [[1]]', /A needs b/],
    ['"lower": 0', /Unknown key "lower"/],
    ['"G": [1], "h": [-Infinity]', /h\[0\]: an upper bound of -Infinity/],
  ])('refuses %s', (keys, message) => {
    expectRefusal(() => parseProblem(`{"P": [[2]], "q": [3], ${keys}}`), 'invalid-problem', message);
  });
});
