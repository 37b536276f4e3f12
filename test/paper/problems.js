import fc from 'fast-check';

export const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);
export const times = (M, x) => M.map((row) => dot(row, x));
export const distance = (a, b) => Math.hypot(...a.map((entry, i) => entry - b[i]));
const fill = (length, entry) => Array.from({ length }, (_, i) => entry(i));

export const integers = (min, max, length) =>
  fc.array(fc.integer({ min, max }), { minLength: length, maxLength: length });
const matrices = (rows, cols) => fc.array(integers(-2, 2, cols), { minLength: rows, maxLength: rows });

/**
 * A problem of form (3), built backwards in integers from its solution x, its multipliers u and y, and an interior
 * point x + d. A = [I, *, last] has full row rank, and its last column makes Ad = 0. Subtracting `bend`·A'A from H
 * makes it indefinite, and changes nothing on the null space of A.
 */
export function paperProblems(bend = 0) {
  const sizes = fc.tuple(fc.integer({ min: 0, max: 3 }), fc.integer({ min: 1, max: 4 }));
  return sizes.chain(([m, spare]) => {
    const n = m + spare;
    const parts = [matrices(n, n), matrices(m, n), integers(-3, 3, n), integers(-3, 3, m), integers(1, 3, n - 1)];
    return fc.tuple(...parts).map(([B, random, signed, y, steps]) => {
      const d = [...steps, 1];
      const A = random.map((row, i) => {
        const head = fill(n - 1, (j) => (j < m ? Number(i === j) : row[j]));
        return [...head, -dot(head, d)];
      });
      const At = fill(n, (j) => A.map((row) => row[j]));
      const H = fill(n, (i) => fill(n, (j) => dot(B[i], B[j]) + Number(i === j) - bend * dot(At[i], At[j])));
      const x = signed.map((entry) => Math.max(entry, 0));
      const u = signed.map((entry) => Math.max(-entry, 0));
      const v = fill(n, (j) => dot(At[j], y) + u[j] - dot(H[j], x));
      return { problem: { H, v, A, b: times(A, x) }, x, u, y, xHat: x.map((entry, j) => entry + d[j]) };
    });
  });
}

/** Such a problem with a `candidate` u ≥ 0 that is off by 0.001 to 10 in each entry, far above rounding. */
export function withCandidate(problems) {
  return problems.chain((known) =>
    fc.tuple(integers(-10, 10, known.u.length), fc.constantFrom(1, 0.1, 0.001)).map(([noise, size]) => ({
      ...known,
      candidate: known.u.map((entry, j) => Math.abs(entry + size * (noise[j] || 1))),
    })),
  );
}

export function forAll(arbitrary, body) {
  fc.assert(
    fc.property(arbitrary, (value) => void body(value)),
    { seed: 1991, numRuns: 150 },
  );
}

/** Projecting (2, 0) on the segment x₁ + x₂ = 1, x ≥ 0: x* = (1, 0) and u* = (0, 1). */
export const segment = {
  H: [
    [1, 0],
    [0, 1],
  ],
  v: [-2, 0],
  A: [[1, 1]],
  b: [1],
};

export const identity = (n) => ({
  rows: n,
  cols: n,
  colPtr: fill(n + 1, (j) => j),
  rowIdx: fill(n, (j) => j),
  values: fill(n, () => 1),
});

export function forAllAsync(arbitrary, body) {
  return fc.assert(fc.asyncProperty(arbitrary, body), { seed: 1991, numRuns: 40 });
}
