import { beforeAll, describe, expect, it } from 'vitest';
import { WORKSPACE_BYTES } from '../../src/linalg/machine/blocks.js';
import { PIECE } from '../../src/linalg/machine/sizes.js';
import { loadLinalg, MACHINES } from './machines.js';

describe.each(MACHINES)('a workspace, %s', (_, hasWasm) => {
  let linalg;
  beforeAll(async () => {
    linalg = await loadLinalg(hasWasm, 'machine/workspace', 'machine/passes', 'vector');
  });

  /** Adds the multiples 1, 2, 3 … of `unit` to a vector, once for each step, and yields the sum of its entries. */
  function adding(length, unit) {
    return linalg.inWorkspace(function* ({ zeros, place }) {
      const multiples = place(Float64Array.from({ length }, (_, i) => unit * (i + 1)));
      const [sum, ones] = [zeros(length), new Float64Array(length).fill(1)];
      for (;;) {
        linalg.addMultiple(sum, multiples);
        yield linalg.dot(sum, ones);
      }
    });
  }

  // Of the last length, only one vector fits.
  it.each([3, PIECE + 5, WORKSPACE_BYTES / 8 - 9])('keeps apart work that takes turns, on %i entries', (length) => {
    const [first, second] = [adding(length, 1), adding(7, -2)];
    for (let step = 1; step <= 3; step++) {
      expect(first.next().value).toBe((step * length * (length + 1)) / 2);
      expect(second.next().value).toBe(step * -56);
      const brief = adding(100, 5);
      expect(brief.next().value).toBe(25_250);
      brief.return();
    }
  });

  it.each([4, PIECE + 5])('lets a pass clear and change only its range, on %i entries', (length) => {
    const work = linalg.inWorkspace(function* ({ zeros }) {
      const [out, sizes] = [zeros(length).fill(7), zeros(length).fill(4)];
      const isIn = new Uint8Array(length).fill(1, 2);
      linalg.softnessOf(1, length - 1, out, sizes, isIn);
      yield [...out.subarray(0, 3), out.at(-1), linalg.largest(out, 1, 3)];
    });
    expect([...work]).toEqual([[7, 0, 0.25, 7, 0.25]]);
  });
});
