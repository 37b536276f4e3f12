// What src/linalg/relaxation.ts hands to assembly/relaxation.ts, and takes back.
import { Doubles, Integers } from '../../arrays';
import { Changed, Columns, Fresh, Whole } from '../../operands';

/**
 * H on the variables that have a `place`, scaled by their `roots` on both sides: its diagonal, and the rows below it.
 * With `isComparison`, each of their entries counts as minus its size.
 */
export function lowerTriangle(
  first: i32,
  end: i32,
  starts: Changed<Whole<Integers>>,
  columns: Changed<Whole<Integers>>,
  values: Changed<Whole<Doubles>>,
  diagonal: Fresh<Whole<Doubles>>,
  H: Columns,
  place: Whole<Integers>,
  roots: Whole<Doubles>,
  isComparison: bool,
  count: i32,
): i32 {
  for (let j = first; j < end; j++) {
    const i = place[j];
    if (i < 0) continue;
    for (let p = H.colPtr[j], last = H.colPtr[j + 1]; p < last && H.rowIdx[p] <= j; p++) {
      const k = place[H.rowIdx[p]];
      if (k < 0) continue;
      const entry = roots[i] * H.values[p] * roots[k];
      if (k == i) diagonal[i] = entry;
      else {
        columns[count] = k;
        values[count++] = isComparison ? -abs(entry) : entry;
      }
    }
    starts[i + 1] = count;
  }
  return count;
}

/** out[listed[i]] = given[i] / divisors[i] */
export function scatterOver(
  first: i32,
  end: i32,
  out: Changed<Whole<Doubles>>,
  given: Doubles,
  listed: Integers,
  divisors: Doubles,
): void {
  for (let i = first; i < end; i++) out[listed[i]] = given[i] / divisors[i];
}
