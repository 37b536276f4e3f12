// Why an x is not the minimiser, in words.
import type { Steps } from '../linalg/steps.js';
import { largest, plus } from '../linalg/vector.js';
import { rowName, variableName } from '../problem/names.js';
import type { CheckedModel } from '../problem/types.js';
import type { Enclosure, ErrorMeasure } from '../proof/index.js';
import { findMistake, type Mistake } from './mistakes.js';
import * as settings from './settings.js';
import { allowancesOf, excessesAt } from './stationarity.js';
import { worstOf } from './worst.js';

export const DIVERGED = 'The solver has diverged: its iterate holds NaN or Infinity.';

export interface Diagnosis {
  readonly text: string;
  /** Whether it names a mistake that x cannot match by chance. */
  readonly isCertain?: boolean;
}

/** Names the mistake that fits, or else what is wrong with x, unless the error is below `least` times x*. */
export function* diagnose(
  x: Float64Array,
  enclosure: Enclosure | undefined,
  measure: ErrorMeasure,
  least = 0,
): Steps<Diagnosis | undefined> {
  if (!enclosure) return undefined;
  const { centre, radius, form } = enclosure;
  const error = largest(plus(x, centre, -1));
  const size = largest(centre);
  if (!(error > 2 * radius)) return undefined;
  const tolerance = settings.FIT * Math.min(error, largest(x) || error);
  const mistake = error > settings.SLIGHT * size && (yield* findMistake(form.model, x, tolerance));
  if (mistake) return { text: mistakeInWords(mistake), isCertain: !mistake.mayBeChance };
  if (error < least * size) return undefined;
  const worst = worstOf(x, enclosure, measure).map(
    ({ variable, value, optimum }) =>
      `${variableName(form.model.names, variable)} is ${besides(value, optimum)} instead of ${besides(optimum, value)}`,
  );
  const list = (start: string, items: string[]): string =>
    items.length > 0 ? `${start} ${items.slice(0, settings.MOST_NAMED).join(', ')}. ` : '';
  return { text: (list('x breaks', brokenBy(form.model, x, tolerance)) + list('Furthest off:', worst)).trim() };
}

function mistakeInWords({ isFree, key, factor }: Mistake): string {
  const size = Math.abs(factor);
  const scaled = size > 1 ? `${key} multiplied by ${size}` : `${key} divided by ${Math.round(1 / size)}`;
  const changes = [
    isFree && 'without the bound x ≥ 0',
    factor < 0 && `with the other sign of ${key}`,
    size !== 1 && `with ${scaled}${key === 'v' ? ', or H off by that factor' : ''}`,
  ];
  const objective = key === 'v' ? "½x'Hx + v'x" : '½‖Fx − g‖²';
  const advice =
    (isFree ? ' `lower` is 0: give `lower: null` for free variables.' : '') +
    (factor === 1 ? '' : ` The objective to be minimised has the form ${objective}.`);
  return `x is the minimiser ${changes.filter(Boolean).join(' and ')}.${advice}`;
}

/** The constraints that x breaks, the furthest first. */
function brokenBy(model: CheckedModel, x: Float64Array, tolerance: number): string[] {
  const allowances = allowancesOf(model, tolerance);
  const broken = excessesAt(model, x).flatMap((kind, k) =>
    Array.from(kind).flatMap((excess, i) => (excess > allowances[k][i] ? { k, i, excess } : [])),
  );
  return broken
    .sort((a, b) => b.excess / allowances[b.k][b.i] - a.excess / allowances[a.k][a.i])
    .slice(0, settings.MOST_NAMED)
    .map(({ k, i, excess }) => {
      const name = k > 0 ? rowName(model.names, k === 1 ? 'A' : 'C', i) : `a bound of ${variableName(model.names, i)}`;
      return `${name} by ${excess.toExponential(1)}`;
    });
}

/** With enough digits to tell it from the other. */
function besides(value: number, other: number): number {
  const shared = Math.max(0, Math.log10(Math.abs(value / (value - other))));
  return Number(value.toPrecision(Math.min(17, 3 + Math.floor(shared))));
}
