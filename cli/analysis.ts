// `--analyze`: which constraints bind and at what price, by name and with the file's own sign.
import { Option } from 'commander';
import {
  type Analysis,
  analyze,
  type AnalyzeOptions,
  type Iterate,
  type MultiplierBounds,
  type Prepared,
  type ProblemFile,
} from '../index.js';
import { variableName } from './notes.js';
import { inFileTerms, speakingOf } from './problem.js';
import { roundedUp } from './wording.js';

export interface AnalyzeFlags {
  analyze?: boolean;
}

export const ANALYZE_FLAG = new Option('--analyze', 'prove which constraints bind at the optimum, and at what price');

export type FileAnalysis = Omit<Analysis, 'best'> & Pick<ProblemFile['problem'], 'names'>;

/** A price is the rate at which the file's own objective changes with a bound. */
export function analyzeFile(
  file: ProblemFile,
  prepared: Prepared,
  start: Iterate,
  options: AnalyzeOptions,
): FileAnalysis {
  const { strict, assume, timeLimit, onProgress } = options;
  const found = speakingOf(file, () => analyze(prepared, start, { strict, assume, timeLimit, onProgress }));
  const negated = (ends: number[]): number[] => ends.map((end) => 0 - end);
  const signed = ({ low, high }: MultiplierBounds): MultiplierBounds =>
    file.maximize ? { low: negated(high), high: negated(low) } : { low, high };
  const { guarantee, variables, rows, mayBeMany, status, message } = found;
  const [y, w, u, z] = [found.y, found.w, found.u, found.z].map(signed);
  const notes = { mayBeMany, status, message: message && inFileTerms(message, file) };
  return { guarantee, variables, rows, y, w, u, z, ...notes, names: file.problem.names };
}

export function analysisTable(analysis: FileAnalysis, file: ProblemFile): string[] {
  const { guarantee, variables, rows, y, w, u, z, names, message } = analysis;
  if (guarantee === 'none') return ['', `No analysis. ${message}`];
  const largest = [y, w, u, z]
    .flatMap(({ low, high }) => [...low, ...high].filter(Number.isFinite))
    .reduce((most, end) => Math.max(most, Math.abs(end)), 0);
  const cellsOf = (bounds: MultiplierBounds, first: (i: number) => string[]): string[][] =>
    bounds.low.map((low, i) => [...first(i), ...priceCells(low, bounds.high[i], largest)]);
  const ofRows = [
    ...cellsOf(y, (i) => [names?.equalities?.[i] ?? `A[${i}]`, 'equal']),
    ...cellsOf(w, (i) => [names?.rows?.[i] ?? `C[${i}]`, rows[i]]),
  ];
  const sections = [
    [['row', 'at', 'price', '±'], ...ofRows],
    [['variable', 'at', 'price', '±'], ...cellsOf(u, (j) => [variableName(file, j), variables[j]])],
    [['penalty', '', 'slope', '±'], ...cellsOf(z, (i) => [`z[${i}]`, ''])],
  ].filter((section) => section.length > 1);
  const lines = sections.flatMap((section) => [[], ...section]);
  const widths = [0, 1, 2, 3].map((c) => lines.reduce((most, cells) => Math.max(most, cells[c]?.length ?? 0), 0));
  return lines.map((cells) =>
    cells
      .map((cell, c) => cell.padEnd(widths[c]))
      .join('  ')
      .trimEnd(),
  );
}

const DIGITS = 10;

/** Short numbers for the ends, and how far outside them the multiplier can be. */
function priceCells(low: number, high: number, largest: number): string[] {
  const shown = (end: number): number =>
    Math.abs(end) < 10 ** -DIGITS * largest ? 0 : Number(end.toPrecision(DIGITS));
  const middle = low / 2 + high / 2;
  const isOne = high - low <= 1e-6 * Math.abs(middle) || shown(low) === shown(high);
  const [from, to] = isOne ? [shown(middle), shown(middle)] : [shown(low), shown(high)];
  // A decimal that is not a whole number may be half a unit in the last place from its double.
  const beyond = (end: number, distance: number): number =>
    Number.isFinite(end) ? distance + (Number.isSafeInteger(end) ? 0 : Number.EPSILON * Math.abs(end)) : 0;
  const error = Math.max(0, beyond(from, from - low), beyond(to, high - to));
  return [isOne ? String(from) : `${from} to ${to}`, roundedUp(error)];
}
