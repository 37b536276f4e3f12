import { countJson, tooManyParts, tooManyValues } from './census.js';
import { FILE_LIMITS, tooLarge } from './limits.js';
import { lineAt, LineError, parseNumber, quote } from './text.js';

const CONSTANTS = new Map<string, unknown>([
  ['null', null],
  ['none', null],
  ['true', true],
  ['false', false],
]);

/** Its heirs inherit no keys, and take far less memory than an object that has no prototype at all. */
const NO_KEYS = Object.create(null) as object;

const WORD = /[^\s,:[\]{}"'/#]*/y;

/**
 * JSON, and what people's tools write in its name: Infinity and NaN, comments, trailing commas, single quotes, bare
 * keys and None. Unlike `JSON.parse` it names the line of a fault, keeps to limits, and refuses a repeated key.
 */
export function parseJson(text: string): unknown {
  countJson(text);
  let at = 0;
  let values = 0;
  let costly = 0;

  const fault = (reason: string): LineError => new LineError(lineAt(text, at), reason);
  const expected = (what: string): LineError =>
    at < text.length
      ? fault(`expected ${what}, but found ${quote(text.slice(at, at + 20).split('\n')[0])}`)
      : fault(`expected ${what}, but the text ends. Was it cut short?`);

  function countCostly(): void {
    if (++costly > FILE_LIMITS.jsonParts) throw tooManyParts();
  }

  function skipPast(end: string): void {
    const found = text.indexOf(end, at);
    if (found < 0 && end !== '\n') throw fault('a comment is never closed');
    at = found < 0 ? text.length : found + end.length;
  }

  /** The next character that is neither space nor comment. */
  function peek(): string {
    for (;;) {
      const c = text.charAt(at);
      if (c === ' ' || c === '\n' || c === '\t' || c === '\r') at++;
      else if (c > '~' && c.trim() === '') at++;
      else if (c === '#' || (c === '/' && text[at + 1] === '/')) skipPast('\n');
      else if (c === '/' && text[at + 1] === '*') skipPast('*/');
      else return c;
    }
  }

  function word(what: string): string {
    WORD.lastIndex = at;
    WORD.test(text);
    if (WORD.lastIndex === at) throw expected(what);
    return text.slice(at, (at = WORD.lastIndex));
  }

  function string(): string {
    countCostly();
    let end = at + 1;
    for (; text[end] !== text[at]; end += text[end] === '\\' ? 2 : 1) {
      if (end >= text.length || text[end] === '\n') throw fault('a quote is never closed');
      if (end - at > FILE_LIMITS.stringLength) throw tooLarge('A string', FILE_LIMITS.stringLength, 'characters');
    }
    let body = text.slice(at + 1, end);
    if (body.includes('\\')) {
      const strict = body.replace(/\\.|["\t]/g, (s) => ({ "\\'": "'", '"': '\\"', '\t': '\\t' })[s] ?? s);
      try {
        body = JSON.parse(`"${strict}"`) as string;
      } catch {
        throw fault(`${quote(body)} has a backslash that escapes nothing`);
      }
    }
    at = end + 1;
    return body;
  }

  function items(close: string, depth: number, item: () => void): void {
    if (depth >= FILE_LIMITS.nesting) throw tooLarge('The JSON', FILE_LIMITS.nesting, 'levels of nesting');
    countCostly();
    at++;
    while (peek() !== close) {
      item();
      if (peek() === ',') at++;
      else if (text[at] !== close) throw expected(`"," or "${close}"`);
    }
    at++;
  }

  function array(depth: number): unknown[] {
    const list: unknown[] = [];
    items(']', depth, () => list.push(value(depth + 1)));
    // A grown array has room to spare, which would be most of the memory of a column vector.
    return list.length < 16 ? list.slice() : list;
  }

  function object(depth: number): Record<string, unknown> {
    const record = Object.create(NO_KEYS) as Record<string, unknown>;
    items('}', depth, () => {
      countCostly();
      const key = text[at] === '"' || text[at] === "'" ? string() : word('a key');
      if (/^[“”„‘’]/.test(key)) throw fault(`${quote(key)} has typographic quotes. Write plain ones`);
      if (key in record) throw fault(`the key ${quote(key)} is given twice`);
      if (peek() !== ':') throw expected(`":" after ${quote(key)}`);
      at++;
      record[key] = value(depth + 1);
    });
    return record;
  }

  function value(depth: number): unknown {
    if (++values > FILE_LIMITS.jsonValues) throw tooManyValues();
    const c = peek();
    if (c === '[') return array(depth);
    if (c === '{') return object(depth);
    if (c === '"' || c === "'") return string();
    const bare = word('a value');
    // "[1,05]" is a decimal comma, not two numbers.
    const number = /^0\d/.test(bare) ? undefined : parseNumber(bare);
    if (number !== undefined) return number;
    if (bare.length > 5 || !CONSTANTS.has(bare.toLowerCase())) throw fault(`${quote(bare)} is not a number`);
    return CONSTANTS.get(bare.toLowerCase());
  }

  const result = value(0);
  if (peek() !== '') throw expected('nothing after the JSON value');
  return result;
}
