// Exact dependencies among the rows and the columns of B: I5 and I6 in docs/infeasibility.md.
import { type ExactMatrix, forEachTerm } from '../linalg/assemble.js';
import { add, type Dyadic, dyadic, integerAt } from '../linalg/rational-dyadic.js';
import type { Equation } from '../linalg/rational-modular.js';
import { nullVector } from '../linalg/rational-null.js';
import type { Dependency, System } from '../proof/index.js';

/** The multiply-adds that one exact solve may take, and as many more for each entry of its matrix. */
const WORK = 2e7;
const WORK_PER_ENTRY = 500;

/** The exact solve starts from multipliers cut off at this power of two. */
const LAST_PLACE = -90;

const workFor = ({ matrix }: System): number => WORK + WORK_PER_ENTRY * matrix.symbolic.matrix.rowIdx.length;

/** I5: multipliers with B'y = 0 exactly, close to a multiple of `near`. */
export function exactMultipliers(system: System, near: readonly Dyadic[]): Dyadic[] | undefined {
  const equations = system.columns.map((j) => equationOf(system.shape.M, j, system.place));
  const start = near.map((entry) => integerAt(entry, LAST_PLACE));
  return nullVector(equations, start, workFor(system))?.map((integer) => ({ integer, power: 0 }));
}

/** I6: a combination of the columns of B that is exactly 0. */
export function dependencyOf(system: System): Dependency | undefined {
  const { shape, rows, columns } = system;
  const place = new Int32Array(shape.n).fill(-1);
  columns.forEach((j, t) => (place[j] = t));
  const equations = rows.map((row) => equationOf(shape.rows, row, place));
  const w = nullVector(
    equations,
    columns.map(() => 1n),
    workFor(system),
  );
  return w && new Map(columns.map((j, t) => [j, w[t]] as const).filter(([, entry]) => entry !== 0n));
}

/** The entries of column j that have a place, times a power of two that makes them whole. */
export function equationOf(M: ExactMatrix, j: number, place: Int32Array): Equation<bigint> {
  const entries = new Map<number, Dyadic>();
  let power = Infinity;
  forEachTerm(M, j, (row, value) => {
    if (place[row] < 0) return;
    const [term, known] = [dyadic(value), entries.get(place[row])];
    entries.set(place[row], known ? add(known, term) : term);
    power = Math.min(power, term.power);
  });
  return { unknowns: [...entries.keys()], values: Array.from(entries.values(), (entry) => integerAt(entry, power)) };
}
