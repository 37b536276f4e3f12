// Each way that the operands of a pass reach it, against plain loops. Whole numbers make every sum exact.
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { PIECE, PIECE_ENTRIES } from '../../src/linalg/machine/sizes.js';
import { range, seeded } from './ldl-matrices.js';
import { loadLinalg, MACHINES } from './machines.js';

describe.each(MACHINES)('passes, %s', (_, hasWasm) => {
  let linalg;
  let passes;
  beforeAll(async () => {
    linalg = await loadLinalg(hasWasm, 'csc', 'marks', 'vector');
    passes = await import('../../src/linalg/machine/passes.js');
  });

  const random = seeded(1);
  const wholes = (length) => Float64Array.from({ length }, () => Math.floor(19 * random()) - 9);
  const expectSame = (found, wanted) => {
    expect(found.length).toBe(wanted.length);
    expect(wanted.findIndex((entry, i) => entry !== found[i])).toBe(-1);
  };

  // The last is more than the shared scratch space holds.
  describe.each([0, 5, PIECE, PIECE + 1, 3 * PIECE + 7, 600_000])('on %i entries', (length) => {
    it('change the range, and nothing beside it', () => {
      const [out, b] = [wholes(length + 3), wholes(length + 3)];
      const isIn = (i) => i >= 2 && i < length + 2;
      const sum = out.map((entry, i) => (isIn(i) ? entry - 2 * b[i] : entry));
      passes.addScaled(2, length + 2, out, b, -2);
      expectSame(out, sum);
      passes.sizesOf(2, length + 2, out, b);
      expectSame(
        out,
        sum.map((entry, i) => (isIn(i) ? Math.abs(b[i]) : entry)),
      );
    });

    it('carry a count, take an absent vector for zeros, and fill a whole one', () => {
      const a = wholes(length);
      const places = range(length).filter((i) => a[i] !== 0);
      expect(linalg.countNonZeros(a)).toBe(places.length);
      expectSame(linalg.listNonZeros(a), places);
      expectSame(linalg.listOf(linalg.marks(length, Int32Array.from(places))), places);
    });

    it('pass over an index that has no place', () => {
      const place = Int32Array.from(wholes(length));
      const listed = Int32Array.from([length, ...range(length).reverse()]);
      const out = new Int32Array(length);
      const count = passes.listPlaces(0, listed.length, out, place, listed, length, 0);
      expectSame(
        out.subarray(0, count),
        place.toReversed().filter((entry) => entry >= 0),
      );
    });

    it('refuse a vector that is too short', () => {
      expect(() => linalg.plus(wholes(length + 1), wholes(length))).toThrow(RangeError);
    });
  });

  it('keep a NaN that an early piece has found', () => {
    const a = wholes(5 * PIECE).fill(NaN, 3, 4);
    expect([linalg.leastOf(a), linalg.largest(a)]).toEqual([NaN, NaN]);
  });

  it.each([
    ['many short columns', 5, 3 * PIECE],
    ['columns longer than a piece', PIECE_ENTRIES + 9, 3],
  ])('read and write a matrix of %s, wherever it lies', (_, rows, cols) => {
    const full = linalg.fullMatrix(rows, cols, wholes(rows * cols));
    const sparse = { rows, cols, colPtr: full.colPtr, rowIdx: full.rowIdx, values: full.values.slice() };
    const [ofRows, ofColumns] = [rows, cols].map((length) => wholes(length).map((power) => 2 ** power));
    const scaled = full.values.map((entry, p) => entry * ofRows[p % rows] * ofColumns[Math.floor(p / rows)]);
    const turned = full.values.map((_, q) => full.values[(q % cols) * rows + Math.floor(q / cols)]);
    const resident = linalg.copyOfMatrix(full);
    expect(linalg.homeOf(resident.values)).toBeDefined();
    for (const M of [full, sparse, resident]) {
      expectSame(linalg.transpose(M).values, turned);
      passes.scaleEntries(0, cols, M, ofRows, ofColumns);
      expectSame(M.values, scaled);
    }
  });

  it('take a column with more repeats than it has rows', () => {
    const count = 2 * PIECE_ENTRIES;
    const M = {
      rows: 1,
      cols: 1,
      colPtr: Int32Array.of(0, count),
      rowIdx: new Int32Array(count),
      values: wholes(count),
    };
    expectSame(linalg.transpose(M).values, M.values);
  });
});

it('a layer calls no pass of a later one, so the kernel rests on none that the search owns', () => {
  const layers = ['linalg', 'problem', 'proof', 'methods', 'search'];
  const namesIn = (folder, pattern) => {
    const path = fileURLToPath(new URL(`../../${folder}/`, import.meta.url));
    const files = readdirSync(path, { recursive: true }).filter((name) => name.endsWith('.ts'));
    return files.flatMap((name) => [...readFileSync(path + name, 'utf8').matchAll(pattern)].map(([, found]) => found));
  };
  const allowed = [];
  for (const layer of layers) {
    allowed.push(...namesIn(`assembly/passes/${layer}`, /^export function (\w+)/gm));
    const called = namesIn(`src/${layer}`, /\bpasses\.(\w+)\(/g);
    expect(called.length).toBeGreaterThan(0);
    expect(allowed).toEqual(expect.arrayContaining(called));
  }
});
