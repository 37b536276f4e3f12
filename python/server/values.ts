// Nested values as frames. What JSON cannot hold is an object with the key "$". Python's half is _values.py.
import { isList, isRecord } from '../../src/problem/read-values.js';
import { type Frame, writeFrame } from './frames.js';

type Tagged =
  | { $: 'number'; text: string }
  | { $: 'callback'; name: string }
  | { $: 'indices'; at: number; length: number }
  | { $: 'vector'; at: number; length: number }
  | { $: 'matrix'; at: number; rows: number; cols: number };

export function decode({ text, bytes }: Frame): unknown {
  function untag(value: Tagged): unknown {
    switch (value.$) {
      case 'number':
        return Number(value.text);
      case 'callback':
        return (event: unknown) => send({ callback: value.name, event });
      case 'indices':
        return new Int32Array(bytes, value.at, value.length);
      case 'vector':
        return new Float64Array(bytes, value.at, value.length);
      case 'matrix': {
        const { at, rows, cols } = value;
        return Array.from({ length: rows }, (_, i) => new Float64Array(bytes, at + 8 * i * cols, cols));
      }
    }
  }
  return JSON.parse(text, (_, value: unknown) =>
    isRecord(value) && typeof value.$ === 'string' ? untag(value as Tagged) : value,
  );
}

export function send(message: object): void {
  const arrays: Float64Array[] = [];
  let size = 0;
  function encode(value: unknown): string {
    // Python's reader of JSON takes Infinity and NaN.
    if (typeof value === 'number') return String(value);
    if (isRecord(value)) {
      const entries = Object.entries(value).filter(([, entry]) => entry !== undefined);
      return `{${entries.map(([key, entry]) => `${JSON.stringify(key)}:${encode(entry)}`).join()}}`;
    }
    if (!isList(value)) return JSON.stringify(value ?? null);
    if (typeof value[0] !== 'number') return `[${Array.from(value, encode).join()}]`;
    const tagged: Tagged = { $: 'vector', at: size, length: value.length };
    arrays.push(new Float64Array(value as ArrayLike<number>));
    size += 8 * value.length;
    return JSON.stringify(tagged);
  }
  writeFrame(encode(message), arrays);
}
