// Checks a claim about a nearby problem on the moved problem itself, in fractions.
import { globalMinimisers } from './convex.js';
import { exactRows } from './oracle.js';
import { abs, add, compare, dot, isSemidefinite, multiply, sign, square, squaredDistance } from './rational.js';
import { subtract, sum, ZERO } from './rational.js';
import { insist, ROUNDING_LEVEL } from './truth.js';

/** The kernel forms its limits in doubles, and allows for underflow. */
const isWithin = (move, limit) => compare(abs(move), add(multiply(limit, 1 + 2 ** -30), 2 ** -899)) <= 0;

const exactly = ({ high, low }) => Array.from(high, (entry, i) => add(entry, low[i]));

function rowsOf(M) {
  const rest = M.rest && exactRows(M.rest);
  return exactRows(M).map((row, i) => row.map((entry, j) => (rest ? add(entry, rest[i][j]) : entry)));
}

const columnOf = (rows, j) => rows.map((row) => row[j]);
const placesOf = (row) => [...row.keys()].filter((j) => sign(row[j]) !== 0);
const sizeOfDot = (row, x) => sum(placesOf(row).map((j) => abs(multiply(row[j], x[j]))));

/** H + weight·B'B */
export function plusGram(H, B, weight = 1) {
  const total = H.map((row) => [...row]);
  for (const row of B) {
    const places = placesOf(row);
    for (const i of places) {
      const factor = multiply(row[i], weight);
      for (const j of places) total[i][j] = add(total[i][j], multiply(factor, row[j]));
    }
  }
  return total;
}

/**
 * N1: each bound that the point violates, or holds from within `perturbation`, passes through it. Checks that the
 * point is then feasible, and that each move is the rounding of its own row. All is in the scaled units.
 */
function moveSides({ point }, enclosure) {
  const { structure, lower, upper, v, vRest, g, model } = point.form;
  const [x, z] = [exactly(point.x), exactly(point.z)];
  const rows = [...x.map((_, i) => x.map((_, j) => (i === j ? 1 : ZERO))), ...rowsOf(structure.M)];
  const must = (holds, claim) => holds || insist(false, claim, { x: point.x.high, model });
  const constraints = rows.map((row, k) => {
    const value = dot(row, x);
    const move = (side, sense) => {
      if (!Number.isFinite(side)) return side;
      const slack = multiply(subtract(value, side), sense);
      const isReported = compare(abs(slack), multiply(enclosure.perturbation, structure.scale[k])) <= 0;
      const isRounding = isWithin(slack, multiply(ROUNDING_LEVEL, sizeOfDot(row, x)));
      must(isReported || sign(slack) > 0, 'FALSE: a side has to move further than `perturbation`');
      must(isRounding || sign(slack) > 0, 'FALSE: a side has to move by more than the rounding of its row');
      const isHeld = sign(slack) < 0 || lower[k] === upper[k] || sense * sign(z[k]) > 0;
      return isReported && isRounding && isHeld ? value : side;
    };
    return { row, value, lower: move(lower[k], 1), upper: move(upper[k], -1) };
  });
  const costs = x.map((_, j) => add(v[j], vRest?.[j] ?? 0));
  return { x, z, H: rowsOf(structure.H), F: rowsOf(structure.F), v: costs, g, constraints, must };
}

function expectInBall(x, { scaled }, must) {
  must(
    compare(squaredDistance(x, scaled.centre), square(scaled.radius)) <= 0,
    'FALSE: a minimiser is outside the ball',
  );
}

/**
 * T1: the point meets the optimality conditions of a convex problem, in which each entry of g, of v and of the diagonal
 * has moved within its own rule, and within the moves reported. Gives the point, and those data.
 */
