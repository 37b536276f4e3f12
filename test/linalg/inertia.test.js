import { beforeAll, describe, expect, it } from 'vitest';
import { proveInertia } from '../../src/linalg/inertia.js';
import { complete } from '../../src/linalg/steps.js';
import { analyse } from '../../src/linalg/symbolic.js';
import { sparseSymmetric } from '../../src/linalg/symmetric.js';
import { fill, forSeeds } from '../support/random.js';
import { countPositive, sum } from '../support/rational.js';
import { forEachEntry, pattern, range } from './ldl-matrices.js';
import { loadLinalg, MACHINES } from './machines.js';

const square = (size, entry) => fill(size, (i) => fill(size, (j) => entry(i, j)));

function symmetric(size, entry) {
  const K = square(size, entry);
  return square(size, (i, j) => K[Math.min(i, j)][Math.max(i, j)]);
}

/** B'DB for a B with too few rows: rounding alone decides the signs of its smallest eigenvalues. */
function nearlySingular(random, size, signs) {
  const B = fill(random.integer(1, size - 1), () => [random.pick(signs), fill(size, () => random.real())]);
  return symmetric(size, (i, j) => B.reduce((total, [sign, row]) => total + sign * row[i] * row[j], 0));
}

const KINDS = {
  'semidefinite but for rounding': (random, size) => nearlySingular(random, size, [1]),
  'indefinite and nearly singular': (random, size) => nearlySingular(random, size, [1, -1]),
  'with a zero block, as KKT matrices have': (random, size) => {
    const H = nearlySingular(random, size, [1]);
    return symmetric(size, (i, j) => (Math.min(i, j) >= size / 2 ? 0 : H[i][j]));
  },
  'sparse, with tiny pivots': (random, size) =>
    symmetric(size, (i, j) => (i === j ? random.double(-50, 0) : random.chance(0.5) ? random.real() : 0)),
};

function prove(K, shift, createLdl, unseen = 0) {
  const upper = pattern(K.length, (j) => range(j).filter((i) => K[i][j] !== 0));
  const values = new Float64Array(upper.rowIdx.length);
  forEachEntry(upper, (i, j, p) => (values[p] = K[i][j]));
  const symbolic = analyse(upper);
  const ldl = createLdl(symbolic);
  return complete(proveInertia(sparseSymmetric({ ...upper, values }, symbolic), ldl, Float64Array.from(shift), unseen));
}

function expectClaim(K, shift, { positive, margin }) {
  const moved = (sign) => square(K.length, (i, j) => (i === j ? sum([K[i][i], shift[i], sign * margin[i]]) : K[i][j]));
  expect(countPositive(moved(1))).toBeGreaterThanOrEqual(positive);
  expect(countPositive(moved(-1))).toBeLessThanOrEqual(positive);
}

describe.each(MACHINES)('%s', (_, hasWasm) => {
  let createLdl;
  beforeAll(async () => ({ createLdl } = await loadLinalg(hasWasm, 'ldl')));

  describe.each(Object.keys(KINDS))('a matrix %s', (kind) => {
    it.each([
      ['at unit scale', 0, 0, 60],
      ['with rows of very different scales', -40, 40, 30],
      ['near underflow', -505, -470, 8],
      ['near overflow', 480, 508, 8],
    ])('has the inertia that is claimed, %s', (_, least, most, cases) => {
      let proved = 0;
      forSeeds(cases, (random) => {
        const scale = fill(random.integer(2, 7), () => 2 ** random.integer(least, most));
        const K = KINDS[kind](random, scale.length).map((row, i) => row.map((x, j) => x * (scale[i] * scale[j])));
        const shift = scale.map((entry) => random.double(-58, random.pick([-50, -10])) * entry * entry);
        const inertia = prove(K, shift, createLdl);
        if (!inertia) return;
        proved++;
        expectClaim(K, shift, inertia);
      });
      expect(proved).toBeGreaterThan(0);
    });
  });

  it('covers a part of the matrix that it was not shown', () => {
    forSeeds(40, (random) => {
      const K = nearlySingular(random, 5, [1, -1]);
      const shift = fill(5, () => random.double(-30, -25));
      // The 2-norm of the hidden part is at most 5 times its largest entry.
      const hidden = symmetric(5, () => random.real() * 2 ** -20);
      const whole = square(5, (i, j) => sum([K[i][j], hidden[i][j]]));
      expectClaim(whole, shift, prove(K, shift, createLdl, 5 * 2 ** -20));
    });
  });

  it('tells the two sides of an eigenvalue apart at a distance of 1e-12', () => {
    const size = 20;
    const K = square(size, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0));
    const least = 2 - 2 * Math.cos(Math.PI / (size + 1));
    const [below, above] = [-1e-12, 1e-12].map((gap) =>
      prove(
        K,
        fill(size, () => -(least + gap)),
        createLdl,
      ),
    );
    expect([below.positive, above.positive]).toEqual([size, size - 1]);
    expect(Math.max(...below.margin, ...above.margin)).toBeLessThan(1e-13);
  });

  it.each([
    [
      'a zero pivot',
      [
        [2, 1],
        [1, 2],
      ],
      [-1, -1],
    ],
    [
      'an overflow',
      [
        [0, 1e200],
        [1e200, 0],
      ],
      [1e-200, 1e-200],
    ],
    [
      'a NaN',
      [
        [1, NaN],
        [NaN, 1],
      ],
      [1, 1],
    ],
    [
      'a shift of 0',
      [
        [2, 1],
        [1, 2],
      ],
      [0, 1],
    ],
  ])('claims nothing after %s', (_, K, shift) => {
    expect(prove(K, shift, createLdl)).toBeUndefined();
  });
});
