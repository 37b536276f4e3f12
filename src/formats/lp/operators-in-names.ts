// A hyphen is a subtraction in the LP format, yet programs write names with it. A slash is part of a name, yet people
// divide with it. The rest of the file must show which is meant.
import type { Draft } from '../qps/draft.js';
import { LineError, quote } from '../text.js';
import type { Scanner } from './scanner.js';

/** The opening comments of Gurobi, HiGHS and SCIP. They keep the model's names, and put a space before each sign. */
const KEEPS_NAMES = /\\\s?(?:LP\sformat\s.\sfor\smodel\sbrowsing|File\swritten\sby\sHiGHS|SCIP\sSTATISTICS)/;

/** Those of GLPK and CPLEX, which replace a hyphen but keep a slash. */
const KEEPS_SLASHES = /\\(?:\*\sProblem:|ENCODING=)/;

/** As in "x+y", "2x" or "y>=1": whoever wrote that does not space a minus either. */
const COMPACT = /(?:[a-df-z)\]]|[a-z]\d{1,9})\+[\w.]|[a-z)\]]\d{0,9}[<>=]|[\s+-]\d{1,9}[a-df-z]/i;

const SIGN = /[-+−–]/;
const OPERATOR = /[-+−–/]/;
const BRACKETED = /\([^()]*\)|\[[^[\]]*\]/g;

/** What a file has shown about its names so far. */
export interface NameUse {
  /** A sign that touches the end of a name belongs to it. */
  signsInNames: boolean;
  isFromProgram: boolean;
  /** Words such as x-y that were read as subtractions, each with its first line. */
  subtractions: Map<string, number>;
  /** Where the latest of them ends. */
  wordEnd: number;
  /** The variables that have stood with no hyphen attached. */
  isAlone: boolean[];
  /** The names that hold a slash or a sign outside brackets, each with its first line. */
  doubtful: Map<string, number>;
  inBounds: Set<string>;
  /** The lengths of the names that are whole numbers. */
  numeralLengths: Set<number>;
}

export function createNameUse(openingComments: string): NameUse {
  const signsInNames = KEEPS_NAMES.test(openingComments);
  return {
    signsInNames,
    isFromProgram: signsInNames || KEEPS_SLASHES.test(openingComments),
    subtractions: new Map(),
    wordEnd: 0,
    isAlone: [],
    doubtful: new Map(),
    inBounds: new Set(),
    numeralLengths: new Set(),
  };
}

