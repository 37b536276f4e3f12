import { NO_BOUND, wrongInfinity } from '../../problem/read-values.js';
import { FILE_LIMITS, tooLarge } from '../limits.js';
import { LineError, parseNumber, quote } from '../text.js';
import { Entries } from './entries.js';

/** What a QPS or LP file has said so far. In the lists of numbers, NaN stands for "not given". */
export class Draft {
  /** The line being read. */
  line = 0;
  name?: string;
  maximize?: boolean;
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
  private readonly noted = new Map<string, { line: number; text: string; count: number }>();

  fault(reason: string): LineError {
    return new LineError(this.line, reason);
  }

  /** Only the first warning of each kind is spelled out. */
  warn(kind: string, text: () => string, line = this.line): void {
    const first = this.noted.get(kind);
    if (first) first.count++;
    else this.noted.set(kind, { line, text: text(), count: 1 });
  }

  warnings(): string[] {
    return [...this.noted.values()]
      .sort((a, b) => a.line - b.line)
      .map(({ line, text, count }) => `Line ${line}: ${text}${count > 1 ? ` (and ${count - 1} more like it)` : ''}`);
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
        this.warn('bound', () => `a bound of ${quote(name)} is given again; ${to} replaces ${bounds[j]}`);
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
      `${quote(word)} is not a number${/\d,\d/.test(word) ? '. Write a decimal point, not a comma' : ''}`,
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
