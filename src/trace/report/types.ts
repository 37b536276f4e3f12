import type { TraceSummary } from '../summary.js';
import type { KnownError } from '../true-error.js';
import type { TraceMeasure, TraceSource } from '../types.js';

/** A further line, such as a true error known by other means. It is drawn broad, to show from under a bound. */
export interface Curve {
  label: string;
  /** Pairs of an iteration, or a time, and an error, in the measure of the traces. */
  points: readonly (readonly [number, number])[];
}

export interface ReportOptions {
  /** Default `"html"`. */
  format?: 'html' | 'svg';
  /** Default: the problem's name. */
  title?: string;
  /** Where to draw the ε line. Default: from the headers. */
  epsilon?: number;
  /** `"time"` is the solver's own, without the criterion's share. It needs traces made with `details`. */
  horizontal?: 'iteration' | 'time';
  /** Of the horizontal axis. Default: `"log"` where one trace is over 10 times as long as another, else `"linear"`. */
  iterationScale?: 'linear' | 'log';
  curves?: readonly Curve[];
  /** The width of an SVG in pixels, 320 or more. Default 880. A page fits itself to its window. */
  width?: number;
  /** The seconds that may go to finishing the traces of criteria, as `finishTrace` does. */
  timeLimit?: number;
}

/** What a plot draws of one trace, besides its live bounds. */
export interface Lines {
  /** The rows that know the error best: all of them, or with hindsight on a sample, those that need no other. */
  readonly errors: readonly KnownError[];
  readonly hasHindsight: boolean;
  /** The latest of `errors` that is the true error, and not only a bound on it. */
  readonly lastKnown?: KnownError;
  /** Whether the bound at the time can be told from that in hindsight. */
  readonly hasLive: boolean;
  /** The size of the solver's own figures, under the same names in every trace of a report. */
  readonly logs: readonly Curve[];
}

/** What a plot draws of the bounds for a nearby problem. They are all finite. */
export interface NearbyLines {
  readonly errors: readonly KnownError[];
  /** The bounds at the time. Empty where they cannot be told from `errors`. */
  readonly live: Curve['points'];
  /** The first row with the status `"nearby"`. */
  readonly met?: KnownError;
}

/** One trace of a report. */
export interface Series extends TraceSource, Lines {
  readonly nearby: NearbyLines;
  readonly label: string;
  readonly summary: TraceSummary;
  /** Where a row lies on the horizontal axis. */
  readonly placeOf: (iteration: number) => number;
}

/** What a report shows, with all defaults settled. */
export interface Figure {
  title: string;
  /** That of every series. */
  measure: TraceMeasure;
  series: readonly Series[];
  curves: readonly Curve[];
  epsilons: readonly number[];
  horizontal: 'iteration' | 'time';
  iterationScale: 'linear' | 'log';
}
