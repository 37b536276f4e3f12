// An answer to the model lacks the variables that the writer of its file added. Their values follow from the rest.
import { quote } from '../text.js';

/** x[index] is `constant` plus the sum of factor · x[j] over the terms, kept within its bounds. */
export interface AddedColumn {
  index: number;
  constant: number;
  terms: [j: number, factor: number][];
  lower: number;
  upper: number;
}

/** Sets these columns in x, and gives the warning that says so. */
export function fillAdded(x: number[], columns: readonly AddedColumn[], names: readonly string[]): string[] {
  if (columns.length === 0) return [];
  for (const { index, constant, terms, lower, upper } of columns) {
    const value = terms.reduce((sum, [j, factor]) => sum + factor * x[j], constant);
    x[index] = Math.min(Math.max(value, lower), upper);
  }
  const { index } = columns[0];
  const more = columns.length > 1 ? ` (and ${columns.length - 1} more like it)` : '';
  return [
    `The answer lacks ${quote(names[index])}, which the writer of the problem file added for a constant or a ` +
      `ranged row. It is taken as ${x[index]}, as the problem implies${more}`,
  ];
}
