import { ensureString } from 'ensure-string';
import { Inflate } from 'pako';

/** UTF-8, UTF-16 with its mark, or else Windows-1252, in which different bytes stay different characters. */
export function toText(bytes: Uint8Array): string {
  const text = ensureString(bytes);
  // Node 20 has a fault there: unless it streams, it gives control characters for €, œ and the dashes.
  const isFaulty = text.length === bytes.length && /[\x80-\x9f]/.test(text);
  return isFaulty ? new TextDecoder('windows-1252').decode(bytes, { stream: true }) : text;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** A few bytes as text, one character each. */
export const asLatin1 = (bytes: Uint8Array): string => Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Undefined for data that is damaged or cut short. A few bytes may unpack to gigabytes, so it throws past `limit`. */
export function inflate(
  packed: Uint8Array,
  format: 'gzip' | 'deflate',
  limit: number,
  pastLimit: () => Error,
): Uint8Array | undefined {
  const inflater = new Inflate({ raw: format === 'deflate' });
  const parts: Uint8Array[] = [];
  let size = 0;
  inflater.onData = (part) => {
    if ((size += part.length) > limit) throw pastLimit();
    parts.push(part);
  };
  return inflater.push(packed, true) ? joinBytes(parts) : undefined;
}
