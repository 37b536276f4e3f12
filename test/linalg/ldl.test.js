import { beforeAll, describe, expect, it } from 'vitest';
import { roundingCount } from '../../src/linalg/ldl.js';
import {
  arrow,
  distance,
  dominantValues,
  forEachEntry,
  full,
  grid,
  multiply,
  range,
  scattered,
  seeded,
  tall,
} from './ldl-matrices.js';
import { layoutOf, loadLinalg, MACHINES } from './machines.js';

/** x · 2¹⁰⁷⁴, which is a whole number for every double. */
function exact(x) {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(x)).buffer);
  const [exponent, fraction] = [bits >> 52n, bits % 2n ** 52n];
  const size = exponent === 0n ? fraction : (fraction + 2n ** 52n) << (exponent - 1n);
  return x < 0 ? -size : size;
}

const abs = (x) => (x < 0n ? -x : x);

/** L with its unit diagonal, as rows, and D, in the order of elimination. `entry` reads a place in the panels. */
function factorsOf(symbolic, entry, zero, one) {
  const { length, valueStart, rowStart, rows } = layoutOf(symbolic);
  const all = range(symbolic.size);
  const L = all.map((i) => all.map((j) => (i === j ? one : zero)));
  for (const j of all) for (const t of range(length[j])) L[rows[rowStart[j] + t]][j] = entry(valueStart[j] + t);
  return { L, D: all.map((j) => entry(valueStart[j] - 1)) };
}

/** How many entries of L D L' − K, computed exactly, are beyond γ_count |L||D||L'| + underflow. */
function violations(upper, values, symbolic, ldl, count, underflow, bits = 53n) {
  const { order, size } = symbolic;
  const { high, low } = ldl.entries();
  const K = range(size).map(() => new Float64Array(size));
  forEachEntry(upper, (i, j, p) => (K[i][j] = K[j][i] = values[p]));
  const { L, D } = factorsOf(symbolic, (p) => exact(high[p]) + exact(low?.[p] ?? 0), 0n, exact(1));
  let found = 0;
  for (let i = 0; i < size; i++) {
    const scaled = L[i].map((l, k) => l * D[k]);
    for (let j = 0; j <= i; j++) {
      const terms = range(j + 1).map((k) => scaled[k] * L[j][k]);
      const error = terms.reduce((sum, term) => sum + term, -exact(K[order[i]][order[j]]) << 2148n);
      const total = terms.reduce((sum, term) => sum + abs(term), 0n);
      const excess = abs(error) - (exact(underflow) << 2148n);
      if (excess * (2n ** bits - BigInt(count)) > BigInt(count) * total) found++;
    }
  }
  return found;
}

