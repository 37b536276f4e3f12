/** The end of a list, or the parent of a root. */
export const NONE = -1;

/** The multiply-adds of dense panels between two pauses: about a millisecond. Slower work is counted at a multiple. */
export const STEP_WORK = 2 ** 22;

/** `count` zeroed arrays of one length. On small matrices, allocating each one would cost more than using it. */
export function integerArrays(count: number, length: number): Int32Array[] {
  const buffer = new ArrayBuffer(4 * count * length);
  const arrays: Int32Array[] = [];
  for (let i = 0; i < count; i++) arrays.push(new Int32Array(buffer, 4 * i * length, length));
  return arrays;
}
