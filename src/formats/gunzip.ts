import { Gunzip } from 'fflate';
import { QpError } from '../error.js';
import { FILE_LIMITS, tooLarge } from './limits.js';

/** Deflate expands about a thousandfold at most, so a step of this size cannot pass the limit by much. */
const STEP = 2 ** 14;

/** Block compressors write a member for every 64 kB, and each costs an allocation. */
const MAX_MEMBERS = 2 ** 14;

const damaged = (): QpError => new QpError('parse-error', 'The gzip data is damaged or cut short');

/** fflate does not look at checksums, so each member's CRC and length are compared here. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const parts: Uint8Array[] = [];
  let total = 0;
  let members = 0;
  let member = { crc: 0, start: 0 };

  const endMember = (end: number): void => {
    if (++members > MAX_MEMBERS) throw tooLarge('The gzip data', MAX_MEMBERS, 'members');
    if (end < 18 || view.getInt32(end - 8, true) !== member.crc) throw damaged();
    if (view.getUint32(end - 4, true) !== total - member.start) throw damaged();
    member = { crc: 0, start: total };
  };
  const inflater = new Gunzip((part) => {
    total += part.length;
    if (total > FILE_LIMITS.fileBytes) throw tooLarge('After gunzip, the file', FILE_LIMITS.fileBytes, 'bytes');
    member.crc = crc32(part, member.crc);
    parts.push(part);
  });
  inflater.onmember = endMember;

  try {
    for (let at = 0; at < bytes.length; at += STEP) {
      inflater.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
      // Input that yields nothing, such as a header without end, would be scanned again at every step.
      if (at > 2 * total + 2 ** 20) throw damaged();
    }
  } catch (error) {
    throw error instanceof QpError ? error : damaged();
  }
  endMember(bytes.length);
  return joinBytes(parts);
}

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

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
});

function crc32(bytes: Uint8Array, previous: number): number {
  let crc = ~previous;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc;
}
