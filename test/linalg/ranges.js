// Doubles from every part of the range, for judging the rounding primitives.
import { abs, compare, subtract } from '../support/rational.js';

/** Exponents of factors, named after what becomes of their products. */
export const RANGES = [
  ['of one size', 0, 1],
  ['of mixed sizes', -60, 60],
  ['whose products underflow', -560, -470],
  ['near underflow', -1074, -940],
  ['whose products overflow', 490, 513],
  ['near overflow', 990, 1023],
  ['of any size', -1074, 1023],
];

/** Mantissas beside a power of two, and beside the cut of Dekker's product, where rounding is at its worst. */
const AWKWARD = [1, 1 + 2 ** -52, 2 - 2 ** -52, 1.5, 1 + 2 ** -26, 1 + 2 ** -27, 2 - 2 ** -26, 1 + 2 ** -26 + 2 ** -52];

export function draw(random, least, most) {
  if (random.chance(0.7)) return random.double(least, most);
  return random.pick([1, -1]) * random.pick(AWKWARD) * 2 ** random.integer(least, most);
}

export const isWithin = (value, truth, error) => compare(abs(subtract(value, truth)), error) <= 0;
