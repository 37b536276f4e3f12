// A parametric active-set method in rational arithmetic, described in docs/exact.md. Its results are only proposals.
import { zeroMatrix } from '../linalg/csc.js';
import type { Precise } from '../linalg/double-double.js';
import {
  absolute,
  add,
  bitsOf,
  compare,
  type Dyadic,
  dyadic,
  multiply,
  signOf,
  subtract,
  times,
  ZERO,
} from '../linalg/rational-dyadic.js';
import { PRIME, primeBelow } from '../linalg/rational-modular.js';
import { once } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { bigCost, type Work } from '../linalg/work.js';
import { EQUALITY, type StandardForm } from '../problem/form.js';
import { exactConstant, type ExactPoint, exactSystem, imageOf } from '../proof/index.js';
import { type Basis, type ExactSolution, factorBasis } from './exact-basis.js';
import type { ActiveSet } from './guess.js';
import { type EvaluatedPoint, toPoint, withProducts } from './point.js';
import { PIVOTS_PER_CONSTRAINT, START_NOISE, START_PERTURBATION } from './settings.js';

/** A point in floating point, and its active set. Neither has to be right. */
export interface Start {
  readonly point: EvaluatedPoint;
  readonly active: ActiveSet;
}

/** With `"infeasible"` the y of the point is a Farkas certificate, and with `"unbounded"` its x is a ray. */
export interface ExactOutcome {
  readonly status: 'solved' | 'infeasible' | 'unbounded';
  readonly point: ExactPoint;
}

/** For each constraint: whether its value is fixed, in place of its multiplier, and at what number. */
interface State {
  readonly form: StandardForm;
  readonly isActive: boolean[];
  readonly fixed: Dyadic[];
}

/** Constraint k meets the end of its interval after a way of |distance / rate|, in a unit common to those compared. */
interface Block {
  readonly k: number;
  readonly end: number;
  readonly distance: Dyadic;
  readonly rate: Dyadic;
}

/** Some forty primes lie above this. */
const LEAST_PRIME = PRIME - 600;

/**
 * The start is the solution of the problem with the constant c + shift. As the shift falls to 0, the solution moves
 * along straight lines, with a pivot between them. With `isForFeasibility` the objective is a linear one for which the
 * start is optimal, so that it cannot be unbounded.
 */
export function* pivotExactly(
  given: StandardForm,
  start: Start,
  isForFeasibility = false,
): Work<ExactOutcome | undefined> {
  const { n } = given.structure;
  const form = isForFeasibility
    ? { ...given, structure: { ...given.structure, H: zeroMatrix(n, n), F: zeroMatrix(0, n) } }
    : given;
  const { structure } = form;
  const state = stateAt(form, start);
  const { isActive, fixed } = state;
  let basis = yield* factorBasis(structure, isActive);
  if (basis.dependent.length > 0) {
    // Unknowns that the equations leave free stay where floating point has them.
    for (const k of basis.dependent) flip(state, k, resultAt(state, start, k, 0));
    basis = yield* factorBasis(structure, isActive);
  }
  let constant = exactConstant(form);
  if (isForFeasibility) {
    const whole = yield* shiftOf(state, start, constant);
    constant = constant.map((entry, k) => (k < structure.n ? add(entry, whole[k]) : entry));
  }
  let shift: Dyadic[] | undefined;

  for (let count = 0; count < PIVOTS_PER_CONSTRAINT * (structure.size + 1) && basis.dependent.length === 0; count++) {
    const target = yield* basis.solve(fixed, constant);
    const violated = target.results.flatMap((result, k) => {
      const [least, most] = intervalOf(state, k);
      if (compare(result, target.denominator, least) < 0) return { k, end: least };
      return compare(result, target.denominator, most) > 0 ? { k, end: most } : [];
    });
    if (violated.length === 0) return { status: 'solved', point: target };

    // On the way back from the target, the last constraint to be met is the first to be violated on the way there.
    shift ??= yield* shiftOf(state, start, constant);
    const rates = yield* basis.solve(
      fixed.map(() => ZERO),
      shift,
    );
    const blocks = violated.map(({ k, end }) => ({ k, end, distance: wayTo(end, target, k), rate: rates.results[k] }));
    const first = (yield* extremeOf(state, blocks, 1))!;
    const next: Basis | ExactOutcome = yield* pivot(state, basis, first, target, rates);
    if ('status' in next) return next;
    basis = next;
  }
  return undefined;
}

/** Fixes the number that was about to leave its interval, and frees its partner. */
function* pivot(
  state: State,
  basis: Basis,
  block: Block,
  target: ExactSolution,
  rates: ExactSolution,
): Work<Basis | ExactOutcome> {
  const { form, isActive, fixed } = state;
  const { k } = block;
  const freed = fixed[k];
  flip(state, k, dyadic(block.end));
  const flipped = yield* factorBasis(form.structure, isActive);
  if (flipped.dependent.length === 0) return flipped;

  // The freed number moves along a ray of solutions, until it or another reaches the end of its interval.
  const sense = dyadic(signOf(block.distance));
  const ray = yield* basis.solve(
    fixed.map((_, l) => (l === k ? sense : ZERO)),
    [],
  );
  if (signOf(ray.results[k]) !== 0) return yield* factorNonsingular(state);
  yield 2 * fixed.length * costOf(target.denominator);
  const blocks = ray.results.flatMap((result, l) => {
    const rate = l === k ? times(sense, ray.denominator) : result;
    const end = intervalOf(state, l)[Number(signOf(rate) > 0)];
    if (signOf(rate) === 0 || !Number.isFinite(end)) return [];
    // The present point is the target plus block.distance / block.rate times the rates.
    const distance =
      l === k
        ? multiply(times(subtract(dyadic(end), freed), target.denominator), block.rate)
        : subtract(multiply(wayTo(end, target, l), block.rate), multiply(block.distance, rates.results[l]));
    return { k: l, end, distance, rate };
  });
  const first = yield* extremeOf(state, blocks, -1);
  if (!first) return { status: isActive[k] ? 'infeasible' : 'unbounded', point: ray };
  flip(state, first.k, dyadic(first.end));
  return first.k === k ? basis : yield* factorNonsingular(state);
}

