// How a solver's listing becomes a vector of the problem.
import { byLabel, type Reading, unreadable, type VectorLayout, wrongLength, zerosTaken } from '../vector/order.js';
import type { Entry, Listing } from './listing.js';
import { placeByNumbers } from './numbered-names.js';

const at = ({ line }: Entry): string => (line === undefined ? '' : `Line ${line}: `);

/** Names decide where both the file and the problem have them. Otherwise the numbers in names do, or else indices. */
export function place(listing: Listing, layout: VectorLayout): Reading {
  const { source, entries, omitsZeros = false, warnings = [] } = listing;
  const { n, columnNames } = layout;
  const missing = n - entries.length;
  if (entries.length === 0 && !omitsZeros) throw wrongLength(0, n);
  const isNamed = entries.every(({ name }) => name !== undefined);
  if (!(columnNames && isNamed) && entries.every(({ index }) => index !== undefined)) {
    if (missing !== 0 && !omitsZeros) throw wrongLength(entries.length, n);
    const numbered = isNamed ? placeByNumbers(listing, layout) : { warnings: [] };
    const x = byIndex(entries, n, numbered.places);
    return { x, warnings: [...warnings, ...numbered.warnings, ...zerosTaken(source, missing, n)] };
  }
  if (!isNamed) throw unreadable(`This file of ${source} does not say which variable each value belongs to`);
  if (!columnNames && omitsZeros && missing > 0) {
    throw unreadable(`${source} leaves zeros out, and the problem has no names to place the other values by`);
  }
  const [names, values] = [entries.map(({ name }) => name!), entries.map(({ value }) => value)];
  const reading = byLabel(names, values, layout, (k) => at(entries[k]), omitsZeros && missing > 0 ? source : undefined);
  return { ...reading, warnings: [...warnings, ...reading.warnings] };
}

function byIndex(entries: Entry[], n: number, places?: number[]): number[] {
  const x = new Array<number>(n).fill(0);
  const isGiven = new Uint8Array(n);
  for (const [k, entry] of entries.entries()) {
    const j = places?.[k] ?? entry.index!;
    if (isGiven[j] !== 0) {
      throw unreadable(`${at(entry)}x[${j}] is ${isGiven[j] ? 'given twice' : `not among the ${n} variables`}`);
    }
    isGiven[j] = 1;
    x[j] = entry.value;
  }
  return x;
}
