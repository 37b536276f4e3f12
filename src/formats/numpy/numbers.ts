// NumPy's real types as doubles. Only integers past 2⁵³ and long doubles are rounded, to the nearest.
import { viewOf } from '../bytes.js';

/** The k-th number of an array. */
export type Getter = (k: number) => number;

type Read = (view: DataView, at: number, little: boolean) => number;

const READERS = new Map<string, Read>([
  ['b1', (view, at) => (view.getUint8(at) === 0 ? 0 : 1)],
  ['i1', (view, at) => view.getInt8(at)],
  ['u1', (view, at) => view.getUint8(at)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['i8', (view, at, little) => view.getInt32(little ? at + 4 : at, little) * 2 ** 32 + lowHalf(view, at, little)],
  ['u8', (view, at, little) => view.getUint32(little ? at + 4 : at, little) * 2 ** 32 + lowHalf(view, at, little)],
  ['f2', (view, at, little) => half(view.getUint16(at, little))],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
]);

const lowHalf: Read = (view, at, little) => view.getUint32(little ? at : at + 4, little);

function half(bits: number): number {
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction : (1024 + fraction) * 2 ** (exponent - 1)) * 2 ** -24;
}

export const isRealType = (type: string): boolean => READERS.has(type) || type === 'f12' || type === 'f16';

/** `type` is a kind and a size, such as f8. Undefined for long doubles whose layout is in doubt. */
export function getterOf(type: string, little: boolean, data: Uint8Array): Getter | undefined {
  const [view, size, read] = [viewOf(data), Number(type.slice(1)), READERS.get(type)];
  if (read) return (k) => read(view, k * size, little);
  // A file does not say whether its long doubles are Intel's or IEEE's, so the data must fit just one of the two.
  const layouts = (size === 12 ? [extended] : [extended, quadruple]).map((layout) => (k: number) => {
    const word = (w: number): number => view.getUint32(k * size + (little ? 4 * w : size - 4 - 4 * w), little);
    return layout(word);
  });
  const all = (test: (k: number) => boolean): boolean => {
    for (let k = 0; k < data.length / size; k++) if (!test(k)) return false;
    return true;
  };
  const fitting = layouts.filter((get) => all((k) => get(k) !== undefined));
  const isClear = fitting.length === 1 || (fitting.length === 2 && all((k) => fitting[0](k) === fitting[1](k)));
  return isClear ? (fitting[0] as Getter) : undefined;
}

/** From its words of 32 bits, the lowest first. Undefined for bits that are no such number in the range of doubles. */
type LongDouble = (word: (w: number) => number) => number | undefined;

/** Intel's 80 bits, with a leading 1 that is stored. The bytes after them hold anything. */
const extended: LongDouble = (word) => {
  const significand = (word(1) * 2 ** 32 + word(0)) / 2 ** 63;
  if ((word(2) & 0x7fff) !== 0 && word(1) < 2 ** 31) return undefined;
  return scaled(word(2) & 0xffff, significand);
};

const quadruple: LongDouble = (word) => {
  const top = word(3) >>> 16;
  const leading = (word(3) & 0xffff) + (top & 0x7fff ? 0x10000 : 0);
  // Bits far below those of a double only break a tie, so one stands for them all, and only the last sum rounds.
  const rest = word(2) * 2 ** 32 + (((word(1) & 0xfffff000) >>> 0) + (word(1) & 0xfff || word(0) ? 2048 : 0));
  return scaled(top, (leading * 2 ** 64 + rest) / 2 ** 80);
};

/** `top` holds the sign and an exponent of 15 bits. */
function scaled(top: number, significand: number): number | undefined {
  const [sign, exponent] = [top >> 15 ? -1 : 1, (top & 0x7fff) - 16383];
  if (exponent === 16384) return significand === 1 ? sign * Infinity : NaN;
  if (exponent === -16383) return significand === 0 ? sign * 0 : undefined;
  return exponent >= -1074 && exponent <= 1023 ? sign * significand * 2 ** exponent : undefined;
}
