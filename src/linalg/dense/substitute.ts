// The two triangular solves with one panel, four columns at a time. The panel's row i is x[rows[offset + i]].

import { columnBase, type Panel } from './panel.js';

/** The panel's part of x ← L⁻¹ x. */
export function substituteForward(
  L: Float64Array,
  panel: Panel,
  rows: Int32Array,
  offset: number,
  x: Float64Array,
): void {
  const { first, width, height } = panel;
  let a = panel.start;
  let j = 0;
  for (; j + 4 <= width; j += 4) {
    const b = a + height - j - 1;
    const c = b + height - j - 2;
    const d = c + height - j - 3;
    const xa = x[first + j];
    const xb = (x[first + j + 1] -= L[a + j + 1] * xa);
    const xc = (x[first + j + 2] -= L[a + j + 2] * xa + L[b + j + 2] * xb);
    const xd = (x[first + j + 3] -= L[a + j + 3] * xa + L[b + j + 3] * xb + L[c + j + 3] * xc);
    for (let i = j + 4; i < height; i++) {
      x[rows[offset + i]] -= L[a + i] * xa + L[b + i] * xb + (L[c + i] * xc + L[d + i] * xd);
    }
    a = d + height - j - 4;
  }
  for (; j < width; j++) {
    const xa = x[first + j];
    for (let i = j + 1; i < height; i++) x[rows[offset + i]] -= L[a + i] * xa;
    a += height - j - 1;
  }
}

/** The panel's part of x ← (D L')⁻¹ x. */
export function substituteBack(L: Float64Array, panel: Panel, rows: Int32Array, offset: number, x: Float64Array): void {
  const { first, width, height } = panel;
  let j = width;
  while (j % 4 !== 0) {
    const a = columnBase(panel, --j);
    let xa = x[first + j] / L[a + j];
    for (let i = height - 1; i > j; i--) xa -= L[a + i] * x[rows[offset + i]];
    x[first + j] = xa;
  }
  for (j -= 4; j >= 0; j -= 4) {
    const a = columnBase(panel, j);
    const b = a + height - j - 1;
    const c = b + height - j - 2;
    const d = c + height - j - 3;
    let xa = x[first + j] / L[a + j];
    let xb = x[first + j + 1] / L[b + j + 1];
    let xc = x[first + j + 2] / L[c + j + 2];
    let xd = x[first + j + 3] / L[d + j + 3];
    for (let i = j + 4; i < height; i++) {
      const known = x[rows[offset + i]];
      xa -= L[a + i] * known;
      xb -= L[b + i] * known;
      xc -= L[c + i] * known;
      xd -= L[d + i] * known;
    }
    x[first + j + 3] = xd;
    x[first + j + 2] = xc -= L[c + j + 3] * xd;
    x[first + j + 1] = xb -= L[b + j + 3] * xd + L[b + j + 2] * xc;
    x[first + j] = xa - (L[a + j + 3] * xd + L[a + j + 2] * xc + L[a + j + 1] * xb);
  }
}
