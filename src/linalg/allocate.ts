// Short vectors, cut from shared slabs. A buffer of its own costs as much as a thousand multiply-adds.

const SLAB_BYTES = 2 ** 16;
const LONGEST = 1024;

let slab = new ArrayBuffer(0);
let used = 0;

/** For work inside the library only: the vector shares its buffer with others, and keeps all of it alive. */
export function zeros(length: number): Float64Array {
  if (length > LONGEST) return new Float64Array(length);
  if (used + 8 * length > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  // No part of a slab is given out twice, so it is still zero.
  const vector = new Float64Array(slab, used, length);
  used += 8 * length;
  return vector;
}

export function copyOf(vector: ArrayLike<number>): Float64Array {
  const copy = zeros(vector.length);
  copy.set(vector);
  return copy;
}
