import { Matrix } from 'ml-matrix';
import { solveQP } from 'quadprog';
import { describe, expect, it } from 'vitest';
import * as qp from '../../index.js';
import { distance, forAll, paperProblems } from '../paper/problems.js';

const { fromOsqp, fromQpsolvers, fromQuadprog, iterateFromOsqp, iterateFromQpsolvers, iterateFromQuadprog } = qp;

// With x₁ + x₂ + x₃ = 2, x₁ − x₂ ≤ −5 and x₃ ≥ 3, the solution is (−3, 2, 3), and its multipliers are −2, −3 and 5.
// prettier-ignore
const [H, upper, rows] = [
  [[4, 1, 0], [1, 3, 1], [0, 1, 2]],
  [[4, 1, 0], [0, 3, 1], [0, 0, 2]],
  [[1, 1, 1], [1, -1, 0], [0, 0, 1]],
];
const v = [5, -5, -5];
const xStar = [-3, 2, 3];

const transposed = (M) => M[0].map((_, j) => M.map((row) => row[j]));
function csc(M) {
  const [colPtr, rowIdx, values] = [[0], [], []];
  for (const column of transposed(M)) {
    column.forEach((entry, i) => entry !== 0 && rowIdx.push(i) && values.push(entry));
    colPtr.push(values.length);
  }
  return { rows: M.length, cols: M[0].length, colPtr, rowIdx, values };
}
function scipy(format, M) {
  const { colPtr, rowIdx, values } = csc(format === 'csc' ? M : transposed(M));
  return { format, shape: [M.length, M[0].length], indptr: colPtr, indices: rowIdx, data: values };
}
function coo(M) {
  const places = M.flatMap((row, i) => row.map((entry, j) => [i, j, entry])).filter(([, , entry]) => entry !== 0);
  const [row, col, data] = transposed(places.reverse());
  return { shape: [M.length, M[0].length], row, col, data };
}
const column = (vector) => vector.map((entry) => [entry]);
const forms = Object.entries({
  rows: (M) => M,
  'ml-matrix': (M) => new Matrix(M),
  CSC: csc,
  'SciPy CSC': (M) => scipy('csc', M),
  'SciPy CSR': (M) => scipy('csr', M),
  'SciPy COO': coo,
  'OSQP CSC': (M, { rows: m, cols: n, colPtr: p, rowIdx: i, values: x } = csc(M)) => ({ m, n, p, i, x, nz: -1 }),
});

/** Also after a trip through JSON, since a converted problem is plain data. */
function expectSolves(problem, iterate) {
  for (const copy of [problem, JSON.parse(JSON.stringify(problem))]) {
    const result = qp.solve(copy, { epsilon: 1e-10 });
    expect(distance(result.x, xStar)).toBeLessThan(1e-10);
    for (const [part, entries] of Object.entries(iterate)) {
      expect(entries).toEqual(result[part].map((entry) => expect.closeTo(entry, 6)));
    }
  }
}

