// What picks out the rows that presolve looks at. A row that is passed over by mistake just stays in the problem.
import { Bytes, Doubles, Integers } from '../../arrays';
import { Columns, Fresh, Optional, Whole } from '../../operands';

/** For each row of two entries or more, 1 + the first earlier row with the same hash. The table is at most half full. */
export function findAlike(
  first: i32,
  end: i32,
  alike: Fresh<Doubles>,
  hashes: Fresh<Whole<Integers>>,
  firsts: Fresh<Whole<Integers>>,
  rows: Columns,
  isLeftOut: Optional<Doubles>,
  slots: i32,
): void {
  for (let row = first; row < end; row++) {
    if (rows.lengthOf(row) < 2 || isLeftOut[row]) continue;
    // Exact multiples have the same quotients, and so the same hash. A collision only loses a merge.
    let hash = 0;
    for (let start = rows.colPtr[row], p = start, last = rows.colPtr[row + 1]; p < last; p++) {
      const quotient = reinterpret<i32>(f32(rows.values[p] / rows.values[start]));
      hash = (hash ^ (hash >>> 15)) * 0x2c1b3c6d + rows.rowIdx[p] * 0x297a2d39 + quotient;
    }
    // Rows from a fine grid have consecutive hashes, which would make one long cluster.
    let slot = (((hash ^ (hash >>> 15)) * 0x2c1b3c6d) >>> 1) % slots;
    while (firsts[slot] && hashes[slot] != hash) slot = slot + 1 < slots ? slot + 1 : 0;
    hashes[slot] = hash;
    if (firsts[slot]) alike[row] = firsts[slot];
    else firsts[slot] = row + 1;
  }
}

/**
 * Marks the rows with a bound that have fewer than two variables left, or whose least or largest value comes within
 * `share` of its terms of a bound that it has to meet.
 */
export function markReducible(
  first: i32,
  end: i32,
  isReducible: Fresh<Bytes>,
  rows: Columns,
  rowLower: Doubles,
  rowUpper: Doubles,
  lower: Whole<Doubles>,
  upper: Whole<Doubles>,
  share: f64,
): void {
  for (let row = first; row < end; row++) {
    if (rowLower[row] == -Infinity && rowUpper[row] == Infinity) continue;
    let free = 0;
    let least: f64 = 0;
    let most: f64 = 0;
    for (let p = rows.colPtr[row], last = rows.colPtr[row + 1]; p < last; p++) {
      const j = rows.rowIdx[p];
      const entry = rows.values[p];
      const small = entry * (entry > 0 ? lower[j] : upper[j]);
      const large = entry * (entry > 0 ? upper[j] : lower[j]);
      free += i32(lower[j] < upper[j]);
      least += small + share * abs(small);
      most += large - share * abs(large);
    }
    isReducible[row] = i32(free < 2 || least >= rowUpper[row] || most <= rowLower[row]);
  }
}
