import { QpError } from '../../error.js';
import { describe, isRecord } from '../../problem/read-values.js';
import { textOf, unpack } from '../decode.js';
import { toVector } from '../json-values.js';
import { parseJson } from '../json.js';
import { isMatrixMarket, readMatrixMarket, toColumn } from '../matrix-market.js';
import { numpyVector } from '../numpy/index.js';
import { readSolutionJson, readSolutionText } from '../solution/index.js';
import { LineError, quote } from '../text.js';
import { fillAdded } from './added.js';
import { byLabel, countedPlaces, type Reading, unreadable, type VectorLayout, wrongLength } from './order.js';
import { readPrinted } from './printed.js';
import { readTable } from './table.js';

export interface VectorFile {
  x: number[];
  /** Choices made in reading that the user should know of. */
  warnings: string[];
  /** Present when x seems to have been printed with few digits: how many, and about how far that can move x. */
  rounding?: { digits: number; distance: number };
}

/** Reads the n values of x from a solver's file, NumPy, Matrix Market, JSON, a printed array or a table. */
export function parseVector(input: string | Uint8Array, layout: VectorLayout): VectorFile {
  if (!isRecord(layout) || !Number.isInteger(layout.n) || layout.n < 1) {
    throw new QpError('invalid-option', 'parseVector needs the number of variables, as in parseVector(text, { n: 3 })');
  }
  const { x, warnings, isByName } = readWithAdded(unpack(input), layout);
  const isAdded = new Set(layout.addedColumns?.map(({ index }) => index));
  const ofModel = <Entry>(list: readonly Entry[]): Entry[] => list.filter((_, j) => !isAdded.has(j));
  if (!isByName && layout.columnNames) warnings.push(...doubtOfOrder(ofModel(layout.columnNames)));
  const rounding = printedRounding(isAdded.size > 0 ? ofModel(x) : x);
  return rounding ? { x, warnings, rounding } : { x, warnings };
}

/** Values without names show only by their number that they lack the added variables: all, or the fixed ones. */
function readWithAdded(content: string | Uint8Array, layout: VectorLayout): Reading {
  const { n, columnNames = [], addedColumns = [] } = layout;
  try {
    return readAnyFormat(content, layout);
  } catch (error) {
    if (!(error instanceof QpError) || error.code === 'too-large') throw error;
    for (const lacking of [addedColumns, addedColumns.filter(({ terms }) => terms.length === 0)]) {
      if (lacking.length === 0 || lacking.length >= n) continue;
      const isLacking = new Set(lacking.map(({ index }) => index));
      const names = columnNames.filter((_, j) => !isLacking.has(j));
      const reading = attempt(() => readAnyFormat(content, { n: names.length, columnNames: names }));
      if (!reading) continue;
      let k = 0;
      const x = columnNames.map((_, j) => (isLacking.has(j) ? 0 : reading.x[k++]));
      const order = `The other values are taken in the order of the problem file, which begins ${firstOf(names)}`;
      return { ...reading, x, warnings: [...reading.warnings, ...fillAdded(x, lacking, columnNames), order] };
    }
    throw error;
  }
}

function attempt(read: () => Reading): Reading | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof QpError) return undefined;
    throw error;
  }
}

const firstOf = (names: readonly string[]): string => names.slice(0, 3).map(quote).join(', ');

/** An LP file lists its variables by first mention, which need not be the order of the model that was solved. */
function doubtOfOrder(names: readonly string[]): string[] {
  const j = names.length > 0 ? (countedPlaces(names)?.findIndex((place, k) => place !== k) ?? -1) : -1;
  if (j < 0) return [];
  return [
    `The values have no names, so they are taken in the order of the problem file, where x[${j}] is ` +
      `${quote(names[j])}, and not in the order of the numbers in its names`,
  ];
}

function readAnyFormat(content: string | Uint8Array, layout: VectorLayout): Reading {
  const array = typeof content === 'string' ? undefined : numpyVector(content);
  if (array) return fromJson(array, layout);
  const text = textOf(content);
  if (isMatrixMarket(text)) return fromJson(toColumn(readMatrixMarket(text)), layout);
  return readSolutionText(text, layout) ?? readVectorText(text, layout);
}

export function readVectorText(text: string, layout: VectorLayout): Reading {
  const first = /^[ \t\xa0]*([^\s#/])/m.exec(text)?.[1];
  if (first === '{') return fromJson(parseJson(text), layout);
  const json = first === '[' ? attemptJson(text) : undefined;
  if (json !== undefined) return fromJson(json, layout);
  const x = readPrinted(text);
  return x ? fromJson(x, layout) : readTable(text, layout);
}

/** Much that opens with a bracket is a printed array. */
export function attemptJson(text: string): unknown {
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof LineError) return undefined;
    throw error;
  }
}

