// Mehrotra's method for a problem beyond double-double. Only x, y and the Newton equations need many digits: rounding a
// slack or its multiplier to a double moves the point off the central path by next to nothing.
import { factorInFixedPoint, solveInFixedPoint } from '../linalg/fixed-point-ldl.js';
import { add, type Dyadic, dyadic, multiply, negate, quotientOf, subtract, ZERO } from '../linalg/rational-dyadic.js';
import { dot, largest, plus } from '../linalg/vector.js';
import type { Work } from '../linalg/work.js';
import { EQUALITY, INEQUALITY, isLive, type StandardForm } from '../problem/form.js';
import { exactConstant, exactSystem, imageOf, kktMatrixOn } from '../proof/index.js';
import type { ActiveSet } from './guess.js';
import { dampingOf } from './multiprecision-basis.js';
import * as settings from './settings.js';

export interface PathStep {
  /** (x, y) */
  readonly point: readonly Dyadic[];
  /** The inequalities whose slacks have just shrunk, and not their multipliers alone. */
  readonly active: ActiveSet;
  /** The precision that the step took. */
  readonly bits: number;
}

/** A finite bound of an inequality. The sign is 1 for a lower one. */
interface Side {
  readonly k: number;
  readonly sign: number;
  readonly bound: Dyadic;
}

/** A point, or a step: (x, y), and the slack and the multiplier of each side. */
interface Iterate {
  readonly point: readonly Dyadic[];
  readonly s: Float64Array;
  readonly u: Float64Array;
}

/** Gives the step towards these products of slack and multiplier. */
type Newton = (targets: Float64Array) => Work<Iterate | undefined>;

function sidesOf({ structure: { role }, lower, upper }: StandardForm): Side[] {
  return [...role.keys()].flatMap((k) =>
    [1, -1].flatMap((sign) => {
      const bound = sign > 0 ? lower[k] : upper[k];
      return role[k] === INEQUALITY && Number.isFinite(bound) ? { k, sign, bound: dyadic(bound) } : [];
    }),
  );
}

const gapOf = ({ s, u }: Pick<Iterate, 's' | 'u'>): number => dot(s, u) / s.length;

/** The length of the step to the boundary. */
function roomFor(at: Iterate, step: Iterate): number {
  const rates = at.s.map((s, i) => Math.max(0, -step.s[i] / s, -step.u[i] / at.u[i]));
  return 1 / largest(rates);
}

const along = (at: Iterate, step: Iterate, length: number): Pick<Iterate, 's' | 'u'> => ({
  s: plus(at.s, step.s, length),
  u: plus(at.u, step.u, length),
});

/**
 * Follows the path until `use` gives a result, or it makes no more progress. From a `slack` below the size of x* it only
 * creeps. The precision grows as the gap closes.
 */
