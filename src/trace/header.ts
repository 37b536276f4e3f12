import { CERTIFY_RULES, checkOptions, PREPARE_RULES } from '../criterion/options.js';
import type { SolveOptions } from '../criterion/types.js';
import { QpError } from '../error.js';
import { isRecord } from '../problem/read-values.js';
import type { ProblemInput } from '../problem/types.js';
import { toModel } from '../problem/validate.js';
import { DEFAULT_EPSILON } from '../proof/index.js';
import { describeMeasure, MEASURE_NAMES } from './measure.js';
import type { StoredTrace } from './migrate.js';
import type { TraceHeader, TraceMeasure, TraceOptions } from './types.js';
import { FORMAT, VERSION } from './version.js';

/** Keeps the header within one cell of a spreadsheet. */
const MAX_NAME_LENGTH = 1000;

type Test = (value: unknown) => boolean;

/** An infinite limit does not fit: it is no limit, and JSON cannot hold it. */
const isSize: Test = (value) => typeof value === 'number' && value >= 0 && value < Infinity;
const isSwitch: Test = (value) => typeof value === 'boolean';

const OPTION_TESTS: Record<keyof TraceOptions, Test> = {
  epsilon: isSize,
  relativeEpsilon: isSize,
  method: (value) => typeof value === 'string',
  refine: isSwitch,
  strict: isSwitch,
  details: isSwitch,
  keepIterates: isSwitch,
  traceLimit: isSize,
  maxIterations: isSize,
  timeLimit: isSize,
  shortcut: isSwitch,
  measure: (value) => value === 'max' || value === 'energy' || value === 'objective',
  assume: PREPARE_RULES.assume[0],
  patience: isSize,
  checkTimeLimit: isSize,
};

/** The header for a run on `problem` with `options`. */
export function traceHeader(problem: ProblemInput, options: SolveOptions = {}): TraceHeader {
  const { name, n, A, C, assume } = toModel(problem);
  checkOptions({ measure: options.measure, assume: options.assume }, CERTIFY_RULES);
  // The criterion's default is spelt out, so that the file states its own target.
  const epsilon = options.epsilon ?? (options.relativeEpsilon === undefined ? DEFAULT_EPSILON : undefined);
  const given = { ...options, epsilon, assume: options.assume ?? assume };
  return assemble(name?.slice(0, MAX_NAME_LENGTH), [n, A.rows, C.rows], given, describeMeasure(options.measure, n));
}

const refusal = (place: string, why: string): QpError => new QpError('parse-error', `${place}: ${why}`);

/** Checks and notes the version of a header, or of a row that carries its own. */
export function readVersion(
  value: unknown,
  place: string,
  stored: StoredTrace,
): asserts value is Record<string, unknown> {
  if (!isRecord(value) || value.format !== FORMAT) {
    throw refusal(place, `the header does not name the format "${FORMAT}"`);
  }
  const { version } = value;
  if (typeof version === 'number' && version > VERSION) {
    const why = `the trace has format version ${version}, but this qpbound reads up to version ${VERSION}. Update qpbound.`;
    throw refusal(place, why);
  }
  if (version !== 1 && version !== 2 && version !== VERSION)
    throw refusal(place, 'the header has no valid format version');
  stored.version = Math.min(version, stored.version ?? version);
}

/** Checks a header that came from a file. Keys that it does not know are dropped. */
export function readHeader(value: Record<string, unknown>, place: string): TraceHeader {
  const refuse = (why: string): QpError => refusal(place, why);
  const { problem, options } = value;
  if (!isRecord(problem) || !isRecord(options)) throw refuse('the header needs "problem" and "options"');
  const sizes = ['variables', 'equalities', 'inequalities'].map((key) => {
    const size = problem[key];
    if (typeof size === 'number' && Number.isSafeInteger(size) && size >= 0) return size;
    throw refuse(`problem.${key} in the header must be a count`);
  });
  for (const [key, fits] of Object.entries(OPTION_TESTS)) {
    if (options[key] != null && !fits(options[key])) throw refuse(`options.${key} in the header is not valid`);
  }
  const name = problem.name ?? undefined;
  if (name !== undefined && typeof name !== 'string') throw refuse('problem.name in the header must be text');
  return assemble(name, sizes, options, readMeasure(value.measure, place));
}

function readMeasure(value: unknown, place: string): TraceMeasure | undefined {
  if (value == null) return undefined;
  const { name: word, of } = isRecord(value) ? value : {};
  const name = MEASURE_NAMES.find((known) => known === word);
  if (name && of == null) return { name };
  if (name && typeof of === 'string') return { name, of };
  throw refusal(place, 'the measure in the header is not valid');
}

function assemble(
  name: string | undefined,
  [variables, equalities, inequalities]: number[],
  given: Record<string, unknown>,
  measure: TraceMeasure | undefined,
): TraceHeader {
  const kept = Object.entries(OPTION_TESTS).filter(([key, fits]) => fits(given[key]));
  const options: TraceOptions = Object.fromEntries(kept.map(([key]) => [key, given[key]]));
  if (options.assume) options.assume = { leastEigenvalue: options.assume.leastEigenvalue };
  return {
    format: FORMAT,
    version: VERSION,
    problem: { ...(name === undefined ? {} : { name }), variables, equalities, inequalities },
    options,
    ...(measure && { measure }),
  };
}
