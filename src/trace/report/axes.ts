import { ticks } from 'd3-array';
import { chosen, count } from './digits.js';
import { markup, shortened, type Markup } from './markup.js';
import type { Figure } from './types.js';
import { measureInWords } from './words.js';

export interface Box {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export interface Axes extends Box {
  /** Of an iteration, or of a time. */
  x(place: number): number;
  y(distance: number): number;
  /** The grid, with its labels. */
  drawing: Markup;
  /** To be drawn over the lines: a cut before ∞ and before 0, so that neither passes for the next power of ten. */
  cuts: Markup;
}

/** A log axis has no place for 0 or Infinity, so each gets a line of its own this far beyond its end. */
const SHELF = 36;

/** Room under the lowest point, for its label. */
const MARGIN = 24;

/** The axis follows the solver's own figures down to this share of the least error. */
const LOG_REACH = 1e-10;

export function makeAxes(figure: Figure, box: Box): Axes {
  const { left, right, top, bottom } = box;
  const seen = survey(figure);
  const { x, marked } = (figure.iterationScale === 'log' ? logAxis : linearAxis)(figure, seen, box);

  const high = Math.ceil(Math.log10(seen.greatest));
  const low = Math.min(high - 1, Math.floor(Math.log10(seen.least)));
  const ceiling = top + (seen.infinite ? SHELF : 0);
  const zero = bottom - (seen.zero ? MARGIN : 0);
  const floor = bottom - MARGIN - (seen.zero ? SHELF : 0);
  const height = (exponent: number): number => floor - ((floor - ceiling) * (exponent - low)) / (high - low);
  const y = (distance: number): number => {
    if (distance === Infinity) return top;
    return Math.min(zero, height(Math.log10(distance)));
  };

  const level = (at: number, label: Markup | string): Markup => markup`
<path class="qp-line qp-rule" d="M${left} ${at}H${right}"/><text x="${left - 10}" y="${at + 4.5}" text-anchor="end">${label}</text>`;
  const power = (exponent: number): Markup =>
    markup`10<tspan dy="-6" font-size="10">${String(exponent).replace('-', '−')}</tspan>`;
  const tick = (place: number): Markup => markup`
<path class="qp-line" d="M${x(place)} ${bottom}v5"/><text x="${x(place)}" y="${bottom + 21}" text-anchor="middle">${labelOf(place)}</text>`;

  const drawing = markup`<g class="qp-muted">
${roundNumbers(low, high, 18)
  .filter(Number.isInteger)
  .map((exponent) => level(height(exponent), power(exponent)))}
${seen.infinite && level(top, '∞')}${seen.zero && level(zero, '0')}
<path class="qp-line" d="M${left} ${bottom}H${right}"/>${marked.map(tick)}
<text x="${(left + right) / 2}" y="${bottom + 44}" text-anchor="middle">${isTime(figure) ? 'seconds in the solver' : 'iteration'}${figure.iterationScale === 'log' && ' (log scale)'}</text>
<text transform="translate(${left - 58} ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${shortened(measureInWords(figure.measure), 48)}</text>
</g>`;
  const cut = (at: number): Markup =>
    markup`<rect class="qp-ground" x="${left - 4}" y="${at - 4}" width="${right - left + 8}" height="8"/>`;
  const cuts = markup`${seen.infinite && cut(top + SHELF / 2)}${seen.zero && cut(zero - SHELF / 2)}`;
  return { ...box, x, y, drawing, cuts };
}

interface Extent {
  first: number;
  last: number;
  least: number;
  greatest: number;
  zero: boolean;
  infinite: boolean;
}

function survey({ series, curves, epsilons }: Figure): Extent {
  const seen = { first: Infinity, last: 0, least: Infinity, greatest: 0, zero: false, infinite: false };
  let leastLower = Infinity;
  const see = (distance: number | undefined, place = 0): void => {
    if (place > 0) [seen.first, seen.last] = [Math.min(seen.first, place), Math.max(seen.last, place)];
    if (!isOnAxis(distance)) return;
    seen.least = Math.min(seen.least, distance);
    seen.greatest = Math.max(seen.greatest, distance);
  };
  for (const { trace, errors, nearby, placeOf } of series) {
    for (const bound of [...nearby.errors.map((error) => error.bound), ...nearby.live.map(([, live]) => live)]) {
      see(bound);
      seen.zero ||= bound === 0;
    }
    for (const { bound, lowerBound } of errors) {
      see(bound);
      if (lowerBound > 0) leastLower = Math.min(leastLower, lowerBound);
      seen.zero ||= bound === 0;
    }
    for (const { iteration, bound, liveBound, theorem33 } of trace) {
      see(bound, placeOf(iteration));
      see(liveBound);
      see(theorem33);
      seen.infinite ||= bound === Infinity || liveBound === Infinity;
    }
  }
  for (const { points } of curves) for (const [place, distance] of points) see(distance, place);
  for (const epsilon of epsilons) see(epsilon);
  if (seen.greatest === 0) [seen.least, seen.greatest] = [1e-6, 1];
  // A lower bound far below all else says little, and must not squeeze the rest.
  seen.least = Math.min(seen.least, Math.max(leastLower, seen.least / 100));
  // Nor must a residual that has fallen to nothing.
  const lowest = seen.least * LOG_REACH;
  for (const { points } of series.flatMap(({ logs }) => logs)) {
    for (const [, size] of points) if (size > 0) see(Math.max(size, lowest));
  }
  seen.last ||= 1;
  seen.first = Math.min(seen.first, seen.last);
  return seen;
}

export function isOnAxis(distance: number | undefined): distance is number {
  return typeof distance === 'number' && distance > 0 && distance < Infinity;
}

interface Horizontal {
  x: (place: number) => number;
  marked: number[];
}

const labelOf = (place: number): string => (place < 1 ? chosen(place) : count(place));
const isTime = ({ horizontal }: Figure): boolean => horizontal === 'time';

function linearAxis(figure: Figure, { first, last }: Extent, { left, right }: Box): Horizontal {
  const start = isTime(figure) || first <= last / 4 ? 0 : first - 1;
  const x = (place: number): number => left + ((right - left) * (place - start)) / (last - start);
  const room = Math.max(64, 10 * labelOf(Number(last.toPrecision(2))).length);
  const all = roundNumbers(start, last, (right - left) / room);
  return { x, marked: isTime(figure) ? all : all.filter(Number.isInteger) };
}

function logAxis(figure: Figure, { first, last }: Extent, { left, right }: Box): Horizontal {
  const least = isTime(figure) ? first : 1;
  const start = Math.log10(least);
  const end = Math.log10(Math.max(last, 2 * least));
  const width = (right - left) / (end - start);
  const x = (place: number): number => left + width * (Math.log10(Math.max(place, least)) - start);
  const exponents = roundNumbers(Math.floor(start), end, (right - left) / 70).filter(Number.isInteger);
  const marked = exponents.flatMap((exponent) =>
    (width < 180 ? [1] : [1, 2, 5]).map((digit) => +`${digit}e${exponent}`),
  );
  return { x, marked: marked.filter((tick) => least <= tick && tick <= last) };
}

/** With at most so many intervals. The library gives up to 1.6 times the number that it is asked for. */
const roundNumbers = (from: number, to: number, most: number): number[] => ticks(from, to, Math.max(2, most / 1.6));
