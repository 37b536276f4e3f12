import { isTight } from '../true-error.js';
import { isOnAxis } from './axes.js';
import { chosen } from './digits.js';
import { hasBand, hasNearby, isOnlyNearby } from './lines.js';
import { markup, shortened, type Markup } from './markup.js';
import { diamond, hollow } from './paths.js';
import { textWidth } from './text.js';
import { colourOf } from './theme.js';
import type { Figure } from './types.js';

const LINE_HEIGHT = 22;

interface Entry {
  colour: string;
  sample: Markup;
  label: string;
}

const SAMPLE = 'M0 0h22';
const line = (kind: string): Markup => markup`<path class="${kind}" d="${SAMPLE}"/>`;
const BAND = markup`<rect class="qp-band" y="-6" width="22" height="12"/>`;
const CURVE = markup`<path class="qp-curve" d="M4 0h14"/>`;
const STOP = markup`<circle class="qp-stop" cx="11" r="4.5"/>`;

/** Curves take the colours that the traces leave. */
export function curveColour({ series }: Figure, index: number): string {
  return colourOf(series.length + index);
}

/** The dashes tell the solver's figures apart. With one trace a colour does too; with several, that is the trace's. */
export function logStyle({ series, curves }: Figure, index: number): string {
  return `qp-log qp-log-${index}${series.length > 1 ? '' : ` ${colourOf(1 + curves.length + index)}`}`;
}

/** With one trace, a nearby problem takes the next free colour. With several, it has its trace's. */
export function nearbyColour({ series, curves }: Figure, index: number): string {
  return colourOf(series.length > 1 ? index : Math.min(7, 1 + curves.length + series[0].logs.length));
}

/** The key to the plot, in as many lines as it needs. It names only what can be seen. */
export function legend(figure: Figure, left: number, right: number, top: number): { drawing: Markup; bottom: number } {
  const drawn: Markup[] = [];
  let y = top;
  for (const group of entries(figure)) {
    let x = right;
    for (const { colour, sample, label } of group) {
      const text = shortened(label, Math.min(64, Math.floor((right - left) / 10)));
      const width = 29 + textWidth(text);
      if (x + width > right) [x, y] = [left, y + LINE_HEIGHT];
      drawn.push(markup`
<g class="${colour}" transform="translate(${x} ${y - 10})">${sample}<text class="qp-ink" x="29" y="4.5">${text}</text></g>`);
      x += width + 18;
    }
  }
  return { drawing: markup`${drawn}`, bottom: y };
}

function entries(figure: Figure): Entry[][] {
  const { series, curves, epsilons } = figure;
  const several = series.length > 1;
  const colour = several ? 'qp-muted' : colourOf(0);
  const hindsight = series.some(({ hasHindsight }) => hasHindsight);
  const paper = series.some(({ trace }) => trace.some((row) => isOnAxis(row.theorem33)));
  const tight = series.some(({ lastKnown }) => lastKnown);
  const loose = series.some(({ errors }) => !errors.every(isTight));
  const stop = series.some(({ summary }) => summary.doneAt !== undefined);
  const assumed = series.some(({ errors }) =>
    errors.some((row) => row.bound < Infinity && row.guarantee === 'assumed'),
  );
  const nearby = nearbyEntries(figure);
  const problem = nearby.length > 0 ? 'your problem: ' : '';
  const condition = assumed ? ', if the assumption holds' : '';
  const logs = series[0]?.logs ?? [];
  const name = assumed ? 'bound, if the assumption holds' : 'proved bound';
  const atMost = problem && series.every(isOnlyNearby) ? 'no bound' : `upper bound only${condition}`;
  const marks = [
    tight && { colour, sample: line('qp-bound'), label: problem + (hindsight ? `true error${condition}` : name) },
    loose && { colour, sample: line('qp-loose'), label: problem + atMost },
    hasBand(figure) && { colour, sample: BAND, label: 'down to the lower bound' },
    series.some(({ hasLive }) => hasLive) && { colour, sample: line('qp-live'), label: 'bound at the time' },
    ...logs.map(({ label }, i) => ({ colour, sample: line(logStyle(figure, i)), label })),
    paper && { colour: 'qp-muted', sample: line('qp-paper'), label: 'the paper’s Theorem 3.3' },
    ...curves.map(({ label }, i) => ({ colour: curveColour(figure, i), sample: CURVE, label })),
    ...epsilons.map((epsilon) => ({ colour: 'qp-ink', sample: line('qp-epsilon'), label: `ε = ${chosen(epsilon)}` })),
    stop && { colour, sample: STOP, label: 'stop' },
  ].filter((entry) => entry !== false);
  const names = series.map(({ label }, i) => ({ colour: colourOf(i), sample: line('qp-bound'), label }));
  return several ? [names, marks, nearby] : [marks, nearby];
}

/** They get a line of their own, and each names its problem first, where no shortening can drop it. */
function nearbyEntries(figure: Figure): Entry[] {
  const lines = figure.series.filter(hasNearby).map(({ nearby }) => nearby);
  if (lines.length === 0) return [];
  const colour = figure.series.length > 1 ? 'qp-muted' : nearbyColour(figure, 0);
  const assumed = lines.some(({ errors }) => errors.some(({ guarantee }) => guarantee === 'assumed'));
  const marks = [
    { sample: hollow('qp-nearby', SAMPLE), label: `bound${assumed ? ', if the assumption holds' : ''}` },
    lines.some(({ live }) => live.length > 0) && { sample: hollow('qp-nearby-live', SAMPLE), label: 'at the time' },
    lines.some(({ met }) => met) && { sample: diamond(11, 0), label: 'target met' },
  ].filter((mark) => mark !== false);
  return marks.map(({ sample, label }) => ({ colour, sample, label: `nearby problem: ${label}` }));
}
