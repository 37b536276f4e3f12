// `solve` on a banded problem with one dense row, at two sizes.
import { solve } from 'qpbound';
import { ms, randomSource, sideBySide, verdict } from './measure.js';

/** A smoothing problem with a budget: H is tridiagonal, x ≥ 0 and Σx = n/4. */
function banded(n) {
  const random = randomSource(5);
  const colPtr = new Int32Array(n + 1);
  const [rowIdx, values] = [new Int32Array(3 * n - 2), new Float64Array(3 * n - 2)];
  for (let j = 0, p = 0; j < n; colPtr[++j] = p) {
    for (let i = Math.max(0, j - 1); i <= Math.min(n - 1, j + 1); i++, p++) {
      rowIdx[p] = i;
      values[p] = i === j ? 2.5 : -1;
    }
  }
  const H = { rows: n, cols: n, colPtr, rowIdx, values };
  return { H, v: new Float64Array(n).map(random), A: [new Float64Array(n).fill(1)], b: [n / 4] };
}

const solver = (problem) => () => {
  const { status } = solve(problem, { relativeEpsilon: 1e-9 });
  if (status !== 'converged') throw new Error(status);
};
const [small, large] = sideBySide([solver(banded(1e5)), solver(banded(1e6))], 0, 3);
verdict('a million variables / 100,000', large / small, { atMost: 15 }, `${ms(large)} beside ${ms(small)}`);
verdict('its peak memory in GB', process.resourceUsage().maxRSS / 1e6, { atMost: 2 }, 'the whole process');
