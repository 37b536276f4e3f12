import { isOnAxis, makeAxes, type Axes } from './axes.js';
import { chosen, count } from './digits.js';
import { curveColour, legend } from './legend.js';
import { markup, shortened, type Markup } from './markup.js';
import { bandPath, linePath } from './paths.js';
import { colourOf, PLOT_STYLE } from './theme.js';
import type { Figure, Series } from './types.js';
import { outcome } from './words.js';

const WIDTH = 880;
const HEIGHT = 380;
const [LEFT, RIGHT] = [84, WIDTH - 36];

/** Up to this many rows, each gets a dot. */
const FEW_ROWS = 50;

/** The plot as an SVG element. One that stands alone carries the title; in a page, the page does. */
export function plot(figure: Figure, standalone: boolean): Markup {
  const { title, series, curves, epsilons } = figure;
  const key = legend(figure, LEFT, RIGHT, standalone ? 44 : 4);
  const axes = makeAxes(figure, { left: LEFT, right: RIGHT, top: key.bottom + 20, bottom: key.bottom + 20 + HEIGHT });
  const height = axes.bottom + 60;
  const each = (draw: (one: Series) => Markup | false): Markup[] =>
    series.map((one, i) => markup`\n<g class="${colourOf(i)}">${draw(one)}</g>`);
  const description = series.map((one) => `${one.label}: ${outcome(one.summary)}`).join(' ');

  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="qp-plot qp-ink" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}" role="img" aria-label="${title}. ${description}">
${standalone && markup`<title>${title}</title>`}${PLOT_STYLE}
<rect class="qp-ground" width="${WIDTH}" height="${height}" rx="8"/>
${standalone && markup`<text class="qp-title" x="${LEFT}" y="32">${shortened(title, 76)}</text>`}${key.drawing}
${axes.drawing}${each(({ trace }) => markup`<path class="qp-band" d="${bandPath(trace, axes)}"/>`)}
${epsilons.map((epsilon) => markup`<path class="qp-epsilon" d="M${LEFT} ${axes.y(epsilon)}H${RIGHT}"/>`)}
${each((one) => lines(one, axes, series.length === 1))}
${curves.map(({ points }, i) => {
  const path = linePath(points, axes, ([iteration, distance]) => [iteration, onAxis(distance)]);
  return markup`<path class="qp-curve ${curveColour(figure, i)}" d="${path}"/>`;
})}
${epsilons.map((epsilon) => markup`<text class="qp-halo" x="${LEFT + 6}" y="${axes.y(epsilon) - 7}">ε = ${chosen(epsilon)}</text>`)}
${each((one) => stop(one, axes))}
</svg>`;
}

function onAxis(distance: number | undefined): number | undefined {
  return isOnAxis(distance) ? distance : undefined;
}

function lines({ trace }: Series, axes: Axes, alone: boolean): Markup {
  const paper = linePath(trace, axes, (row) => [row.iteration, onAxis(row.theorem33)]);
  const hindsight = trace.some((row) => row.liveBound !== undefined);
  const live = hindsight && linePath(trace, axes, (row) => [row.iteration, row.liveBound ?? row.bound]);
  const bound = linePath(trace, axes, (row) => [row.iteration, row.bound]);
  const dots = (trace.length <= FEW_ROWS ? trace : []).map(
    (row) => markup`<circle class="qp-dot" cx="${axes.x(row.iteration)}" cy="${axes.y(row.bound)}" r="3"/>`,
  );
  return markup`${paper.text !== '' && markup`<path class="qp-paper${alone && ' qp-muted'}" d="${paper}"/>`}
${live && markup`<path class="qp-live" d="${live}"/>`}
<path class="qp-bound" d="${bound}"/>${dots}`;
}

/** A ring on the first row that was done. Its label goes where a falling line is not. */
function stop({ trace }: Series, axes: Axes): Markup | false {
  const row = trace.find((check) => check.done);
  if (!row) return false;
  const [x, y] = [axes.x(row.iteration), axes.y(row.bound)];
  const below = y + 22 < axes.bottom;
  const [dx, anchor] = x < axes.left + 60 ? [10, 'start'] : [below ? -6 : -14, 'end'];
  return markup`<circle class="qp-stop" cx="${x}" cy="${y}" r="5"/>
<text class="qp-halo" x="${x + dx}" y="${below ? y + 19 : y - 6}" text-anchor="${anchor}" font-weight="600">${count(row.iteration)}</text>`;
}
