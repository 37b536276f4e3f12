// What the error bounds need of a factor: L2, L3 and L5 in docs/proofs/. They read only its high parts.
import { addSizesOf } from '../products';
import { TINY } from '../rounding';
import { dotOfSizes, largest, sumOfSizes } from '../vectors';
import { L, length, permuted, permuteVector, restoreVector, rows, rowStart, size, valueStart, vector } from './layout';

/** L2. Sums bound the largest entries, and keep a NaN. */
export function underflowError(): f64 {
  let sizeOfL: f64 = 1;
  let sizeOfD: f64 = 1;
  for (let j = 0; j < size; j++) {
    sizeOfD += abs(L[valueStart[j] - 1]);
    sizeOfL += sumOfSizes(L.from(valueStart[j]), length[j]);
  }
  return TINY * sizeOfL * sizeOfD;
}

/** L3: vector ← |L||D||L'| vector, for a vector without negative entries. */
export function absoluteProduct(): void {
  permuteVector();
  const w = permuted;
  // Going up, an entry of w gives way to that of |D||L'|w once no later column needs it.
  for (let j = 0; j < size; j++) {
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    const count = length[j];
    let sum = w[j] + TINY;
    if (isRun(j)) sum += dotOfSizes(a, w.from(j + 1), count);
    else for (let i = 0; i < count; i++) sum += abs(a[i]) * w[row[i]];
    w[j] = sum * abs(a[-1]) + TINY;
  }
  // Going back, a column adds only to entries that have been used already.
  for (let j = size - 1; j >= 0; j--) {
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    const count = length[j];
    const factor = w[j];
    if (isRun(j)) addSizesOf(w.from(j + 1), a, factor, count);
    else for (let i = 0; i < count; i++) w[row[i]] += abs(a[i]) * factor;
  }
  restoreVector();
}

/** Whether column j is long, and has the rows straight after its diagonal. */
function isRun(j: i32): bool {
  const count = length[j];
  return count >= 8 && rows[rowStart[j] + count - 1] == j + count;
}

/** L5: solves for a vector of ones, with the sign of each entry of L and D chosen so that nothing cancels. */
export function comparisonNorm(): f64 {
  const y = vector;
  for (let j = 0; j < size; j++) y[j] = 1;
  for (let j = 0; j < size; j++) {
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    for (let i = 0, count = length[j]; i < count; i++) y[row[i]] += abs(a[i]) * y[j];
  }
  for (let j = size - 1; j >= 0; j--) {
    const a = L.from(valueStart[j]);
    const row = rows.from(rowStart[j]);
    let sum = 1 + y[j] / abs(a[-1]);
    for (let i = 0, count = length[j]; i < count; i++) sum += abs(a[i]) * y[row[i]];
    y[j] = sum;
  }
  return largest(y, size);
}
