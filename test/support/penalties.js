// The truth about a small problem with penalties, in fractions. Each penalty is written by its epigraph.
import { energyOf, objectiveOf, violationOf, writeOut } from './convex.js';
import { anyMinimiser, reduced } from './lemke.js';
import { exactRows, isFeasible } from './oracle.js';
import { fill } from './random.js';
import { abs, add, compare, dot, exact, multiply, negate, square, subtract, sum, ZERO } from './rational.js';

export const KINDS = ['absolute', 'hinge', 'quantile', 'huber', 'squared-hinge', 'square'];

const larger = (a, b) => (compare(a, b) > 0 ? a : b);
const half = (a) => multiply(a, 0.5);

function phi({ kind, level, delta }, t) {
  if (kind === 'absolute') return abs(t);
  if (kind === 'hinge') return larger(t, 0);
  if (kind === 'quantile') return larger(multiply(level, t), multiply(subtract(level, 1), t));
  if (kind === 'squared-hinge') return half(square(larger(t, 0)));
  return kind === 'square' || compare(abs(t), delta) <= 0
    ? half(square(t))
    : multiply(delta, subtract(abs(t), delta / 2));
}

/** Each row of each term, and of `l1`. */
function rowsOf({ v, l1 = [], penalties = [] }) {
  const at = (given, i) => (typeof given === 'number' ? given : given[i]);
  const ofL1 = l1.map((weight, j) => ({
    kind: 'absolute',
    row: v.map((_, k) => exact(Number(j === k))),
    d: 0,
    weight,
  }));
  const ofTerms = penalties.flatMap(({ D, d = 0, weight = 1, ...rest }) =>
    exactRows(D).map((row, i) => ({ ...rest, row, d: at(d, i), weight: at(weight, i) })),
  );
  return [...ofTerms, ...ofL1];
}

/** With e ≥ what is linear in each penalty, and r for what is quadratic. */
function epigraph(data, rows) {
  const v = [...data.v];
  const [curvatures, ties] = [v.map(() => ZERO), []];
  const variable = (cost, curvature = 0) => (v.push(exact(cost)), curvatures.push(exact(curvature)) - 1);
  for (const { kind, level, delta, row, d, weight } of rows.filter(({ weight }) => weight > 0)) {
    /** sign·t ≤ the sum of the entries given */
    const atMost = (sign, entries) =>
      ties.push({ ...row.map((entry) => multiply(-sign, entry)), ...entries, lower: -sign * d });
    if (kind === 'huber') {
      const [r, e] = [variable(0, weight), variable(multiply(weight, delta))];
      for (const sign of [1, -1]) atMost(sign, { [r]: sign, [e]: 1 });
    } else if (kind === 'quantile' || kind === 'hinge') {
      const e = variable(weight);
      atMost(1, { [e]: 1 });
      ties.push({ [e]: 1, lower: 0 });
      const slope = kind === 'hinge' ? 0 : multiply(weight, subtract(level, 1));
      row.forEach((entry, j) => (v[j] = add(v[j], multiply(slope, entry))));
    } else {
      const e = kind === 'absolute' ? variable(weight) : variable(0, weight);
      for (const sign of kind === 'squared-hinge' ? [1] : [1, -1]) atMost(sign, { [e]: 1 });
    }
  }
  const padded = (row) => v.map((_, j) => exact(row[j] ?? 0));
  return {
    v,
    H: v.map((_, j) => padded(data.H[j] ?? { [j]: curvatures[j] })),
    constraints: [
      ...data.constraints.map((constraint) => ({ ...constraint, row: padded(constraint.row) })),
      ...ties.map((tie) => ({ row: padded(tie), lower: tie.lower, upper: Infinity })),
    ],
  };
}

/** The problem must give v, and `l1` as a list. `status` is how a run has to end. */
export function truthWithPenalties(problem) {
  const n = problem.v.length;
  const plain = { ...problem, lower: problem.lower ?? -Infinity };
  const [data, rows] = [writeOut(plain), rowsOf(problem)];
  const lifted = epigraph(data, rows);
  const found = anyMinimiser(lifted);
  if (!found) return { status: isFeasible(plain) ? 'unbounded' : 'infeasible' };
  const xStar = found.slice(0, n);
  const total = (chosen, term) => sum(chosen.map((of) => multiply(of.weight, term(of))));
  const valueAt = (x) =>
    add(
      objectiveOf(data, x),
      total(rows, (of) => phi(of, subtract(dot(of.row, x), of.d))),
    );
  const value = valueAt(xStar);

  /** The minimisers are the feasible points with the Hx and the v'x of one. This is nearest in the norm of T. */
  function nearest(x, T) {
    const shared = [...lifted.H, lifted.v].filter((row) => row.some(({ n }) => n !== 0n));
    const fixed = shared.map((row) => ({ row, lower: reduced(dot(row, found)), upper: reduced(dot(row, found)) }));
    const gram = lifted.v.map((_, i) =>
      lifted.v.map((_, j) => sum(T.map((row) => multiply(row[i] ?? 0, row[j] ?? 0)))),
    );
    const v = gram.map((row) => negate(dot(x, row)));
    return anyMinimiser({ H: gram, v, constraints: [...lifted.constraints, ...fixed] }).slice(0, n);
  }

  /** The least and the most that the square of the error can be. They differ only for a largest entry. */
  function squaredError(x, measure = 'distance', isUnique = false) {
    if (measure === 'objective')
      return fill(2, () => square(larger(abs(subtract(valueAt(x), value)), violationOf(data, x))));
    const chosen = measure.variables ?? fill(n, (j) => j);
    const T = measure.map ?? chosen.map((j) => fill(n, (k) => Number(j === k)));
    const centre = isUnique || measure === 'energy' ? xStar : nearest(x, T);
    const d = Array.from(x, (entry, j) => subtract(entry, centre[j]));
    const squares = rows.filter(({ kind }) => kind === 'square');
    if (measure === 'energy')
      return fill(2, () =>
        add(
          energyOf(data, d),
          total(squares, (of) => square(dot(of.row, d))),
        ),
      );
    const entries = T.map((row) => square(dot(row, d)));
    if ((measure.norm ?? measure) !== 'max') return fill(2, () => sum(entries));
    const most = entries.reduce(larger);
    return [isUnique ? most : multiply(sum(entries), { n: 1n, d: BigInt(entries.length) }), most];
  }
  return { status: 'converged', xStar, value, valueAt, squaredError };
}
