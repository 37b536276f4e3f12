import { parseArgs } from 'node:util';
import { type CriterionOptions, QpError, type Status } from '../index.js';

export interface Flag {
  /** What the help calls its value. A flag without one is a switch. */
  value?: string;
  short?: string;
  help: string;
}

export interface Command {
  usage: string;
  purpose: string;
  flags: Record<string, Flag>;
  /** Gives the exit status. */
  run(args: Arguments): Promise<number>;
}

export const EXIT = { met: 0, notMet: 1, badInput: 2, internal: 3, nearby: 4 };

export function exitFor(status: Status | undefined): number {
  return status === 'converged' ? EXIT.met : status === 'nearby' ? EXIT.nearby : EXIT.notMet;
}

export function badOption(message: string): QpError {
  return new QpError('invalid-option', message);
}

/** The words after a command's name, checked against its flags. */
export class Arguments {
  readonly files: string[] = [];
  private readonly given = new Map<string, string>();

  constructor(
    private readonly command: Command,
    words: string[],
  ) {
    const options = Object.fromEntries(
      Object.entries(command.flags).map(([name, { value, short }]) => [
        name,
        { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
      ]),
    );
    for (const token of parseArgs({ args: words, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'positional') this.files.push(token.value);
      if (token.kind !== 'option') continue;
      const { name, rawName, value } = token;
      if (!Object.hasOwn(command.flags, name)) {
        // "-eps" comes as -e, -p and -s, so the whole word is looked at.
        throw unknownFlag(words[token.index].split('=')[0], Object.keys(command.flags));
      }
      const wanted = command.flags[name].value;
      if (!wanted && value !== undefined) throw badOption(`${rawName} takes no value`);
      if (wanted && (!value || value.startsWith('--')))
        throw badOption(`${rawName} needs a value: ${rawName} ${wanted}`);
      this.given.set(name, value ?? '');
    }
  }

  misuse(reason: string): QpError {
    return badOption(`${reason}. Usage: qpbound ${this.command.usage}`);
  }

  problemPath(): string {
    if (this.files.length === 1) return this.files[0];
    throw this.misuse(this.files.length === 0 ? 'No problem file is given' : `"${this.files[1]}" is one file too many`);
  }

  has(name: string): boolean {
    return this.given.has(name);
  }

  text(name: string): string | undefined {
    return this.given.get(name);
  }

  number(name: string): number | undefined {
    return this.checked(name, 'a number, 0 or more, such as 1e-6 or 0.5', Number.isFinite);
  }

  count(name: string): number | undefined {
    return this.checked(name, 'a whole number, 1 or more', (value) => Number.isInteger(value) && value >= 1);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    const found = choices.find((choice) => choice === text?.toLowerCase());
    if (text === undefined || found) return found;
    throw badOption(`--${name} must be ${choices.join(', ').replace(/, (?!.*,)/, ' or ')}, but is "${text}"`);
  }

  private checked(name: string, expected: string, test: (value: number) => boolean): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\+?[\d.]+(e[+-]?\d+)?$/i.test(text) && test(Number(text))) return Number(text);
    throw badOption(`--${name} must be ${expected}, but is "${text}"`);
  }
}

function unknownFlag(given: string, known: string[]): QpError {
  const letters = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const stem = letters(given).replace(/^tol.*/, 'eps');
  const near = stem.length > 2 && known.find((name) => letters(name).startsWith(stem.slice(0, 3)));
  const advice = near ? `Did you mean --${near}?` : `The options are --${known.join(', --')}.`;
  return badOption(`Unknown option ${given}. ${advice}`);
}

export const VERBOSE_FLAG: Flag = { help: 'report each step of the search on standard error' };

export const JSON_FLAG: Flag = { help: 'print one JSON object instead of the summary' };

/** The flags that say what a bound may rest on. */
export const GUARANTEE_FLAGS: Record<string, Flag> = {
  strict: { help: 'spend far more on a proof for the problem as given, and say nothing of a nearby one' },
  'assume-eigenvalue': {
    value: 'L',
    help: "take your word that H has no eigenvalue below L; bounds are then 'assumed'",
  },
};

export function guaranteeOptions(args: Arguments): Pick<CriterionOptions, 'strict' | 'assume'> {
  const leastEigenvalue = args.number('assume-eigenvalue');
  return { strict: args.has('strict'), ...(leastEigenvalue !== undefined && { assume: { leastEigenvalue } }) };
}

/** The flags of the commands that run a criterion. */
export const CRITERION_FLAGS: Record<string, Flag> = {
  eps: { value: 'E', help: 'the target for the error (default 1e-6, unless --rel-eps is given)' },
  'rel-eps': { value: 'E', help: 'add E times the size of x to the target' },
  trace: { value: 'OUT', help: 'write each check to OUT.jsonl or OUT.csv as the run goes' },
  details: { help: "add the paper's quantities, the violation and the time to each check, and search early" },
  patience: { value: 'N', help: 'end as stalled after N checks with no better bound' },
  ...GUARANTEE_FLAGS,
  'no-refine': { help: "use the paper's bound alone, which needs a definite H" },
  verbose: VERBOSE_FLAG,
};

export function criterionOptions(args: Arguments): CriterionOptions {
  return {
    epsilon: args.number('eps'),
    relativeEpsilon: args.number('rel-eps'),
    details: args.has('details'),
    patience: args.count('patience'),
    ...guaranteeOptions(args),
    refine: !args.has('no-refine'),
  };
}
