// An H that is convex only up to rounding, where the rise of its diagonal times x is not small beside v.
import { expect, it } from 'vitest';
import { solve } from '../../index.js';
import { plainDot } from '../support/problems.js';
import { fill, forSeeds } from '../support/random.js';

it('answers a support vector machine on data in their own units', () => {
  forSeeds(10, (random) => {
    const labels = fill(12, (i) => (i % 2 ? 1 : -1));
    const points = labels.map((label) => [1000 * random.real(1, 2), label + random.real(-0.5, 0.5), random.real()]);
    const H = points.map((a, i) => points.map((b, j) => labels[i] * labels[j] * plainDot(a, b)));
    const { status, x } = solve({ H, v: labels.map(() => -1), A: [labels], b: [0] });
    expect(['converged', 'nearby']).toContain(status);
    // The support vectors all have a margin of 1, and no point has less.
    const margins = H.map((row) => plainDot(row, x));
    const most = x.indexOf(Math.max(...x));
    const bias = labels[most] * (1 - margins[most]);
    margins.forEach((margin, i) => {
      const excess = margin + bias * labels[i] - 1;
      expect(x[i] > 1e-9 ? Math.abs(excess) : -excess).toBeLessThan(1e-5);
    });
  });
});

it('answers a fit of rank one in single precision, in a wide box', () => {
  forSeeds(20, (random) => {
    const a = fill(12, () => random.real(0.5, 1));
    const H = a.map((p) => a.map((q) => Math.fround(p * q)));
    const v = a.map((p) => Math.fround(-0.01 * p));
    const { status, x, nearby } = solve({ H, v, lower: -1000, upper: a.map((p) => 500 * p) });
    expect(['converged', 'nearby']).toContain(status);
    // The entries of H are off by 2⁻²⁵, and x is up to 1000 long.
    expect(Math.abs(plainDot(a, x) - 0.01)).toBeLessThan(2e-3);
    expect(nearby?.vPerturbation ?? 0).toBeLessThan(1e-5);
  });
});
