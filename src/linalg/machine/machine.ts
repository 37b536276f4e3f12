// A machine is a memory with the kernels of assembly/ to work on it.
import { BYTES, WORDS } from './compiled.js';
import { inJavaScript } from './fallback.js';
import type { Kernels } from './kernels.js';

export interface Machine {
  readonly kernels: Kernels;
  /** Its memory. That never grows: once a buffer has been detached, V8 checks every access to any typed array. */
  readonly buffer: ArrayBuffer;
  readonly doubles: Float64Array;
  readonly integers: Int32Array;
  readonly bytes: Int8Array;
  readonly isWebAssembly: boolean;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

const PAGE = 2 ** 16;

/** null once compiling has failed. */
let compiled: object | null | undefined;

function compile(): object | null {
  try {
    // JSON is parsed natively, in a tenth of the time that a cold loop would take to decode base64.
    const { buffer } = new Int32Array(JSON.parse(WORDS) as number[]);
    return new WebAssembly.Module(new Uint8Array(buffer, 0, BYTES));
  } catch {
    return null;
  }
}

function inWebAssembly(pages: number): Machine | undefined {
  if (compiled === undefined) compiled = compile();
  if (!compiled) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: pages });
    return machineOf(new WebAssembly.Instance(compiled, { env: { memory } }).exports, memory.buffer, true);
  } catch {
    return undefined;
  }
}

function machineOf(kernels: Kernels, buffer: ArrayBuffer, isWebAssembly: boolean): Machine {
  return {
    kernels,
    buffer,
    doubles: new Float64Array(buffer),
    integers: new Int32Array(buffer),
    bytes: new Int8Array(buffer),
    isWebAssembly,
  };
}

/**
 * Its pages cost nothing until they are touched, and it is ordinary garbage once dropped. The kernels are JavaScript
 * without WebAssembly or its SIMD, under a content security policy that forbids compiling it, or where its memory
 * cannot be had.
 */
export function createMachine(bytes: number): Machine {
  // An address has to fit a signed integer.
  if (!(bytes < 2 ** 31)) throw new RangeError('Array buffer allocation failed');
  const pages = Math.ceil(bytes / PAGE);
  const machine = inWebAssembly(pages);
  if (machine) return machine;
  const buffer = new ArrayBuffer(pages * PAGE);
  return machineOf(inJavaScript({ env: { memory: { buffer } } }) as Kernels, buffer, false);
}

/** A view costs less than `subarray`. */
export const doublesAt = ({ buffer }: Machine, at: number, count: number): Float64Array =>
  new Float64Array(buffer, at, count);

export const integersAt = ({ buffer }: Machine, at: number, count: number): Int32Array =>
  new Int32Array(buffer, at, count);

/** Up to this many entries, a loop is quicker than a view. */
const SHORT = 48;

/** Copies in `count` entries of a vector, from `from` on. Those that it lacks become NaN. */
export function put({ doubles }: Machine, at: number, vector: ArrayLike<number>, from: number, count: number): void {
  const first = at >>> 3;
  if (from === 0 && count === vector.length) doubles.set(vector, first);
  else if (count > SHORT && vector instanceof Float64Array && from + count <= vector.length) {
    doubles.set(new Float64Array(vector.buffer, vector.byteOffset + 8 * from, count), first);
  } else for (let i = 0; i < count; i++) doubles[first + i] = vector[from + i];
}

/** The other way. It throws if the vector lacks room. */
export function take(machine: Machine, at: number, vector: Float64Array, from: number, count: number): Float64Array {
  if (count > SHORT || from + count > vector.length) vector.set(doublesAt(machine, at, count), from);
  else for (let i = 0, { doubles } = machine, first = at >>> 3; i < count; i++) vector[from + i] = doubles[first + i];
  return vector;
}
