// Runs panels through assembly/kernel.ts. All factors share its one memory, which holds nothing between panels, so a
// factor is ordinary garbage when it is dropped.

import type { PivotRule } from '../factor/storage.js';
import { KERNEL_BYTES } from './kernel-bytes.js';
import { columnBase, type Panel, type PanelMethod } from './panel.js';

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  readonly eliminate: (panel: number, width: number, height: number, rule: number, space: number) => number;
  readonly update: (out: number, first: number, last: number) => void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Exports };
};

/** The most columns in a panel. Wider ones would fall out of the cache. */
export const MAX_WIDTH = 128;

/** The columns of an update that are computed at once. */
const STRIP = 16;

// The memory, counted in doubles: the pivot rule, the panel and later a strip in its place, the kernel's own space.
const RULE = 8;
const PANEL = RULE + 2 * MAX_WIDTH;
const PAGE = 8192;

const inFours = (count: number): number => (count + 3) & ~3;
const roomFor = (width: number, height: number): number => inFours(Math.max(width, STRIP)) * inFours(height);

class Kernel implements PanelMethod {
  private heap = new Float64Array(0);
  /** The first column of the strip in memory. */
  private strip = 0;

  constructor(private readonly exports: Exports) {}

  reserve(width: number, height: number): void {
    const missing = PANEL + 3 * roomFor(width, height) - this.heap.length;
    if (missing <= 0) return;
    this.exports.memory.grow(Math.ceil(missing / PAGE));
    this.heap = new Float64Array(this.exports.memory.buffer);
  }

  eliminate(L: Float64Array, panel: Panel, order: Int32Array, rule?: PivotRule): number {
    const { heap } = this;
    const { first, width, height, start } = panel;
    const end = columnBase(panel, width) + width;
    for (let j = 0; rule !== undefined && j < width; j++) {
      heap[RULE + 2 * j] = rule.floor[order[first + j]];
      heap[RULE + 2 * j + 1] = rule.replacement[order[first + j]];
    }
    heap.set(L.subarray(start, end), PANEL);
    const space = PANEL + roomFor(width, height);
    const replaced = this.exports.eliminate(8 * PANEL, width, height, rule ? 8 * RULE : 0, 8 * space);
    L.set(heap.subarray(PANEL, PANEL + end - start), start);
    this.strip = -STRIP;
    return replaced;
  }

  update(L: Float64Array, { height }: Panel, j: number, target: number, places: Int32Array): void {
    const { heap } = this;
    if (j >= this.strip + STRIP) {
      this.strip = j & ~3;
      this.exports.update(8 * PANEL, this.strip, this.strip + STRIP);
    }
    const column = PANEL + (j - this.strip) * inFours(height);
    for (let i = j; i < height; i++) L[target + places[i]] += heap[column + i];
  }
}

/** null once loading has failed. */
let kernel: Kernel | null | undefined;

/**
 * The kernel, with room for panels up to this size. There is none without WebAssembly or its SIMD, under a content
 * security policy that forbids compiling it, or where its memory cannot be had.
 */
export function kernelMethod(width: number, height: number): PanelMethod | undefined {
  if (kernel === null) return undefined;
  try {
    kernel ??= new Kernel(new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BYTES)).exports);
    kernel.reserve(width, height);
    return kernel;
  } catch {
    kernel ??= null;
    return undefined;
  }
}
