import { errorAt } from '../true-error.js';
import { isOnAxis, makeAxes, type Axes } from './axes.js';
import { count } from './digits.js';
import { curveColour, legend, logStyle } from './legend.js';
import { markup, shortened, type Markup } from './markup.js';
import { bandPath, linePath } from './paths.js';
import { colourOf, PLOT_STYLE } from './theme.js';
import type { Figure, Series } from './types.js';
import { outcome } from './words.js';

const LEFT = 84;

/** Up to this many rows, each gets a dot. */
const FEW_ROWS = 50;

/** The plot as an SVG element. One that stands alone carries the title; in a page, the page does. */
export function plot(figure: Figure, width: number, standalone: boolean): Markup {
  const { title, series, curves, epsilons } = figure;
  const right = width - 36;
  const indent = width < 600 ? 16 : LEFT;
  const key = legend(figure, indent, width - 8, standalone ? 44 : 4);
  const top = key.bottom + 20;
  const axes = makeAxes(figure, { left: LEFT, right, top, bottom: top + 260 + width / 6 });
  const height = axes.bottom + 60;
  const each = (draw: (one: Series) => Markup): Markup[] =>
    series.map((one, i) => markup`\n<g class="${colourOf(i)}">${draw(one)}</g>`);
  const description = series.map((one) => `${one.label}: ${outcome(one.summary)}`).join(' ');

  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="qp-plot qp-ink" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" aria-label="${title}. ${description}">
${standalone && markup`<title>${title}</title>`}${PLOT_STYLE}
<rect class="qp-ground" width="${width}" height="${height}" rx="8"/>
${standalone && markup`<text class="qp-title" x="${indent}" y="32">${shortened(title, Math.floor((width - indent) / 11.3))}</text>`}${key.drawing}
${axes.drawing}${each(({ errors }) => markup`<path class="qp-band" d="${bandPath(errors, axes)}"/>`)}
${epsilons.map((epsilon) => markup`<path class="qp-epsilon" d="M${LEFT} ${axes.y(epsilon)}H${right}"/><text x="${right + 12}" y="${axes.y(epsilon) + 4}">ε</text>`)}
${curves.map(({ points }, i) => {
  const path = linePath(points, axes, ([iteration, distance]) => [iteration, onAxis(distance)]);
  return markup`<path class="qp-curve ${curveColour(figure, i)}" d="${path}"/>`;
})}
${each((one) => logLines(figure, one, axes))}
${each((one) => lines(one, axes, series.length === 1))}
${axes.cuts}${stops(series, axes)}
</svg>`;
}

function onAxis(distance: number | undefined): number | undefined {
  return isOnAxis(distance) ? distance : undefined;
}

function logLines(figure: Figure, { logs }: Series, axes: Axes): Markup {
  const paths = logs.map(({ points }, i) => {
    const path = linePath(points, axes, ([iteration, size]) => [iteration, onAxis(size)]);
    return path.text !== '' && markup`<path class="${logStyle(figure, i)}" d="${path}"/>`;
  });
  return markup`${paths}`;
}

function lines({ trace, errors, hasLive }: Series, axes: Axes, alone: boolean): Markup {
  const paper = linePath(trace, axes, (row) => [row.iteration, onAxis(row.theorem33)]);
  const live = hasLive && linePath(trace, axes, (row) => [row.iteration, row.liveBound ?? row.bound]);
  const bound = linePath(errors, axes, (row) => [row.iteration, row.bound]);
  const dots = (trace.length <= FEW_ROWS ? errors : []).map(
    (row) => markup`<circle class="qp-dot" cx="${axes.x(row.iteration)}" cy="${axes.y(row.bound)}" r="3"/>`,
  );
  return markup`${paper.text !== '' && markup`<path class="qp-paper${alone && ' qp-muted'}" d="${paper}"/>`}
${live && markup`<path class="qp-live" d="${live}"/>`}
<path class="qp-bound" d="${bound}"/>${dots}`;
}

/** A ring on each trace's first row that was done, numbered where there is room. */
function stops(series: readonly Series[], axes: Axes): Markup[] {
  const taken: [number, number][] = [];
  return series.flatMap(({ trace }, i) => {
    const row = trace.find((check) => check.done);
    if (!row) return [];
    const [x, y, text] = [axes.x(row.iteration), axes.y(errorAt(row).bound), count(row.iteration)];
    const hasRoom = taken.every(([X, Y]) => Math.abs(X - x) > 10 * text.length + 10 || Math.abs(Y - y) > 16);
    if (hasRoom) taken.push([x, y]);
    // The number goes below and before the ring, where a falling line is not.
    const label = markup`<text class="qp-halo" x="${x - 6}" y="${y + 19}" text-anchor="end" font-weight="600">${text}</text>`;
    return markup`<g class="${colourOf(i)}"><circle class="qp-stop" cx="${x}" cy="${y}" r="5"/>${hasRoom && label}</g>`;
  });
}
