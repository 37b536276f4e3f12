import { describe, expect, it } from 'vitest';
import { dyadic, quotientOf } from '../../src/linalg/rational-dyadic.js';
import { eliminate } from '../../src/linalg/echelon.js';
import { PRIME, primeBelow } from '../../src/linalg/rational-modular.js';
import { factorExactly } from '../../src/linalg/rational-solve.js';
import { fill, forSeeds } from '../support/random.js';
import { abs, add, compare, multiply, subtract } from '../support/rational.js';
import { finish, fractionOf } from '../support/work.js';

const PRIMES = [PRIME, primeBelow(PRIME)];

function integerOf(random, bits) {
  const words = fill(Math.ceil(bits / 16), () => BigInt(random.integer(0, 0xffff)));
  const all = words.reduce((high, word) => (high << 16n) + word, 1n);
  return random.pick([1n, -1n]) * (all >> BigInt(16 * words.length + 1 - bits));
}

describe('quotientOf', () => {
  it('keeps the error of X3, from underflow to overflow', () => {
    forSeeds(1000, (random) => {
      const [above, below] = fill(2, () => random.integer(1, random.pick([8, 80, 3000])));
      const exponent = random.pick([0, -1022, -1074, 1015, random.integer(-3000, 1000)]) + random.integer(-4, 4);
      const a = { integer: integerOf(random, above), power: exponent + below - above };
      const denominator = abs({ n: integerOf(random, below), d: 1n }).n;
      const truth = fractionOf(a, denominator);
      const allowed = add(multiply(abs(truth), 2 ** -53 * (1 + 2 ** -14)), 2 ** -1073);
      expect(compare(abs(subtract(quotientOf(a, denominator), truth)), allowed)).toBe(-1);
    });
  });

  it('gives a double back as it is', () => {
    for (const x of [0, 1, -0.1, Number.MAX_VALUE, -Number.MIN_VALUE, 2 ** -1022, 3 * 2 ** -1060]) {
      const { integer, power } = dyadic(x);
      for (const factor of [1n, 3n, 7n ** 500n])
        expect(quotientOf({ integer: integer * factor, power }, factor)).toBe(x);
    }
  });

  it('is not finite on overflow', () => {
    for (const power of [1026, 2000, 5000]) expect(quotientOf({ integer: -1n, power }, 3n)).toBe(-Infinity);
  });
});

const productOf = (row, x) => row.reduce((sum, entry, j) => sum + entry * x[j], 0n);
const toRows = (M) =>
  M.map((row) => ({
    columns: [...row.keys()].filter((j) => row[j] !== 0n),
    values: row.filter((entry) => entry !== 0n),
  }));

function shuffled(random, items) {
  const keyed = items.map((item) => [random.real(), item]);
  return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
}

/** The product of two trapezoids with small diagonals, which has this rank modulo any large prime too. */
function plantRank(random) {
  const [height, width] = fill(2, () => random.integer(1, 14));
  const rank = random.integer(0, Math.min(height, width));
  const [bits, density] = [random.pick([1, 3, 21, 70]), random.pick([0.15, 0.5, 1])];
  const entry = (i, t) =>
    i === t ? BigInt(random.integer(1, 99)) : i > t && random.chance(density) ? integerOf(random, bits) : 0n;
  const [left, right] = [height, width].map((count) =>
    shuffled(
      random,
      fill(count, (i) => fill(rank, (t) => entry(i, t))),
    ),
  );
  return { M: left.map((row) => right.map((column) => productOf(row, column))), width, rank };
}

describe('eliminate', () => {
  it.each(PRIMES)('finds the rank modulo %d, with each pivot in a row and column of its own', (prime) => {
    forSeeds(100, (random) => {
      const { M, width, rank } = plantRank(random);
      const { pivots } = finish(eliminate(toRows(M), width, prime));
      const distinct = (key) => new Set(pivots[key]).size;
      expect([pivots.rows.length, distinct('rows'), distinct('columns')]).toEqual([rank, rank, rank]);
    });
  });

  it('finds less than the rank, and never more, where the prime divides a minor', () => {
    const rows = toRows([
      [1n, 2n],
      [3n, 6n + BigInt(PRIME)],
    ]);
    expect(PRIMES.map((prime) => finish(eliminate(rows, 2, prime)).pivots.rows.length)).toEqual([1, 2]);
  });
});

describe('factorExactly', () => {
  it('meets the rows of its pivots, with 0 in the other columns, for one right-hand side after another', () => {
    forSeeds(50, (random) => {
      const { M, width, rank } = plantRank(random);
      const factors = finish(factorExactly(toRows(M), width));
      expect(factors.pivots.rows).toHaveLength(rank);
      for (const bits of [2, 300, 0]) {
        const rhs = M.map(() => (bits > 0 ? integerOf(random, bits) : 0n));
        const { numerators, denominator } = finish(factors.solve(rhs));
        expect(denominator).toBeGreaterThan(0n);
        for (const row of factors.pivots.rows) expect(productOf(M[row], numerators)).toBe(rhs[row] * denominator);
        const free = numerators.filter((_, j) => !factors.pivots.columns.includes(j));
        expect(free).toEqual(fill(width - rank, () => 0n));
      }
    });
  });

  it('solves a long cycle, in which the rows give all unknowns but one', () => {
    forSeeds(3, (random) => {
      const size = 60;
      const M = fill(size, (i) => fill(size, (j) => (j === i || j === (i + 1) % size ? integerOf(random, 53) : 0n)));
      const rhs = M.map(() => integerOf(random, 53));
      const { numerators, denominator } = finish(finish(factorExactly(toRows(M), size)).solve(rhs));
      expect(M.map((row) => productOf(row, numerators))).toEqual(rhs.map((entry) => entry * denominator));
    });
  });

  it('is not misled by a solution whose first digits are those of a short one', () => {
    const long = BigInt(PRIME) ** 40n;
    const factors = finish(factorExactly(toRows([[3n]]), 1));
    const { numerators, denominator } = finish(factors.solve([1n + long]));
    expect(3n * numerators[0]).toBe((1n + long) * denominator);
  });
});
