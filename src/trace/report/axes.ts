import { count } from './digits.js';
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
  x(iteration: number): number;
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
  const { x, ticks } = (figure.iterationScale === 'log' ? logIterations : linearIterations)(seen, box);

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
  const tick = (iteration: number): Markup => markup`
<path class="qp-line" d="M${x(iteration)} ${bottom}v5"/><text x="${x(iteration)}" y="${bottom + 21}" text-anchor="middle">${count(iteration)}</text>`;

  const drawing = markup`<g class="qp-muted">
${multiples(low, high, 14).map((exponent) => level(height(exponent), power(exponent)))}
${seen.infinite && level(top, '∞')}${seen.zero && level(zero, '0')}
<path class="qp-line" d="M${left} ${bottom}H${right}"/>${ticks.map(tick)}
<text x="${(left + right) / 2}" y="${bottom + 44}" text-anchor="middle">iteration${figure.iterationScale === 'log' && ' (log scale)'}</text>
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
  const seen = { first: Infinity, last: 1, least: Infinity, greatest: 0, zero: false, infinite: false };
  let leastLower = Infinity;
  const see = (distance: number | undefined, iteration?: number): void => {
    if (iteration !== undefined) seen.first = Math.min(seen.first, iteration);
    if (iteration !== undefined) seen.last = Math.max(seen.last, iteration);
    if (!isOnAxis(distance)) return;
    seen.least = Math.min(seen.least, distance);
    seen.greatest = Math.max(seen.greatest, distance);
  };
  for (const { trace, errors, nearby } of series) {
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
      see(bound, iteration);
      see(liveBound);
      see(theorem33);
      seen.infinite ||= bound === Infinity || liveBound === Infinity;
    }
  }
  for (const { points } of curves) for (const [iteration, distance] of points) see(distance, iteration);
  for (const epsilon of epsilons) see(epsilon);
  if (seen.greatest === 0) [seen.least, seen.greatest] = [1e-6, 1];
  // A lower bound far below all else says little, and must not squeeze the rest.
  seen.least = Math.min(seen.least, Math.max(leastLower, seen.least / 100));
  // Nor must a residual that has fallen to nothing.
  const lowest = seen.least * LOG_REACH;
  for (const { points } of series.flatMap(({ logs }) => logs)) {
    for (const [, size] of points) if (size > 0) see(Math.max(size, lowest));
  }
  seen.first = Math.min(seen.first, seen.last);
  return seen;
}

export function isOnAxis(distance: number | undefined): distance is number {
  return typeof distance === 'number' && distance > 0 && distance < Infinity;
}

interface Horizontal {
  x: (iteration: number) => number;
  ticks: number[];
}

function linearIterations({ first, last }: Extent, { left, right }: Box): Horizontal {
  const start = first <= last / 4 ? 0 : first - 1;
  const x = (iteration: number): number => left + ((right - left) * (iteration - start)) / (last - start);
  const room = Math.max(64, 10 * count(last).length);
  return { x, ticks: multiples(start, last, Math.max(2, (right - left) / room)) };
}

function logIterations({ last }: Extent, { left, right }: Box): Horizontal {
  const end = Math.log10(Math.max(last, 2));
  const x = (iteration: number): number => left + ((right - left) * Math.log10(Math.max(iteration, 1))) / end;
  const decades = multiples(0, end, (right - left) / 100).map((exponent) => 10 ** exponent);
  const ticks = decades.flatMap((decade) => ((right - left) / end < 180 ? [decade] : [decade, 2 * decade, 5 * decade]));
  return { x, ticks: ticks.filter((tick) => tick <= last) };
}

/** The multiples in [from, to] of the least round whole step that gives at most `most` intervals. */
function multiples(from: number, to: number, most: number): number[] {
  const rough = Math.max(1, (to - from) / most);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}
