// Solves with a factor.
import { Doubles } from '../arrays';
import { divide, subtractProduct } from '../double-double';
import { LANES, read, readOne } from '../lanes';
import {
  L,
  length,
  panelEnd,
  permuted,
  permuteVector,
  restoreVector,
  rows,
  rowStart,
  size,
  toLow,
  valueStart,
  vector,
} from './layout';

/** vector ← (L D L')⁻¹ vector */
export function solve(): void {
  permuteVector();
  if (toLow) solvePrecisely(permuted, vector);
  else {
    forward(permuted);
    back(permuted);
  }
  restoreVector();
}

/** x ← L⁻¹ x, four columns at a time where a panel has them. */
function forward(x: Doubles): void {
  for (let j = 0; j < size; j++) {
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    const count = length[j];
    const xa = x[j];
    if (j + 4 <= panelEnd[j]) {
      // Each of these is level with a: at the row under the diagonal of column j.
      const b = a.from(count);
      const c = b.from(count - 1);
      const d = c.from(count - 2);
      const xb = x[j + 1] - a[0] * xa;
      const xc = x[j + 2] - a[1] * xa - b[1] * xb;
      const xd = x[j + 3] - a[2] * xa - b[2] * xb - c[2] * xc;
      x[j + 1] = xb;
      x[j + 2] = xc;
      x[j + 3] = xd;
      for (let i = 3; i < count; i++) {
        const at = row[i];
        x[at] -= a[i] * xa + b[i] * xb + (c[i] * xc + d[i] * xd);
      }
      j += 3;
    } else {
      for (let i = 0; i < count; i++) {
        const at = row[i];
        x[at] -= a[i] * xa;
      }
    }
  }
}

/** x ← (D L')⁻¹ x */
function back(x: Doubles): void {
  for (let j = size; j > 0;) {
    const isFour = j >= 4 && panelEnd[j - 4] >= j;
    j -= isFour ? 4 : 1;
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    const count = length[j];
    let xa = x[j] / a[-1];
    if (isFour) {
      const b = a.from(count);
      const c = b.from(count - 1);
      const d = c.from(count - 2);
      let xb = x[j + 1] / b[0];
      let xc = x[j + 2] / c[1];
      let xd = x[j + 3] / d[2];
      for (let i = count - 1; i >= 3; i--) {
        const known = x[row[i]];
        xa -= a[i] * known;
        xb -= b[i] * known;
        xc -= c[i] * known;
        xd -= d[i] * known;
      }
      xc -= c[2] * xd;
      xb = xb - b[2] * xd - b[1] * xc;
      xa = xa - a[2] * xd - a[1] * xc - a[0] * xb;
      x[j + 1] = xb;
      x[j + 2] = xc;
      x[j + 3] = xd;
    } else {
      // From the bottom, since the top row has only just been solved for.
      for (let i = count - 1; i >= 0; i--) xa -= a[i] * x[row[i]];
    }
    x[j] = xa;
  }
}

/** Both substitutions in double-double. `low` is for the low parts of x. */
function solvePrecisely(x: Doubles, low: Doubles): void {
  const apart = low.at(0) - x.at(0);
  low.clear(size);
  for (let j = 0; j < size; j++) {
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    for (let i = 0, count = x[j] == 0 ? 0 : length[j]; i < count; i += LANES) {
      const other = x.at(row[min(i + 1, count - 1)]);
      inline.always(
        subtractProduct(
          x.at(row[i]),
          other,
          apart,
          read(a.at(i)),
          read(a.at(i) + toLow),
          readOne(x.at(j)),
          readOne(low.at(j)),
        ),
      );
    }
    divide(x.at(j), x.at(j), apart, readOne(a.at(-1)), readOne(a.at(-1) + toLow));
  }
  for (let j = size - 1; j >= 0; j--) {
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    for (let i = 0, count = length[j]; i < count; i++) {
      if (a[i] == 0) continue;
      const known = readOne(x.at(row[i]));
      inline.always(
        subtractProduct(
          x.at(j),
          x.at(j),
          apart,
          readOne(a.at(i)),
          readOne(a.at(i) + toLow),
          known,
          readOne(low.at(row[i])),
        ),
      );
    }
  }
}
