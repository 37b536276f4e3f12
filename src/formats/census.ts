// Quick counts that refuse a huge file before the slow work of reading it.
import { FILE_LIMITS, tooLarge } from './limits.js';

export const tooManyValues = (): Error => tooLarge('The JSON', FILE_LIMITS.jsonValues, 'values');
export const tooManyParts = (): Error => tooLarge('The JSON', FILE_LIMITS.jsonParts, 'arrays, objects and strings');
export const tooManyEntries = (): Error => tooLarge('A matrix in the file', FILE_LIMITS.qpsEntries, 'entries');

/** A comma follows a value, and a colon a key. */
export function countJson(text: string): void {
  if (text.length < 2 * FILE_LIMITS.jsonParts) return;
  let [values, parts] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const c = text[at];
    if (c === ',') {
      if (++values > FILE_LIMITS.jsonValues) throw tooManyValues();
    } else if (c === '[' || c === '{' || c === ':') {
      if (++parts > FILE_LIMITS.jsonParts) throw tooManyParts();
    } else if (c === '"' || c === "'") {
      for (at++; at < text.length && text[at] !== c; at++) if (text[at] === '\\') at++;
    } else if (c === '#' || c === '/') {
      at = text.indexOf(c === '/' && text[at + 1] === '*' ? '*/' : '\n', at);
      if (at < 0) return;
      if (text[at] === '*') at++;
    }
  }
}

const HEADER = /[ \t]*([A-Z]+)[ \t]*$/imy;
const ONE_ENTRY = /[ \t]+[^\s*#$]\S*[ \t]+[^\s$]+[ \t]+[-+.\d]+(?:[ed][-+]?\d+)?(?!\S)/iy;
const SECOND_ENTRY = /[ \t]+[^\s$]+[ \t]+[-+.\d]+(?:[ed][-+]?\d+)?[ \t]*$/imy;

/** The plainly written entries of each matrix in a QPS file. */
export function countQps(text: string): void {
  if (text.length < 5 * FILE_LIMITS.qpsEntries) return;
  let [isMatrix, entries] = [false, 0];
  for (let at = 0; at >= 0; at = text.indexOf('\n', at) + 1 || -1) {
    if (text[at] === '\n') continue;
    ONE_ENTRY.lastIndex = HEADER.lastIndex = at;
    if (isMatrix && ONE_ENTRY.test(text)) {
      SECOND_ENTRY.lastIndex = ONE_ENTRY.lastIndex;
      entries += text[ONE_ENTRY.lastIndex] !== '\n' && SECOND_ENTRY.test(text) ? 2 : 1;
      if (entries > FILE_LIMITS.qpsEntries) throw tooManyEntries();
      continue;
    }
    const header = HEADER.exec(text)?.[1].toUpperCase();
    if (header === 'ENDATA') return;
    // Any other line at the margin may be a header with an argument.
    if (header || /[^\s*#]/.test(text.charAt(at))) [isMatrix, entries] = [/^(COLUMNS|Q)/.test(header ?? ''), 0];
  }
}

const SKIPPED = String.raw`\\.*|# .*|/\*[^]*?(?:\*/|$)|[<>=≤≥]\s*[-+]`;
const COEFFICIENT = String.raw`[\d.]+(?:e[-+]?\d+)?`;

/** The linear and quadratic terms of an LP file, give or take one for each section. */
export function countLp(text: string, signsInNames: boolean): void {
  if (text.length < 2 * FILE_LIMITS.qpsEntries) return;
  const letter = String.raw`[^\s${signsInNames ? '' : '+\\-−–'}*^²<>=≤≥:[\]\\(]`;
  const rest = String.raw`(?:${letter}|\([^\s()]{0,200}\)|\[[^\s[\]*^²]{0,200}\]){0,200}`;
  const start = String.raw`(?:${COEFFICIENT}\s+(?=\d)|(?:${COEFFICIENT}\s*(?:\*\s*)?)?(?![\d.]|e[-+]?\d+\s*[<>=]|inf))`;
  const term = new RegExp(String.raw`${SKIPPED}|([-+−–:])\s*${start}(?![-+−–])${letter}${rest}(\s*[*^²])?`, 'gi');
  let [linear, quadratic] = [0, 0];
  for (let match; (match = term.exec(text));) {
    if (match[1] && (match[2] ? ++quadratic : ++linear) > FILE_LIMITS.qpsEntries) throw tooManyEntries();
  }
}
