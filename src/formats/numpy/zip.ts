// As much of zip as .npz needs. fflate's unzip checks no CRC, and inflates on past the size that a member declares.
import { crc32 } from '@exodus/bytes/crc.js';
import { QpError } from '../../error.js';
import { inflate, viewOf } from '../bytes.js';
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { quote } from '../text.js';

export interface Member {
  name: string;
  flags: number;
  method: number;
  crc: number;
  size: number;
  packed: Uint8Array;
}

const SIGNATURE = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50, locator: 0x07064b50 };
const [STORED, DEFLATED] = [0, 8];

/** Stands for a number that zip64 keeps elsewhere. */
const ELSEWHERE = 0xffffffff;

const damaged = (): QpError => new QpError('parse-error', 'The zip archive is damaged or cut short');

export const isZip = (bytes: Uint8Array): boolean =>
  bytes.length >= 4 && viewOf(bytes).getUint32(0, true) === SIGNATURE.local;

/** The members, still packed. Unpacked, they are together within the limit on a file. */
export function listMembers(bytes: Uint8Array): Member[] {
  const view = viewOf(bytes);
  const field = (at: number, size: 2 | 4 | 8): number => {
    if (at < 0 || at + size > bytes.length) throw damaged();
    if (size === 8) return Number(view.getBigUint64(at, true));
    return size === 4 ? view.getUint32(at, true) : view.getUint16(at, true);
  };

  let end = bytes.length - 22;
  while (field(end, 4) !== SIGNATURE.end) end--;
  const end64 = end >= 20 && field(end - 20, 4) === SIGNATURE.locator ? field(end - 12, 8) : undefined;
  const count = end64 === undefined ? field(end + 10, 2) : field(end64 + 32, 8);
  let at = end64 === undefined ? field(end + 16, 4) : field(end64 + 48, 8);
  if (count > FILE_LIMITS.archiveMembers) throw tooLarge('The zip archive', FILE_LIMITS.archiveMembers, 'files');

  const members = Array.from({ length: count }, (): Member => {
    const entry = at;
    if (field(entry, 4) !== SIGNATURE.central) throw damaged();
    let extra = entry + 46 + field(entry + 28, 2);
    const name = new TextDecoder().decode(bytes.subarray(entry + 46, extra));
    const extraEnd = extra + field(entry + 30, 2);
    at = extraEnd + field(entry + 32, 2);
    while (extra < extraEnd && field(extra, 2) !== 1) extra += 4 + field(extra + 2, 2);
    let wide = 0;
    const [size, packedSize, local] = [24, 20, 42].map((offset) => {
      const value = field(entry + offset, 4);
      return value === ELSEWHERE && extra < extraEnd ? field(extra + 4 + 8 * wide++, 8) : value;
    });
    const start = local + 30 + field(local + 26, 2) + field(local + 28, 2);
    if (field(local, 4) !== SIGNATURE.local || start + packedSize > bytes.length) throw damaged();
    const packed = bytes.subarray(start, start + packedSize);
    return { name, flags: field(entry + 8, 2), method: field(entry + 10, 2), crc: field(entry + 16, 4), size, packed };
  });
  // Members that share their bytes would multiply the work.
  if (members.reduce((sum, { packed }) => sum + packed.length, 0) > bytes.length) throw damaged();
  if (members.reduce((sum, { size }) => sum + size, 0) > FILE_LIMITS.fileBytes) {
    throw tooLarge('Unpacked, the zip archive', FILE_LIMITS.fileBytes, 'bytes');
  }
  return members;
}

export function unpackMember({ name, flags, method, crc, size, packed }: Member): Uint8Array {
  if (flags & 1 || (method !== STORED && method !== DEFLATED)) {
    const how = flags & 1 ? 'encrypted' : 'packed by another method than deflate';
    throw new QpError('parse-error', `${quote(name)} is ${how}. Save the file with numpy.savez_compressed`);
  }
  const bytes = method === STORED ? packed : inflate(packed, 'deflate', size, damaged);
  if (bytes?.length !== size || crc32(bytes) !== crc) throw damaged();
  return bytes;
}
