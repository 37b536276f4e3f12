// That a small block of H is semidefinite, in integers: E5 in docs/proofs.md.
import { forEachTerm } from '../linalg/assemble.js';
import { add, dyadic, integerAt, ZERO } from '../linalg/rational-dyadic.js';
import type { Shape } from '../problem/form.js';
import { claimFloor, type Floor } from './floor.js';

/** E5: the floor 0 by Bareiss's elimination, whose divisions are exact. */
export function floorExactly(shape: Shape, variables: Int32Array): Floor | undefined {
  const place = new Map(Array.from(variables, (j, i) => [j, i]));
  if (place.size !== variables.length) return undefined;
  let power = 0;
  const block = Array.from(variables, (j) => {
    const column = Array.from(variables, () => ZERO);
    forEachTerm(shape.H, j, (row, value) => {
      const i = place.get(row);
      if (i !== undefined) column[i] = add(column[i], dyadic(value));
    });
    for (const entry of column) power = Math.min(power, entry.power);
    return column;
  });
  const S = block.map((column) => column.map((entry) => integerAt(entry, power)));
  let previous = 1n;
  for (let k = 0; k < S.length; k++) {
    const pivot = S[k][k];
    if (pivot < 0n || (pivot === 0n && S[k].some((entry, j) => j > k && entry !== 0n))) return undefined;
    if (pivot === 0n) continue;
    for (let i = k + 1; i < S.length; i++) {
      for (let j = i; j < S.length; j++) S[i][j] = (pivot * S[i][j] - S[k][i] * S[k][j]) / previous;
    }
    previous = pivot;
  }
  return claimFloor({ shape, variables, least: 0 });
}
