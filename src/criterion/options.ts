import { QpError } from '../error.js';
import { checkKeys } from '../problem/keys.js';
import { describe, isList, isRecord } from '../problem/read-values.js';
import { isMeasure, MEASURES } from './measure.js';

type Rule = readonly [test: (value: unknown) => boolean, expected: string];

export const flag: Rule = [(value: unknown): boolean => typeof value === 'boolean', 'true or false'];
const tolerance: Rule = [
  (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0,
  'a finite number, 0 or more',
];
const count = (least: number): Rule => [
  (value: unknown): boolean => (Number.isInteger(value) || value === Infinity) && (value as number) >= least,
  `a whole number, ${least} or more`,
];

const seconds: Rule = [
  (value: unknown): boolean => typeof value === 'number' && value >= 0,
  'a number of seconds, 0 or more',
];

const callback: Rule = [(value: unknown): boolean => typeof value === 'function', 'a function'];

export const PREPARE_RULES: Record<string, Rule> = {
  assume: [
    (value: unknown): boolean =>
      isRecord(value) && Object.keys(value).length === 1 && tolerance[0](value.leastEigenvalue),
    '{ leastEigenvalue } with a finite number, 0 or more',
  ],
};

const SEARCH_RULES: Record<string, Rule> = {
  ...PREPARE_RULES,
  interiorPoint: [isList, 'an array of numbers'],
  strict: flag,
  measure: [isMeasure, MEASURES],
  onProgress: callback,
};

export const CERTIFY_RULES: Record<string, Rule> = { ...SEARCH_RULES, timeLimit: seconds };

export const ANALYZE_RULES = Object.fromEntries(Object.entries(CERTIFY_RULES).filter(([key]) => key !== 'measure'));

export const CRITERION_RULES: Record<string, Rule> = {
  ...SEARCH_RULES,
  epsilon: tolerance,
  relativeEpsilon: tolerance,
  refine: flag,
  details: flag,
  keepIterates: flag,
  traceLimit: count(0),
  checkTimeLimit: seconds,
  patience: count(1),
  onCheck: callback,
  onHindsight: callback,
};

export const FINISH_RULES: Record<string, Rule> = { timeLimit: seconds };

export const RUN_RULES: Record<string, Rule> = {
  ...CRITERION_RULES,
  maxIterations: count(1),
  timeLimit: seconds,
  shortcut: flag,
};

export const RUN_ASYNC_RULES: Record<string, Rule> = {
  ...RUN_RULES,
  signal: [
    (value: unknown): boolean => isRecord(value) && typeof value.addEventListener === 'function',
    'an AbortSignal',
  ],
};

export const SOLVE_RULES: Record<string, Rule> = {
  ...RUN_RULES,
  method: [
    (value: unknown): boolean => value === 'barrier' || value === 'projected-gradient',
    '"barrier" or "projected-gradient"',
  ],
};

export const PROJECTED_GRADIENT_RULES: Record<string, Rule> = { accelerated: flag };

const HINTS = new Map([
  ...['eps', 'tol', 'tolerance'].map((key) => [key, 'Did you mean "epsilon"?'] as const),
  ['maxIter', 'Did you mean "maxIterations"?'],
]);

/** Refuses unknown options and wrong values. An option that is `undefined` counts as not given. */
export function checkOptions(options: unknown, rules: Record<string, Rule>): void {
  if (!isRecord(options))
    throw new QpError('invalid-option', `The options must be an object, but are ${describe(options)}`);
  checkKeys('the options', options, Object.keys(rules), 'invalid-option', HINTS);
  for (const [key, value] of Object.entries(options)) {
    const [test, expected] = rules[key];
    if (value !== undefined && !test(value)) {
      throw new QpError('invalid-option', `${key} must be ${expected}, but is ${describe(value)}`);
    }
  }
}
