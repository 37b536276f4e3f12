import type { ExactMatrix } from '../linalg/assemble.js';
import { pushProduct } from '../linalg/double-double.js';
import { countDifferences } from '../linalg/vector.js';
import { checkKeys } from './keys.js';
import { KINDS, mayRound, shapeOf } from './penalty-kinds.js';
import { readMatrix } from './read-matrix.js';
import { describe, invalid, isRecord, readFilled, readWeights, rowsOf } from './read-values.js';
import type { Term } from './types.js';

const KEYS = ['kind', 'D', 'd', 'weight', 'level', 'delta'];

/** The terms of `penalties`. With `before`, each is a change to one of those. */
export function readPenalties(given: unknown, n: number, before?: readonly Term[]): Term[] {
  if (!Array.isArray(given)) throw invalid(`penalties must be an array of terms, but is ${describe(given)}`);
  if (before && given.length !== before.length) {
    throw invalid(`penalties has length ${given.length}, but the problem has ${before.length}. Give {} for no change`);
  }
  return Array.from(given, (term: unknown, i) => readTerm(`penalties[${i}]`, term, n, before?.[i]));
}

function readTerm(field: string, given: unknown, n: number, before?: Term): Term {
  if (!isRecord(given)) throw invalid(`${field} must be an object with kind and D, but is ${describe(given)}`);
  checkKeys(field, given, KEYS, 'invalid-problem');
  const kind = KINDS.find((known) => known === (given.kind ?? before?.kind));
  if (!kind) throw invalid(`${field}.kind must be one of "${KINDS.join('", "')}", but is ${describe(given.kind)}`);
  const read = before && given.D == null ? before.D : readMatrix(`${field}.D`, given.D, n);
  if (before && (kind !== before.kind || !isSame(read, before.D)))
    throw invalid(`The kind and D of ${field} cannot change. Prepare a new problem for that`);

  const D = before?.D ?? read;
  const rows = rowsOf(`${field}.D`, D.rows);
  const parameter = (key: 'level' | 'delta', owner: Term['kind'], range: string, isIn: (value: number) => boolean) => {
    const value = given[key] ?? before?.[key];
    if (kind !== owner && value != null) throw invalid(`${field}.${key} belongs to "${owner}", not to "${kind}"`);
    if (kind !== owner) return undefined;
    if (typeof value === 'number' && isIn(value)) return value;
    throw invalid(`${field}.${key} must be a number ${range}, but is ${describe(value)}`);
  };
  const term = {
    kind,
    D,
    d: readFilled(`${field}.d`, given.d ?? before?.d ?? 0, D.rows, rows),
    weight: readWeights(`${field}.weight`, given.weight ?? before?.weight ?? 1, D.rows, rows),
    level: parameter('level', 'quantile', 'from 0 to 1', (level) => level >= 0 && level <= 1),
    delta: parameter('delta', 'huber', 'above 0', (delta) => delta > 0 && delta < Infinity),
  };
  checkSlopes(field, term);
  return term;
}

const isSame = (a: ExactMatrix, b: ExactMatrix): boolean =>
  a === b ||
  (a.rows === b.rows &&
    (['colPtr', 'rowIdx', 'values'] as const).every((key) => countDifferences(a[key], b[key]) === 0) &&
    (a.rest && b.rest ? isSame(a.rest, b.rest) : a.rest === b.rest));

/** The proofs hold each weight times each slope exactly. */
function checkSlopes(field: string, term: Term): void {
  const { least, most } = shapeOf(term);
  for (const factor of [...least, ...most].filter(mayRound)) {
    const i = term.weight.findIndex((weight) => !pushProduct([], weight, factor));
    const key = term.kind === 'huber' ? 'delta' : 'level';
    if (i >= 0)
      throw invalid(
        `${field}.weight[${i}] times its ${key} comes too near the ends of the range of doubles to be held exactly`,
      );
  }
}
