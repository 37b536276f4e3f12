// What streams of lines and of frames share.
import { isRecord } from '../problem/read-values.js';

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** In the order in which a frame holds them. */
export const VECTOR_KEYS = ['x', 'u', 'y', 'w', 'z'];
export const ITERATE_KEYS = [...VECTOR_KEYS, 'log'];

/** JavaScript and MATLAB write NaN as null. Anything else that is no number is left for the criterion to name. */
export function logOf(value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, figure]) => [name, figure ?? NaN]));
}
