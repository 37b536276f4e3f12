// Problems that are built backwards from a minimiser and its multipliers, in numbers that doubles hold exactly.
import { fill } from './random.js';
import { add, compare, divide, multiply } from './rational.js';
import { rangesOf } from './simplex.js';

const times = (a, b) => a.reduce((sum, entry, j) => sum + entry * b[j], 0);
const unitRow = (length, k) => fill(length, (j) => Number(j === k));

/** The slopes of each kind of penalty, and whether a parabola joins them. */
const KINDS = [
  [{ kind: 'absolute' }, -1, 1],
  [{ kind: 'hinge' }, 0, 1],
  [{ kind: 'quantile', level: 0.25 }, -0.75, 0.25],
  [{ kind: 'huber', delta: 1.5 }, -1.5, 1.5, true],
  [{ kind: 'squared-hinge' }, 0, Infinity, true],
  [{ kind: 'square' }, -Infinity, Infinity, true],
];

/** The multipliers that go with the value s of a constraint. That of a penalty is minus its slope. */
function multipliersAt({ lower, upper, bend, least, most, stiffness }, s) {
  const onParabola = Math.min(Math.max(-stiffness * (s - bend), least), most);
  const [low, high] = stiffness ? [onParabola, onParabola] : [s < bend ? most : least, s > bend ? least : most];
  return [s === upper ? -Infinity : low, s === lower ? Infinity : high];
}

/** The values that go with the multiplier z. */
function valuesAt({ lower, upper, bend, least, most, stiffness }, z) {
  const turn = stiffness ? bend - z / stiffness : bend;
  const ends = [z >= most ? -Infinity : turn, z <= least ? Infinity : turn];
  if (z > most || z < least) ends.fill(z > most ? -Infinity : Infinity);
  return ends.map((end) => Math.min(Math.max(end, lower), upper));
}

/** `degeneracy` is the chance of each weak multiplier, and of each row that is a combination of others. */
export function plant(random, { n, rank, equalities, rows, l1, penalties, degeneracy, density = 0.7 }) {
  const { chance, integer, pick } = random;
  const someRow = () => fill(n, () => (chance(density) ? integer(-3, 3) : 0));
  const x = fill(n, () => (chance(0.4) ? 0 : integer(-4, 4)));
  const constraints = [];
  function put(part, row, limits, more) {
    const s = times(row, x);
    const [lower, upper] = limits.map((room) => s + room);
    const constraint = { part, row, s, lower, upper, bend: 0, least: 0, most: 0, stiffness: 0, ...more };
    const [low, high] = multipliersAt(constraint, s);
    const inside = [(low + high) / 2, low + integer(1, 9), high - integer(1, 9), integer(-9, 9)].find(Number.isFinite);
    constraint.z = (chance(degeneracy) ? [low, high].filter(Number.isFinite) : [])[integer(0, 1)] ?? inside;
    constraints.push(constraint);
  }
  const limits = () =>
    chance(0.05) ? [0, 0] : pick([[0, 2], [0, Infinity], [-Infinity, 0], [-3, 0], [-1, 2], [-Infinity, 1], FREE, FREE]);
  const nextRow = () => {
    if (!chance(degeneracy)) return someRow();
    const [a, b, factor] = [pick(constraints).row, pick(constraints).row, integer(-1, 2)];
    return a.map((entry, j) => entry + factor * b[j]);
  };
  for (let j = 0; j < n; j++) {
    const weight = l1 && chance(0.8) ? integer(1, 4) : 0;
    put('u', unitRow(n, j), limits(), { least: 0 - weight, most: weight });
  }
  for (let i = 0; i < equalities; i++) put('y', nextRow(), [0, 0]);
  for (let i = 0; i < rows; i++) put('w', nextRow(), limits());
  for (let i = 0; i < penalties; i++) {
    const [[term, from, to, isCurved], row, weight] = [pick(KINDS), nextRow(), pick([0.5, 1, 2])];
    const box = { least: 0 - weight * to, most: 0 - weight * from, stiffness: isCurved ? weight : 0 };
    put('z', row, FREE, { ...box, bend: times(row, x) + pick([0, 0, -1, 1, -2, 2]), term: { ...term, weight } });
  }

  const factor = fill(rank, someRow);
  if (rank > n) factor.forEach((row, i) => i < n && (row[i] = 4 * n));
  const [G, F] = chance(0.5) ? [factor, []] : [factor.slice(rank >> 1), factor.slice(0, rank >> 1)];
  const gramOf = (B) => {
    const columns = fill(n, (j) => B.map((row) => row[j]));
    return columns.map((a) => columns.map((b) => times(a, b)));
  };
  const [H, ofF] = [gramOf(G), gramOf(F)];
  // An H that is convex only on the equalities, so that minimisers may differ in their multipliers.
  if (equalities > 0 && chance(degeneracy)) {
    const [a, e] = [constraints[n].row, someRow()];
    H.forEach((row, i) => row.forEach((_, j) => (row[j] += a[i] * e[j] + e[i] * a[j])));
  }
  const Q = H.map((row, i) => row.map((entry, j) => entry + ofF[i][j]));
  const v = Q.map((row, j) => constraints.reduce((sum, { row, z }) => sum + z * row[j], 0) - times(row, x));
  return { n, H, F, Q, v, factor, constraints };
}

const FREE = [-Infinity, Infinity];

