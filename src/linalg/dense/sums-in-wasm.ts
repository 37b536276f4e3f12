// Sums over long vectors. Copying them into the WebAssembly and using its SIMD is quicker than a loop in JavaScript.
import { SHARED_LENGTH, VECTOR_LENGTH, wasmFor } from './wasm.js';

/** Below this many entries, the copies cost what the WebAssembly saves. */
const LEAST_LENGTH = 160;

/** The entries that are copied at once. They leave room for the two sums before them, and for four zeros after. */
const CHUNK = 16_000;

let sums: Float64Array | undefined;

/**
 * Σ ab and Σ |ab|, over `length` entries of b and those of a from `start` on. With `isDistance`, the first is
 * Σ (a − b)². The pair is good until the next call. Undefined for short vectors, and without WebAssembly. The terms are
 * added in an order of their own, which R2 allows.
 */
export function sumsInWasm(
  a: Float64Array,
  b: Float64Array,
  start: number,
  length: number,
  isDistance = false,
): Float64Array | undefined {
  // A vector that ends too soon would be made up from what the last call left. A plain loop gives NaN for it.
  const wasm = length >= LEAST_LENGTH && length <= Math.min(a.length - start, b.length) && wasmFor(0);
  if (!wasm) return undefined;
  sums ??= wasm.heap.subarray(SHARED_LENGTH);
  sums[0] = sums[1] = 0;
  for (let done = 0; done < length; done += CHUNK) {
    const count = Math.min(CHUNK, length - done);
    sums.set(partOf(a, start + done, count), 2);
    sums.set(partOf(b, done, count), 2 + VECTOR_LENGTH / 2);
    wasm.exports.addSums(8 * SHARED_LENGTH, 8 * (SHARED_LENGTH + 2 + count), isDistance);
  }
  return sums;
}

/** A view costs as much as copying hundreds of entries, so a whole vector gets none. */
const partOf = (vector: Float64Array, start: number, count: number): Float64Array =>
  count === vector.length ? vector : vector.subarray(start, start + count);
