// A message, in either direction: "QPY1", the sizes of its two parts in 4 and 8 bytes, JSON, and the bytes of its arrays.
// Both ends ship together, so the layout is free to change.
import { readSync, writeSync } from 'node:fs';

export interface Frame {
  text: string;
  bytes: ArrayBuffer;
}

const HEAD_BYTES = 16;
/** Node reads less than 2 GiB at once. */
const MOST_READ = 2 ** 30;

/** Undefined if the input ends first. */
function read(size: number): ArrayBuffer | undefined {
  const bytes = new ArrayBuffer(size);
  for (let at = 0, count; at < size; at += count) {
    count = readSync(0, new Uint8Array(bytes, at, Math.min(size - at, MOST_READ)));
    if (count === 0) return undefined;
  }
  return bytes;
}

export function readFrame(): Frame | undefined {
  const head = read(HEAD_BYTES);
  if (!head) return undefined;
  const sizes = new DataView(head);
  const text = read(sizes.getUint32(4, true));
  const bytes = read(Number(sizes.getBigUint64(8, true)));
  return text && bytes && { text: Buffer.from(text).toString(), bytes };
}

export function writeFrame(text: string, arrays: Float64Array[]): void {
  const head = Buffer.alloc(HEAD_BYTES, 'QPY1');
  head.writeUInt32LE(Buffer.byteLength(text), 4);
  head.writeBigUInt64LE(BigInt(arrays.reduce((sum, array) => sum + array.byteLength, 0)), 8);
  const frame = Buffer.concat([
    head,
    Buffer.from(text),
    ...arrays.map((array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength)),
  ]);
  for (let at = 0; at < frame.length;) at += writeSync(1, frame, at);
}
