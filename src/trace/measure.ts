// The measure of a trace: what a header says of it, and whether two are the same.
import { readMeasure } from '../criterion/measure.js';
import type { Measure, MeasureName } from '../criterion/types.js';
import { assemble } from '../linalg/assemble.js';
import type { Csc } from '../linalg/csc.js';
import type { TraceMeasure, TraceSource } from './types.js';

export const MEASURE_NAMES: readonly MeasureName[] = ['distance', 'max', 'variables', 'map', 'energy', 'objective'];

/** A longer list of variables would not fit beside an axis. */
const LONGEST_LIST = 24;

/** Undefined for the distance, which goes without saying. */
export function describeMeasure(measure: Measure | undefined, n: number): TraceMeasure | undefined {
  const checked = readMeasure(measure, n);
  if (checked.kind === 'variables') {
    const list = listOf(checked.variables.slice().sort());
    return { name: checked.kind, of: checked.norm ? `the worst of ${list}` : list };
  }
  if (checked.kind === 'map') return { name: checked.kind, of: matrixOf(checked.T) };
  return checked.kind === 'distance' ? undefined : { name: checked.kind };
}

function listOf(sorted: Int32Array): string {
  const runs: string[] = [];
  for (let from = 0, to = 0; from < sorted.length && runs.length <= LONGEST_LIST; from = ++to) {
    while (sorted[to + 1] === sorted[to] + 1) to++;
    runs.push(from === to ? `${sorted[from]}` : `${sorted[from]}-${sorted[to]}`);
  }
  const list = runs.join(',');
  return list.length <= LONGEST_LIST ? `x[${list}]` : `${sorted.length} variables #${checksum([sorted])}`;
}

function matrixOf(T: Csc): string {
  // The same matrix may come dense or sparse.
  const { colPtr, rowIdx, values } = assemble({ ...T, isFull: false });
  const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  return `${T.rows} by ${T.cols} #${checksum([colPtr, rowIdx, bits])}`;
}

/** Tells two long lists apart, short of malice. */
function checksum(lists: Int32Array[]): string {
  let hash = 0x811c9dc5;
  for (const list of lists) {
    for (const word of list) {
      hash = Math.imul(hash ^ word, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
  }
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** The rows decide. The header may say more of the same measure. */
export function measureOf({ trace, header }: TraceSource): TraceMeasure {
  const stated = header?.measure ?? { name: 'distance' };
  const name = trace.length > 0 ? (trace[0].measure ?? 'distance') : stated.name;
  return name === stated.name ? stated : { name };
}

export function mayBeSame(a: TraceMeasure, b: TraceMeasure): boolean {
  return a.name === b.name && (a.of === undefined || b.of === undefined || a.of === b.of);
}

/** Why the rows of a trace cannot be compared with each other, if they cannot. */
export function whyMixed(trace: TraceSource['trace'], stated?: TraceMeasure): string | undefined {
  const name = stated?.name ?? trace[0]?.measure ?? 'distance';
  const other = trace.find(({ measure = 'distance' }) => measure !== name);
  if (!other) return undefined;
  const first = stated ? 'the header says' : `iteration ${trace[0].iteration} is in`;
  return `Iteration ${other.iteration} is in the measure "${other.measure ?? 'distance'}", but ${first} "${name}". A trace has one measure.`;
}