/** A hyphen with no space after it, or with a second sign after the space, as in "dev- + x". */
const ATTACHED = /[-−–](?:[^\s[]|[^\S\n]+[-+])/y;

const WORD = /[^\s+<>=≤≥*^\\]{1,1000}/y;

/** As in "x-3 y", which makes no sense with x-3 as a name. */
const BEFORE_COEFFICIENT = /[^\s+\-<>=≤≥*^\\]{1,1000}-[\d.]{1,40}[^\S\n]{1,100}(?!free\b|st\b|subject\b)[a-z_]/iy;

/** So many words are enough to show how a file uses its hyphens. */
const MOST_WORDS = 2 ** 16;

/** Notes the mention of variable j at which the scanner stands. */
export function noteMention(use: NameUse, scanner: Scanner, name: string, j: number, isNew: boolean): void {
  if (isNew) {
    use.isAlone[j] = false;
    if (/^\d+$/.test(name)) use.numeralLengths.add(name.length);
    if (OPERATOR.test(name) && OPERATOR.test(name.replace(BRACKETED, ''))) use.doubtful.set(name, scanner.line);
  }
  if (use.signsInNames || scanner.at < use.wordEnd) return;
  ATTACHED.lastIndex = scanner.at + name.length;
  const word = ATTACHED.test(scanner.text) ? scanner.peek(WORD) : '';
  if (word === '' || scanner.peek(BEFORE_COEFFICIENT) !== '') {
    use.isAlone[j] = true;
    return;
  }
  use.wordEnd = scanner.at + word.length;
  if (use.subtractions.size < MOST_WORDS && !use.subtractions.has(word)) use.subtractions.set(word, scanner.line);
}

const HYPHEN_REMEDY = 'Put spaces around a minus, or rename the variable';
const SLASH_REMEDY = 'Write a coefficient, as in 0.5 x, or rename the variable';

const hyphenAdvice = (word: string): string =>
  `the hyphen in ${quote(word)} may be a minus or part of a name. ${HYPHEN_REMEDY}`;

/** A fault on the line of a word with a hyphen may well come from reading it as a subtraction. */
export function withHyphenAdvice(error: LineError, use: NameUse, scanner: Scanner): LineError {
  const isOnLine = use.wordEnd > 0 && !scanner.text.slice(use.wordEnd, scanner.at).trimEnd().includes('\n');
  const word = isOnLine && [...use.subtractions.keys()].find((key) => scanner.text.endsWith(key, use.wordEnd));
  return word ? new LineError(error.line, `${error.reason}. Note that ${hyphenAdvice(word)}`) : error;
}

/** Refuses the words that the whole file leaves in doubt, and notes those that it makes only likely. */
export function checkNames(use: NameUse, draft: Draft, text: string): void {
  let isCompact: boolean | undefined;
  for (const [word, line] of use.subtractions) {
    const variables = variablesIn(word);
    const known = variables.filter((name) => use.isAlone[draft.columns.get(name) ?? -1]);
    if (known.length === variables.length) continue;
    isCompact ??= COMPACT.test(text.replace(/\\.*/g, ''));
    if (known.length === 0 && (variables.length === 1 || !isCompact)) throw new LineError(line, hyphenAdvice(word));
    const reading = (): string => `the hyphen in ${quote(word)} is read as a minus, not as part of a name`;
    draft.doubt('hyphen', reading, HYPHEN_REMEDY, line);
  }
  for (const [name, line] of use.doubtful) {
    if (name.replace(BRACKETED, '').includes('/')) checkSlash(name, line, use, draft);
    // Someone may have typed a row into a program's file.
    else if (!SIGN.test(name.at(-1)!) && variablesIn(name).every((part) => draft.columns.has(part))) {
      const sign = /[-−–]/.test(name) ? 'hyphen' : 'plus';
      throw new LineError(
        line,
        `the ${sign} in ${quote(name)} may be a sign or part of a name. Put spaces around a sign, or rename the variable`,
      );
    }
  }
}

/** The names in a word such as x-2y-1, were it a sum. */
function variablesIn(word: string): string[] {
  const terms = word.match(/(?:\([^()]*\)|\[[^[\]]*\]|(?<=[-+−–])[\d.]+e[-+]\d|[^-+−–])+/gi) ?? [];
  return terms.map((term) => term.replace(/^[\d.]+(?:e[-+]?\d+)?/i, '')).filter((name) => name !== '');
}

function checkSlash(name: string, line: number, use: NameUse, draft: Draft): void {
  const at = name.lastIndexOf('/');
  const [dividend, divisor] = [name.slice(0, at), name.slice(at + 1)];
  const isVariable = draft.columns.has(dividend);
  if (use.isFromProgram && !isVariable) return;
  const isQuotient = /^(?:[\d.(]|$)/.test(divisor) || (isVariable && draft.columns.has(divisor));
  const isDeclared = use.isFromProgram || (use.inBounds.has(name) && !isVariable);
  if (isQuotient && !isDeclared) {
    throw new LineError(
      line,
      `the slash in ${quote(name)} does not divide: it would make a new variable of that name. ${SLASH_REMEDY}`,
    );
  }
  const reading = (): string => `the slash in ${quote(name)} is read as part of a name, not as a division`;
  draft.doubt('slash', reading, SLASH_REMEDY, line);
}
