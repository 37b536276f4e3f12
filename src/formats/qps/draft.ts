import { NO_BOUND, wrongInfinity } from '../../problem/read-values.js';
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { LineError, parseNumber, quote } from '../text.js';
import { Entries } from './entries.js';

interface Warning {
  line: number;
  text: string;
  count: number;
  /** For a doubt: how to change the file so that it has one meaning. */
  remedy?: string;
}

/** What a QPS or LP file has said so far. In the lists of numbers, NaN stands for "not given". */
export class Draft {
  /** The line being read. */
  line = 0;
  name?: string;
  maximize?: boolean;
  /** What a comment such as *SENSE:Maximize says. */
  senseInComment?: { maximize: boolean; line: number };
  objectiveName?: { name: string; line: number };
  /** The row of the objective, or −1. */
  objective = -1;
  readonly rows = new Map<string, number>();
  readonly rowType: string[] = [];
  readonly rhs: number[] = [];
  readonly range: number[] = [];
  /** The upper bound of each G row that states one, as rows of an LP file can. */
  readonly rowUpper = new Map<number, number>();
  readonly columns = new Map<string, number>();
  readonly lower: number[] = [];
  readonly upper: number[] = [];
  /** The line of each column's upper bound. */
  readonly upperLine: number[] = [];
  readonly linear = new Entries();
  readonly quadratic = new Entries();
  quadraticSection?: string;
  /** The name of the set in use, for RHS, RANGES and BOUNDS. */
  readonly sets = new Map<string, string>();
  private readonly noted = new Map<string, Warning>();

  constructor(readonly format: 'QPS' | 'LP') {}

  fault(reason: string): LineError {
    return new LineError(this.line, reason);
  }

  /** Notes a reading that is right, but may surprise. Only the first of each kind is spelled out. */
  warn(kind: string, text: () => string, line = this.line, remedy?: string): void {
    const first = this.noted.get(kind);
    if (first) first.count++;
    else this.noted.set(kind, { line, text: text(), count: 1, remedy });
  }

  /** Notes a reading that is a guess: the file may well mean another problem. */
  doubt(kind: string, text: () => string, remedy: string, line = this.line): void {
    this.warn(kind, text, line, remedy);
  }

  /** Drops a doubt that a later line has answered. */
  settle(kind: string): void {
    this.noted.delete(kind);
  }

  /** All warnings in the order of the file, and the first of them that is a doubt. */
  findings(): { warnings: string[]; doubt?: string } {
    const noted = [...this.noted.values()].sort((a, b) => a.line - b.line);
    const inWords = ({ line, text, count, remedy }: Warning): string =>
      `Line ${line}: ${text}${count > 1 ? ` (and ${count - 1} more like it)` : ''}${remedy ? `. ${remedy}` : ''}`;
    return { warnings: noted.map(inWords), doubt: noted.filter(({ remedy }) => remedy).map(inWords)[0] };
  }

  /** Text after the end that names a row or a column was probably meant as part of the problem. */
  ignoreAfterEnd(end: string, text: string, line = this.line): void {
    for (const [word] of text.matchAll(/[^\s+\-<>=≤≥*^:]+/g)) {
      if (!this.rows.has(word) && !this.columns.has(word)) continue;
      const reason = (): string => `text after ${end} is ignored, though it names ${quote(word)}`;
      return this.doubt('data after the end', reason, `Move it above ${end}, or remove it`, line);
    }
    this.warn('after the end', () => `text after ${end} is ignored`, line);
  }

  private declare(names: Map<string, number>, name: string): number {
    const limit = FILE_LIMITS.rowsAndColumns;
    if (this.rows.size + this.columns.size >= limit) throw tooLarge('The file', limit, 'rows and columns');
    names.set(name, names.size);
    return names.size - 1;
  }

  addRow(name: string, type: string): number {
    this.rowType.push(type);
    this.rhs.push(NaN);
    this.range.push(NaN);
    return this.declare(this.rows, name);
  }

  addColumn(name: string): number {
    this.lower.push(NaN);
    this.upper.push(NaN);
    this.upperLine.push(0);
    return this.declare(this.columns, name);
  }

  /** The matrix that row i goes to, if any. */
  matrixOf(i: number): 'A' | 'C' | undefined {
    if (this.rowType[i] === 'N') return undefined;
    return this.rowType[i] === 'E' && !this.range[i] ? 'A' : 'C';
  }

  /** The lower and upper bound of a row of C. */
  rangeOfRow(i: number): [number, number] {
    const [type, rhs, range] = [this.rowType[i], this.rhs[i] || 0, this.range[i]];
    const width = Number.isNaN(range) ? undefined : Math.abs(range);
    if (type === 'G' || (type === 'E' && range > 0)) {
      return [rhs, width === undefined ? (this.rowUpper.get(i) ?? Infinity) : rhs + width];
    }
    return [width === undefined ? -Infinity : rhs - width, rhs];
  }

  /** Validation would refuse these too, but it knows neither the name nor the line. */
  checkRange(name: string, lower: number, upper: number): void {
    if (lower >= NO_BOUND) throw this.fault(`${quote(name)}: ${wrongInfinity(lower)}`);
    if (upper <= -NO_BOUND) throw this.fault(`${quote(name)}: ${wrongInfinity(upper)}`);
  }

  /** Sets the bounds of column j. NaN leaves one alone. */
  setBounds(j: number, name: string, lower: number, upper: number): void {
    this.checkRange(name, lower, upper);
    const set = (bounds: number[], to: number): void => {
      if (Number.isNaN(to)) return;
      if (!Number.isNaN(bounds[j]) && bounds[j] !== to) {
        const text = (): string => `a bound of ${quote(name)} is given again; ${to} replaces ${bounds[j]}`;
        // A variable that is made free and then given a bound can only be meant to have it.
        if (Math.abs(bounds[j]) >= NO_BOUND) this.warn('bound after none', text);
        else this.doubt('bound', text, 'Remove one of the two');
      }
      bounds[j] = to;
    };
    set(this.lower, lower);
    set(this.upper, upper);
    if (!Number.isNaN(upper)) this.upperLine[j] = this.line;
  }

  row(name: string): number {
    return this.rows.get(name) ?? this.unknown('row', 'ROWS', name, this.rows);
  }

  column(name: string): number {
    return this.columns.get(name) ?? this.unknown('column', 'COLUMNS', name, this.columns);
  }

  /** A number that may be infinite. */
  number(word: string): number {
    const value = parseNumber(word);
    if (value !== undefined && !Number.isNaN(value)) return value;
    throw this.fault(
      `${quote(word)} is not a number${/\d,\d/.test(word) ? '. Write a decimal point, and no marks between thousands' : ''}`,
    );
  }

  finite(word: string): number {
    const value = this.number(word);
    if (!Number.isFinite(value)) throw this.fault(`${quote(word)} must be finite here`);
    return value;
  }

  private unknown(kind: string, section: string, name: string, known: Map<string, number>): never {
    const wanted = name.toLowerCase();
    let advice = '';
    for (const other of known.keys()) {
      if (other.length === name.length && other.toLowerCase() === wanted) advice = `. Did you mean ${quote(other)}?`;
    }
    throw this.fault(`the ${kind} ${quote(name)} is not declared in ${section}${advice}`);
  }
}
