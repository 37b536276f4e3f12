// The simplex method in whole numbers, with Bland's rule. It shares no code with the library.
import { exact } from './rational.js';

/** [coefficients…, right-hand side] of ax ≤ b, made whole. x is split into two parts that are not negative. */
function sidesOf(constraints) {
  return constraints.flatMap(({ row, lower = -Infinity, upper = Infinity }) =>
    [
      [upper, 1n],
      [lower, -1n],
    ].flatMap(([bound, sign]) => {
      if (Math.abs(bound) === Infinity) return [];
      const entries = [...row, bound].map(exact);
      const common = entries.reduce((all, { d }) => (all % d === 0n ? all : d % all === 0n ? d : all * d), 1n);
      const whole = entries.map(({ n, d }) => sign * n * (common / d));
      return [[...whole.slice(0, -1).flatMap((entry) => [entry, -entry]), whole.at(-1)]];
    }),
  );
}

/** The first `count` rows are constraints, and the others objectives. All are over one denominator. */
function createTableau(rows, count) {
  const last = rows[0].length - 1;
  const columnLabels = Array.from({ length: last }, (_, j) => j);
  const rowLabels = Array.from({ length: count }, (_, i) => last + i);
  let denominator = 1n;
  function pivot(r, c) {
    const [own, p] = [rows[r], rows[r][c]];
    const sign = p < 0n ? -1n : 1n;
    rows.forEach((row, i) => {
      if (i !== r) rows[i] = row.map((a, j) => sign * (j === c ? -row[c] : (a * p - row[c] * own[j]) / denominator));
    });
    rows[r] = own.map((a, j) => sign * (j === c ? denominator : a));
    [denominator, rowLabels[r], columnLabels[c]] = [sign * p, columnLabels[c], rowLabels[r]];
  }
  const leastLabel = (labels, isCandidate) =>
    labels.reduce((best, label, i) => (isCandidate(i) && (best < 0 || label < labels[best]) ? i : best), -1);
  return {
    /** By the dual method, with no objective. */
    makeFeasible() {
      for (let r; (r = leastLabel(rowLabels, (i) => rows[i][last] < 0n)) >= 0;) {
        const c = leastLabel(columnLabels, (j) => rows[r][j] < 0n);
        if (c < 0) return false;
        pivot(r, c);
      }
      return true;
    },
    /** The least (−1) or the most (1) of an objective. */
    extreme(objective, side) {
      const costs = () => rows[count + objective];
      for (let c; (c = leastLabel(columnLabels, (j) => BigInt(side) * costs()[j] > 0n)) >= 0;) {
        const blocking = rows.slice(0, count).filter((row) => row[c] > 0n);
        if (blocking.length === 0) return side * Infinity;
        const excess = (a, b) => a[last] * b[c] - b[last] * a[c];
        const first = blocking.reduce((best, row) => (excess(row, best) < 0n ? row : best));
        pivot(
          leastLabel(rowLabels, (i) => rows[i][c] > 0n && excess(rows[i], first) === 0n),
          c,
        );
      }
      return { n: -costs()[last], d: denominator };
    },
  };
}

/** Whether some x meets every { row, lower, upper }. */
export function isFeasible(constraints) {
  const rows = sidesOf(constraints);
  return rows.length === 0 || createTableau(rows, rows.length).makeFeasible();
}

/** The least and the most of each objective, which is a row of whole numbers, under constraints that can be met. */
export function rangesOf(objectives, constraints) {
  const rows = sidesOf(constraints);
  const tableau = createTableau([...rows, ...sidesOf(objectives.map((row) => ({ row, upper: 0 })))], rows.length);
  if (!tableau.makeFeasible()) throw new RangeError('The constraints cannot be met');
  return objectives.map((_, i) => [tableau.extreme(i, -1), tableau.extreme(i, 1)]);
}
