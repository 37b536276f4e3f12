// The panels of a factor in WebAssembly. A large factor lives in a memory of its own. Small ones take turns in the
// shared memory, and each is copied out when its turn ends. Either way a factor is ordinary garbage when it is dropped.

import { type Panels, type PivotRule } from '../factor/panels.js';
import { supernodalLayout } from '../factor/supernodes.js';
import type { Symbolic } from '../symbolic.js';
import { type HeldFactor, wasmFor } from './wasm.js';

/** As in assembly/factor.ts. */
const STRIP = 16;

const inFours = (count: number): number => (count + 3) & ~3;

export function panelsInWasm(symbolic: Symbolic): Panels | null {
  const { size, order } = symbolic;
  const { integers, stops, stored, widest, tallest } = supernodalLayout(symbolic);
  // Places in the memory, counted in doubles. The layout comes first. The pivot rule and x take turns in `vector`.
  const places = inFours(integers.length) / 2;
  const vector = inFours(places + tallest);
  const start = vector + 2 * size;
  const strip = inFours(start + stored);
  const space = strip + STRIP * inFours(tallest);
  const end = space + 2 * inFours(widest) * inFours(tallest);
  const wasm = wasmFor(end);
  if (!wasm) return null;

  const { heap, exports } = wasm;
  const inside = heap.subarray(start, start + stored);
  const solution = heap.subarray(vector, vector + size);
  const own: HeldFactor = { inside, copy: undefined };
  const enter = (): Float64Array => {
    const other = wasm.holds;
    if (other === own) return inside;
    if (other) other.copy ??= other.inside.slice();
    wasm.holds = own;
    new Int32Array(heap.buffer).set(integers);
    exports.locate(size, 0, 8 * places, 8 * start);
    if (own.copy) inside.set(own.copy);
    return inside;
  };
  return {
    stops,
    values: enter,
    clear() {
      own.copy = undefined;
      return enter().fill(0);
    },
    factor(first, last, rule) {
      enter();
      own.copy = undefined;
      if (rule) copyRule(heap.subarray(vector), rule, order, first, last);
      return exports.factor(first, last, rule ? 8 * vector : 0, 8 * strip, 8 * space);
    },
    solve(x) {
      enter();
      solution.set(x);
      exports.solve(8 * vector);
      x.set(solution);
    },
  };
}

function copyRule(
  out: Float64Array,
  { threshold, replacement }: PivotRule,
  order: Int32Array,
  first: number,
  last: number,
): void {
  for (let j = first; j < last; j++) {
    out[2 * j] = threshold[order[j]];
    out[2 * j + 1] = replacement[order[j]];
  }
}
