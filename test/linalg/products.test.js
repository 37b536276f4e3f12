// Each product, on each way that a matrix reaches it, against plain loops. Whole numbers make every sum exact.
import { beforeAll, describe, expect, it } from 'vitest';
import { range, seeded } from './ldl-matrices.js';
import { loadLinalg, MACHINES } from './machines.js';

describe.each(MACHINES)('products, %s', (_, hasWasm) => {
  let linalg;
  beforeAll(async () => (linalg = await loadLinalg(hasWasm, 'allocate', 'csc', 'sums', 'machine/products')));

  const random = seeded(1);
  const wholes = (length, share = 1) =>
    Float64Array.from({ length }, () => (random() < share ? Math.floor(19 * random()) - 9 : 0));

  /** `rowsOf` lists the rows of a column. */
  function sparse(rows, cols, rowsOf) {
    const columns = range(cols).map(rowsOf);
    const colPtr = new Int32Array(cols + 1);
    columns.forEach(({ length }, j) => (colPtr[j + 1] = colPtr[j] + length));
    return { rows, cols, colPtr, rowIdx: Int32Array.from(columns.flat()), values: wholes(colPtr[cols]) };
  }
  const full = (rows, cols) => linalg.fullMatrix(rows, cols, wholes(rows * cols));
  const mixed = () => sparse(61, 70, (j) => range(61).filter(() => random() < [1, 0, 0.1, 0.1][j % 4]));

  function plainly(M, x, isTransposed, term = (t) => t) {
    const out = new Float64Array(isTransposed ? M.cols : M.rows);
    const { colPtr, rowIdx, values } = M;
    for (let j = 0; j < M.cols; j++) {
      for (let p = colPtr[j]; p < colPtr[j + 1]; p++) {
        out[isTransposed ? j : rowIdx[p]] += term(values[p] * x[isTransposed ? rowIdx[p] : j]);
      }
    }
    return out;
  }
  const expectSame = (found, wanted) => expect(wanted.findIndex((entry, i) => entry !== found[i])).toBe(-1);

  it.each([
    ['a sparse matrix', mixed],
    ['one that is kept', () => linalg.keep(mixed())],
    ['one with a machine of its own', () => linalg.keep(sparse(1e5, 1e5, (j) => (j > 0 ? [j - 1, j] : [0])))],
    ['one whose entries repeat', () => sparse(3, 40, (j) => [j % 3, j % 3, 1])],
    ['such a one that is kept as a rest', () => linalg.keep({ rest: sparse(3, 40, (j) => [j % 3, j % 3, 1]) }).rest],
    ['a small full one', () => full(5, 7)],
    ['a tall one', () => full(4101, 11)],
    ['a wide one', () => full(3, 4101)],
    ['a square one', () => full(201, 201)],
    ['one that lives in a machine', () => linalg.copyOfMatrix(full(301, 503))],
  ])('are right for %s', (_, create) => {
    const { addByColumns, addPrecise, addProduct, addRounded, addSizes, zeroSums } = linalg;
    const M = create();
    const { rows, cols } = M;
    for (const share of [1, 0.3]) {
      const [x, y, skip] = [wholes(cols, share), wholes(rows, share), wholes(cols, 1 - share)];
      const only = Int32Array.from(range(cols).filter((j) => !skip[j]));
      const [Mx, MTy] = [plainly(M, x, false), plainly(M, y, true)];
      const unskipped = (vector) => vector.map((entry, j) => (skip[j] ? 0 : entry));
      const twice = (vector, start) => vector.map((entry, i) => start[i] - 2 * entry);
      expectSame(addProduct(y.slice(), M, x, -2), twice(Mx, y));
      expectSame(linalg.addTransposedProduct(x.slice(), M, y, -2), twice(MTy, x));
      expectSame(linalg.addTransposedProduct(x.slice(), M, y, -2, only), twice(unskipped(MTy), x));
      expectSame(addSizes(new Float64Array(rows), M, x), plainly(M, x, false, Math.abs));
      expectSame(
        linalg.addTransposedSizes(new Float64Array(cols), M, y, skip),
        unskipped(plainly(M, y, true, Math.abs)),
      );

      const summed = (length, offset, add) => {
        const sums = zeroSums(offset + length);
        add(sums);
        return sums.high.map((high, i) => high + sums.low[i]).subarray(offset);
      };
      // Half of each number is in its low part.
      const halved = (vector) => ({ high: vector.map((t) => t / 2), low: vector.map((t) => t / 2) });
      expectSame(
        summed(cols, 3, (sums) => addRounded(sums, 3, M, y)),
        MTy,
      );
      expectSame(
        summed(cols, 3, (sums) => addPrecise(sums, 3, M, halved(y), 1, share < 1 ? skip : undefined)),
        unskipped(MTy),
      );
      expectSame(
        summed(rows, 0, (sums) => addByColumns(sums, M, { high: x }, false)),
        Mx,
      );
      expectSame(
        summed(rows, 0, (sums) => addByColumns(sums, M, halved(x), true)),
        Mx,
      );
    }
  });

  it('refuse an output that is too short, and a bad length spoils no later vector', () => {
    expect(() => linalg.addProduct(new Float64Array(2), linalg.identity(3), [1, 2, 3])).toThrow(RangeError);
    const before = linalg.zeros(4).fill(7);
    linalg.zeros(NaN);
    expect(() => linalg.zeros(-4)).toThrow(RangeError);
    const [a, b] = [linalg.zeros(4).fill(1), linalg.zeros(4)];
    expect([before[0], a[0], b[0]]).toEqual([7, 1, 0]);
  });

  it('see a change in a matrix that is not kept, and still have a kept one after others have taken its place', () => {
    const [M, kept, x] = [mixed(), linalg.keep(mixed()), wholes(70)];
    const times = (matrix) => linalg.addProduct(new Float64Array(61), matrix, x);
    [M, kept].forEach(times);
    M.values.fill(3);
    expectSame(times(M), plainly(M, x, false));
    for (let k = 0; k < 5; k++) {
      const block = linalg.createBlock(2 ** 22, 0, false);
      linalg.enter(block);
      block.machine.doubles.fill(NaN, block.at / 8, (block.at + block.bytes) / 8);
    }
    expectSame(times(kept), plainly(kept, x, false));
  });
});
