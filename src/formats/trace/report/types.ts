import type { TraceSummary } from '../summary.js';
import type { TraceSource } from '../types.js';

/** A further line for the plot, such as a true error that is known by other means. */
export interface Curve {
  label: string;
  /** Pairs of an iteration and a distance. */
  points: readonly (readonly [number, number])[];
}

export interface ReportOptions {
  /** Default `"html"`. */
  format?: 'html' | 'svg';
  /** Default: the problem's name. */
  title?: string;
  /** Where to draw the ε line. Default: from the headers. */
  epsilon?: number;
  /** Default: `"log"` where one trace is over 20 times as long as another, else `"linear"`. */
  iterationScale?: 'linear' | 'log';
  curves?: readonly Curve[];
}

/** One trace of a report. */
export interface Series extends TraceSource {
  readonly label: string;
  readonly summary: TraceSummary;
}

/** What a report shows, with all defaults settled. */
export interface Figure {
  title: string;
  series: readonly Series[];
  curves: readonly Curve[];
  epsilons: readonly number[];
  iterationScale: 'linear' | 'log';
}