export function expectTieOnMovedProblem(gap, enclosure, convexity) {
  const { x, z, H, F, v, g, constraints, must } = moveSides(gap, enclosure);
  const { form, misfit: proposed } = gap.point;
  const { objectiveScale, scale } = form.structure;
  constraints.forEach(({ value, lower, upper }, k) => {
    must(
      sign(z[k]) === 0 || compare(value, sign(z[k]) > 0 ? lower : upper) === 0,
      'FALSE: a multiplier has a slack side',
    );
  });

  const given = F.map((row, i) => subtract(dot(row, x), g[i]));
  const misfit = proposed ? exactly(proposed) : given;
  const gMoves = given.map((entry, i) => subtract(entry, misfit[i]));
  gMoves.forEach((move, i) => {
    const noise = multiply(2 ** -60, add(sizeOfDot(F[i], x), Math.abs(g[i])));
    must(isWithin(move, add(ROUNDING_LEVEL * Math.abs(g[i]), noise)), `FALSE: g[${i}] moves beyond its rounding`);
  });

  const rise = x.map((_, j) => convexity.rise?.[j] ?? 0);
  const rows = constraints.slice(x.length).map(({ row }) => row);
  const y = z.slice(x.length);
  x.forEach((_, j) => {
    // P5: moves are reported in the user's units.
    must(
      compare(rise[j], multiply(enclosure.hPerturbation, objectiveScale / scale[j] ** 2)) <= 0,
      'FALSE: the diagonal rises further than `hPerturbation`',
    );
    if (form.lower[j] === form.upper[j]) return;
    const [ofF, ofRows, ofRise] = [columnOf(F, j), columnOf(rows, j), multiply(rise[j], x[j])];
    const slope = subtract(sum([dot(H[j], x), dot(ofF, misfit), v[j]]), dot(ofRows, y));
    // R10: x is on each bound that has a multiplier, so any other multiplier of that sign serves too.
    const residual = sign(z[j]) !== 0 && sign(slope) === sign(z[j]) ? ZERO : subtract(slope, z[j]);
    const terms = sum([sizeOfDot(H[j], x), sizeOfDot(ofF, misfit), sizeOfDot(ofRows, y), abs(v[j])]);
    must(
      [residual, add(residual, ofRise)].some((left) =>
        isWithin(left, add(multiply(ROUNDING_LEVEL, terms), abs(ofRise))),
      ),
      `FALSE: v[${j}] moves beyond the rounding of its own terms`,
    );
    const move = abs(sum([residual, ofRise, dot(ofF, gMoves)]));
    must(
      compare(move, multiply(enclosure.vPerturbation, objectiveScale / scale[j])) <= 0,
      'FALSE: v has to move further than `vPerturbation`',
    );
  });

  const equalities = constraints.filter((_, k) => form.lower[k] === form.upper[k]).map(({ row }) => row);
  const risen = H.map((row, j) => row.with(j, add(row[j], rise[j])));
  // F'F is semidefinite, and costly to form.
  const isConvex = (B) => isSemidefinite(B) || isSemidefinite(plusGram(B, equalities, 2 ** 700));
  must(isConvex(risen) || isConvex(plusGram(risen, F)), 'FALSE: the moved H is not convex');
  expectInBall(x, enclosure, must);
  return { x, H, F, rise, hasGMoved: gMoves.some((move) => sign(move) !== 0) };
}

/** The sets of variables that no entry of H and no row joins. */
function blocksOf(H, rows) {
  const label = [...H.keys()];
  for (const places of [...H.map((row, j) => [j, ...placesOf(row)]), ...rows.map(placesOf)]) {
    const joined = new Set(places.map((j) => label[j]));
    label.forEach((of, j) => joined.has(of) && (label[j] = places[0]));
  }
  return [...new Set(label)].map((of) => [...label.keys()].filter((j) => label[j] === of));
}

/** Where all blocks are small: the ball holds every global minimiser of the moved problem. Gives the furthest. */
export function expectBallOnMovedProblem(gap, enclosure) {
  const { H, F, v, g, constraints, must } = moveSides(gap, enclosure);
  const costs = v.map((entry, j) => subtract(entry, dot(columnOf(F, j), g)));
  const whole = plusGram(H, F);
  const furthest = [];
  for (const block of blocksOf(
    whole,
    constraints.map(({ row }) => row),
  )) {
    const within = (all) => block.map((j) => all[j]);
    const minimisers = globalMinimisers({
      ...{ H: within(whole).map(within), v: within(costs), constant: 0 },
      constraints: constraints
        .map((of) => ({ ...of, row: within(of.row) }))
        .filter(({ row }) => placesOf(row).length > 0),
    });
    must(minimisers.length > 0, 'FALSE: the moved problem has no minimiser');
    const way = (x) => squaredDistance(x, within(enclosure.scaled.centre));
    minimisers.sort((a, b) => compare(way(b), way(a)))[0].forEach((entry, i) => (furthest[block[i]] = entry));
  }
  expectInBall(furthest, enclosure, must);
  return { x: furthest };
}
