import { QpError } from '../../error.js';
import { checkKeys } from '../../problem/keys.js';
import { describe, isRecord } from '../../problem/read-values.js';
import { toSource } from '../source.js';
import { summarizeTrace } from '../summary.js';
import type { TraceInput, TraceSource } from '../types.js';
import { page } from './page.js';
import { plot } from './plot.js';
import type { Figure, ReportOptions } from './types.js';

/** Below this the labels of the axes leave no room for the plot. */
const LEAST_WIDTH = 320;

/** One trace, or several on one plot, as the text of a self-contained HTML page or SVG picture. */
export function report(traces: TraceInput | readonly TraceInput[], options: ReportOptions = {}): string {
  checkOptions(options);
  const sources = (isSeveral(traces) ? traces : [traces]).map(toSource);
  const labels = labelsOf(sources);
  const series = sources.map((source, i) => ({
    // Named one by one, since a criterion's trace may be a getter.
    trace: source.trace,
    header: source.header,
    warnings: source.warnings,
    label: labels[i],
    summary: summarizeTrace(source, { epsilon: options.epsilon }),
  }));
  const lengths = series.map(({ summary }) => summary.iterations).filter((length) => length > 0);
  const names = new Set(sources.map(({ header }) => header?.problem.name).filter(Boolean));
  const figure: Figure = {
    title: options.title ?? ((names.size === 1 && [...names][0]) || 'Distance to the optimum'),
    series,
    curves: options.curves ?? [],
    epsilons: [...new Set(series.map(({ summary }) => summary.epsilon ?? 0))].filter((epsilon) => epsilon > 0),
    iterationScale: options.iterationScale ?? (Math.max(...lengths) > 10 * Math.min(...lengths) ? 'log' : 'linear'),
  };
  return `${(options.format === 'svg' ? plot(figure, options.width ?? 880, true) : page(figure)).text}\n`;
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
    ['format', 'title', 'epsilon', 'iterationScale', 'curves', 'width'],
    'invalid-option',
  );
  const { format = 'html', title = '', iterationScale = 'log', curves = [], width = LEAST_WIDTH } = options;
  if (format !== 'html' && format !== 'svg') refuse('format', '"html" or "svg"', format);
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
