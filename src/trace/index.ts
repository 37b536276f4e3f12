export { traceHeader } from './header.js';
export { parseTrace } from './parse.js';
export { report } from './report/report.js';
export type { Curve, ReportOptions } from './report/types.js';
export {
  summarizeTrace,
  type Milestone,
  type NearbyProgress,
  type SummaryOptions,
  type TraceSummary,
} from './summary.js';
export type {
  ParsedTrace,
  TraceFormat,
  TraceHeader,
  TraceInput,
  TraceMeasure,
  TraceNearby,
  TraceRow,
  TraceSource,
  TraceWriter,
} from './types.js';
export { traceStamp } from './version.js';
export { formatTrace, traceWriter } from './write.js';
