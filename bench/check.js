// One check once the enclosure is tight, beside a plain distance loop.
import { getHeapStatistics } from 'node:v8';
import { createCriterion } from 'qpbound';
import { randomSource, sideBySide, vector, verdict } from './measure.js';

const CHECKS = 1000;

function distance(x, centre) {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += (x[i] - centre[i]) * (x[i] - centre[i]);
  return Math.sqrt(sum);
}

/** The least growth of the heap and of array buffers over a batch, so that a collection in it does not count. */
function bytesPerCheck(batch) {
  const used = () => getHeapStatistics().used_heap_size + process.memoryUsage().arrayBuffers;
  const growths = vector(9, () => {
    const before = used();
    batch();
    return used() - before;
  });
  return Math.min(...growths.filter((growth) => growth > 0)) / CHECKS;
}

for (const n of [1000, 100_000]) {
  const random = randomSource(2);
  const indices = vector(n + 1, (i) => i);
  const H = { rows: n, cols: n, colPtr: indices, rowIdx: indices.slice(0, n), values: vector(n, () => 2 + random()) };
  const criterion = createCriterion({ H, v: vector(n, random) }, { epsilon: 1e-9 });
  const x = Float64Array.from(vector(n, random));
  while (!(criterion.check({ x }).bound < 1.001 * criterion.trace.at(-1).lowerBound));
  const centre = Float64Array.from(criterion.best.x);
  let total = 0;
  const checks = () => {
    for (let i = 0; i < CHECKS; i++) total += criterion.check({ x }).bound;
  };
  const distances = () => {
    for (let i = 0; i < CHECKS; i++) total += distance(x, centre);
  };
  const [checking, plain] = sideBySide([checks, distances], 1);
  const detail = `${checking.toPrecision(3)} µs beside ${plain.toPrecision(3)} µs, ${Math.round(bytesPerCheck(checks))} bytes`;
  verdict(`a tight check / a distance loop, n = ${n}`, total > 0 ? checking / plain : NaN, { atMost: 3 }, detail);
}
