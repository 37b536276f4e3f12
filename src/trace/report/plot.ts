import { errorAt, isTight, type KnownError } from '../true-error.js';
import { isOnAxis, makeAxes, type Axes } from './axes.js';
import { count } from './digits.js';
import { curveColour, legend, logStyle, nearbyColour } from './legend.js';
import { hasBand, hasNearby, isUnfinished } from './lines.js';
import { markup, shortened, type Markup } from './markup.js';
import { bandPath, diamond, hollow, linePath } from './paths.js';
import { wrapped } from './text.js';
import { colourOf, PLOT_STYLE } from './theme.js';
import type { Figure, Series } from './types.js';
import { ENDINGS, NEARBY_NOTE, outcome, UNFINISHED_NOTE } from './words.js';

const LEFT = 84;

/** Up to this many rows, each gets a dot. */
const FEW_ROWS = 50;

const [NOTE_HEIGHT, LONGEST_NOTE] = [18, 600];

/** The plot as an SVG element. One that stands alone carries the title and the notes; in a page, the page does. */
export function plot(figure: Figure, width: number, standalone: boolean): Markup {
  const { title, series, curves, epsilons } = figure;
  const right = width - 36;
  const indent = width < 600 ? 16 : LEFT;
  const key = legend(figure, indent, width - 8, standalone ? 44 : 4);
  const top = key.bottom + 20;
  const axes = makeAxes(figure, { left: LEFT, right, top, bottom: top + 260 + width / 6 });
  const notes = (standalone ? notesOf(series) : []).flatMap((note) => wrapped(note, width - 8 - indent));
  const height = axes.bottom + 60 + (notes.length > 0 ? NOTE_HEIGHT * notes.length + 10 : 0);
  const each = (draw: (one: Series, own: Axes) => Markup): Markup[] =>
    series.map((one, i) => markup`\n<g class="${colourOf(i)}">${draw(one, byIteration(axes, one))}</g>`);
  const description = series.map((one) => `${one.label}: ${outcome(one.summary)}`).join(' ');

  return markup`<svg xmlns="http://www.w3.org/2000/svg" class="qp-plot qp-ink" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" aria-label="${title}. ${description}">
${standalone && markup`<title>${title}</title>`}${PLOT_STYLE}
<rect class="qp-ground" width="${width}" height="${height}" rx="8"/>
${standalone && markup`<text class="qp-title" x="${indent}" y="32">${shortened(title, Math.floor((width - indent) / 11.3))}</text>`}${key.drawing}
${axes.drawing}${each((one, own) => markup`${hasBand(figure) && markup`<path class="qp-band" d="${bandPath(one.errors, own)}"/>`}`)}
${epsilons.map((epsilon) => markup`<path class="qp-epsilon" d="M${LEFT} ${axes.y(epsilon)}H${right}"/><text x="${right + 12}" y="${axes.y(epsilon) + 4}">ε</text>`)}
${curves.map(({ points }, i) => {
  const path = linePath(points, axes, ([iteration, distance]) => [iteration, onAxis(distance)]);
  return markup`<path class="qp-curve ${curveColour(figure, i)}" d="${path}"/>`;
})}
${series.map((one, i) => hasNearby(one) && markup`<g class="${nearbyColour(figure, i)}">${nearbyLines(one, byIteration(axes, one))}</g>`)}${each((one, own) => logLines(figure, one, own))}
${each((one, own) => lines(one, own, series.length === 1))}
${axes.cuts}${stops(figure, axes)}${notes.map((note, i) => markup`\n<text class="qp-muted" x="${indent}" y="${axes.bottom + 72 + NOTE_HEIGHT * i}">${note}</text>`)}
</svg>`;
}

const byIteration = (axes: Axes, { placeOf }: Series): Axes => ({
  ...axes,
  x: (iteration) => axes.x(placeOf(iteration)),
});

/** A picture travels without its page, so it says itself what is not known, and why a run ended with a nearby problem. */
function notesOf(series: readonly Series[]): string[] {
  const endings = series.flatMap((one) => {
    const { label, summary, trace } = one;
    const name = series.length > 1 ? `${shortened(label, 48)}: ` : '';
    if (isUnfinished(one)) return name + UNFINISHED_NOTE;
    if (summary.status !== 'nearby') return [];
    return shortened(`${name}${ENDINGS.nearby}. ${trace.at(-1)?.message ?? ''}`, LONGEST_NOTE);
  });
  return series.some(hasNearby) ? [NEARBY_NOTE, ...endings] : endings;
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
  const bound = linePath(errors, axes, (row) => [row.iteration, isTight(row) ? row.bound : undefined]);
  const loose = !errors.every(isTight) && linePath(errors, axes, (row) => [row.iteration, row.bound]);
  const dots = (trace.length <= FEW_ROWS ? errors : []).map(
    (row) =>
      markup`<circle class="${isTight(row) ? 'qp-dot' : 'qp-ring'}" cx="${axes.x(row.iteration)}" cy="${axes.y(row.bound)}" r="3"/>`,
  );
  return markup`${paper.text !== '' && markup`<path class="qp-paper${alone && ' qp-muted'}" d="${paper}"/>`}
${live && markup`<path class="qp-live" d="${live}"/>`}
${loose && markup`<path class="qp-loose" d="${loose}"/>`}<path class="qp-bound" d="${bound}"/>${dots}`;
}

function nearbyLines({ nearby: { errors, live } }: Series, axes: Axes): Markup {
  const bound = linePath(errors, axes, (row) => [row.iteration, row.bound]);
  const atTheTime = linePath(live, axes, (point) => point);
  return markup`${live.length > 0 && hollow('qp-nearby-live', atTheTime)}${hollow('qp-nearby', bound)}`;
}

/** A ring where each trace was first done, and a diamond where it was first "nearby", numbered where there is room. */
function stops(figure: Figure, axes: Axes): Markup[] {
  const taken: [number, number][] = [];
  const ring = (x: number, y: number): Markup => markup`<circle class="qp-stop" cx="${x}" cy="${y}" r="5"/>`;
  const mark = (one: Series, at: KnownError | undefined, colour: string, shape: typeof ring): Markup[] => {
    if (!at) return [];
    const [x, y, text] = [axes.x(one.placeOf(at.iteration)), axes.y(at.bound), count(at.iteration)];
    // On an axis of time, the number of an iteration would be taken for one.
    const hasRoom =
      figure.horizontal === 'iteration' &&
      taken.every(([X, Y]) => Math.abs(X - x) > 10 * text.length + 10 || Math.abs(Y - y) > 16);
    if (hasRoom) taken.push([x, y]);
    // The number goes below and before the mark, where a falling line is not.
    const label = markup`<text class="qp-halo" x="${x - 6}" y="${y + 19}" text-anchor="end" font-weight="600">${text}</text>`;
    return [markup`<g class="${colour}">${shape(x, y)}${hasRoom && label}</g>`];
  };
  return figure.series.flatMap((one, i) => {
    const done = one.trace.find((check) => check.done);
    return [
      ...mark(one, done && errorAt(done), colourOf(i), ring),
      ...mark(one, one.nearby.met, nearbyColour(figure, i), diamond),
    ];
  });
}
