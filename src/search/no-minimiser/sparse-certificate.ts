// A Farkas certificate with few multipliers. The vertices of the certificates' polytope are the irreducible conflicts.
import { zeros } from '../../linalg/allocate.js';
import { forEachTerm } from '../../linalg/assemble.js';
import type { Steps } from '../../linalg/steps.js';
import { countDifferences, dot, largest } from '../../linalg/vector.js';
import type { StandardForm } from '../../problem/form.js';
import { followUntil } from '../linear-program.js';

export interface SparseCertificate {
  /** A multiplier for each constraint, positive at a lower bound. */
  readonly z: Float64Array;
  /** A point that breaks the constraints as little as can be. */
  readonly x: Float64Array;
}

/** The multipliers that will vanish have shown themselves once the residuals have fallen to this share. */
const SETTLED = 2 ** -36;

/** In the next round, a multiplier weighs as the reciprocal of its share of the largest, plus this. */
const LEAST_SHARE = 1 / 8;
const MOST_ROUNDS = 3;

/** Weights that no two constraints share, so that the best certificate is a vertex. */
const untied = (k: number): number => 1 + (((k + 1) * (k + 7) * 0.6180339887498949) % 1) / 8;

const sizeOf = ({ z }: SparseCertificate): number => countDifferences(z, zeros(z.length));

/** Reweighted ℓ1 minimisation: large multipliers grow cheaper, for as long as that leaves fewer. */
export function* sparseCertificate(form: StandardForm): Steps<SparseCertificate | undefined> {
  let best = yield* bestCertificate(form, untied);
  for (let round = 0; best && round < MOST_ROUNDS; round++) {
    const { z } = best;
    const most = largest(z);
    const weightOf = (k: number): number => untied(k) / (Math.abs(z[k]) / most + LEAST_SHARE);
    const next: SparseCertificate | undefined = most > 0 ? yield* bestCertificate(form, weightOf) : undefined;
    if (!next || !(sizeOf(next) > 0 && sizeOf(next) < sizeOf(best))) break;
    best = next;
  }
  return best;
}

/** Maximises the gap of I1 over the certificates with Σ weightₖ|zₖ| ≤ 1. */
function* bestCertificate(
  { structure: { n, size, rows }, lower, upper }: StandardForm,
  weightOf: (k: number) => number,
): Steps<SparseCertificate | undefined> {
  const sides: { k: number; sign: number }[] = [];
  const [colPtr, rowIdx, values, costs]: number[][] = [[0], [], [], []];
  for (let k = 0; k < size; k++) {
    for (const sign of [1, -1]) {
      const bound = sign > 0 ? lower[k] : upper[k];
      if (!Number.isFinite(bound)) continue;
      const put = (j: number, value: number): unknown => rowIdx.push(j) && values.push(sign * value);
      if (k < n) put(k, 1);
      else forEachTerm(rows, k - n, put);
      colPtr.push(values.length);
      costs.push(-sign * bound);
      sides.push({ k, sign });
    }
  }
  if (sides.length === 0) return undefined;
  const v = Float64Array.from(costs);
  const A = { rows: n, cols: sides.length, colPtr, rowIdx, values };
  const point = yield* followUntil(
    { v, A, b: zeros(n), C: [sides.map(({ k }) => weightOf(k))], cUpper: 1 },
    ({ x, u }, left) => left <= SETTLED && dot(x, u) <= -SETTLED * dot(v, x),
  );
  if (!point || !(largest(point.x) + largest(point.y) < Infinity)) return undefined;
  const gap = Math.abs(dot(v, point.x));
  const z = zeros(size);
  sides.forEach(({ k, sign }, i) => {
    // Each side's share of the weight, against its slack as a share of the gap.
    if (point.x[i] * weightOf(k) ** 2 * gap > point.u[i]) z[k] += sign * point.x[i];
  });
  return { z, x: point.y.map((entry) => -entry) };
}
