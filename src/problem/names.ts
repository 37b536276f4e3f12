// What the user calls each variable and row, for messages.
import { checkKeys } from './keys.js';
import { describe, invalid, isList, isRecord, readList, rowsOf } from './read-values.js';
import type { Names } from './types.js';

export function readNames(given: unknown, n: number, rowsOfA: number, rowsOfC: number): Names | undefined {
  if (given == null) return undefined;
  if (!isRecord(given))
    throw invalid(`names must be an object with variables, equalities or rows, but is ${describe(given)}`);
  checkKeys('names', given, ['variables', 'equalities', 'rows'], 'invalid-problem');
  const read = (key: keyof Names, length: number, reason: string): string[] | undefined => {
    const list = given[key];
    if (list == null) return undefined;
    if (!isList(list)) throw invalid(`names.${key} must be an array of text, but is ${describe(list)}`);
    const names = Array.from(readList(`names.${key}`, list, length, reason));
    const i = names.findIndex((name) => typeof name !== 'string');
    if (i >= 0) throw invalid(`names.${key}[${i}] must be text, but is ${describe(names[i])}`);
    return names as string[];
  };
  return {
    variables: read('variables', n, `there are ${n} variables`),
    equalities: read('equalities', rowsOfA, rowsOf('A', rowsOfA)),
    rows: read('rows', rowsOfC, rowsOf('C', rowsOfC)),
  };
}

export function variableName(names: Names | undefined, j: number): string {
  return names?.variables ? JSON.stringify(names.variables[j]) : `x[${j}]`;
}

export function rowName(names: Names | undefined, matrix: 'A' | 'C', i: number): string {
  const list = matrix === 'A' ? names?.equalities : names?.rows;
  return list ? `row ${JSON.stringify(list[i])}` : `row ${i} of ${matrix}`;
}
