// The flags that several commands share, and the exit statuses.
import { InvalidArgumentError, Option } from 'commander';
import type { CriterionOptions, Status } from '../index.js';

export const EXIT = { met: 0, notMet: 1, badInput: 2, internal: 3, nearby: 4 };

export function exitFor(status: Status | undefined): number {
  return status === 'converged' ? EXIT.met : status === 'nearby' ? EXIT.nearby : EXIT.notMet;
}

export function aNumber(text: string): number {
  if (/^\+?[\d.]/.test(text) && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number, 0 or more, such as 1e-6 or 0.5.');
}

export function aCount(text: string): number {
  if (Number.isInteger(Number(text)) && Number(text) >= 1) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more.');
}

/** `--trace --json` must not write a file of that name. */
export function aPath(text: string): string {
  if (text !== '' && !text.startsWith('--')) return text;
  throw new InvalidArgumentError('It must be the name of a file.');
}

export interface OutputFlags {
  verbose?: boolean;
  json?: boolean;
}

export const VERBOSE_FLAG = new Option('--verbose', 'report each step of the search on standard error');

export const JSON_FLAG = new Option('--json', 'print one JSON object instead of the summary');

export interface GuaranteeFlags {
  strict?: boolean;
  assumeEigenvalue?: number;
}

/** The flags that say what a bound may rest on. */
export const GUARANTEE_FLAGS = [
  new Option('--strict', 'spend far more on a proof for the problem as given, and say nothing of a nearby one'),
  new Option(
    '--assume-eigenvalue <L>',
    "take your word that H has no eigenvalue below L; bounds are then 'assumed'",
  ).argParser(aNumber),
];

export function guaranteeOptions(flags: GuaranteeFlags): Pick<CriterionOptions, 'strict' | 'assume'> {
  const { strict = false, assumeEigenvalue: leastEigenvalue } = flags;
  return { strict, ...(leastEigenvalue !== undefined && { assume: { leastEigenvalue } }) };
}

export interface CriterionFlags extends GuaranteeFlags, OutputFlags {
  eps?: number;
  relEps?: number;
  trace?: string;
  details?: boolean;
  patience?: number;
  refine: boolean;
}

/** The flags of the commands that run a criterion. */
export const CRITERION_FLAGS = [
  new Option('--eps <E>', 'the target for the error (default 1e-6, unless --rel-eps is given)').argParser(aNumber),
  new Option('--rel-eps <E>', 'add E times the size of x to the target').argParser(aNumber),
  new Option('--trace <OUT>', 'write each check to OUT.jsonl or OUT.csv as the run goes').argParser(aPath),
  new Option('--details', "add the paper's quantities, the violation and the time to each check, and search early"),
  new Option('--patience <N>', 'end as stalled after N checks with no better bound').argParser(aCount),
  ...GUARANTEE_FLAGS,
  new Option('--no-refine', "use the paper's bound alone, which needs a definite H"),
  VERBOSE_FLAG,
];

export function criterionOptions(flags: CriterionFlags): CriterionOptions {
  const { eps, relEps, details = false, patience, refine } = flags;
  return { epsilon: eps, relativeEpsilon: relEps, details, patience, refine, ...guaranteeOptions(flags) };
}

export interface Subcommand {
  name: string;
  /** Its files, as commander writes them. */
  operands: string;
  purpose: string;
  flags: Option[];
  /** Gives the exit status. */
  run(operands: string | string[], flags: object): Promise<number>;
}
