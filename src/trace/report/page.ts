import type { Milestone, TraceSummary } from '../summary.js';
import { isTight } from '../true-error.js';
import type { TraceNearby, TraceOptions } from '../types.js';
import { chosen, count, roundedDown, roundedUp } from './digits.js';
import { isUnfinished } from './lines.js';
import { markup, type Content, type Markup } from './markup.js';
import { plot } from './plot.js';
import { colourOf, FONT, styleSheet } from './theme.js';
import type { Figure, Series } from './types.js';
import {
  about,
  ENDINGS,
  measureInWords,
  movesInWords,
  NEARBY_NOTE,
  outcome,
  pace,
  sizes,
  UNFINISHED_NOTE,
} from './words.js';

const STYLE = styleSheet(
  `
:root{color-scheme:light dark}
body{max-width:880px;margin:0 auto;padding:36px 20px 56px;font:15px/1.5 ${FONT};overflow-wrap:break-word}
h1{margin:0;font-size:26px;line-height:1.25}
h2{margin:0 0 6px;font-size:16px}
p{margin:6px 0}
figure{margin:22px 0 28px}
svg{display:block;width:100%;height:auto}
sup{line-height:0}
.narrow{display:none}
@media (max-width:600px){.wide{display:none}.narrow{display:block;margin-inline:-14px}}
main{display:flex;flex-wrap:wrap;gap:32px 48px}
section{flex:1 1 220px;min-width:0;overflow-x:auto}
section:first-child,section.nearby{flex:2 1 400px}
main>p{flex-basis:100%;margin:0 0 -16px}
main.several section{flex-basis:100%}
table{width:100%;border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
th,td{padding:6px 16px 6px 0;border-bottom:1px solid;text-align:left;vertical-align:top}
tbody th{width:40%;font-weight:400;white-space:nowrap}
.several table{table-layout:fixed}
.several thead th:first-child{width:12em}
@media (max-width:600px){.several table{table-layout:auto;font-size:12px}.several td,.several th{padding-right:8px}
.several thead th:first-child,.several tbody th{width:auto;min-width:6em;white-space:normal}}
.option{display:inline-block}
.number{white-space:nowrap}
.note{font-size:13px}
.warning{padding-left:10px;border-left:3px solid}`,
  ({ paper, ink, muted, rule, series }) => `
body{background:${paper};color:${ink}}th,td{border-color:${rule}}
tbody th,.note{color:${muted}}.warning{border-color:${series[1]}}`,
);

