import type { Check, MeasureName, SolveOptions, Status } from '../criterion/types.js';
import type { LineError } from '../formats/text.js';

export type TraceFormat = 'jsonl' | 'csv';

/** The options that a trace file records: `assume`, and those that are a number, a word or a switch. */
export type TraceOptions = Omit<SolveOptions, 'interiorPoint' | 'onCheck' | 'onHindsight'>;

/** What the bounds of a trace are in. */
export interface TraceMeasure {
  name: MeasureName;
  /** Which variables, or the size of the map, as short text. A checksum stands for what is too long to list. */
  of?: string;
}

/** What a trace file says about its run. */
export interface TraceHeader {
  format: 'qpbound-trace';
  /** 2 only where the run uses something that version 1 cannot hold. */
  version: 1 | 2;
  /** `equalities` and `inequalities` count the rows of A and of C. */
  problem: { name?: string; variables: number; equalities: number; inequalities: number };
  options: TraceOptions;
  /** Absent for the distance. */
  measure?: TraceMeasure;
}

/** The text of a trace file, piece by piece. Each piece ends its line. */
export interface TraceWriter {
  readonly head: string;
  row(check: Check): string;
}

export interface ParsedTrace {
  /** Absent where the file has none, like the output of `qpbound watch`. */
  header?: TraceHeader;
  trace: Check[];
  warnings: string[];
}

/** Anything that holds a trace: a `Criterion`, a `Result` and a `ParsedTrace` all fit. */
export interface TraceSource {
  readonly trace: readonly Check[];
  readonly header?: TraceHeader;
  /** The name of this trace in a report. */
  readonly label?: string;
  /** How the run ended. Default: the status of the last check. */
  readonly status?: Status;
  readonly warnings?: readonly string[];
}

export type TraceInput = readonly Check[] | TraceSource;

/** Reads one form of trace file into a `ParsedTrace`. */
export interface LineReader {
  /** Throws for a bad line, but returns the error for one that may only be cut short. `ended`: a line end follows. */
  read(line: string, number: number, ended: boolean): LineError | undefined;
  /** Takes what the last `read` returned, and gives the error of a last line that was left out. */
  finish(cut: LineError | undefined): LineError | undefined;
}
