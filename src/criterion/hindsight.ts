// A sample of the iterates, to be measured again once more is known of x*.
import { zeros } from '../linalg/allocate.js';
import { type Enclosures, type Question, type Verdict, verdictOn } from '../proof/index.js';
import type { Check } from './types.js';

/**
 * The most iterates that are evenly spaced: as many as hold 16 MiB, within these limits. Half as many are always kept.
 */
const FEWEST = 32;
const MOST = 128;
const ENTRIES = 2 ** 21;

export const sampleSize = (n: number): number =>
  Math.max(FEWEST, Math.min(MOST, 2 ** Math.floor(Math.log2(ENTRIES / n))));

const HINDSIGHT = ['hindsightBound', 'hindsightLowerBound', 'hindsightGuarantee'] as const;

export interface Sample {
  /** Keeps a copy of x if its row falls on the sample, or if it is the last. */
  offer(row: Check, x: Float64Array, isLast?: boolean): void;
  latest(): Float64Array | undefined;
  /** The sampled rows, with their hindsight by these enclosures. Only what has changed is measured. */
  rows(enclosures: Enclosures): Check[];
}

/** Evenly spaced over the run, and closer at its start, where the spacing is a share of the iteration. */
export function createSample(n: number, question: Question): Sample {
  const size = sampleSize(n);
  const kept = new Map<Check, { x: Float64Array; by?: Enclosures }>();
  const spare: Float64Array[] = [];
  let stride = 1;
  // Both are powers of two.
  const spacingAt = (count: number): number => Math.min(stride, (((2 ** 31) >>> Math.clz32(count)) * FEWEST) / size);
  const isDue = ({ iteration }: Check): boolean => ((iteration - 1) & (Math.ceil(spacingAt(iteration - 1)) - 1)) === 0;

  return {
    offer(row, x, isLast) {
      if (row.iteration > size * stride) {
        stride *= 2;
        for (const [old, entry] of kept) {
          if (isDue(old)) continue;
          kept.delete(old);
          spare.push(entry.x);
          // It could no longer be brought up to date.
          dropHindsight(old);
        }
      }
      if (isLast ? kept.has(row) : !isDue(row)) return;
      const copy = spare.pop() ?? zeros(n);
      copy.set(x);
      kept.set(row, { x: copy });
    },
    latest: () => [...kept.values()].at(-1)?.x,
    rows(enclosures) {
      for (const [row, entry] of kept) {
        if (entry.by?.proved === enclosures.proved && entry.by?.nearby === enclosures.nearby) continue;
        addHindsight(row, verdictOn(entry.x, (entry.by = enclosures), question));
      }
      return [...kept.keys()];
    },
  };
}

/** The caller may have frozen a check, and reading the trace must not throw for that. */
const mayChange = (row: Check): boolean => Object.isExtensible(row);

function dropHindsight(row: Check): void {
  if (!mayChange(row)) return;
  for (const key of HINDSIGHT) if (key in row) delete row[key];
  if (row.nearby?.hindsightBound === undefined) return;
  const { bound, lowerBound, perturbation, vPerturbation, hPerturbation } = row.nearby;
  if (bound < Infinity) row.nearby = { bound, lowerBound, perturbation, vPerturbation, hPerturbation };
  else delete row.nearby;
}

/** Gives a row a later verdict on its x. Where the check proved more at the time, that stands. */
export function addHindsight(row: Check, { bound, lowerBound, guarantee, nearby }: Verdict): Check {
  if (!mayChange(row)) return row;
  dropHindsight(row);
  if (bound < Infinity) {
    row.hindsightBound = Math.min(bound, row.bound);
    row.hindsightLowerBound = Math.max(lowerBound, row.lowerBound);
    row.hindsightGuarantee = guarantee;
  }
  if (!nearby) return row;
  // The two may be about different nearby problems, so their bounds cannot be combined.
  const live = row.nearby ?? { ...nearby, bound: Infinity, lowerBound: 0 };
  row.nearby = {
    ...live,
    perturbation: Math.max(live.perturbation, nearby.perturbation),
    vPerturbation: Math.max(live.vPerturbation, nearby.vPerturbation),
    hPerturbation: Math.max(live.hPerturbation, nearby.hPerturbation),
    hindsightBound: nearby.bound,
    hindsightLowerBound: nearby.lowerBound,
  };
  if (guarantee === 'assumed') row.guarantee = guarantee;
  return row;
}
