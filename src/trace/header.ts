import { QpError } from '../error.js';
import { DEFAULT_EPSILON } from '../criterion/target.js';
import type { SolveOptions } from '../criterion/types.js';
import { isRecord } from '../problem/read-values.js';
import type { ProblemInput } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import type { TraceHeader, TraceOptions } from './types.js';

export const FORMAT = 'qpbound-trace';
const VERSION = 1;

/** Keeps the header within one cell of a spreadsheet. */
const MAX_NAME_LENGTH = 1000;

const OPTION_TYPES: Record<keyof TraceOptions, 'number' | 'string' | 'boolean'> = {
  epsilon: 'number',
  relativeEpsilon: 'number',
  method: 'string',
  refine: 'boolean',
  strict: 'boolean',
  details: 'boolean',
  keepIterates: 'boolean',
  traceLimit: 'number',
  maxIterations: 'number',
  timeLimit: 'number',
  shortcut: 'boolean',
};

/** The header for a run on `problem` with `options`. */
export function traceHeader(problem: ProblemInput, options: SolveOptions = {}): TraceHeader {
  const { name, n, A, C } = toModel(problem);
  // The criterion's default is spelt out, so that the file states its own target.
  const epsilon = options.epsilon ?? (options.relativeEpsilon === undefined ? DEFAULT_EPSILON : undefined);
  return assemble(name?.slice(0, MAX_NAME_LENGTH), [n, A.rows, C.rows], { ...options, epsilon });
}

/** Checks a header that came from a file. Keys that it does not know are dropped. */
export function readHeader(value: unknown, place: string): TraceHeader {
  const refuse = (why: string): QpError => new QpError('parse-error', `${place}: ${why}`);
  if (!isRecord(value) || value.format !== FORMAT) throw refuse(`the header does not name the format "${FORMAT}"`);
  const { version, problem, options } = value;
  if (typeof version === 'number' && version > VERSION) {
    throw refuse(`the trace has format version ${version}, but this qpbound reads version ${VERSION}. Update qpbound.`);
  }
  if (version !== VERSION) throw refuse('the header has no valid format version');
  if (!isRecord(problem) || !isRecord(options)) throw refuse('the header needs "problem" and "options"');
  const sizes = ['variables', 'equalities', 'inequalities'].map((key) => {
    const size = problem[key];
    if (typeof size === 'number' && Number.isSafeInteger(size) && size >= 0) return size;
    throw refuse(`problem.${key} in the header must be a count`);
  });
  for (const [key, type] of Object.entries(OPTION_TYPES)) {
    if (options[key] != null && !fits(options[key], type)) throw refuse(`options.${key} in the header is not valid`);
  }
  const name = problem.name ?? undefined;
  if (name !== undefined && typeof name !== 'string') throw refuse('problem.name in the header must be text');
  return assemble(name, sizes, options);
}

/** An infinite limit does not fit: it is no limit, and JSON cannot hold it. */
function fits(value: unknown, type: string): boolean {
  return typeof value === type && (typeof value !== 'number' || (value >= 0 && value < Infinity));
}

function assemble(name: string | undefined, sizes: number[], given: Record<string, unknown>): TraceHeader {
  const [variables, equalities, inequalities] = sizes;
  const kept = Object.entries(OPTION_TYPES).filter(([key, type]) => fits(given[key], type));
  return {
    format: FORMAT,
    version: VERSION,
    problem: { ...(name === undefined ? {} : { name }), variables, equalities, inequalities },
    options: Object.fromEntries(kept.map(([key]) => [key, given[key]])),
  };
}
