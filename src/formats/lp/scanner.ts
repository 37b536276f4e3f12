import { FILE_LIMITS, tooLarge } from '../limits.js';
import { LineError, quote } from '../text.js';

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;

/**
 * Indices in brackets or parentheses, as in x[1,2] and x(DE-north), may hold signs. The brackets of a quadratic part
 * hold a product, and so end a name.
 */
function namePattern(signs: string, numeral = String.raw`|\.?\d`): RegExp {
  const plain = String.raw`[^\s${signs}*^²<>=≤≥:[\]\\]`;
  const bracketed = String.raw`\[[^\s[\]*^²]*\]`;
  const signedIndex = String.raw`(?<=[^\s+\-−–*]\([^\s()]{0,200})[-+−–](?=[^\s()<>=*^]{0,200}\))`;
  return new RegExp(
    String.raw`(?![-+−–/]${numeral})${plain}+(?:(?:${bracketed}|(?=[-+−–])${signedIndex})${plain}*){0,16}`,
    'y',
  );
}

const NAME = namePattern(String.raw`+\-−–`);
const NAME_WITH_SIGNS = namePattern('');
const ANY_NAME = namePattern('', '');

const LABEL = /([^\s:\\<>=]{1,1000})[^\S\n]{0,100}:/y;
const RELATION = /<=?|=[<>=]?|>=?|[≤≥]/y;

export type Relation = 'L' | 'G' | 'E';

/** A place in an LP file. It always stands before a token, past any space and comments. */
export class Scanner {
  at = 0;
  /** The line of the next token, and that of the one before it. */
  line = 1;
  lastLine = 0;
  /** A sign that touches the end of a name belongs to it. */
  signsInNames = false;
  /** HiGHS keeps names such as 10022 from an MPS file. It writes every coefficient, so their place tells them apart. */
  numbersAsNames = false;

  constructor(readonly text: string) {
    this.skip(0);
    this.lastLine = 0;
  }

  /** The next character, or "" at the end. */
  get next(): string {
    return this.text.charAt(this.at);
  }

  get startsLine(): boolean {
    return this.line > this.lastLine;
  }

  /** Moves past a token of this length. */
  skip(length: number): void {
    const { text } = this;
    let at = this.at + length;
    this.lastLine = this.line;
    for (; at < text.length; at++) {
      const c = text[at];
      if (c === ' ') continue;
      if (c === '\n') this.line++;
      else if (c === '\\' || (c === '#' && /\s/.test(text.charAt(at + 1)))) {
        const end = text.indexOf('\n', at);
        at = (end < 0 ? text.length : end) - 1;
      } else if (c === '/' && text[at + 1] === '*') {
        const end = text.indexOf('*/', at + 2);
        if (end < 0) break;
        for (; at <= end; at++) if (text[at] === '\n') this.line++;
      } else if ((c > ' ' && c <= '~') || c.trim() !== '') break;
    }
    this.at = at;
  }

  /** What a sticky pattern matches here, or "". */
  peek(pattern: RegExp): string {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, pattern.lastIndex) : '';
  }

  take(pattern: RegExp): string {
    const token = this.peek(pattern);
    if (token !== '') this.skip(token.length);
    return token;
  }

  accept(character: string): boolean {
    if (this.next !== character) return false;
    this.skip(1);
    return true;
  }

  /** The product of the signs that stand here, or 0 if there is none. */
  sign(): number {
    for (let sign = 0; ; this.skip(1)) {
      const c = this.next;
      if (c === '+') sign ||= 1;
      else if (c === '-' || c === '−' || c === '–') sign = -sign || -1;
      else return sign;
    }
  }

  /** A finite number without a sign. */
  number(): number | undefined {
    const word = this.peek(NUMBER);
    if (word === '') return undefined;
    // A name may begin with these, but "1,5x" is hardly 1 times ",5x".
    const after = this.text[this.at + word.length];
    if (after === ',' || after === '.') {
      const advice = after === ',' ? '. Write a decimal point, and no marks between thousands' : '';
      throw this.fault(`${quote(this.peek(/\S+/y))} is not a number${advice}`);
    }
    const value = Number(word);
    if (value === Infinity) throw this.fault(`${quote(word)} is too large for a double`);
    this.skip(word.length);
    return value;
  }

  peekName(): string {
    const name = this.peek(this.numbersAsNames ? ANY_NAME : this.signsInNames ? NAME_WITH_SIGNS : NAME);
    const limit = FILE_LIMITS.stringLength;
    if (name.length > limit) throw tooLarge(`A name on line ${this.line}`, limit, 'characters');
    return name;
  }

  atLabel(): boolean {
    return this.peek(LABEL) !== '';
  }

  /** The name of a row, before its colon. */
  label(): string | undefined {
    return this.take(LABEL).slice(0, -1).trimEnd() || undefined;
  }

  relation(): Relation | undefined {
    const symbol = this.take(RELATION);
    if (symbol === '') return undefined;
    return symbol.includes('<') || symbol === '≤' ? 'L' : symbol.includes('>') || symbol === '≥' ? 'G' : 'E';
  }

  /** Tries a reading, and goes back if it gives undefined. */
  attempt<Result>(read: () => Result | undefined): Result | undefined {
    const { at, line, lastLine } = this;
    const result = read();
    if (result === undefined) [this.at, this.line, this.lastLine] = [at, line, lastLine];
    return result;
  }

  fault(reason: string): LineError {
    return new LineError(this.next === '' ? this.lastLine : this.line, reason);
  }

  expected(what: string): LineError {
    if (this.next === '') return this.fault(`expected ${what}, but the file ends. Was it cut short?`);
    const isDivision = this.next === '/' || this.text[this.at - 2] === '/';
    const advice = isDivision ? '. A slash divides only the quadratic brackets. Write a coefficient, as in 0.5 x' : '';
    return this.fault(`expected ${what}, but found ${quote(this.peek(/.{1,41}/y).trimEnd())}${advice}`);
  }
}
