import { QpError, type QpErrorCode } from '../error.js';

/** Refuses a key outside `known`, with the advice in `hints` for it, or else the known key that it most resembles. */
export function checkKeys(
  what: string,
  record: object,
  known: readonly string[],
  code: QpErrorCode,
  hints: ReadonlyMap<string, string> = new Map(),
): void {
  for (const key of Object.keys(record)) {
    if (known.includes(key)) continue;
    const near = nearest(key, known);
    const advice = hints.get(key) ?? (near ? `Did you mean "${near}"?` : `The keys are ${known.join(', ')}.`);
    throw new QpError(code, `Unknown key ${JSON.stringify(key.slice(0, 60))} in ${what}. ${advice}`);
  }
}

function nearest(key: string, known: readonly string[]): string | undefined {
  const plain = (word: string): string =>
    word
      .slice(0, 60)
      .toLowerCase()
      .replace(/[-_\s.]/g, '');
  let best: string | undefined;
  let least = Math.min(3, plain(key).length / 2);
  for (const candidate of known) {
    const distance = editDistance(plain(key), plain(candidate));
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

function editDistance(a: string, b: string): number {
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    }
    previous = row;
  }
  return previous[b.length];
}
