import { afterEach, describe, expect, it, vi } from 'vitest';
import { analyse } from '../../src/linalg/symbolic.js';
import { distance, dominantValues, full, grid, multiply, seeded } from './ldl-matrices.js';

/** The modules as a new process would see them, before the WebAssembly has been loaded. */
async function freshModules() {
  vi.resetModules();
  return {
    ...(await import('../../src/linalg/ldl.js')),
    ...(await import('../../src/linalg/machine/blocks.js')),
    ...(await import('../../src/linalg/vector.js')),
  };
}

/** Factors a dense matrix, and gives a function that measures the error of a solve with it. */
function factorDense(createLdl, size) {
  const upper = full(size);
  const random = seeded(size);
  const values = dominantValues(upper, random);
  const truth = Float64Array.from({ length: size }, random);
  const ldl = createLdl(analyse(upper));
  ldl.factor(values);
  return () => {
    const x = multiply(upper, values, truth);
    ldl.solve(x);
    return distance(x, truth);
  };
}

function refuse() {
  throw new RangeError('Out of memory');
}

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

describe('the WebAssembly', () => {
  it('loads, and does the work on a dense matrix', async () => {
    const { createLdl, sharedMachine } = await freshModules();
    expect(factorDense(createLdl, 200)()).toBeLessThan(1e-13);
    expect(sharedMachine().isWebAssembly).toBe(true);
  });

  it('leaves earlier factors intact as its memory is reused', async () => {
    const { createLdl } = await freshModules();
    const errors = [20, 150, 41, 800, 700, 750, 820, 400].map((size) => factorDense(createLdl, size));
    for (const error of errors) expect(error()).toBeLessThan(1e-13);
  });

  it.each([20, 1100])('lets a factor of size %i lend its memory until it factors again', async (size) => {
    const { createLdl } = await freshModules();
    const upper = full(size);
    const values = dominantValues(upper, seeded(1));
    const truth = Float64Array.from({ length: size }, seeded(2));
    const ldl = createLdl(analyse(upper));
    ldl.factor(values);
    ldl.release();
    const otherError = factorDense(createLdl, size);
    expect(() => ldl.solve(truth.slice())).toThrow('after its release');
    ldl.factor(values);
    expect(distance(ldl.solve(multiply(upper, values, truth)), truth)).toBeLessThan(1e-13);
    expect(otherError()).toBeLessThan(1e-13);
  });

  it('measures from vectors that stay in it, also once others have taken their place', async () => {
    const { squaredDistanceFrom } = await freshModules();
    const lengths = [3, 20_000, 500_000, 500_001, 499_999, 600_000];
    const vectors = lengths.map((length, k) => Float64Array.from({ length }, (_, j) => k + (j % 7)));
    for (const way of [1, 2, 3]) {
      const sums = vectors.map((fixed) =>
        squaredDistanceFrom(
          fixed,
          fixed.map((entry) => entry + way),
        ),
      );
      expect(sums).toEqual(lengths.map((length) => length * way ** 2));
    }
  });

  it('gives a large factor a memory of its own, or leaves it to JavaScript if there is none', async () => {
    const { createLdl, sharedMachine } = await freshModules();
    const upper = grid(250, 2);
    const [symbolic, values] = [analyse(upper), dominantValues(upper, seeded(1))];
    const truth = Float64Array.from({ length: upper.cols }, seeded(2));
    sharedMachine();
    const { Memory } = WebAssembly;
    let asked = 0;
    const refuseOnce = new Proxy(Memory, { construct: (_, [pages]) => (asked++ === 0 ? refuse() : new Memory(pages)) });
    vi.stubGlobal('WebAssembly', Object.create(WebAssembly, { Memory: { value: refuseOnce } }));
    for (const ldl of [createLdl(symbolic), createLdl(symbolic)]) {
      const x = multiply(upper, values, truth);
      ldl.factor(values);
      ldl.solve(x);
      expect(distance(x, truth)).toBeLessThan(1e-12);
    }
    expect(asked).toBe(2);
  });

  it('hands the memory of a large block that is released to the next, and refuses the first from then on', async () => {
    const { createBlock, enter, release } = await freshModules();
    const first = createBlock(2 ** 23, 0, true);
    const isTakenOver = () => createBlock(2 ** 23, 0, true).machine === first.machine;
    enter(first);
    expect(isTakenOver()).toBe(false);
    release(first);
    expect(isTakenOver()).toBe(true);
    release(first);
    expect(isTakenOver()).toBe(false);
    expect(() => enter(first)).toThrow('after its release');
  });

  it.each([
    ['there is no WebAssembly', () => vi.stubGlobal('WebAssembly', undefined)],
    ['it cannot be compiled', () => vi.spyOn(WebAssembly, 'Module').mockImplementation(refuse)],
    ['it cannot be started', () => vi.spyOn(WebAssembly, 'Instance').mockImplementation(refuse)],
    ['its memory cannot be had', () => vi.spyOn(WebAssembly, 'Memory').mockImplementation(refuse)],
  ])('gives way to JavaScript where %s', async (_, obstruct) => {
    const { createLdl, sharedMachine } = await freshModules();
    obstruct();
    expect(factorDense(createLdl, 150)()).toBeLessThan(1e-13);
    expect(sharedMachine().isWebAssembly).toBe(false);
  });
});
