// R10: dense problems with many variables on bounds, whose multipliers are formed in doubles.
import { expect, it } from 'vitest';
import { certify } from '../../index.js';
import { toForm } from '../../src/problem/form.js';
import { toModel } from '../../src/problem/validate.js';
import { examine } from '../../src/proof/index.js';
import { DATA, plainDot } from '../support/problems.js';
import { fill, forSeeds, overAllSeeds } from '../support/random.js';
import { abs, add, compare, dot, square, squaredDistance, subtract, toNumber } from '../support/rational.js';
import { insist, nudge } from '../support/truth.js';

const N = 20;
const column = (M, j) => M.map((row) => row[j]);

/** In the unit box, with H, F or both. Dyadic data keep all arithmetic here exact, so x is then the minimiser. */
function plantDense(random, data) {
  const number = () => DATA[data](random) || 1;
  const F = fill(N + 4, (i) => fill(N, (j) => number() + (i === j ? 8 : 0)));
  const g = F.map(number);
  const H = fill(N, (i) => fill(N, (j) => plainDot(column(F, i), column(F, j))));
  const problem = { ...random.pick([{ H }, { F, g }, { H, F, g }]), lower: 0, upper: 1 };
  const x = fill(N, () => random.pick([0, 0, 1, random.integer(1, 7) / 8]));
  const multipliers = x.map((entry) => ({ 0: 1, 1: -1 })[entry] * random.pick([0, 2 ** -30, 1, 1, 1]) || 0);
  const slopes = exactGradient({ ...problem, v: fill(N, () => 0) }, x);
  return { problem: { ...problem, v: multipliers.map((u, j) => u - toNumber(slopes[j])) }, x };
}

function exactGradient({ H, F = [], g, v }, x) {
  const misfit = F.map((row, i) => subtract(dot(row, x), g[i]));
  return v.map((entry, j) => add(add(entry, dot(H?.[j] ?? [], x)), dot(column(F, j), misfit)));
}

it('holds the exact gradient within the residual of a multiplier, or within its width on a bound', () => {
  const seen = { widths: 0, inDoubles: 0 };
  forSeeds(60, (random) => {
    const { problem, x: planted } = plantDense(random, 'real');
    const form = toForm(toModel(problem));
    const { objectiveScale, unit, H, F } = form.structure;
    expect([unit, H.isFull || F.isFull]).toEqual([undefined, true]);
    const x = { high: Float64Array.from(planted), low: new Float64Array(N) };
    x.low = x.low.map((_, j) => (planted[j] % 1 || random.chance(0.1) ? random.double(-70, -30) : 0));
    const whole = fill(N, (j) => add(x.high[j], x.low[j]));
    const gradient = exactGradient(problem, whole).map((entry) => dot([entry], [objectiveScale]));
    const high = Float64Array.from(gradient, (entry) => toNumber(entry) * random.pick([1, 1, 1, 0.7, 3, -1, 0]));
    const point = examine(form, { x, z: { high, low: high.map((entry) => entry * random.double(-60, -2)) } }, true);
    gradient.forEach((entry, j) => {
      const must = (holds, claim) => insist(holds, `FALSE: ${claim}`, { problem, x, j });
      const within = (centre, most) => compare(abs(subtract(entry, centre)), most) <= 0;
      must(within(add(point.gradient.high[j], point.gradient.low[j]), point.gradient.error[j]), 'the gradient');
      if (point.gradient.error[j] > 1e-20) seen.inDoubles++;
      const [z, low] = [point.z.high[j], point.z.low[j]];
      if (point.residuals[j] > 0) return must(within(add(z, low), point.residuals[j]), 'the residual');
      must(x.low[j] === 0 && x.high[j] === (z > 0 ? 0 : 1), 'a width off its bound');
      must(within(z, low) && low < Math.abs(z), 'the width');
      seen.widths++;
    });
  });
  overAllSeeds(() => expect(Math.min(seen.widths, seen.inDoubles)).toBeGreaterThan(100));
});

it('forms the gradient at one x again when other multipliers need other entries of it', () => {
  forSeeds(20, (random) => {
    const { problem: box, x: planted } = plantDense(random, 'real');
    const problem = { ...box, A: [fill(N, () => 1)], b: [N / 2] };
    const form = toForm(toModel(problem));
    const { objectiveScale, scale } = form.structure;
    const x = { high: Float64Array.from(planted), low: new Float64Array(N) };
    for (const y of [1e3, -1e3]) {
      const z = { high: new Float64Array(N + 1).fill(y, N), low: new Float64Array(N + 1) };
      const { high, low, error } = examine(form, { x, z }, true).gradient;
      exactGradient(problem, planted).forEach((entry, j) => {
        const miss = subtract(dot([entry, y], [objectiveScale, -scale[N]]), add(high[j], low[j]));
        insist(compare(abs(miss), error[j]) <= 0, 'FALSE: the gradient', { problem, y, j });
      });
    }
  });
});

it('holds the exact gradient in doubles, where all of the misfit of a dense F is rounding', () => {
  forSeeds(10, (random) => {
    const F = fill(N + 4, () => fill(N, () => random.real()));
    const x = fill(N, () => random.real());
    const problem = { F, g: F.map((row) => plainDot(row, x)), v: fill(N, () => 0), lower: null };
    const form = toForm(toModel(problem));
    const [high, low] = [Float64Array.from(x), new Float64Array(N)];
    const { gradient } = examine(form, { x: { high, low }, z: { high: low, low } }, false);
    exactGradient(problem, x).forEach((entry, j) => {
      const miss = subtract(dot([entry], [form.structure.objectiveScale]), add(gradient.high[j], gradient.low[j]));
      insist(compare(abs(miss), gradient.error[j]) <= 0, 'FALSE: the gradient', { problem, j });
    });
  });
});

it('gives true and sharp bounds with large, small and zero multipliers', () => {
  forSeeds(30, (random) => {
    const { problem, x: xStar } = plantDense(random, 'dyadic');
    const x = nudge(random, xStar, random.pick([1e-3, 1e-11]));
    const { bound, lowerBound, guarantee } = certify(problem, { x });
    const error = squaredDistance(x, xStar);
    insist(compare(square(lowerBound), error) <= 0 && compare(error, square(bound)) <= 0, 'FALSE', { problem, x });
    expect(guarantee).toBe('proved');
    expect(bound - lowerBound).toBeLessThan(1e-13);
  });
});
