import { vi } from 'vitest';

/** The kernels run as WebAssembly, or as the JavaScript that is compiled from the same source. */
export const MACHINES = [
  ['in WebAssembly', true],
  ['in JavaScript', false],
];

/** The exports of modules of src/linalg, as a new process with or without WebAssembly would see them. */
export async function loadLinalg(hasWasm, ...names) {
  vi.resetModules();
  const load = (name) => import(/* @vite-ignore */ `../../src/linalg/${name}.js`);
  const modules = Object.assign({}, ...(await Promise.all([...names, 'machine/blocks'].map(load))));
  if (!hasWasm) vi.stubGlobal('WebAssembly', undefined);
  const { isWebAssembly } = modules.sharedMachine();
  vi.unstubAllGlobals();
  if (isWebAssembly !== hasWasm) throw new Error('The wrong kernels have loaded');
  return modules;
}

/** The arrays of `symbolic.layout`. */
export function layoutOf({ layout, size }) {
  const part = (k) => layout.subarray(k * size, (k + 1) * size);
  return { length: part(2), valueStart: part(3), rowStart: part(4), rows: layout.subarray(5 * size) };
}
