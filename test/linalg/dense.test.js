import { afterEach, describe, expect, it, vi } from 'vitest';
import { analyse } from '../../src/linalg/symbolic.js';
import { distance, dominantValues, full, multiply, seeded } from './ldl-matrices.js';

/** The modules as a new process would see them, before the kernel has been loaded. */
async function freshModules() {
  vi.resetModules();
  return { ...(await import('../../src/linalg/ldl.js')), ...(await import('../../src/linalg/dense/kernel.js')) };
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

describe('the dense kernel', () => {
  it('loads, and does the work on a dense matrix', async () => {
    const { createLdl, kernelMethod } = await freshModules();
    const eliminate = vi.spyOn(kernelMethod(1, 1), 'eliminate');
    expect(factorDense(createLdl, 200)()).toBeLessThan(1e-13);
    expect(eliminate).toHaveBeenCalledTimes(2);
  });

  it('leaves earlier factors intact as its memory is reused and grows', async () => {
    const { createLdl } = await freshModules();
    const errors = [20, 150, 41, 400].map((size) => factorDense(createLdl, size));
    for (const error of errors) expect(error()).toBeLessThan(1e-13);
  });

  it.each([
    ['there is no WebAssembly', () => vi.stubGlobal('WebAssembly', undefined)],
    ['it cannot be compiled', () => vi.spyOn(WebAssembly, 'Module').mockImplementation(refuse)],
    ['its memory cannot be reserved', () => vi.spyOn(WebAssembly, 'Instance').mockImplementation(refuse)],
    ['its memory cannot grow', () => vi.spyOn(WebAssembly.Memory.prototype, 'grow').mockImplementation(refuse)],
  ])('gives way to JavaScript where %s', async (_, obstruct) => {
    const { createLdl, kernelMethod } = await freshModules();
    obstruct();
    expect(factorDense(createLdl, 150)()).toBeLessThan(1e-13);
    expect(kernelMethod(100, 100)).toBeUndefined();
  });
});
