// A solver that read an LP file numbers the variables by first mention, so c1, c2, c0 may have the indices 0, 1, 2.
// For a problem without names, the numbers in those names are the places, and the indices are not.
import { quote } from '../text.js';
import { countedPlaces, REORDERED, unreadable, type VectorLayout } from '../vector/order.js';
import type { Listing } from './listing.js';
import { createObjectiveTest } from './objective.js';

/** A name without its number, as "x[ ]" for "x[12]". Undefined unless it has exactly one, which is whole. */
export function stemOf(name: string): string | undefined {
  const match = /^(\D*)\d+(\D*)$/.exec(name);
  return match && !/[.,-]$/.test(match[1]) ? `${match[1]} ${match[2]}` : undefined;
}

export const numberOf = (name: string): number => Number(/\d+/.exec(name)?.[0]);

export interface Placement {
  /** One for each entry. Undefined where the indices hold. */
  places?: number[];
  warnings: string[];
}

const BY_INDEX: Placement = { warnings: [] };

/** For entries that all have a name and an index. */
export function placeByNumbers(listing: Listing, layout: VectorLayout): Placement {
  const { entries } = listing;
  if (entries.length === 0) return BY_INDEX;
  if (entries.length < layout.n) return withZerosLeftOut(listing, layout);
  const places = countedPlaces(entries.map(({ name }) => name!));
  return places?.some((j, k) => j !== entries[k].index) ? { places, warnings: [REORDERED] } : BY_INDEX;
}

/** The names that are left may count from 0 or from 1, or be one block of variables among several, as y0 after x9. */
function withZerosLeftOut(listing: Listing, layout: VectorLayout): Placement {
  const { source, entries } = listing;
  const { n } = layout;
  const stem = stemOf(entries[0].name!);
  if (stem === undefined || entries.some(({ name }) => stemOf(name!) !== stem)) return BY_INDEX;
  const numbers = entries.map(({ name }) => numberOf(name!));
  const indices = entries.map(({ index }) => index!);
  const isInRange = (places: number[]): boolean => places.every((j) => j >= 0 && j < n);
  const counted = [numbers, numbers.map((number) => number - 1)].filter(isInRange);
  const shift = numbers[0] - indices[0];
  const isShifted = numbers.every((number, k) => number - indices[k] === shift);
  if (counted.length === 0 || (isShifted && shift === 0)) return BY_INDEX;

  const readings = [indices, ...counted.filter((places) => places.some((j, k) => j !== indices[k]))];
  if (readings.length === 1) return BY_INDEX;
  const fitting = readings.filter((places) => isInRange(places) && fitsObjective(places, listing, layout));
  const moved = (places: number[]): Placement => (places === indices ? BY_INDEX : { places, warnings: [REORDERED] });
  if (fitting.length === 1) return moved(fitting[0]);

  const isPossible = (places: number[]): boolean => fitting.length === 0 || fitting.includes(places);
  // HiGHS counts its own names from c0.
  if (source === 'HiGHS' && stem === 'c ' && counted[0] === numbers && isPossible(numbers)) return moved(numbers);
  // Writers call all the variables of a model c or x, so such names are hardly a later block.
  const isWholeModel = /^[cx] $/i.test(stem);
  const k = Math.max(
    0,
    numbers.findIndex((number, k) => number !== indices[k] && number !== indices[k] + 1),
  );
  const example = `${quote(entries[k].name!)} has the index ${indices[k]}`;
  if (isShifted && (shift === 1 || (shift < 0 && !isWholeModel)) && isPossible(indices)) {
    return { warnings: [`${example}. The values are placed by their indices, not by the numbers in their names`] };
  }
  if (counted.length === 1 && (!isShifted || shift > 1 || /^c $/i.test(stem)) && isPossible(counted[0]))
    return moved(counted[0]);
  throw unreadable(
    `The names disagree with the indices: ${example}. With zeros left out, it is not clear which give the order. ` +
      'Give the problem as the LP or MPS file that was solved, or save every value',
  );
}

function fitsObjective(places: number[], { entries, objective }: Listing, { n, problem }: VectorLayout): boolean {
  if (!problem || objective === undefined) return false;
  const test = createObjectiveTest(problem, n, objective);
  entries.forEach(({ value }, k) => test.set(places[k], value));
  return test.fits();
}
