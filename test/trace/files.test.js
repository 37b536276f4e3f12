import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { formatTrace, parseTrace, prepare, QpError, report, solve, traceHeader, traceWriter } from '../../index.js';
import { header, trace } from './samples.js';

const stored = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const whole = { header, trace, warnings: [] };
const problem = {
  name: 'pair',
  H: [
    [2, 0],
    [0, 2],
  ],
  v: [-2, 4],
  A: [[1, 1]],
  b: [1],
};

function errorOf(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(QpError);
    return `${error.code}: ${error.message}`;
  }
  throw new Error('Nothing was thrown');
}

describe('the header', () => {
  test('gives the sizes, the default target, and only options that are plain values', () => {
    const options = { details: true, timeLimit: Infinity, interiorPoint: [0.5, 0.5], onCheck() {} };
    expect(traceHeader(prepare(problem), options)).toStrictEqual({
      format: 'qpbound-trace',
      version: 3,
      problem: { name: 'pair', variables: 2, equalities: 1, inequalities: 0 },
      options: { epsilon: 1e-6, details: true },
    });
    expect(traceHeader(problem, { relativeEpsilon: 1e-3 }).options).toStrictEqual({ relativeEpsilon: 1e-3 });
  });

  test('is needed for writing, as is a known format', () => {
    expect(errorOf(() => formatTrace(trace, 'csv'))).toMatch(/^invalid-option.*traceHeader/);
    expect(errorOf(() => traceWriter('xml', header))).toMatch(/^invalid-option.*"jsonl" or "csv"/);
  });
});

