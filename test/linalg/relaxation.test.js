import { describe, expect, it } from 'vitest';
import { toCsc } from '../support/problems.js';
import { forEachEntry, grid, range } from './ldl-matrices.js';
import { loadLinalg, MACHINES } from './machines.js';

const SIDE = 41;
const n = SIDE * SIDE;

/** A grid's Laplacian, with `across` off its diagonal. */
function laplacian(across, diagonal = 4) {
  const entries = [];
  forEachEntry(grid(SIDE, 2), (i, j) =>
    i === j ? entries.push([i, i, diagonal]) : entries.push([i, j, across], [j, i, across]),
  );
  const { colPtr, rowIdx, values } = toCsc(n, n, entries);
  return {
    rows: n,
    cols: n,
    colPtr: new Int32Array(colPtr),
    rowIdx: new Int32Array(rowIdx),
    values: new Float64Array(values),
  };
}

describe.each(MACHINES)('over-relaxation, %s', (_, hasWasm) => {
  const variables = Int32Array.from(range(n).filter((j) => j % 97 > 0));

  async function solved(given, isComparison) {
    const linalg = await loadLinalg(hasWasm, 'assemble', 'csc', 'relaxation', 'vector');
    const rhs = new Float64Array(n);
    for (const j of variables) rhs[j] = 1 + Math.sin(j);
    const [r, weight] = [rhs.slice(), new Float64Array(n).fill(1.7 / 4)];
    let steps;
    const isDone = (count) => (steps = count) > 500 || linalg.largest(r) < 1e-10;
    const work = linalg.createRelaxation(linalg.assemble(given), variables, weight, isComparison).solve(r, isDone);
    for (let next = work.next(); ; next = work.next()) {
      if (next.done) return { linalg, d: next.value, rhs, steps };
      // Other work in the pauses soon takes its place in the machine.
      const block = linalg.createBlock(2 ** 21, 0, false);
      linalg.enter(block);
      block.machine.doubles.fill(NaN, block.at / 8, (block.at + block.bytes) / 8);
    }
  }

  it.each([
    ['H', -1, false],
    ['the comparison matrix', 1, true],
  ])('solves with %s on some variables, in fewer steps than the grid is wide', async (_, across, isComparison) => {
    const { linalg, d, rhs, steps } = await solved(laplacian(across), isComparison);
    expect(linalg.largest(linalg.addTransposedProduct(rhs, laplacian(-1), d, -1, variables))).toBeLessThan(2e-10);
    expect(d[97]).toBe(0);
    expect(steps).toBeLessThan(SIDE);
  });

  it('gives nothing on a direction without curvature', async () => {
    expect((await solved(laplacian(-1, 3), false)).d).toBeUndefined();
  });
});
