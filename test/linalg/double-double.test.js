import { describe, expect, it } from 'vitest';
import {
  addAt,
  copyPrecise,
  exactSum,
  precise,
  productError,
  pushProduct,
  setAt,
  sumError,
} from '../../src/linalg/double-double.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { abs, add, compare, multiply, sign, subtract, sum } from '../support/rational.js';
import { draw, isWithin, RANGES } from './ranges.js';

/** Below this size nothing on the way to an error term can overflow. */
const SAFE = 2 ** 995;
const isSafe = (...values) => values.every((value) => Math.abs(value) < SAFE);

describe.each(RANGES)('numbers %s', (_, least, most) => {
  const pair = (random) => [
    draw(random, least, most),
    draw(
      random,
      ...random.pick([
        [least, most],
        [-60, 60],
      ]),
    ),
  ];

  it('sumError is exact, or not finite', () => {
    forSeeds(400, (random) => {
      const [a, b] = random.chance(0.5) ? pair(random) : pair(random).reverse();
      const error = sumError(a, b, a + b);
      if (Number.isFinite(error)) expect(compare(add(a + b, error), add(a, b)), `${a} + ${b}`).toBe(0);
      else expect(isSafe(a, b)).toBe(false);
    });
  });

  it('productError is exact, or within 2⁻¹⁰¹⁰ near underflow, or not finite', () => {
    forSeeds(400, (random) => {
      const [a, b] = pair(random);
      const error = productError(a, b, a * b);
      if (!Number.isFinite(error)) return expect(isSafe(a, b, a * b)).toBe(false);
      const allowed = Math.abs(a * b) >= 2 ** -968 ? 0 : 2 ** -1010;
      expect(isWithin(add(a * b, error), multiply(a, b), allowed), `${a} × ${b}`).toBe(true);
    });
  });

  it('pushProduct appends the exact product, and refuses only at the ends of the range', () => {
    forSeeds(400, (random) => {
      const [a, b] = pair(random);
      const terms = [7];
      if (pushProduct(terms, a, b)) expect(compare(sum(terms), add(7, multiply(a, b))), `${a} × ${b}`).toBe(0);
      else expect(isSafe(a, b, a * b) && Math.abs(a * b) > 2 ** -960).toBe(false);
    });
  });

  it('exactSum is exact, and each part outweighs all before it', () => {
    forSeeds(150, (random) => {
      const terms = fill(random.integer(1, 10), () => draw(random, least, most));
      terms.push(...terms.filter(() => random.chance(0.6)).map((term) => -term));
      const parts = exactSum(terms);
      if (!Number.isFinite(parts.at(-1) ?? 0)) return expect(isSafe(...terms)).toBe(false);
      expect(compare(sum(parts), sum(terms))).toBe(0);
      expect(Math.sign(parts.at(-1) ?? 0)).toBe(sign(sum(terms)));
      parts.forEach((part, i) => expect(compare(abs(part), sum(parts.slice(0, i).map(abs)))).toBe(1));
    });
  });

  it('addAt keeps about 32 digits, with the high part the nearest double', () => {
    forSeeds(60, (random) => {
      const x = precise(new Float64Array(1));
      for (let k = 0; k < 8; k++) {
        const step = random.chance(0.2) ? -x.high[0] : draw(random, least, Math.min(most, 1018));
        const before = add(x.high[0], x.low[0]);
        addAt(x, 0, step);
        const allowed = multiply(add(abs(before), abs(step)), 2 ** -104);
        expect(isWithin(add(x.high[0], x.low[0]), add(before, step), allowed)).toBe(true);
        expect(x.high[0] + x.low[0]).toBe(x.high[0]);
      }
    });
  });
});

it('pushProduct is exact on both sides of the smallest product that it takes', () => {
  const outcomes = new Set();
  forSeeds(600, (random) => {
    const exponent = random.integer(-1074, 100);
    const [a, b] = [draw(random, exponent, exponent), draw(random, -972 - exponent, -966 - exponent)];
    const terms = [];
    const isTaken = pushProduct(terms, a, b);
    outcomes.add(isTaken);
    if (isTaken) expect(compare(subtract(sum(terms), multiply(a, b)), 0), `${a} × ${b}`).toBe(0);
  });
  overAllSeeds(() => expect(outcomes.size).toBe(2));
});

it('takes a product with 0 whatever the other factor', () => {
  const terms = [];
  expect([pushProduct(terms, 0, Number.MAX_VALUE), pushProduct(terms, Number.MIN_VALUE, -0)]).toEqual([true, true]);
  expect(terms).toEqual([]);
});

it('gives no parts for a sum of 0', () => {
  expect([exactSum([]), exactSum([0, -0]), exactSum([1e300, 1e-300, -1e300, -1e-300])]).toEqual([[], [], []]);
});

it('shows an overflow in the last part, even where later terms would cancel it', () => {
  const { MAX_VALUE } = Number;
  expect(Number.isFinite(exactSum([MAX_VALUE, MAX_VALUE, -MAX_VALUE, -MAX_VALUE, 1]).at(-1))).toBe(false);
});

it('copies both parts, and setAt clears the low one', () => {
  const x = precise(Float64Array.of(1, 2));
  addAt(x, 1, 2 ** -80);
  const copy = copyPrecise(x);
  setAt(x, 1, 5);
  expect([...x.high, ...x.low]).toEqual([1, 5, 0, 0]);
  expect([...copy.high, ...copy.low]).toEqual([1, 2, 0, 2 ** -80]);
});
