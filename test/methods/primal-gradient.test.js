import { expect, it } from 'vitest';
import { primalGradient } from '../../src/methods/primal-gradient.js';
import { toPlainForm } from '../../src/problem/form.js';
import { toModel } from '../../src/problem/validate.js';
import { fill, forSeeds } from '../support/random.js';

const formOf = (problem) => toPlainForm(toModel(problem));

function errorAfter(count, form, xStar, start) {
  let last;
  for (last of primalGradient(form, start)) if (--count === 0) break;
  return Math.hypot(...xStar.map((entry, j) => entry - last.x[j]));
}

it('is not slowed by one long column', () => {
  const form = formOf({ H: { diagonal: [1e6, 1] }, v: [-1e6, -1] });
  expect(errorAfter(30, form, [1, 1])).toBeLessThan(1e-9);
});

it('finds the few variables that leave their bounds, with or without rows', () => {
  forSeeds(12, (random) => {
    const n = 60;
    const xStar = fill(n, (j) => (j % 12 === 0 ? random.real(1, 2) : 0));
    const times = (row) => row.reduce((sum, entry, j) => sum + entry * xStar[j], 0);
    const scales = fill(n, () => 2 ** random.integer(-2, 2));
    const F = fill(40, () => scales.map((scale) => scale * random.real(-0.5, 1)));
    const A = fill(random.integer(0, 2), () => fill(n, () => random.real()));
    const v = xStar.map((entry, j) => (entry ? 0 : random.real(0.5, 1)) + A.reduce((sum, row) => sum + row[j], 0));
    const form = formOf({ F, g: F.map(times), v, lower: 0, ...(A.length > 0 && { A, b: A.map(times) }) });
    expect(errorAfter(400, form, xStar)).toBeLessThan(1e-9);
  });
});

it('drops a start that is far out along a flat direction', () => {
  const form = formOf({ F: [[1, -1]], g: [1], v: [2 ** -20, 2 ** -20], lower: 0 });
  expect(errorAfter(100, form, [1 - 2 ** -20, 0], Float64Array.of(1e7, 1e7))).toBeLessThan(1);
});
