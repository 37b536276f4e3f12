import { describe, expect, it } from 'vitest';
import { down, gamma, normUp, rootDown, rootUp, sumDown, sumUp, TINY, UNIT, up } from '../../src/linalg/rounding.js';
import { fill, forSeeds } from '../support/random.js';
import { add, compare, divide, dot, multiply, square, subtract } from '../support/rational.js';
import { draw, isWithin, RANGES } from './ranges.js';

const OPERATIONS = [
  ['+', (a, b) => a + b, add],
  ['−', (a, b) => a - b, subtract],
  ['×', (a, b) => a * b, multiply],
  ['÷', (a, b) => a / b, divide],
];

const roundedDot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

describe.each(RANGES)('numbers %s', (_, least, most) => {
  const vector = (random, length = random.integer(1, 20)) => fill(length, () => draw(random, least, most));

  it('up and down enclose the exact result of one operation', () => {
    forSeeds(300, (random) => {
      const [a, b] = vector(random, 2);
      for (const [name, rounded, exact] of OPERATIONS) {
        const [result, truth] = [rounded(a, b), exact(a, b)];
        if (result !== -Infinity) expect(compare(up(result), truth), `${a} ${name} ${b}`).toBe(1);
        if (result !== Infinity) expect(compare(down(result), truth), `${a} ${name} ${b}`).toBe(-1);
      }
    });
  });

  it('up and down enclose a square root', () => {
    forSeeds(300, (random) => {
      const a = Math.abs(draw(random, least, most));
      expect(compare(square(up(Math.sqrt(a))), a)).toBe(1);
      expect(compare(square(down(Math.sqrt(a))), a)).toBe(-1);
    });
  });

  it('gamma bounds the error of a dot product, and sumUp and sumDown enclose one of non-negative terms', () => {
    forSeeds(150, (random) => {
      const a = vector(random);
      const b = random.chance(0.5) ? vector(random, a.length) : a.map(() => draw(random, -3, -1));
      const [absA, absB] = [a.map(Math.abs), b.map(Math.abs)];
      const size = roundedDot(absA, absB);
      expect(compare(sumUp(size, a.length), dot(absA, absB))).toBe(1);
      if (size === Infinity) return;
      expect(compare(sumDown(size, a.length), dot(absA, absB))).toBe(-1);
      expect(isWithin(roundedDot(a, b), dot(a, b), gamma(a.length) * size + TINY)).toBe(true);
    });
  });

  it('normUp, rootUp and rootDown enclose a norm', () => {
    forSeeds(150, (random) => {
      const x = vector(random);
      const [sum, truth] = [roundedDot(x, x), dot(x, x)];
      for (const above of [normUp(Float64Array.from(x)), rootUp(sum, x.length)]) {
        expect(above === Infinity || compare(square(above), truth) === 1).toBe(true);
      }
      expect(rootDown(sum, x.length)).toBeGreaterThanOrEqual(0);
      expect(compare(square(rootDown(sum, x.length)), truth)).toBe(-1);
    });
  });
});

describe('sums in which every rounding goes the same way', () => {
  const k = 2000;
  const ones = fill(k, () => 1);
  const afterOne = (term) => fill(k, (i) => (i === 0 ? 1 : term));

  it('sumUp covers terms that are all lost', () => {
    const terms = afterOne(UNIT);
    expect(roundedDot(terms, ones)).toBe(1);
    expect(compare(sumUp(1, k), dot(terms, ones))).toBe(1);
  });

  it('sumDown covers terms that are all doubled', () => {
    const terms = afterOne(UNIT * (1 + 2 * UNIT));
    const sum = roundedDot(terms, ones);
    expect(sum).toBe(1 + 2 * (k - 1) * UNIT);
    expect(compare(sumDown(sum, k), dot(terms, ones))).toBe(-1);
  });
});

it.each([1, 2, 1000, 2 ** 20, 2 ** 30 - 1])('gamma(%i) has room for the sum and for a thousand roundings', (k) => {
  const kept = (roundings) => subtract(1, roundings * UNIT);
  const needed = divide(k * UNIT, multiply(square(kept(k)), kept(1000)));
  expect(compare(gamma(k), needed)).toBe(1);
});

it('gives away no more than a few units in the last place', () => {
  forSeeds(200, (random) => {
    const x = draw(random, -400, 400);
    expect(up(x) - down(x)).toBeLessThanOrEqual(8 * UNIT * Math.abs(x));
    expect(normUp(Float64Array.of(x))).toBeLessThanOrEqual(Math.abs(x) * (1 + 8 * UNIT));
    expect(rootDown(x * x, 1)).toBeGreaterThanOrEqual(Math.abs(x) * (1 - 8 * UNIT));
  });
});

it('never turns an overflow or a NaN into a finite claim', () => {
  expect([up(Number.MAX_VALUE), up(Infinity), down(-Number.MAX_VALUE)]).toEqual([Infinity, Infinity, -Infinity]);
  expect([down(Infinity), up(-Infinity), up(NaN), down(NaN), sumDown(Infinity, 1)]).toEqual(fill(5, () => NaN));
  expect([normUp(Float64Array.of(1e200)), normUp(Float64Array.of(1, NaN))]).toEqual([Infinity, NaN]);
  expect([rootDown(Infinity, 1), rootDown(NaN, 1), rootDown(0, 1)]).toEqual([0, 0, 0]);
});
