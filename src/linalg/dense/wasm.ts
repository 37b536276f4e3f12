// Loads the WebAssembly that is compiled from assembly/.

import { BASE64 } from './wasm-bytes.js';

interface Exports {
  readonly locate: (size: number, layout: number, places: number, L: number) => void;
  readonly factor: (first: number, last: number, rule: number, strip: number, space: number) => number;
  readonly solve: (x: number) => void;
  readonly addSums: (out: number, end: number, isDistance: boolean) => void;
}

export interface Wasm {
  readonly exports: Exports;
  /** Its memory. That never grows: once a buffer has been detached, V8 checks every access to any typed array. */
  readonly heap: Float64Array;
  /** The factor that is in the memory. */
  holds?: HeldFactor;
}

export interface HeldFactor {
  /** Its place in the memory. */
  readonly inside: Float64Array;
  /** Made when another factor takes the memory, and good until this one changes. */
  copy?: Float64Array;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (pages: { initial: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Exports };
};

/** The doubles in the memory that small factors share. Its pages cost nothing until they are touched. */
export const SHARED_LENGTH = 2 ** 21;
/** After those come this many more, into which long vectors are copied. */
export const VECTOR_LENGTH = 2 ** 15;
const PAGE = 8192;

let compiled: object | undefined;
/** null once loading has failed. */
let shared: Wasm | null | undefined;

function start(length: number): Wasm | null {
  try {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(BASE64), (character) => character.charCodeAt(0)));
    const memory = new WebAssembly.Memory({ initial: Math.ceil(length / PAGE) });
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory } });
    return { exports, heap: new Float64Array(memory.buffer) };
  } catch {
    return null;
  }
}

/**
 * An instance with room for this many doubles: the shared one, or else a new one. There is none without WebAssembly or
 * its SIMD, under a content security policy that forbids compiling it, or where its memory cannot be had.
 */
export function wasmFor(length: number): Wasm | null {
  if (shared === undefined) shared = start(SHARED_LENGTH + VECTOR_LENGTH);
  return shared && length > SHARED_LENGTH ? start(length) : shared;
}
