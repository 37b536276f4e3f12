// Exact dependencies among the rows and the columns of B: I5 and I6 in docs/proofs/.
import type { ExactMatrix } from '../../linalg/assemble.js';
import { type Dyadic, integerAt } from '../../linalg/rational-dyadic.js';
import type { Row } from '../../linalg/rational-modular.js';
import { nullVector } from '../../linalg/rational-solve.js';
import { complete } from '../../linalg/steps.js';
import { withinBudget } from '../../linalg/work.js';
import { type Dependency, exactColumn, restricted, type System } from '../../proof/index.js';
import { EXACT_RAY_WORK, EXACT_RAY_WORK_PER_ENTRY, LAST_PLACE } from '../settings.js';

function nullVectorOf({ matrix }: System, equations: Row<bigint>[], near: bigint[]): bigint[] | undefined {
  const left = EXACT_RAY_WORK + EXACT_RAY_WORK_PER_ENTRY * (matrix.symbolic.destination.length - matrix.symbolic.size);
  return complete(withinBudget(left, nullVector(equations, near)));
}

/** I5: multipliers with B'y = 0 exactly, close to a multiple of `near`. */
export function exactMultipliers(system: System, near: readonly Dyadic[]): Dyadic[] | undefined {
  const equations = system.columns.map((j) => equationOf(system.structure.M, j, system.place));
  const start = near.map((entry) => integerAt(entry, LAST_PLACE));
  return nullVectorOf(system, equations, start)?.map((integer) => ({ integer, power: 0 }));
}

/** I6: a combination of the columns of B that is exactly 0. */
export function dependencyOf(system: System): Dependency | undefined {
  const { structure, rows, columns } = system;
  const place = new Int32Array(structure.n).fill(-1);
  columns.forEach((j, t) => (place[j] = t));
  const equations = rows.map((row) => equationOf(structure.rows, row, place));
  const w = nullVectorOf(
    system,
    equations,
    columns.map(() => 1n),
  );
  return w && new Map(columns.map((j, t) => [j, w[t]] as const).filter(([, entry]) => entry !== 0n));
}

/** The entries of column j that have a place, times a power of two that makes them whole. */
function equationOf(M: ExactMatrix, j: number, place: Int32Array): Row<bigint> {
  const { columns, values } = restricted(exactColumn(M, j), (row) => place[row] >= 0);
  return { columns: columns.map((row) => place[row]), values };
}