/** A prime that divides the determinant makes a basis look singular, so others are tried. */
function* factorNonsingular({ form, isActive }: State): Work<Basis> {
  for (let prime = PRIME; ; prime = primeBelow(prime)) {
    const basis = yield* factorBasis(form.structure, isActive, prime);
    if (basis.dependent.length === 0 || prime < LEAST_PRIME) return basis;
  }
}

function flip({ isActive, fixed }: State, k: number, number: Dyadic): void {
  isActive[k] = !isActive[k];
  fixed[k] = number;
}

/** Where complementarity allows the number to lie that is not fixed. */
function intervalOf({ form: { lower, upper }, isActive, fixed }: State, k: number): [least: number, most: number] {
  if (!isActive[k]) return [(signOf(fixed[k]) < 0 ? upper : lower)[k], (signOf(fixed[k]) > 0 ? lower : upper)[k]];
  return [compare(fixed[k], 1n, upper[k]) === 0 ? -Infinity : 0, compare(fixed[k], 1n, lower[k]) === 0 ? Infinity : 0];
}

const wayTo = (end: number, { results, denominator }: ExactSolution, k: number): Dyadic =>
  subtract(times(dyadic(end), denominator), results[k]);

const costOf = (integer: bigint): number => bigCost(bitsOf(integer), bitsOf(integer));

/**
 * The block with the longest way (1) or the shortest (−1). In a tie an equality comes first: while it is left out, an H
 * that is convex only on the equalities can give a pivot the wrong sign.
 */
function* extremeOf({ form }: State, blocks: readonly Block[], sense: number): Work<Block | undefined> {
  let best = blocks.at(0);
  for (const block of blocks.slice(1)) {
    yield 4 * costOf(block.rate.integer);
    const way = multiply(block.distance, best!.rate);
    const bestWay = multiply(best!.distance, block.rate);
    const order = signOf(subtract(absolute(way), absolute(bestWay)));
    if (order === sense || (order === 0 && form.structure.role[block.k] === EQUALITY)) best = block;
  }
  return best;
}

function stateAt(form: StandardForm, { active }: Start): State {
  const isActive = Array.from(active, (sign, k) => sign !== 0 || form.structure.role[k] === EQUALITY);
  const fixed = isActive.map((isHeld, k) => (isHeld ? dyadic((active[k] < 0 ? form.upper : form.lower)[k]) : ZERO));
  return { form, isActive, fixed };
}

const sizeOf = once(({ high }: Precise): number => largest(high) || 1);

/** The start's number for what is not fixed, within its interval, and moved inwards by about this share of its kind. */
function resultAt(state: State, { point }: Start, k: number, share: number): Dyadic {
  const kind = state.isActive[k] ? point.z : point.activity;
  const size = sizeOf(kind);
  const [least, most] = intervalOf(state, k);
  const tidy = (part: number): Dyadic => (Math.abs(part) > START_NOISE * START_NOISE * size ? dyadic(part) : ZERO);
  let result =
    Math.abs(kind.high[k] + kind.low[k]) > START_NOISE * size ? add(tidy(kind.high[k]), tidy(kind.low[k])) : ZERO;
  if (compare(result, 1n, least) < 0) result = dyadic(least);
  if (compare(result, 1n, most) > 0) result = dyadic(most);
  const step = Math.min(share * size, (most - least) / 8) * (1 + ((k * k * 0.6180339887498949 + 0.1) % 1));
  return add(result, dyadic(compare(add(result, dyadic(step)), 1n, most) < 0 ? step : -step));
}

/** What has to be added to c for the start to be a solution. */
function* shiftOf(state: State, start: Start, constant: readonly Dyadic[]): Work<Dyadic[]> {
  const { form, isActive, fixed } = state;
  yield 20 * fixed.length * bigCost();
  const results = fixed.map((_, k) => resultAt(state, start, k, START_PERTURBATION));
  const isUnknown = (k: number): boolean => isActive[k] === k >= form.structure.n;
  const numerators = fixed.map((entry, k) => (isUnknown(k) ? results[k] : entry));
  const image = yield* imageOf(exactSystem(form.structure), { numerators, denominator: 1n }, constant);
  return image.map((entry, k) => subtract(isUnknown(k) ? fixed[k] : results[k], entry));
}

/** The constraints with multipliers are the active ones. */
export function startAt(form: StandardForm, x: Float64Array, z: Float64Array): Start {
  return { point: withProducts(form, toPoint(x, z), false), active: Int8Array.from(z, Math.sign) };
}
