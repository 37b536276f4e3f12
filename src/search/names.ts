// Variables and rows in words, for messages.
import { multiples } from '../linalg/csc.js';
import { largest, largestAmong } from '../linalg/vector.js';
import type { Structure } from '../problem/form.js';
import { variableName } from '../problem/names.js';

export const MOST_NAMES = 4;
/** An entry below this share of the largest is not named. */
const NOTABLE = 2 ** -10;

/** The variables with the largest entries in a direction of the form. */
export const variablesAlong = (structure: Structure, d: Float64Array): string =>
  namesAlong(d.subarray(0, structure.liftedFrom?.n), (j) => variableName(structure.names, j));

/** The same for whatever `nameAt` names. */
export function namesAlong(d: Float64Array, nameAt: (j: number) => string): string {
  const least = NOTABLE * largest(d);
  const involved = multiples(d.length, 1).filter((j) => Math.abs(d[j]) > least);
  const named = largestAmong(involved, (j) => Math.abs(d[j]), MOST_NAMES);
  const names = named.sort((i, j) => i - j).map(nameAt);
  if (involved.length > named.length) names.push(`${involved.length - named.length} more`);
  return inWords(names);
}

export function inWords(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}
