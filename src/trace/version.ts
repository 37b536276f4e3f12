import type { TraceHeader } from './types.js';

export const FORMAT = 'qpbound-trace';
export const VERSION = 3;

/** The keys that name the format, for a row that is saved with no header. */
export function traceStamp(): Pick<TraceHeader, 'format' | 'version'> {
  return { format: FORMAT, version: VERSION };
}
