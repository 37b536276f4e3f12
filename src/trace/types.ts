import type { Check, MeasureName, SolveOptions, Status } from '../criterion/types.js';

export type TraceFormat = 'jsonl' | 'csv';

/** The options that a trace file records: `assume`, and those that are a number, a word or a switch. */
export type TraceOptions = Omit<SolveOptions, 'interiorPoint' | 'onCheck' | 'onProgress' | 'onHindsight'>;

/** What the bounds of a trace are in. */
export interface TraceMeasure {
  name: MeasureName;
  /** Which variables, or the size of the map, as short text. A checksum stands for what is too long to list. */
  of?: string;
}

/** What a trace file says about its run. */
export interface TraceHeader {
  format: 'qpbound-trace';
  /** Files of versions 1 and 2 are read as version 3. */
  version: 3;
  /** `equalities` and `inequalities` count the rows of A and of C. */
  problem: { name?: string; variables: number; equalities: number; inequalities: number };
  options: TraceOptions;
  /** Absent for the distance. */
  measure?: TraceMeasure;
}

/** A check's `nearby`, with what else a file of version 1 or 2 knew. A move that it did not record is Infinity. */
export interface TraceNearby extends NonNullable<Check['nearby']> {
  /** The bound that the check reported, where `keepIterates` had tightened the row. */
  liveBound?: number;
  /** The three moves are those of `bound` alone: the file did not record those of the hindsight. */
  hindsightMovesUnknown?: true;
}

export interface TraceRow extends Check {
  nearby?: TraceNearby;
}

/** The text of a trace file, piece by piece. Each piece ends its line. */
export interface TraceWriter {
  readonly head: string;
  row(check: TraceRow): string;
}

export interface ParsedTrace {
  /** Absent where the file has none, like the output of `qpbound watch`. */
  header?: TraceHeader;
  trace: TraceRow[];
  warnings: string[];
}

/** Anything that holds a trace: a `Criterion`, a `Result` and a `ParsedTrace` all fit. */
export interface TraceSource {
  readonly trace: readonly TraceRow[];
  readonly header?: TraceHeader;
  /** The name of this trace in a report. */
  readonly label?: string;
  /** How the run ended. Default: the status of the last check. */
  readonly status?: Status;
  readonly warnings?: readonly string[];
}

export type TraceInput = readonly TraceRow[] | TraceSource;
