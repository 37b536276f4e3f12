// Files of versions 1 and 2. Those with a word after the version were written by the release of that version.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatTrace, parseTrace, report, summarizeTrace, traceStamp, traceWriter } from '../../index.js';
import { expectRefusal } from '../formats/support.js';
import * as old from './fixtures/sample.js';
import { header, second, trace } from './samples.js';

const stored = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const linesOf = (name) => stored(`${name}.jsonl`).trimEnd().split('\n');
const read = (...rows) => parseTrace(JSON.stringify(rows)).trace;

const RUNS = ['version-1-nearby', 'version-1-kept', 'version-2-assumed', 'version-2-streamed'];
const UNRECORDED = { perturbation: Infinity, vPerturbation: Infinity, hPerturbation: Infinity };

describe.each(['jsonl', 'csv'])('%s', (format) => {
  test('the sample of version 2 opens whole', () => {
    expect(parseTrace(stored(`version-2.${format}`))).toStrictEqual({ ...second, warnings: [] });
  });

  test.each(RUNS)('%s keeps every figure, and claims nothing of the problem as given', (name) => {
    const [head, ...rows] = linesOf(name).map((line) => JSON.parse(line));
    const parsed = parseTrace(stored(`${name}.${format}`));
    expect(parsed.header).toStrictEqual({ ...head, version: 3 });
    const expected = rows.map((row) => ({
      iteration: row.iteration,
      bound: Infinity,
      lowerBound: 0,
      guarantee: head.options.assume ? 'assumed' : 'none',
      done: false,
      status: row.done ? 'nearby' : 'running',
      message: row.message,
      log: row.log,
      violation: row.violation,
      time: row.time && expect.any(Number),
      nearby: {
        bound: row.bound ?? Infinity,
        lowerBound: row.lowerBound,
        ...(row.bound === null
          ? UNRECORDED
          : { perturbation: row.perturbation, vPerturbation: row.vPerturbation ?? 0, hPerturbation: 0 }),
        liveBound: row.liveBound === null ? Infinity : row.liveBound,
        hindsightBound: row.hindsightBound,
        hindsightLowerBound: row.hindsightLowerBound,
        hindsightMovesUnknown: row.hindsightBound && true,
      },
    }));
    expect(parsed.trace).toEqual(expected);
    expect(summarizeTrace(parsed)).toMatchObject({ status: 'nearby', bound: Infinity, milestones: [] });
  });

  test.each(RUNS)('%s loses nothing when it is saved again, whole or row by row', (name) => {
    const parsed = parseTrace(stored(`${name}.jsonl`));
    const writer = traceWriter(format, parsed.header);
    expect(parseTrace(formatTrace(parsed, format))).toStrictEqual(parsed);
    expect(parseTrace(writer.head + parsed.trace.map((row) => writer.row(row)).join(''))).toStrictEqual(parsed);
  });

  test('an old header and old rows in memory are written as version 3', () => {
    expect(formatTrace(old.trace, format, old.header)).toBe(formatTrace(trace, format, header));
  });
});

test.each(RUNS)('%s is read the same with no header, and with its rows sorted', (name) => {
  expect(parseTrace(linesOf(name).slice(1).join('\n')).trace).toStrictEqual(parseTrace(stored(`${name}.jsonl`)).trace);
  const [names, ...rows] = stored(`${name}.csv`).trimEnd().split('\n');
  expect(parseTrace([names, ...rows.reverse()].join('\n'))).toStrictEqual(parseTrace(stored(`${name}.csv`)));
});