describe.each(MACHINES)('LDL, %s', (_, hasWasm) => {
  let analyse, createLdl;
  beforeAll(async () => ({ analyse, createLdl } = await loadLinalg(hasWasm, 'ldl', 'symbolic')));

  function factored(upper, values, rule) {
    const symbolic = analyse(upper);
    const ldl = createLdl(symbolic);
    return { symbolic, ldl, replaced: ldl.factor(values, rule) };
  }

  it('solves indefinite systems of every shape, also after a factorisation that failed', () => {
    const random = seeded(1);
    const shapes = [grid(40, 2), grid(11, 3), arrow(900), tall(21, 400), tall(150, 301), scattered(700, 0.01, random)];
    for (const size of [0, 1, 2, 13, 127, 128, 129, 130, 263]) shapes.push(full(size));
    for (let size = 0; size < 200; size++) shapes.push(scattered(size, random() ** 4, random));
    for (const upper of shapes) {
      const { ldl } = factored(upper, new Float64Array(upper.rowIdx.length));
      const values = dominantValues(upper, random);
      const truth = Float64Array.from({ length: upper.cols }, random);
      const x = multiply(upper, values, truth);
      expect(ldl.factor(values)).toBe(0);
      ldl.solve(x);
      expect(distance(x, truth)).toBeLessThan(1e-13);
      expect(ldl.pivots.map(Math.sign)).toEqual(truth.map((_, j) => Math.sign(values[upper.colPtr[j + 1] - 1])));
    }
  });

  it('replaces the pivots that are small or NaN, by original index', () => {
    const upper = scattered(150, 0.1, seeded(2));
    const values = dominantValues(upper, seeded(3));
    values[upper.colPtr[71] - 1] = NaN;
    const threshold = Float64Array.from(range(150), (i) => (i % 9 === 0 ? 1e3 : 1e-3));
    const replacement = threshold.map((_, i) => (-1) ** i * (2000 + i));
    const { ldl, replaced } = factored(upper, values, { threshold, replacement });
    const expected = range(150).filter((i) => i % 9 === 0 || i === 70);
    expect(range(150).filter((i) => ldl.pivots[i] === replacement[i])).toEqual(expected);
    expect(replaced).toBe(expected.length);
    expect(ldl.underflowError()).toBeLessThan(1e-270);
  });

  it('keeps its error bound in exact arithmetic, through growth and underflow', () => {
    const random = seeded(4);
    const scalings = [() => 1, () => 2 ** (200 * random() - 100), () => 2 ** -520, () => 2 ** (-530 * random())];
    for (const upper of [full(2), full(3), full(29), grid(7, 2), tall(14, 30), scattered(45, 0.15, random)]) {
      for (const scaling of scalings) {
        const scale = range(upper.cols).map(scaling);
        const values = new Float64Array(upper.rowIdx.length);
        forEachEntry(upper, (i, j, p) => (values[p] = (random() - 0.5) * scale[i] * scale[j]));
        const { symbolic, ldl } = factored(upper, values);
        expect(ldl.underflowError()).toBeLessThan(1e-100);
        expect(violations(upper, values, symbolic, ldl, roundingCount(symbolic), ldl.underflowError())).toBe(0);
      }
    }
  });

  it('needs both terms of that bound', () => {
    const upper = full(20);
    const check = (scale, hasRounding, hasUnderflow) => {
      const values = dominantValues(upper, seeded(5)).map((value) => value * scale);
      const { symbolic, ldl } = factored(upper, values);
      const count = hasRounding ? roundingCount(symbolic) : 0;
      return violations(upper, values, symbolic, ldl, count, hasUnderflow ? ldl.underflowError() : 0);
    };
    expect(check(1, false, true)).toBeGreaterThan(0);
    expect(check(2 ** -1050, true, false)).toBeGreaterThan(0);
  });

  it('shows an overflow or a zero pivot in underflowError', () => {
    const upper = full(30);
    for (const pivot of [0, 1e-320, Infinity, NaN]) {
      const values = dominantValues(upper, seeded(6)).fill(pivot, 0, 1);
      expect(Number.isFinite(factored(upper, values).ldl.underflowError())).toBe(false);
    }
  });

  it("multiplies by |L||D||L'|", () => {
    const random = seeded(7);
    const upper = scattered(60, 0.15, random);
    const { symbolic, ldl } = factored(upper, dominantValues(upper, random));
    const { L, D } = factorsOf(symbolic, (p) => ldl.entries().high[p], 0, 1);
    const place = (i) => symbolic.order.indexOf(i);
    const entry = (i, j) => D.reduce((sum, d, k) => sum + Math.abs(L[place(i)][k] * d * L[place(j)][k]), 0);
    const w = Float64Array.from(range(60), random);
    const product = w.map((_, i) => w.reduce((sum, weight, j) => sum + entry(i, j) * weight, 0));
    expect(distance(ldl.absoluteProduct(w), product)).toBeLessThan(1e-13);
  });

  it('loses nothing of that product to an underflow on the way', () => {
    // L₂₁ w₂ = 2⁻¹¹⁰⁰ underflows, yet D₁ L₂₁ w₂ = 2⁻⁵⁰⁰.
    const { ldl } = factored(full(2), Float64Array.of(2 ** 600, 1, 1));
    expect(ldl.absoluteProduct(Float64Array.of(0, 2 ** -500))[0]).toBeGreaterThanOrEqual(2 ** -500);
  });

  it('in double-double keeps 32ε times the bound for doubles, through growth and underflow', () => {
    const random = seeded(8);
    for (const upper of [full(2), full(29), grid(7, 2), tall(14, 30), scattered(45, 0.15, random)]) {
      for (const scaling of [() => 1, () => 2 ** (200 * random() - 100), () => 2 ** (-530 * random())]) {
        const scale = range(upper.cols).map(scaling);
        const values = new Float64Array(upper.rowIdx.length);
        forEachEntry(upper, (i, j, p) => (values[p] = (random() - 0.5) * scale[i] * scale[j]));
        const symbolic = analyse(upper);
        const ldl = createLdl(symbolic, true);
        ldl.factor(values);
        expect(ldl.underflowError()).toBeLessThan(1e-100);
        expect(violations(upper, values, symbolic, ldl, roundingCount(symbolic), ldl.underflowError(), 101n)).toBe(0);
      }
    }
  });
});
