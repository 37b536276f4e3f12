import type { KnownError } from '../true-error.js';
import type { Axes } from './axes.js';
import { markup, type Markup } from './markup.js';

/** The points that fall in one column of pixels. Keeping only its extremes bounds a plot's size, and hides no spike. */
interface Column {
  /** Where its first and last points are. */
  x: number;
  end: number;
  /** Where the column's points begin, and the least and greatest of their heights on the page. */
  first: number;
  least: number;
  greatest: number;
  /** The line is broken before this column. */
  gap: boolean;
}

function columns<Row>(rows: readonly Row[], axes: Axes, point: (row: Row) => readonly [number, number?]): Column[] {
  const found: Column[] = [];
  let gap = true;
  for (const row of rows) {
    const [iteration, distance] = point(row);
    if (distance === undefined) {
      gap = true;
      continue;
    }
    const [x, y] = [axes.x(iteration), axes.y(distance)];
    const last = found.at(-1);
    if (last && Math.floor(last.x) === Math.floor(x)) {
      last.end = x;
      last.least = Math.min(last.least, y);
      last.greatest = Math.max(last.greatest, y);
    } else {
      found.push({ x, end: x, first: y, least: y, greatest: y, gap });
    }
    gap = false;
  }
  return found;
}

/** The path through each row's iteration and distance, broken where there is no distance. */
export function linePath<Row>(
  rows: readonly Row[],
  axes: Axes,
  point: (row: Row) => readonly [number, number?],
): Markup {
  const step = ({ x, end, first, least, greatest, gap }: Column): Markup => {
    // A spread of a pixel or two is the slope of a smooth line; drawn as a step it would blur the dashes.
    if (greatest - least < 2) return markup`${gap ? 'M' : 'L'}${x} ${least}${gap && 'h0'}`;
    const [from, to] = first - least < greatest - first ? [least, greatest] : [greatest, least];
    return markup`${gap ? 'M' : 'L'}${x} ${from}L${end} ${to}`;
  };
  return markup`${columns(rows, axes, point).map(step)}`;
}

/** A hollow line, which is kept for a nearby problem: it is told from the others without colour or dashes. */
export function hollow(kind: 'qp-nearby' | 'qp-nearby-live', path: Markup | string): Markup {
  return markup`<path class="${kind}" d="${path}"/><path class="qp-core" d="${path}"/>`;
}

/** Where the target is met for a nearby problem. */
export function diamond(x: number, y: number): Markup {
  return markup`<path class="qp-met" d="M${x} ${y - 6.5}l6.5 6.5-6.5 6.5-6.5-6.5z"/>`;
}

/** The outline of the band between the lower bounds and the bounds. */
export function bandPath(rows: readonly KnownError[], axes: Axes): Markup {
  const upper = columns(rows, axes, (row) => [row.iteration, row.bound]);
  const lower = columns(rows, axes, (row) => [row.iteration, row.lowerBound]).reverse();
  const there = upper.map(({ x, least }, i) => markup`${i === 0 ? 'M' : 'L'}${x} ${least}`);
  const back = lower.map(({ x, greatest }) => markup`L${x} ${greatest}`);
  return markup`${there}${back}${rows.length > 0 && 'Z'}`;
}