describe('fromOsqp', () => {
  const sides = { l: [2, -1e30, 3], u: [2, -5, Infinity] };

  it.each(forms)('takes matrices as %s', (_, form) => {
    const iterate = iterateFromOsqp({ x: xStar, y: [2, 3, -5], info: {} });
    for (const P of [upper, H]) expectSolves(fromOsqp({ P: form(P), q: v, A: form(rows), ...sides }), iterate);
  });

  it.each([column, (vector) => [vector], (vector) => Matrix.columnVector(vector)])(
    'takes columns and rows (%#)',
    (as) => {
      const problem = fromOsqp({ P: upper, q: as(v), A: rows, l: as(sides.l), u: as(sides.u) });
      expectSolves(problem, iterateFromOsqp({ x: as(xStar), y: as([2, 3, -5]) }));
    },
  );

  it('leaves variables free', () => expect(fromOsqp({ P: upper, q: v })).toEqual({ H, v, lower: null }));

  it('does not round repeated entries', () => {
    // Rounding would lose 2⁻⁶⁰ from P, and make x* exactly 1.
    const P = { rows: 1, cols: 1, colPtr: [0, 2], rowIdx: [0, 0], values: [1, 2 ** -60] };
    expect(fromOsqp({ P, q: [-1] }).H).toEqual(P);
  });

  it.each([
    [{ P: transposed(upper), q: v }, 'P[1][0] differs from P[0][1]'],
    [{ P: upper, q: [1, NaN, 1] }, 'q[1] must be a finite number'],
    [{ P: upper, q: v, A: rows, l: [1] }, 'l has length 1, but A is 3 × 3'],
    [{ P: upper, q: v, ...sides }, 'without A'],
    [{ P: upper, Q: v }, 'Did you mean "q"?'],
    [{ P: upper, A: { ...scipy('csr', rows), format: undefined } }, '"csc" or "csr"'],
    [{ P: { ...coo(upper), row: [0, 1, 2, 3, 0] } }, 'P.row[3] must be a whole number from 0 to 2'],
    [{ P: { ...coo(upper), shape: undefined } }, 'needs a shape'],
    [{ P: upper, A: [rows[0]], l: [2e20], u: [2e20] }, 'l[0]: a lower bound of 200000000000000000000 counts as +Inf'],
    [{ q: v }, 'needs P'],
    [upper, 'takes one object'],
  ])('refuses bad data (%#)', (data, words) => expect(() => fromOsqp(data)).toThrow(words));
});

describe('fromQpsolvers', () => {
  const vectors = { q: v, h: [-5], b: [2], lb: [-Infinity, null, 3], ub: null };

  it.each(forms)('takes matrices as %s', (_, form) => {
    const problem = fromQpsolvers({ P: form(H), A: form([rows[0]]), G: form([rows[1]]), ...vectors });
    expectSolves(problem, iterateFromQpsolvers({ x: xStar, y: [2], z: [3], z_box: [0, 0, -5], found: true }));
  });

  it('takes a single row as a vector', () => {
    expectSolves(fromQpsolvers({ P: H, A: rows[0], G: rows[1], ...vectors, h: -5, b: 2 }), { x: xStar });
  });

  it('takes column vectors', () => {
    const columns = { q: column(v), h: [[-5]], b: [[2]], lb: column(vectors.lb) };
    expectSolves(fromQpsolvers({ P: H, A: [rows[0]], G: [rows[1]], ...columns }), { x: xStar });
  });

  it('takes None and empty arrays for absent parts', () => {
    expect(fromQpsolvers({ P: H, q: v, G: null, h: null, lb: null })).toEqual({ H, v, lower: null });
    expect(iterateFromQpsolvers({ x: xStar, y: [], z: null, z_box: [] })).toEqual({ x: xStar });
  });

  it.each([
    [{ P: upper, q: v }, 'fromOsqp takes an upper triangle'],
    [{ P: H, q: v, G: rows }, 'G and h'],
    [{ P: H, q: v, G: rows[0], h: [-Infinity] }, 'h[0]: an upper bound of -Infinity'],
    [{ P: H, q: v, b: [1] }, 'A and b'],
    [{ P: H, q: v, lb: [0, 0] }, 'lb has length 2'],
  ])('refuses bad data (%#)', (data, words) => expect(() => fromQpsolvers(data)).toThrow(words));
});

