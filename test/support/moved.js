// Checks a claim of the guarantee "nearby" on the moved problem itself, in fractions.
import { globalMinimisers } from './convex.js';
import { exactRows } from './oracle.js';
import {
  abs,
  add,
  compare,
  dot,
  isPositiveDefinite,
  multiply,
  sign,
  square,
  squaredDistance,
  subtract,
  sum,
} from './rational.js';
import { insist } from './truth.js';

const exactly = ({ high, low }) => Array.from(high, (entry, i) => add(entry, low[i]));

function rowsOf(M) {
  const rest = M.rest && exactRows(M.rest);
  return exactRows(M).map((row, i) => row.map((entry, j) => (rest ? add(entry, rest[i][j]) : entry)));
}

/**
 * Builds the problem that an enclosure is about from the point behind it: each bound that the point violates, or holds
 * from within `perturbation`, passes through it. Checks that the point is feasible there.
 */
export function moveSides({ point }, enclosure) {
  const { structure, lower, upper } = point.form;
  const [x, z] = [exactly(point.x), exactly(point.z)];
  const rows = [...x.map((_, i) => x.map((_, j) => Number(i === j))), ...rowsOf(structure.M)];
  const must = (holds, claim) => holds || insist(false, claim, { model: point.form.model, x: point.x.high });
  const constraints = rows.map((row, k) => {
    const value = dot(row, x);
    const move = (side, sense) => {
      if (!Number.isFinite(side)) return side;
      const slack = multiply(subtract(value, side), sense);
      const isNear = compare(abs(slack), multiply(enclosure.perturbation, structure.scale[k])) <= 0;
      must(isNear || sign(slack) > 0, 'FALSE: a side has to move further than `perturbation`');
      return isNear && (sign(slack) < 0 || lower[k] === upper[k] || sense * sign(z[k]) > 0) ? value : side;
    };
    return { row, value, lower: move(lower[k], 1), upper: move(upper[k], -1) };
  });
  const F = rowsOf(structure.F);
  const column = (j) => F.map((row) => row[j]);
  // P5: moves are reported in the user's units, and these data are in the scaled ones.
  const rise = (j) => multiply(enclosure.hPerturbation, structure.objectiveScale / structure.scale[j] ** 2);
  const H = rowsOf(structure.H).map((row, i) =>
    row.map((entry, j) => sum([entry, dot(column(i), column(j)), i === j ? rise(j) : 0])),
  );
  const v = x.map((_, j) => subtract(point.form.v[j], dot(column(j), point.form.g)));
  return { x, z, H, v, constraints, must };
}

/** The point meets the optimality conditions of a convex problem whose data are within the moves reported. */
export function expectTieOnMovedProblem(gap, enclosure) {
  const { x, z, H, v, constraints, must } = moveSides(gap, enclosure);
  const { objectiveScale, scale } = gap.point.form.structure;
  const equalities = constraints.filter(({ lower, upper }) => compare(lower, upper) === 0);
  constraints.forEach(({ value, lower, upper }, k) => {
    must(
      sign(z[k]) === 0 || compare(value, sign(z[k]) > 0 ? lower : upper) === 0,
      'FALSE: a multiplier has a slack side',
    );
  });
  // `hPerturbation` is rounded up from the rise that was proved, which costs v that much more.
  const allowed = (j) => multiply(enclosure.vPerturbation * (1 + 2 ** -48), objectiveScale / scale[j]);
  x.forEach((_, j) => {
    if (gap.point.form.lower[j] === gap.point.form.upper[j]) return;
    const residual = subtract(
      add(dot(H[j], x), v[j]),
      dot(
        constraints.map(({ row }) => row[j]),
        z,
      ),
    );
    // R10: x is on each bound that has a multiplier, so any other multiplier of that sign serves too.
    if (sign(z[j]) !== 0 && sign(add(residual, z[j])) === sign(z[j])) return;
    must(compare(abs(residual), allowed(j)) <= 0, 'FALSE: v has to move further than `vPerturbation`');
  });
  const penalty = (i, j) =>
    add(multiply(2 ** 700, sum(equalities.map(({ row }) => multiply(row[i], row[j])))), i === j ? 2 ** -500 : 0);
  must(
    isPositiveDefinite(H.map((row, i) => row.map((entry, j) => add(entry, penalty(i, j))))),
    'FALSE: the moved H is not convex',
  );
  must(
    compare(squaredDistance(x, enclosure.scaled.centre), square(enclosure.scaled.radius)) <= 0,
    'FALSE: the minimiser is outside the ball',
  );
}

/** For a bounded feasible set: the ball holds every global minimiser of the moved problem. */
export function expectBallOnMovedProblem(gap, enclosure) {
  const { must, ...data } = moveSides(gap, enclosure);
  for (const x of globalMinimisers({ ...data, constant: 0 })) {
    must(
      compare(squaredDistance(x, enclosure.scaled.centre), square(enclosure.scaled.radius)) <= 0,
      'FALSE: a minimiser is outside the ball',
    );
  }
}
