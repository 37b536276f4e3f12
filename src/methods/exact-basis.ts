// The optimality conditions on one active set, solved in rational arithmetic.
import type { Precise } from '../linalg/double-double.js';
import {
  add,
  aligned,
  type Dyadic,
  quotientOf,
  remainderOf,
  subtract,
  times,
  ZERO,
} from '../linalg/rational-dyadic.js';
import { factorExactly } from '../linalg/rational-solve.js';
import type { Work } from '../linalg/work.js';
import type { StandardForm, Structure } from '../problem/form.js';
import { exactConstant, type ExactPoint, exactSystem, imageOf, restricted } from '../proof/index.js';
import { type EvaluatedPoint, withProducts } from './point.js';

export interface ExactSolution extends ExactPoint {
  /** For each constraint, the numerator of its multiplier if it is active, and otherwise of its value. */
  readonly results: readonly Dyadic[];
}

/** Each constraint has either its value fixed, if it is active, or its multiplier. The KKT equations give the other. */
export interface Basis {
  /** The variables and rows that make the KKT matrix singular. Without any, the basis can be solved. */
  readonly dependent: readonly number[];
  solve(fixed: readonly Dyadic[], constant: readonly Dyadic[]): Work<ExactSolution>;
}

export function* factorBasis(structure: Structure, isActive: readonly boolean[], prime?: number): Work<Basis> {
  const K = exactSystem(structure);
  const isUnknown = isActive.map((active, k) => active === k >= structure.n);
  const members = [...K.keys()].filter((k) => isUnknown[k]);
  const matrix = members.map((k) => restricted(K[k], (column) => isUnknown[column]));
  const factors = yield* factorExactly(matrix, structure.size, prime);
  // The matrix is symmetric up to signs, so independent rows pick a nonsingular principal submatrix.
  const independent = new Set(factors.pivots.rows.map((row) => members[row]));
  return {
    dependent: members.filter((k) => !independent.has(k)),
    *solve(fixed, constant) {
      const known = fixed.map((entry, k) => (isUnknown[k] ? ZERO : entry));
      const ofKnown = yield* imageOf(K, { numerators: known, denominator: 1n }, constant);
      const rhs = aligned(
        members.map((k) => {
          const { integer, power } = subtract(fixed[k], ofKnown[k]);
          return { integer, power: power - K[k].power };
        }),
      );
      const { numerators: integers, denominator } = yield* factors.solve(rhs.values);
      const numerators = known.map((entry, k) =>
        add(times(entry, denominator), { integer: integers[k], power: rhs.power }),
      );
      const others = K.map((row, k) => (isUnknown[k] ? EMPTY : row));
      const image = yield* imageOf(others, { numerators, denominator }, constant);
      return { numerators, denominator, results: numerators.map((entry, k) => (isUnknown[k] ? entry : image[k])) };
    },
  };
}

const EMPTY = { columns: [], values: [], power: 0 };

/** The point in double-double, with the multipliers of the bounds that its gradient implies. */
export function* roundedPoint(form: StandardForm, point: ExactPoint): Work<EvaluatedPoint> {
  const { n } = form.structure;
  const { numerators, denominator } = point;
  const rounded = (numbers: readonly Dyadic[]): Precise => ({
    high: Float64Array.from(numbers, (entry) => quotientOf(entry, denominator)),
    low: Float64Array.from(numbers, (entry) => remainderOf(entry, denominator)),
  });
  const u = (yield* imageOf(exactSystem(form.structure), point, exactConstant(form))).slice(0, n);
  return withProducts(form, { x: rounded(numerators.slice(0, n)), z: rounded([...u, ...numerators.slice(n)]) }, true);
}
