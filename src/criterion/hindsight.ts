// A sample of the iterates, to be measured again once more is known of x*.
import { type Enclosure, type Question, type Verdict, verdictOn } from '../proof/index.js';
import type { Check } from './types.js';

/**
 * The most iterates that are evenly spaced: as many as hold 16 MiB, within these limits. Half as many are always kept.
 */
const FEWEST = 32;
const MOST = 128;
const ENTRIES = 2 ** 21;

export const HINDSIGHT = ['hindsightBound', 'hindsightLowerBound', 'hindsightGuarantee'] as const;

export interface Sample {
  /** Keeps a copy of x if its row falls on the sample, or if it is the last. */
  offer(row: Check, x: Float64Array, isLast?: boolean): void;
  latest(): Float64Array | undefined;
  /** The sampled rows, with their hindsight by `enclosure`. Only what has changed is measured. */
  rows(enclosure: Enclosure | undefined): Check[];
}

/** Evenly spaced over the run, and closer at its start, where the spacing is a share of the iteration. */
export function createSample(n: number, question: Question): Sample {
  const size = Math.max(FEWEST, Math.min(MOST, 2 ** Math.floor(Math.log2(ENTRIES / n))));
  const kept = new Map<Check, { x: Float64Array; by?: Enclosure }>();
  const spare: Float64Array[] = [];
  let stride = 1;
  const isDue = ({ iteration }: Check): boolean =>
    (iteration - 1) % Math.min(stride, (((2 ** 31) >>> Math.clz32(iteration - 1)) * FEWEST) / size) === 0;

  return {
    offer(row, x, isLast) {
      if (row.iteration > size * stride) {
        stride *= 2;
        for (const [old, entry] of kept) {
          if (isDue(old)) continue;
          kept.delete(old);
          spare.push(entry.x);
          // It could no longer be brought up to date.
          for (const key of HINDSIGHT) if (key in old) Reflect.deleteProperty(old, key);
        }
      }
      if (isLast ? kept.has(row) : !isDue(row)) return;
      const copy = spare.pop() ?? new Float64Array(n);
      copy.set(x);
      kept.set(row, { x: copy });
    },
    latest: () => [...kept.values()].at(-1)?.x,
    rows(enclosure) {
      for (const [row, entry] of kept) {
        if (entry.by !== enclosure) addHindsight(row, verdictOn(entry.x, (entry.by = enclosure), question));
      }
      return [...kept.keys()];
    },
  };
}

/** Gives a row a later verdict on its x. Where the check proved more at the time, that stands. */
export function addHindsight(row: Check, { bound, lowerBound, guarantee }: Verdict): Check {
  // Bounds for two different nearby problems cannot be combined.
  const live = guarantee === 'proved' && row.guarantee === 'proved' ? row : { bound, lowerBound };
  // The caller may have frozen a check, and reading the trace must not throw for that.
  if (bound === Infinity || !Object.isExtensible(row)) return row;
  row.hindsightBound = Math.min(bound, live.bound);
  row.hindsightLowerBound = Math.max(lowerBound, live.lowerBound);
  row.hindsightGuarantee = guarantee;
  return row;
}