export function* followInMultiprecision<Result>(
  form: StandardForm,
  x: Float64Array,
  slack: number,
  use: (step: PathStep) => Work<Result | undefined>,
): Work<Result | undefined> {
  const { n, size, role, hNorm } = form.structure;
  const sides = sidesOf(form);
  if (sides.length === 0) return undefined;
  const newtonAt = newtonSystem(form, sides);
  let at: Iterate = {
    point: Array.from({ length: size }, (_, k) => (k < n ? dyadic(role[k] === EQUALITY ? form.lower[k] : x[k]) : ZERO)),
    s: new Float64Array(sides.length).fill(slack),
    u: new Float64Array(sides.length).fill(slack * hNorm + largest(form.v)),
  };
  for (let least = Infinity, idle = 0; idle < settings.MULTIPRECISION_PATIENCE; idle++) {
    const gap = gapOf(at);
    if (!(gap > settings.LEAST_GAP && gap < Infinity)) break;
    if (gap < least / 2) [least, idle] = [gap, 0];
    const bits = settings.MULTIPRECISION_BITS + Math.max(0, Math.ceil(-Math.log2(gap) / 2));
    const newton = yield* newtonAt(at, bits);
    const predictor = newton && (yield* newton(at.s.map(() => 0)));
    if (!predictor) break;
    const reach = Math.min(1, roomFor(at, predictor));
    const centring = Math.max((gapOf(along(at, predictor, reach)) / gap) ** 3, settings.LEAST_CENTRING);
    const second = reach < settings.SHORT_PREDICTOR ? 0 : 1;
    const target = Math.min(centring, settings.MOST_CENTRING) * gap;
    const step = yield* newton(predictor.s.map((ds, i) => target - second * ds * predictor.u[i]));
    const length = step && Math.min(1, settings.TO_BOUNDARY * roomFor(at, step));
    if (!length) break;
    const { s, u } = along(at, step, length);
    const active = new Int8Array(size);
    sides.forEach(({ k, sign }, i) => (s[i] / at.s[i]) ** 2 < u[i] / at.u[i] && (active[k] = sign));
    at = { point: at.point.map((entry, k) => add(entry, multiply(step.point[k], dyadic(length)))), s, u };
    const result = yield* use({ point: at.point, active, bits });
    if (result) return result;
  }
  return undefined;
}

/**
 * Eliminating the slacks leaves z + dz = w − D·da for each inequality, with the value a and the multiplier z. That adds
 * D to the diagonal for a variable, and −1/D for a row.
 */
function newtonSystem(
  form: StandardForm,
  sides: readonly Side[],
): (at: Iterate, bits: number) => Work<Newton | undefined> {
  const { structure, lower } = form;
  const { n, size, role } = structure;
  const members = [...role.keys()].filter((k) => isLive(structure, k));
  const matrix = kktMatrixOn(structure, members);
  const K = exactSystem(structure);
  const bySide = (termOf: (i: number) => number): Float64Array => {
    const sums = new Float64Array(size);
    sides.forEach(({ k }, i) => (sums[k] += termOf(i)));
    return sums;
  };
  return function* ({ point, s, u }, bits) {
    const image = yield* imageOf(K, { numerators: point, denominator: 1n }, exactConstant(form));
    const slacks = sides.map(
      ({ k, sign, bound }) => sign * quotientOf(subtract((k < n ? point : image)[k], bound), 1n),
    );
    const weights = bySide((i) => u[i] / s[i]).map((d, k) => (k < n ? d : role[k] === EQUALITY ? 0 : -1 / d));
    if (!(largest(weights) < Infinity)) return undefined;
    const diagonal = dampingOf(n, members, bits).map((entry, i) => add(entry, dyadic(weights[members[i]])));
    const ldl = yield* factorInFixedPoint(matrix, diagonal, bits);
    if (!ldl) return undefined;
    return function* (targets) {
      const w = bySide((i) => (sides[i].sign * (targets[i] + u[i] * (s[i] - slacks[i]))) / s[i]);
      if (!(largest(w) < Infinity)) return undefined;
      const rhs = members.map((k) => {
        if (k < n) return subtract(dyadic(w[k]), image[k]);
        if (role[k] === EQUALITY) return subtract(dyadic(lower[k]), image[k]);
        return multiply(subtract(point[k], dyadic(w[k])), dyadic(weights[k]));
      });
      const step = point.map(() => ZERO);
      (yield* solveInFixedPoint(ldl, rhs)).forEach(
        (entry, i) => (step[members[i]] = members[i] < n ? entry : negate(entry)),
      );
      const ofRows = yield* imageOf(K.slice(n), { numerators: step, denominator: 1n });
      const ds = s.map((old, i) => {
        const { k, sign } = sides[i];
        return sign * quotientOf(k < n ? step[k] : ofRows[k - n], 1n) + (slacks[i] - old);
      });
      return { point: step, s: ds, u: ds.map((entry, i) => (targets[i] - u[i] * entry) / s[i] - u[i]) };
    };
  };
}
