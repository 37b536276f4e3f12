import { isTight } from '../true-error.js';
import { isOnAxis } from './axes.js';
import { chosen } from './digits.js';
import { markup, shortened, type Markup } from './markup.js';
import { colourOf } from './theme.js';
import type { Figure } from './types.js';

const LINE_HEIGHT = 22;

interface Entry {
  colour: string;
  sample: Markup;
  label: string;
}

const line = (kind: string): Markup => markup`<path class="${kind}" d="M0 0h22"/>`;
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

/** The key to the plot, in as many lines as it needs. It names only what can be seen. */
export function legend(figure: Figure, left: number, right: number, top: number): { drawing: Markup; bottom: number } {
  const drawn: Markup[] = [];
  let y = top;
  for (const group of entries(figure)) {
    let x = right;
    for (const { colour, sample, label } of group) {
      const text = shortened(label, Math.min(48, Math.floor((right - left) / 10)));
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
  const band = series.some(({ errors }) => errors.some((error) => !isTight(error)));
  const stop = series.some(({ summary }) => summary.doneAt !== undefined);
  const assumed = series.some(({ errors }) => errors.some(({ guarantee }) => guarantee === 'assumed'));
  const nearby = series.filter(({ errors }) => errors.some(({ guarantee }) => guarantee === 'nearby')).length;
  const problem = nearby === 0 ? '' : ` (${nearby < series.length ? 'some for a ' : ''}nearby problem)`;
  const truth = `true error${band ? ', at most' : ''}${assumed ? ', if the assumption holds' : problem}`;
  const logs = series[0]?.logs ?? [];
  const name = assumed ? 'bound, if the assumption holds' : 'proved bound';
  const marks = [
    { colour, sample: line('qp-bound'), label: hindsight ? truth : name },
    band && { colour, sample: BAND, label: 'down to the lower bound' },
    series.some(({ hasLive }) => hasLive) && { colour, sample: line('qp-live'), label: 'bound at the time' },
    ...logs.map(({ label }, i) => ({ colour, sample: line(logStyle(figure, i)), label })),
    paper && { colour: 'qp-muted', sample: line('qp-paper'), label: 'the paper’s Theorem 3.3' },
    ...curves.map(({ label }, i) => ({ colour: curveColour(figure, i), sample: CURVE, label })),
    ...epsilons.map((epsilon) => ({ colour: 'qp-ink', sample: line('qp-epsilon'), label: `ε = ${chosen(epsilon)}` })),
    stop && { colour, sample: STOP, label: 'stop' },
  ].filter((entry) => entry !== false);
  const names = series.map(({ label }, i) => ({ colour: colourOf(i), sample: line('qp-bound'), label }));
  return several ? [names, marks] : [marks];
}

/** A generous guess in pixels at 13px, since the reader's font is not known. */
function textWidth(text: string): number {
  const widthOf = (letter: string): number => {
    if (letter >= '\u2e80' || /[MW@m]/.test(letter)) return 13;
    return /[A-Z]/.test(letter) ? 9.4 : /[ .,:;'ijlft]/.test(letter) ? 4.3 : 8.1;
  };
  return [...text].reduce((sum, letter) => sum + widthOf(letter), 0);
}
