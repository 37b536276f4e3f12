// The solver's own figures in a trace. Their names are users' text.
import type { Check, Log } from '../criterion/types.js';
import { isList, isRecord } from '../problem/read-values.js';
import { protectText, quote, unprotectText } from './cells.js';

/** It keeps the names apart from our own columns, and from the start of a formula. */
const PREFIX = 'log.';

const [MOST_COLUMNS, LONGEST_NAME] = [100, 200];

/** The figures that a file holds: the finite ones. */
export function finiteLog(log: unknown): Log | undefined {
  if (!isRecord(log) || isList(log)) return undefined;
  const entries = Object.entries(log).filter((entry): entry is [string, number] => Number.isFinite(entry[1]));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** A name such as "constructor" must not find what every object inherits. */
export function figureOf({ log }: Check, name: string): number | undefined {
  return log && Object.hasOwn(log, name) ? log[name] : undefined;
}

/** In the order in which they first appear. */
export function logNames(rows: readonly Check[]): string[] {
  const names = new Set<string>();
  for (const { log } of rows) for (const name in log) names.add(name);
  return [...names];
}

/** The names that get a column in CSV: those that a cell gives back unchanged. */
export function logColumns(rows: readonly Check[]): string[] {
  const fits = (name: string): boolean => name.length <= LONGEST_NAME && !/[\p{Cc}\p{Cs}]|\s$/u.test(name);
  return logNames(rows).filter(fits).slice(0, MOST_COLUMNS);
}

export function headingOf(name: string): string {
  return /^[\w -]*$/.test(name) ? PREFIX + name : quote(protectText(PREFIX + name));
}

export function nameUnder(heading: string): string | undefined {
  return heading.toLowerCase().startsWith(PREFIX) ? unprotectText(heading).slice(PREFIX.length) : undefined;
}