describe('a row', () => {
  const proved = { iteration: 1, done: false, status: 'running', bound: 2, lowerBound: 1, guarantee: 'proved' };
  const moved = { ...proved, guarantee: 'nearby', perturbation: 1e-16 };
  const assumed = { ...proved, guarantee: 'assumed' };
  const later = (hindsightGuarantee) => ({ hindsightBound: 1.5, hindsightLowerBound: 1.25, hindsightGuarantee });
  const unknown = { bound: Infinity, lowerBound: 0, ...UNRECORDED };
  const nearby = { ...unknown, hindsightBound: 1.5, hindsightLowerBound: 1.25, hindsightMovesUnknown: true };

  test('that had converged with no message gets one', () => {
    const [row] = read({ ...moved, done: true, status: 'converged' });
    expect(row).toMatchObject({ done: false, status: 'nearby', message: expect.stringMatching(/nearby problem/) });
  });

  test('keeps what was proved for the problem as given', () => {
    expect(read({ ...moved, ...later('proved') })).toMatchObject([{ bound: Infinity, ...later('proved') }]);
    expect(read({ ...proved, ...later('nearby') })).toStrictEqual([{ ...proved, nearby }]);
  });

  test('keeps `liveBound` only where a bound for the problem as given implies it', () => {
    expect(read({ ...proved, liveBound: 3 })).toStrictEqual([{ ...proved, liveBound: 3 }]);
    expect(read({ ...proved, liveBound: 1 })).toStrictEqual([{ ...proved, nearby: { ...unknown, liveBound: 1 } }]);
  });

  test('keeps "assumed" hindsight only where its own bounds imply it', () => {
    expect(read({ ...assumed, ...later('assumed') })).toStrictEqual([{ ...assumed, nearby }]);
    const implied = { ...assumed, hindsightBound: 2, hindsightLowerBound: 1, hindsightGuarantee: 'assumed' };
    expect(read(implied)).toStrictEqual([implied]);
  });

  test('keeps any "assumed" hindsight where the file shows that it is of version 3', () => {
    const row = { ...assumed, ...later('assumed') };
    expect(read({ ...row, ...traceStamp() })).toStrictEqual([row]);
    expect(read(row, trace[3])[0]).toStrictEqual(row);
    for (const format of ['jsonl', 'csv']) expect(parseTrace(formatTrace([row], format, header)).trace).toEqual([row]);
    const [names, , line] = formatTrace([trace[0], { ...row, iteration: 2 }], 'csv', header).split('\n');
    expect(parseTrace(`${names}\n${line}`).trace).toEqual([{ ...row, iteration: 2 }]);
  });

  test('whose moves were lost does not show them as 0', () => {
    for (const perturbation of [undefined, 0]) {
      expect(read({ ...moved, perturbation })[0].nearby).toMatchObject({ vPerturbation: Infinity });
    }
    expect(report(read({ ...proved, ...later('nearby') }))).toMatch(/Moves of the data<\/th><td>not recorded</);
    expect(report(read({ ...moved, ...later('nearby') }))).toMatch(/moved by ≤ 1.00e-16; not recorded for the hind/);
  });

  test('of the old kind is migrated even under a header of version 3', () => {
    expect(parseTrace(JSON.stringify([header, moved])).trace).toStrictEqual(read(moved));
  });

  test('of both kinds at once is refused', () => {
    expectRefusal(() => read({ ...moved, nearby }), 'parse-error', /nearby must be absent/);
  });
});

test('a spreadsheet that rounded the moves makes them larger', () => {
  const text = stored('version-2.csv').replace('1.5e-16', '1.50E-16').replace('3e-15', '3.00E-15');
  expect(parseTrace(text).trace[2].nearby).toMatchObject({ vPerturbation: 1.505e-16, hPerturbation: 3.005e-15 });
});

test('a result that was stored as JSON is summarised and drawn as "nearby", and is left as it was', () => {
  const result = JSON.parse(stored('version-2-result.jsonl'));
  const nearby = { bound: result.bound, vPerturbation: result.vPerturbation };
  expect(summarizeTrace(result)).toMatchObject({ status: 'nearby', bound: Infinity, milestones: [], nearby });
  expect(summarizeTrace({ ...result, trace: [] }).status).toBe('nearby');
  expect(report(result)).not.toMatch(/Converged|true error/);
  expect(result).toStrictEqual(JSON.parse(stored('version-2-result.jsonl')));
});