/** An array, an object that holds it as `x`, or an object from names or indices to values. */
export function fromJson(json: unknown, layout: VectorLayout): Reading {
  if (!isRecord(json)) {
    const pairs = toPairs(json);
    if (pairs)
      return byLabel(
        pairs.labels,
        numbers(pairs.values, (k) => quote(pairs.labels[k])),
        layout,
      );
    const x = numbers(toVector(json), (k) => `x[${k}]`);
    if (x.length !== layout.n) throw wrongLength(x.length, layout.n);
    return { x, warnings: [] };
  }
  const solution = readSolutionJson(json, layout);
  if (solution) return solution;
  // As HiGHS's getSolution gives it, in JavaScript and in Python.
  const columns = json.colValue ?? json.col_value;
  if (Array.isArray(columns) && !('x' in json)) return fromJson(columns, layout);
  const keys = Object.keys(json);
  const isColumn = layout.columnNames?.includes('x') === true && typeof json.x === 'number';
  // Our own output says which variable each value is, and the problem may list them in another order.
  const names = json.columnNames;
  if (isTextList(names) && names.length === layout.n && 'x' in json && (layout.columnNames ?? countedPlaces(names))) {
    return byLabel(names, fromJson(json.x, { n: layout.n }).x, layout);
  }
  if ('x' in json && !isColumn && (typeof json.x === 'object' || layout.n === 1)) return fromJson(json.x, layout);
  if (isRecord(json.error)) throw unreadable('The file holds the error of a failed run, not its answer');
  if (keys.length === 1 && typeof json[keys[0]] === 'object') {
    if (/^[uyw]$/.test(keys[0])) throw unreadable(`"${keys[0]}" holds multipliers. Give the vector under the key "x"`);
    return fromJson(json[keys[0]], layout);
  }
  if (keys.length === 0 || keys.some((key) => typeof json[key] === 'object')) {
    throw unreadable('A JSON object must hold the vector under the key "x"');
  }
  // Objects do not keep their order from one language to the next, so these names must decide it.
  const values = numbers(toVector(Object.values(json)), (k) => quote(keys[k]));
  if (!layout.columnNames && !countedPlaces(keys)) {
    throw unreadable(`The problem has no names to match ${quote(keys[0])} to. Give x as an array`);
  }
  return byLabel(keys, values, layout);
}

const isTextList = (list: unknown): list is string[] =>
  Array.isArray(list) && list.every((entry) => typeof entry === 'string');

/** [["a", 1], …] or [{ "name": "a", "value": 1 }, …], as Python and R write a table. */
function toPairs(json: unknown): { labels: string[]; values: unknown[] } | undefined {
  if (!Array.isArray(json) || json.length === 0) return undefined;
  const [labels, values]: [string[], unknown[]] = [[], []];
  for (const entry of json as unknown[]) {
    const pair: unknown[] = typeof entry === 'object' && entry !== null ? Object.values(entry) : [];
    if (isRecord(entry) && typeof pair[0] !== 'string') pair.reverse();
    if (pair.length !== 2 || typeof pair[0] !== 'string' || typeof pair[1] === 'string') return undefined;
    labels.push(pair[0]);
    values.push(pair[1]);
  }
  return { labels, values };
}

function numbers(list: unknown, place: (k: number) => string): number[] {
  if (!Array.isArray(list)) throw unreadable(`x must be an array of numbers, but is ${describe(list)}`);
  const k = list.findIndex((entry) => typeof entry !== 'number');
  if (k >= 0) throw unreadable(`${place(k)} must be a number, but is ${describe(list[k])}`);
  return list as number[];
}

/** Computed doubles need 15 to 17 digits, so a vector in which none needs more than this was most likely rounded. */
const FEW_DIGITS = 13;
const SHORTEST_PRINT = 6;

/** A print keeps a number of digits or a number of decimals. Each entry is allowed the coarser of the two. */
function printedRounding(x: number[]): VectorFile['rounding'] {
  let digits = 0;
  let finest = Infinity;
  for (const entry of x) {
    if (!Number.isFinite(entry)) return undefined;
    if (entry === 0) continue;
    const [mantissa, exponent] = Math.abs(entry).toExponential().replace('.', '').split('e');
    if (mantissa.length > FEW_DIGITS) return undefined;
    digits = Math.max(digits, mantissa.length);
    finest = Math.min(finest, Number(exponent) - mantissa.length + 1);
  }
  // Whole numbers are exact, unless they are as long as a print that has cut their decimals.
  if (digits < SHORTEST_PRINT && finest >= 0) return undefined;
  const lastPlace = (entry: number): number => Math.max(finest, Math.floor(Math.log10(Math.abs(entry))) - digits + 1);
  return { digits, distance: x.reduce((norm, entry) => Math.hypot(norm, 10 ** lastPlace(entry) / 2), 0) };
}