/**
 * The problem in other units, in which neither the minimiser nor the multipliers need be doubles. `factors` take the
 * planted multipliers to its own.
 */
export function inUnits(random, { n, H, F, v, constraints }, spread) {
  const power = () => 2 ** random.integer(-spread, spread);
  const ofObjective = power();
  const isUnbounded = ({ lower, upper }) => lower === -Infinity && upper === Infinity;
  const unit = fill(n, (j) => power() * (isUnbounded(constraints[j]) ? random.pick([1, 3]) : 1));
  const scaled = constraints.map((constraint, k) => {
    const { part, row, lower, upper } = constraint;
    const by = part === 'u' ? 1 / unit[k] : part === 'z' ? 1 : power() * random.pick([1, 7]);
    const factor = part === 'u' ? ofObjective ** 2 * unit[k] : divide(ofObjective ** 2, part === 'z' ? -1 : by);
    return { ...constraint, factor, row: row.map((a, j) => by * a * unit[j]), lower: by * lower, upper: by * upper };
  });
  const each = (part, key) => scaled.filter((one) => one.part === part).map((one) => one[key]);
  const problem = {
    H: H.map((row, i) => row.map((a, j) => a * unit[i] * unit[j] * ofObjective ** 2)),
    v: v.map((a, j) => a * unit[j] * ofObjective ** 2),
    l1: each('u', 'most').map((a, j) => a * unit[j] * ofObjective ** 2),
    lower: each('u', 'lower'),
    upper: each('u', 'upper'),
    ...(F.length > 0 && { F: F.map((row) => row.map((a, j) => a * unit[j] * ofObjective)) }),
    ...(each('y', 'row').length > 0 && { A: each('y', 'row'), b: each('y', 'lower') }),
    ...(each('w', 'row').length > 0 && { C: each('w', 'row'), cLower: each('w', 'lower'), cUpper: each('w', 'upper') }),
    penalties: scaled
      .filter(({ term }) => term)
      .map(({ term, row, bend }) => ({ ...term, D: [row], d: [bend], weight: term.weight * ofObjective ** 2 })),
  };
  return { problem, factors: scaled.map(({ factor }) => factor) };
}

/**
 * For each constraint, the range of its value over all minimisers and of its multiplier over all optimal ones. The
 * unknowns are the ways from the planted x and z. Every optimal pair has no curvature along the first, and is
 * complementary to the planted pair.
 */
export function truthOf({ n, Q, factor, constraints }) {
  const none = (length) => fill(length, () => 0);
  const ofValue = constraints.map(({ row }) => [...row, ...none(constraints.length)]);
  const ofMultiplier = constraints.map((_, k) => unitRow(n + constraints.length, n + k));
  const within = (row, [low, high], planted) => ({ row, lower: low - planted, upper: high - planted });
  const ranges = rangesOf(
    [...ofValue, ...ofMultiplier],
    [
      ...factor.map((row) => within([...row, ...none(constraints.length)], [0, 0], 0)),
      ...Q.map((row, j) => within([...row, ...constraints.map((one) => -one.row[j])], [0, 0], 0)),
      ...constraints.map((one, k) => within(ofValue[k], valuesAt(one, one.z), one.s)),
      ...constraints.map((one, k) => within(ofMultiplier[k], multipliersAt(one, one.s), one.z)),
    ],
  );
  const from = (planted, range) => range.map((end) => (Math.abs(end) === Infinity ? end : add(planted, end)));
  return constraints.map(({ s, z }, k) => ({
    values: from(s, ranges[k]),
    multipliers: from(z, ranges[constraints.length + k]),
  }));
}

/** A range times a number, in ascending order. */
const rangeTimes = (range, factor) =>
  range.map((end) => (Math.abs(end) === Infinity ? end * compare(factor, 0) : multiply(end, factor))).sort(compare);

export const isPoint = ([low, high]) => compare(low, high) === 0;
const isAt = (range, value) => isPoint(range) && compare(range[0], value) === 0;

/** The activities that are true of a constraint with this range of values. */
function activitiesOf({ lower, upper, most }, values) {
  const corners = { lower, upper, ...(most > 0 && { zero: 0 }) };
  const meets = (corner) =>
    Number.isFinite(corner) && compare(values[0], corner) <= 0 && compare(corner, values[1]) <= 0;
  if (!Object.values(corners).some(meets)) return ['free'];
  return Object.keys(corners).filter((name) => isAt(values, corners[name]));
}

/** Throws for an interval or an activity that the truth refutes. */
export function expectTrue(entries, constraints, truth, factors) {
  entries.forEach(({ low, high, activity }, k) => {
    const [least, most] = rangeTimes(truth[k].multipliers, factors[k]);
    if (compare(low, least) > 0 || compare(high, most) < 0) throw new Error(`FALSE interval ${k}: ${low} to ${high}`);
    if (activity && ![...activitiesOf(constraints[k], truth[k].values), 'unknown'].includes(activity))
      throw new Error(`FALSE activity ${k}: ${activity}`);
  });
}

export function smallShape(random, degeneracy, hasPenalties) {
  const n = random.integer(1, 5);
  return {
    n,
    degeneracy,
    rank: random.pick([0, random.integer(0, n), n + 1]),
    equalities: random.integer(0, n >> 1),
    rows: random.integer(0, 3),
    l1: hasPenalties && random.chance(0.6),
    penalties: hasPenalties ? random.integer(0, 3) : 0,
  };
}
