import { QpError } from '../../error.js';
import type { Check } from '../../criterion/types.js';
import { finishRows } from '../../criterion/criterion.js';
import { quote } from '../../formats/text.js';
import { deadlineIn } from '../../linalg/steps.js';
import { checkKeys } from '../../problem/keys.js';
import { describe, isRecord } from '../../problem/read-values.js';
import { mayBeSame, measureOf } from '../measure.js';
import { toSource } from '../source.js';
import { summarizeTrace } from '../summary.js';
import type { TraceInput, TraceMeasure, TraceSource } from '../types.js';
import { linesOf, nearbyLinesOf, plottedNames } from './lines.js';
import { page } from './page.js';
import { plot } from './plot.js';
import type { Figure, ReportOptions } from './types.js';
import { measureInWords } from './words.js';

/** Below this the labels of the axes leave no room for the plot. */
const LEAST_WIDTH = 320;

/** One trace, or several on one plot, as the text of a self-contained HTML page or SVG picture. */
export function report(traces: TraceInput | readonly TraceInput[], options: ReportOptions = {}): string {
  checkOptions(options);
  const deadline = deadlineIn(options.timeLimit);
  const sources = (isSeveral(traces) ? traces : [traces]).map((input) => toSource(finished(input, deadline)));
  const { horizontal = 'iteration' } = options;
  const labels = labelsOf(sources);
  const measure = sharedMeasure(sources, labels);
  const logged = plottedNames(sources);
  const series = sources.map((source, i) => ({
    // Named one by one, since a criterion's trace may be a getter.
    trace: measure.name === 'distance' ? source.trace : source.trace.map(withoutPaper),
    ...linesOf(source.trace, logged),
    nearby: nearbyLinesOf(source.trace),
    header: source.header,
    warnings: source.warnings,
    label: labels[i],
    summary: summarizeTrace(source, { epsilon: options.epsilon }),
    placeOf: horizontal === 'time' ? timesOf(source.trace, labels[i]) : (iteration: number) => iteration,
  }));
  const lengths = series.map(({ summary, placeOf }) => placeOf(summary.iterations)).filter((length) => length > 0);
  const names = new Set(sources.map(({ header }) => header?.problem.name).filter(Boolean));
  const figure: Figure = {
    title:
      options.title ??
      ((names.size === 1 && [...names][0]) ||
        (measure.name === 'distance' ? 'Distance to the optimum' : 'Bounds on the error')),
    measure,
    series,
    curves: options.curves ?? [],
    epsilons: [...new Set(series.map(({ summary }) => summary.epsilon ?? 0))].filter((epsilon) => epsilon > 0),
    horizontal,
    iterationScale: options.iterationScale ?? (Math.max(...lengths) > 10 * Math.min(...lengths) ? 'log' : 'linear'),
  };
  return `${(options.format === 'svg' ? plot(figure, options.width ?? 880, true) : page(figure)).text}\n`;
}

/** A criterion whose loop was cut short has yet to look for x*, without which its bounds say little of the error. */
function finished(input: TraceInput, deadline: number): TraceInput {
  if (!isRecord(input)) return Array.isArray(input) ? finishRows<readonly Check[]>(input, deadline) : input;
  const { trace, header, label, status, warnings } = input as TraceSource;
  return { trace: finishRows(trace, deadline), header, label, status, warnings };
}

function timesOf(trace: readonly Check[], label: string): (iteration: number) => number {
  if (trace.some(({ solverTime }) => solverTime === undefined)) {
    throw new QpError('invalid-option', `${quote(label)} holds no times of the solver. Record it with \`details\`.`);
  }
  const times = new Map(trace.map(({ iteration, solverTime }) => [iteration, solverTime]));
  return (iteration) => times.get(iteration) ?? 0;
}

/** One axis has one meaning. A trace with no rows and no header has no measure of its own. */
function sharedMeasure(sources: readonly TraceSource[], labels: string[]): TraceMeasure {
  const known = sources.flatMap((source, i) =>
    source.header || source.trace.length > 0 ? [{ ...measureOf(source), label: labels[i] }] : [],
  );
  const first = known.find(({ of }) => of !== undefined) ?? known[0];
  const other = known.find((measure) => !mayBeSame(measure, first));
  if (!other) return known.length > 0 && known.every(({ of }) => of) ? first : { name: first?.name ?? 'distance' };
  const [one, two] = [first, other].map((measure) => `${quote(measure.label)} bounds the ${measureInWords(measure)}`);
  throw new QpError('invalid-option', `Two measures cannot share an axis: ${one}, but ${two}. Make a report for each.`);
}

/** Theorem 3.3 bounds the distance, so it has no place on the axis of another measure. */
function withoutPaper(row: Check): Check {
  return row.theorem33 === undefined ? row : { ...row, theorem33: undefined };
}

function isSeveral(traces: TraceInput | readonly TraceInput[]): traces is readonly TraceInput[] {
  if (!Array.isArray(traces) || traces.length === 0) return false;
  const first: unknown = traces[0];
  return !isRecord(first) || 'trace' in first;
}

/** A trace without a label is called by whatever tells it from the others. */
function labelsOf(sources: readonly TraceSource[]): string[] {
  const candidates = [
    sources.map(({ label, header }) => label ?? header?.options.method),
    sources.map(({ label, header }) => label ?? header?.problem.name),
  ];
  const distinct = candidates.find((labels) => labels.every(Boolean) && new Set(labels).size === labels.length);
  return sources.map(({ label }, i) => String(distinct?.[i] ?? label ?? `trace ${i + 1}`));
}

function checkOptions(options: ReportOptions): void {
  const refuse = (key: string, wanted: string, value: unknown): never => {
    throw new QpError('invalid-option', `${key} must be ${wanted}, but is ${describe(value)}`);
  };
  if (typeof options !== 'object' || options === null) refuse('The options', 'an object', options);
  checkKeys(
    'the options',
    options,
    ['format', 'title', 'epsilon', 'horizontal', 'iterationScale', 'curves', 'width', 'timeLimit'],
    'invalid-option',
  );
  const { format = 'html', title = '', iterationScale = 'log', curves = [], width = LEAST_WIDTH } = options;
  if (format !== 'html' && format !== 'svg') refuse('format', '"html" or "svg"', format);
  const { horizontal = 'iteration', timeLimit = 0 } = options;
  if (horizontal !== 'iteration' && horizontal !== 'time') refuse('horizontal', '"iteration" or "time"', horizontal);
  if (!(typeof timeLimit === 'number' && timeLimit >= 0))
    refuse('timeLimit', 'a number of seconds, 0 or more', timeLimit);
  if (typeof title !== 'string') refuse('title', 'text', title);
  if (iterationScale !== 'linear' && iterationScale !== 'log') {
    refuse('iterationScale', '"linear" or "log"', iterationScale);
  }
  if (!(Number.isFinite(width) && width >= LEAST_WIDTH)) refuse('width', `a number, ${LEAST_WIDTH} or more`, width);
  const isPoint = (point: unknown): boolean => Array.isArray(point) && Number.isFinite(point[0]);
  const isCurve = (curve: unknown): boolean =>
    isRecord(curve) && typeof curve.label === 'string' && Array.isArray(curve.points) && curve.points.every(isPoint);
  if (!Array.isArray(curves) || !curves.every(isCurve)) {
    throw new QpError('invalid-option', 'curves must be an array of { label, points: [[iteration, distance], …] }');
  }
}