describe.each(['jsonl', 'csv'])('%s', (format) => {
  const text = formatTrace(trace, format, header);
  const lines = text.trimEnd().split('\n');

  test('a stored file of version 1 opens whole', () => {
    expect(parseTrace(stored(`version-1.${format}`))).toStrictEqual(whole);
  });

  test('what is written is read back exactly', () => {
    expect(parseTrace(text)).toStrictEqual(whole);
    expect(formatTrace(parseTrace(text), format)).toBe(text);
  });

  test('a file written as the run goes holds its trace', () => {
    const options = { epsilon: 1e-10, details: true };
    const writer = traceWriter(format, traceHeader(problem, options));
    let file = writer.head;
    const checks = [];
    const onCheck = (check) => {
      file += writer.row(check);
      checks.push({ ...check });
    };
    const result = solve(problem, { ...options, onCheck });
    expect(result.status).toBe('converged');
    expect(parseTrace(file).trace).toEqual(checks);
    expect(result.trace).toMatchObject(checks);
  });

  test('a file cut at any byte gives exactly its whole rows, and a warning for the rest', () => {
    const bytes = Buffer.from(text);
    const ends = lines.map((_, i) => Buffer.byteLength(lines.slice(0, i + 1).join('\n')));
    for (let length = ends[0]; length <= bytes.length; length++) {
      const parsed = parseTrace(bytes.subarray(0, length));
      const rows = ends.findLastIndex((end) => end <= length);
      expect(parsed.trace).toStrictEqual(trace.slice(0, rows));
      expect(parsed.warnings).toHaveLength(length > ends[rows] + 1 ? 1 : 0);
    }
  });

  test('a line that is cut in the middle of the file is an error', () => {
    for (const length of [12, lines[5].length - 3, lines[5].indexOf('so')]) {
      expect(errorOf(() => parseTrace(lines.with(5, lines[5].slice(0, length)).join('\n')))).toMatch(/Line 6/);
    }
  });

  test.each([
    ['a byte-order mark and CRLF', (plain) => Buffer.from(`\ufeff${plain.replaceAll('\n', '\r\n')}`)],
    ['UTF-16', (plain) => Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['blank lines', (plain) => `\n${plain.replaceAll('\n', '\n \t\n')}`],
    ['a comment on top', (plain) => `# first try\n${plain}`],
    ['gzip', (plain) => gzipSync(plain)],
  ])('%s changes nothing', (_, save) => {
    expect(parseTrace(save(text))).toStrictEqual(whole);
  });

  test('a newer version is refused', () => {
    expect(errorOf(() => parseTrace(text.replace(/(version"+:)3/, '$14')))).toMatch(/^parse-error.*version 4.*Update/);
  });

  test('two runs in one file are refused', () => {
    expect(errorOf(() => parseTrace(`${text}${lines[2]}\n`))).toMatch(/Iteration 2 appears twice/);
    expect(errorOf(() => parseTrace(text + text))).toMatch(/Line 8/);
  });

  test('a bad value is named with its line', () => {
    const withBound = (bound) => errorOf(() => parseTrace(text.replace('1234.5678901234567', bound)));
    expect(withBound('-1')).toMatch(/Line 3: bound must be a number, 0 or more, but is -1/);
    expect(withBound('"big"')).toMatch(/Line 3: bound .* "big"/);
    expect(withBound('NaN')).toMatch(/Line 3: bound must be a number/);
    expect(withBound('1')).toMatch(/Line 3: lowerBound must be at most the bound/);
  });

  test('seeded mutations give a valid trace or a QpError', () => {
    let state = 20;
    const below = (n) => (state = (state * 48271) % 2147483647) % n;
    const pieces = [...'",;\n{}[]-.e09\t\\', 'null', 'inf', 'NaN', '1e999', '5e-324', '1e308', '__proto__', ''];
    let read = 0;
    for (let round = 0; round < 3000; round++) {
      let mutant = text;
      for (let edits = 1 + below(3); edits > 0; edits--) {
        const [at, from] = [below(mutant.length + 1), below(text.length)];
        const piece = below(5) > 0 ? pieces[below(pieces.length)] : text.slice(from, from + below(60));
        mutant = mutant.slice(0, at) + piece + mutant.slice(at + below(4) ** 2);
      }
      let parsed;
      try {
        parsed = parseTrace(mutant);
      } catch (error) {
        if (error instanceof QpError) continue;
        throw error;
      }
      read++;
      expect(parsed.trace.every((row) => row.lowerBound >= 0 && row.bound >= row.lowerBound)).toBe(true);
      expect(report(parsed).match(/ (d|c?[xy])="[^"]*(NaN|Infinity)/)).toBeNull();
    }
    expect(read).toBeGreaterThan(100);
  });
});

describe('JSON without a header', () => {
  test('lines as `watch` writes them, with errors among them', () => {
    const parsed = parseTrace(
      [trace[0], { error: { line: 2 } }, trace[1]].map((row) => JSON.stringify(row)).join('\n'),
    );
    expect(parsed).toStrictEqual({ trace: trace.slice(0, 2), warnings: [expect.stringMatching(/error/)] });
  });

  test('an array of checks, and Infinity as Python writes it', () => {
    expect(parseTrace(JSON.stringify(trace, null, 2)).trace).toStrictEqual(trace);
    expect(parseTrace(JSON.stringify(trace[0]).replaceAll('null', 'Infinity')).trace).toStrictEqual([trace[0]]);
  });
});

describe('CSV', () => {
  const names = 'iteration,bound,lowerBound,guarantee,done,status';
  const bounds = (text) => parseTrace(text).trace.map((row) => [row.iteration, row.bound]);

  test('saved again by pandas', () => {
    expect(parseTrace(stored('pandas.csv'))).toStrictEqual(whole);
  });

  test('saved again by LibreOffice in German, which rounds small numbers to three digits', () => {
    const parsed = parseTrace(stored('libreoffice.csv'));
    expect(parsed.header).toStrictEqual(header);
    expect(parsed.warnings).toEqual([expect.stringMatching(/spreadsheet/)]);
    const changed = [
      {},
      { bound: 1234.56789012346 },
      { bound: 0.3 },
      { nearby: { ...trace[3].nearby, bound: 1.235e-7, lowerBound: 0.995e-7, perturbation: 7.005e-18 } },
      { bound: 2.225e-11 },
    ];
    expect(parsed.trace).toStrictEqual(trace.map((row, i) => ({ ...row, ...changed[i] })));
  });

  test('sorted rows, marked thousands, and a column of notes over several lines', () => {
    const text = `${names},notes\n"1,000",0.5,0,proved,false,running,"slow\nhere"\n2,3,0,proved,false,running,`;
    expect(bounds(text)).toEqual([
      [2, 3],
      [1000, 0.5],
    ]);
    expect(bounds(`${names.replaceAll(',', ';')}\n1.000;1,234;0;proved;FALSCH;running`)).toEqual([[1000, 1.234]]);
  });

  test('a comma that could mean either is refused', () => {
    expect(errorOf(() => parseTrace(`${names}\n1,"1,234",0,proved,false,running\n`))).toMatch(/decimals or thousands/);
    const german = `${names.replaceAll(',', ';')};log.n\n1;0,5;0;proved;false;running;1.500\n`;
    expect(errorOf(() => parseTrace(german))).toMatch(/Line 2: .*"1.500".*decimals or thousands/);
  });

  test('the solver’s figures are kept under a heading in capitals, and with marked thousands', () => {
    const withFigure = (cell) => parseTrace(`${names},LOG.N\n1,1,0,proved,false,running,${cell}\n`).trace[0].log;
    expect(['"12,345.5"', '"1,234,567"'].map(withFigure)).toEqual([{ N: 12345.5 }, { N: 1234567 }]);
    expect(errorOf(() => withFigure('many'))).toMatch(/Line 2: "many" is not a number/);
  });

  test('a number at the very end of the file may be cut short, and is not trusted', () => {
    const text = 'iteration,status,done,guarantee,lowerBound,bound\n1,running,false,proved,0,12';
    expect(parseTrace(text)).toEqual({ trace: [], warnings: [expect.stringMatching(/Line 2/)] });
    expect(bounds(`${text}5\n`)).toEqual([[1, 125]]);
  });

  test.each(['=cmd()', '+1', '-1', '@A1', ' =1', 'a;=1', 'a; "=1', "'=1", "a;'b"])('%j stays text', (given) => {
    const named = traceHeader({ ...problem, name: given });
    const text = formatTrace([{ ...trace[0], message: given }], 'csv', named);
    expect(text).not.toMatch(/(^|[,;])[" ]*[=+\-@]/m);
    expect(parseTrace(text)).toMatchObject({ header: named, trace: [{ message: given }] });
  });
});

test('too many rows are refused before the first is read', () => {
  const text = `iteration,bound,lowerBound,guarantee,done,status\n${'x,1,0,proved,0,running\n'.repeat(4_000_002)}`;
  expect(errorOf(() => parseTrace(text))).toMatch(/^too-large.*4,000,000 rows/);
});

test.each([
  ['', /^parse-error.*empty/],
  ['NAME x\nROWS\n N cost\nENDATA\n', /^parse-error.*not a trace/],
  [JSON.stringify(problem), /^parse-error.*a problem, not a trace/],
  [JSON.stringify(problem, null, 2), /^parse-error.*spans several lines/],
  ['{"status":"converged","iterations":3}', /^parse-error.*the result of a run/],
  ['{"format":"qpbound-tr', /^parse-error: Line 1/],
  ['iteration,bound\n1,2\n', /^parse-error.*"lowerBound" is missing/],
  [`{"message":"${'x'.repeat(2 ** 20)}"}`, /^too-large: Line 1/],
])('what is no trace is refused (%#)', (text, message) => {
  expect(errorOf(() => parseTrace(text))).toMatch(message);
});
