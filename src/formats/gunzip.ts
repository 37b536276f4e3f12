import { Gunzip } from 'fflate';
import { QpError } from '../error.js';
import { crc32, INFLATE_STEP, joinBytes, viewOf } from './bytes.js';
import { FILE_LIMITS, tooLarge } from './limits.js';

/** Block compressors write a member for every 64 kB, and each costs an allocation. */
const MAX_MEMBERS = 2 ** 14;

const damaged = (): QpError => new QpError('parse-error', 'The gzip data is damaged or cut short');

/** fflate does not look at checksums, so each member's CRC and length are compared here. */
export function gunzip(bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes);
  const parts: Uint8Array[] = [];
  let total = 0;
  let members = 0;
  let member = { crc: 0, start: 0 };

  const endsAt = (end: number): boolean =>
    end >= 18 &&
    end <= bytes.length &&
    view.getInt32(end - 8, true) === member.crc &&
    view.getUint32(end - 4, true) === total - member.start;
  const endMember = (...ends: number[]): void => {
    if (++members > MAX_MEMBERS) throw tooLarge('The gzip data', MAX_MEMBERS, 'members');
    if (!ends.some(endsAt)) throw damaged();
    member = { crc: 0, start: total };
  };
  const inflater = new Gunzip((part) => {
    total += part.length;
    if (total > FILE_LIMITS.fileBytes) throw tooLarge('After gunzip, the file', FILE_LIMITS.fileBytes, 'bytes');
    member.crc = crc32(part, member.crc);
    parts.push(part);
  });
  inflater.onmember = endMember;

  // Tapes and block devices pad with zeros, which fflate would take for a bad member. The last member ends in zeros
  // of its own: up to three of its length, or nine if it is empty.
  let filled = bytes.length;
  while (bytes[filled - 1] === 0) filled--;
  const packed = bytes.subarray(0, filled + 3);
  try {
    for (let at = 0; at < packed.length; at += INFLATE_STEP) {
      inflater.push(packed.subarray(at, at + INFLATE_STEP), at + INFLATE_STEP >= packed.length);
      // Input that yields nothing, such as a header without end, would be scanned again at every step.
      if (at > 2 * total + 2 ** 20) throw damaged();
    }
  } catch (error) {
    throw error instanceof QpError ? error : damaged();
  }
  endMember(...(total === member.start ? [9, 8] : [0, 1, 2, 3]).map((zeros) => filled + zeros));
  return joinBytes(parts);
}