describe('fromQuadprog', () => {
  const negated = (vector) => vector.map((entry) => -entry);
  const plain = { Dmat: H, dvec: negated(v), Amat: transposed([rows[0], negated(rows[1]), rows[2]]), bvec: [2, 5, 3] };
  const padded = (data, pad = (list) => [undefined, ...list]) => ({
    Dmat: pad(data.Dmat.map(pad)),
    dvec: pad(data.dvec),
    Amat: pad(data.Amat.map(pad)),
    bvec: pad(data.bvec),
  });
  const throughQuadprog = (data, meq) => {
    const problem = fromQuadprog({ ...data, meq });
    return [problem, iterateFromQuadprog(solveQP(data.Dmat, data.dvec, data.Amat, data.bvec, meq), problem)];
  };

  it('converts a problem and its real result', () => expectSolves(...throughQuadprog(padded(plain), 1)));

  it('reads every kind of dummy, none at all, and the upper triangle alone', () => {
    const zeros = (list) => [Array.isArray(list[0]) ? list[0].map(() => 0) : 0, ...list];
    const variants = [
      plain,
      padded(plain, zeros),
      JSON.parse(JSON.stringify(padded(plain))),
      { ...plain, Dmat: upper },
    ];
    const expected = fromQuadprog({ ...padded(plain), meq: 1 });
    for (const data of variants) expect(fromQuadprog({ ...data, meq: 1 })).toEqual(expected);
  });

  it.each(forms.slice(1))('takes matrices as %s', (_, form) => {
    expectSolves(fromQuadprog({ ...plain, Dmat: form(H), Amat: form(plain.Amat), meq: 1 }), { x: xStar });
  });

  it('takes column vectors, and a vector for Amat', () => {
    const expected = { H, v, A: [rows[0]], b: [2], lower: null };
    const data = { Dmat: H, dvec: column(plain.dvec), Amat: rows[0], bvec: 2, meq: 1 };
    expect(fromQuadprog(data)).toEqual(expected);
    expect(fromQuadprog({ ...padded(plain), Amat: [null, ...rows[0]], bvec: [null, 2], meq: 1 })).toEqual(expected);
  });

  it('takes factorized where it says no', () => {
    for (const factorized of [false, [0, 0]])
      expect(fromQuadprog({ ...plain, factorized })).toEqual(fromQuadprog(plain));
  });

  it('takes no constraints', () => expect(fromQuadprog({ Dmat: H, dvec: plain.dvec })).toEqual({ H, v, lower: null }));

  it('restores the signs of the equality multipliers', () =>
    forAll(paperProblems(), ({ problem: { H, v, A, b }, y }) => {
      const bounds = Matrix.eye(v.length).to2DArray();
      const data = { Dmat: H, dvec: negated(v), Amat: transposed([...A, ...bounds]), bvec: [...b, ...v.map(() => 0)] };
      const [, { x, y: found, w }] = throughQuadprog(padded(data), A.length);
      const gradient = H.map((row, j) => row.reduce((sum, entry, i) => sum + entry * x[i], v[j] - w[j]));
      expect(found).toHaveLength(y.length);
      const combined = v.map((_, j) => found.reduce((sum, entry, i) => sum + entry * A[i][j], 0));
      expect(distance(gradient, combined)).toBeLessThan(1e-8);
    }));

  it.each([
    [{ factorized: true }, 'Dmat must not be factorised'],
    [{ factorized: [0, 1] }, 'Dmat must not be factorised'],
    [{ meq: 4 }, 'meq must be a whole number from 0 to 3'],
    [{ dvec: [1, 2, 3] }, 'dvec has length 2, but Dmat is 3 × 3, not counting index 0'],
    [{ bvec: [0, 1, NaN, 3] }, 'bvec[2] must be a finite number'],
    [{ Amat: padded(plain).Amat.slice(0, 3) }, 'a row for each of the 3 variables'],
    [{ Dmat: padded({ ...plain, Dmat: transposed(upper) }).Dmat }, 'Dmat[2][1] differs'],
  ])('refuses bad data (%#)', (change, words) => {
    expect(() => fromQuadprog({ ...padded(plain), ...change })).toThrow(words);
  });

  it('refuses the result of a failed run', () => {
    const data = padded({ Dmat: [[1]], dvec: [0], Amat: [[1, -1]], bvec: [1, 1] });
    expect(() => throughQuadprog(data, 0)).toThrow('constraints are inconsistent');
  });
});
