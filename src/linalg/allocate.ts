// Short vectors, cut from shared slabs. A buffer of its own costs as much as a thousand multiply-adds.

const SLAB_BYTES = 2 ** 16;
const LONGEST = 1024;

let slab = new ArrayBuffer(0);
let used = 0;

/** A length that is no whole number from 0 up would spoil the places of all later vectors. */
const isShort = (length: number, most: number): boolean => length >>> 0 === length && length <= most;

/** The place of so many bytes in `slab`. No part of a slab is given out twice, so they are still zero. */
function cut(bytes: number): number {
  if (used + bytes > slab.byteLength) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  used += bytes;
  return used - bytes;
}

/** For work inside the library only: the vector shares its buffer with others, and keeps all of it alive. */
export function zeros(length: number): Float64Array {
  if (!isShort(length, LONGEST)) return new Float64Array(length);
  const at = cut(8 * length);
  return new Float64Array(slab, at, length);
}

/** The same for integers. */
export function integers(length: number): Int32Array {
  if (!isShort(length, 2 * LONGEST)) return new Int32Array(length);
  const at = cut(8 * Math.ceil(length / 2));
  return new Int32Array(slab, at, length);
}

/** The same for small signed numbers. */
export function signs(length: number): Int8Array {
  if (!isShort(length, 8 * LONGEST)) return new Int8Array(length);
  const at = cut(8 * Math.ceil(length / 8));
  return new Int8Array(slab, at, length);
}

/** The same for marks, which are 0 or 1. */
export function flags(length: number): Uint8Array {
  if (!isShort(length, 8 * LONGEST)) return new Uint8Array(length);
  const at = cut(8 * Math.ceil(length / 8));
  return new Uint8Array(slab, at, length);
}

export function copyOf(vector: ArrayLike<number>): Float64Array {
  const copy = zeros(vector.length);
  copy.set(vector);
  return copy;
}

export function copyOfIntegers(list: ArrayLike<number>): Int32Array {
  const copy = integers(list.length);
  copy.set(list);
  return copy;
}

export function copyOfSigns(list: Int8Array): Int8Array {
  const copy = signs(list.length);
  copy.set(list);
  return copy;
}