/** A page that needs nothing else: it has no scripts, and loads no fonts or pictures. */
export function page(figure: Figure): Markup {
  const { title, series } = figure;
  const several = series.length > 1;
  const hasLog = series.some(({ logs }) => logs.length > 0);
  const hasNearby = series.some(({ summary }) => summary.nearbyProgress);
  const yours = hasNearby && ', for your problem';
  const digits = series.map(({ summary }) => summary.milestones);
  const warnings = series.flatMap((one) =>
    [...(one.warnings ?? []), ...(isUnfinished(one) ? [UNFINISHED_NOTE] : [])].map(
      (warning) => markup`<p class="warning">${several && `${one.label}: `}${warning}</p>`,
    ),
  );
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';style-src 'unsafe-inline'">
<title>${title}</title>
${STYLE}
</head>
<body>
<h1>${title}</h1>
<p>${several ? 'How far each run was from the optimum as it went on.' : unbroken(outcome(series[0].summary))}</p>
${warnings}
<figure class="wide">${plot(figure, 880, false)}</figure>
<figure class="narrow">${plot(figure, 420, false)}</figure>
<main${several && markup` class="several"`}>
<section>
<h2>${several ? 'The runs' : 'The run'}${yours}</h2>
${table(series, '', facts(figure))}
<p class="note">Bounds are rounded up, and lower bounds down. The rate and what follows from it are estimates.${hasLog && ' The solver’s own figures are drawn by their size, in their own units.'}</p>
</section>
<section>
<h2>When each digit was reached${yours}</h2>
${milestoneTable(series, digits, 'error')}
</section>${hasNearby && nearbySections(series)}
</main>
</body>
</html>`;
}

/** A line that broke at the sign of an exponent would show another number. */
function unbroken(text: string): Content {
  return text.split(/([\d.]+e-\d+)/).map((part, i) => (i % 2 ? markup`<span class="number">${part}</span>` : part));
}

function nearbySections(series: readonly Series[]): Markup {
  const digits = series.map(({ summary }) => summary.nearbyProgress?.milestones ?? []);
  return markup`
<p class="warning">${NEARBY_NOTE}</p>
<section class="nearby">
<h2>For a nearby problem</h2>
${table(series, '', nearbyFacts(series))}
</section>
<section>
<h2>When each digit was reached, for a nearby problem</h2>
${milestoneTable(series, digits, 'nearby bound')}
</section>`;
}

type Row = [heading: Content, cells: Content[]];

function table(series: readonly Series[], corner: string, rows: Row[]): Markup {
  const names = series.map(({ label }, i) => markup`<th scope="col" class="${colourOf(i)}">${label}</th>`);
  const head = series.length > 1 && markup`<thead><tr><th>${corner}</th>${names}</tr></thead>`;
  const body = rows.map(
    ([heading, cells]) => markup`
<tr><th scope="row">${heading}</th>${cells.map((cell) => markup`<td>${cell ?? '–'}</td>`)}</tr>`,
  );
  return markup`<table>${head}<tbody>${body}</tbody></table>`;
}

function given<T>(value: T | undefined, show: (value: T) => string | undefined): string | undefined {
  return value === undefined ? undefined : show(value);
}

/** One row for each fact that is known of some trace. */
function rowsOf(series: readonly Series[], readers: Record<string, (one: Series) => Content>): Row[] {
  const rows = Object.entries(readers).map(([heading, read]): Row => [heading, series.map(read)]);
  return rows.filter(([, cells]) => cells.some((cell) => cell !== undefined));
}

function facts({ series, measure }: Figure): Row[] {
  return rowsOf(series, {
    Status: ({ summary, trace }) => ENDINGS[summary.status] + (trace.at(-1)?.refined ? ', at the refined point' : ''),
    Cause: ({ trace }) => (trace.at(-1)?.status === 'converged' ? undefined : trace.at(-1)?.message),
    Warning: ({ trace }) => (trace.at(-1)?.status === 'converged' ? trace.at(-1)?.message : undefined),
    Measure: () => (measure.name === 'distance' ? undefined : measureInWords(measure)),
    Iterations: ({ summary }) => count(summary.iterations),
    'Target first met at': ({ summary }) => given(summary.doneAt, count),
    'Final true error': finalError,
    'Last bound': ({ summary }) => roundedUp(summary.bound),
    'Last lower bound': ({ summary }) => roundedDown(summary.lowerBound),
    Guarantee: ({ summary }) => summary.guarantee,
    'Observed rate': ({ summary }) => given(summary.rate, pace),
    'Still needed (estimate)': ({ summary }) => stillNeeded(summary.estimatedIterationsLeft, summary),
    Time: ({ trace }) => given(trace.at(-1)?.time, inSeconds),
    'Of that, in the solver': ({ trace }) => given(trace.at(-1)?.solverTime, inSeconds),
    Problem: ({ header }) => given(header?.problem, sizes),
    Options: ({ header }) => optionList(header?.options ?? {}),
  });
}

const inSeconds = (seconds: number): string => `${Number(seconds.toPrecision(3))} s`;

/** Hindsight is on a sample of the rows, of which the last may be a little before the end. */
function finalError({ errors, summary }: Series): string | undefined {
  const last = errors.at(-1);
  if (!last || last.bound === Infinity) return undefined;
  const when = last.iteration < summary.iterations ? `, at iteration ${count(last.iteration)}` : '';
  return `${isTight(last) ? `${roundedDown(last.lowerBound)} to` : 'at most'} ${roundedUp(last.bound)}${when}`;
}

function nearbyFacts(series: readonly Series[]): Row[] {
  return rowsOf(series, {
    'Nearby target met at': ({ summary }) => given(summary.nearbyProgress?.metAt, count),
    'Last nearby bound': ({ summary }) => given(summary.nearby?.bound, roundedUp) ?? 'none',
    'Its lower bound': ({ summary }) => given(summary.nearby?.lowerBound, roundedDown),
    'In hindsight': ({ summary }) => given(summary.nearby, inHindsight),
    'Moves of the data': ({ summary }) => given(summary.nearby, movesInWords),
    'Observed rate': ({ summary }) => given(summary.nearbyProgress?.rate, pace),
    'Still needed (estimate)': ({ summary }) =>
      summary.nearbyProgress?.metAt ? undefined : stillNeeded(summary.nearbyProgress?.estimatedIterationsLeft, summary),
  });
}

function inHindsight(known: TraceNearby): string | undefined {
  const { bound, hindsightBound: most, hindsightLowerBound: least = 0 } = known;
  const isNew = most !== undefined && roundedUp(most) !== roundedUp(bound);
  return isNew ? `${roundedDown(least)} to ${roundedUp(most)}` : undefined;
}

function stillNeeded(left: number | undefined, { epsilon, doneAt }: TraceSummary): string | undefined {
  return left && epsilon && doneAt === undefined ? `about ${about(left)} more for ε = ${chosen(epsilon)}` : undefined;
}

/** A line breaks between options where it can, and else between a key and its value. */
function optionList({ assume, ...options }: TraceOptions): Content {
  const plain = { ...options, ...(assume && { 'assume.leastEigenvalue': assume.leastEigenvalue }) };
  const items = Object.entries<unknown>(plain).map(([key, value], i, all) => {
    const text = typeof value === 'number' && value < 1 ? chosen(value) : String(value);
    return markup`<span class="option">${key}: ${text}${i + 1 < all.length && ','}</span> `;
  });
  return items.length > 0 ? items : undefined;
}

function milestoneTable(series: readonly Series[], lists: Milestone[][], what: string): Markup {
  const powers = [...new Set(lists.flat().map(({ bound }) => bound))].sort((a, b) => b - a);
  if (powers.length === 0) return markup`<p class="note">No check gave a finite bound.</p>`;
  const show = (found: Milestone | undefined): string | undefined =>
    found &&
    `${series.length > 1 ? '' : 'iteration '}${count(found.iteration)}${found.guarantee === 'assumed' ? ' (assumed)' : ''}`;
  const cells = powers.map((power) => lists.map((list) => show(list.find(({ bound }) => bound <= power))));
  const rows = powers.map((power, i): Row => [markup`${what} ≤ ${powerMarkup(power)}`, cells[i]]);
  // A row that says no more than the next, finer one is left out.
  return table(
    series,
    'At iteration',
    rows.filter((_, i) => i + 1 === rows.length || cells[i].some((cell, j) => cell !== cells[i + 1][j])),
  );
}

function powerMarkup(power: number): Markup {
  if (power === 0 || power === 1) return markup`${power}`;
  return markup`10<sup>${String(Math.round(Math.log10(power))).replace('-', '−')}</sup>`;
}
