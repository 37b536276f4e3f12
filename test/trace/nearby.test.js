// Bounds for a nearby problem stay apart from those for the given one: in files, in the summary and in the report.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatTrace, parseTrace, report, solve, summarizeTrace, traceHeader, traceWriter } from '../../index.js';
import { expectRefusal } from '../formats/support.js';
import { header, trace } from './fixtures/sample-3.js';
import { rowsOf } from './samples.js';

const stored = (format) => readFileSync(new URL(`fixtures/version-3.${format}`, import.meta.url), 'utf8');
const svg = (traces) => report(traces, { format: 'svg' });

/** The last row of A is the sum of the others, but 1.1 + 2.2 is not 3.3 in doubles. */
const problem = {
  H: { diagonal: [1, 2, 3, 5] },
  v: [-1, 1, -1, -2],
  A: [
    [1, 1, 0, 0],
    [0, 0, 1, 1],
    [1, 1, 1, 1],
  ],
  b: [1.1, 2.2, 3.3],
};
const result = solve(problem, { shortcut: false });

describe.each(['jsonl', 'csv'])('%s', (format) => {
  test('version 3 is read and written as it is stored', () => {
    expect(parseTrace(stored(format))).toStrictEqual({ header, trace, warnings: [] });
    expect(formatTrace(trace, format, header)).toBe(stored(format));
  });

  test('a run that ends "nearby" is read back, whole or written row by row', () => {
    expect(result.trace.at(-1).status).toBe('nearby');
    const writer = traceWriter(format, traceHeader(problem));
    const streamed = writer.head + result.trace.map((row) => writer.row(row)).join('');
    for (const text of [streamed, formatTrace(result, format, traceHeader(problem))]) {
      expect(parseTrace(text).trace).toEqual(result.trace);
    }
  });

  test('a bad value in `nearby` is named', () => {
    const withLower = (value) => () => parseTrace(stored(format).replace('4.75e-7', value));
    expectRefusal(withLower('-1'), 'parse-error', /Line 5: nearby\.lowerBound must be a number, 0 or more/);
    expectRefusal(withLower('1'), 'parse-error', /Line 5: nearby\.lowerBound must be at most/);
  });
});

test('a spreadsheet that rounded or emptied the cells of `nearby` only weakens them', () => {
  const text = stored('csv').replace('5e-7,4.75e-7,0,1.5e-16', '5.00E-07,4.75E-07,,1.50E-16');
  const weaker = { bound: 5.005e-7, lowerBound: 4.745e-7, perturbation: Infinity, vPerturbation: 1.505e-16 };
  expect(parseTrace(text).trace[3].nearby).toMatchObject(weaker);
  expect(parseTrace(stored('csv').replaceAll(',inf,', ',,')).trace).toStrictEqual(trace);
});

test('a `nearby` that lacks its moves is refused', () => {
  const rows = [{ ...trace[3], nearby: { bound: 1, lowerBound: 0 } }];
  expectRefusal(() => parseTrace(JSON.stringify(rows)), 'parse-error', /nearby\.perturbation must be/);
  expectRefusal(() => report(rows), 'invalid-option', /trace\[0\]\.nearby needs/);
});

describe('the summary', () => {
  test('gives each problem its own milestones and rate', () => {
    const summary = summarizeTrace({ header, trace });
    expect(summary).toMatchObject({ status: 'nearby', bound: 40.5, nearby: trace[3].nearby });
    expect(summary.milestones).toEqual([{ bound: 100, iteration: 2, guarantee: 'proved' }]);
    expect(summary.rate).toBeCloseTo(1, 6);
    expect(Object.keys(summary)).not.toContain('doneAt');
    expect(summary.nearbyProgress).toMatchObject({ metAt: 4, rate: expect.closeTo(0.01, 9) });
    expect(summary.nearbyProgress.milestones.at(-1)).toMatchObject({ bound: 1e-6, iteration: 4 });
  });

  test('keeps an estimate for a nearby problem apart', () => {
    const summary = summarizeTrace({ header, trace: trace.slice(0, 3) });
    expect(summary).not.toHaveProperty('estimatedIterationsLeft');
    expect(summary.nearbyProgress.estimatedIterationsLeft).toBe(1);
  });
});

describe('the report', () => {
  const heights = (picture, kind) =>
    [...picture.match(new RegExp(`class="qp-${kind}" d="(M[1-9][^"]*)"`))[1].matchAll(/ ([\d.]+)/g)].map(([, y]) => +y);

  test('draws two lines, each with its own name, and no ring', () => {
    const picture = svg({ header, trace });
    const [given, nearby] = ['bound', 'nearby'].map((kind) => heights(picture, kind));
    expect(nearby).toHaveLength(4);
    expect(Math.max(...given)).toBeLessThan(Math.min(...nearby));
    expect(picture).toMatch(/>your problem: true error<[^]*>nearby problem: bound<[^]*>nearby problem: target met</);
    expect(picture).not.toContain('class="qp-stop"');
  });

  test.each(['html', 'svg'])('%s shows the status with its message', (format) => {
    const text = report({ header, trace }, { format }).replace(/<[^>]*>\s*/g, ' ');
    expect(text).toMatch(/Target met only for a nearby problem[^]*x\[1\] and x\[2\] are dependent/);
    expect(text).toContain('Its optimum can be far from yours');
  });

  test('gives each problem its own sentence and tables', () => {
    const [yours, moved] = report({ header, trace }).split('<main>')[1].split('<h2>For a nearby problem');
    expect(yours).toMatch(/Last bound<\/th><td>40.5</);
    expect(yours).not.toMatch(/e-7|−6/);
    expect(moved).toMatch(/Last nearby bound<\/th><td>5.00e-7<[^]*nearby bound ≤ 10<sup>−6/);
    expect(report(trace)).toMatch(/within 40.5 of the optimum of your problem\. For a nearby problem, .*>5.00e-7</);
  });

  test('says so where the given problem has no bound', () => {
    expect(report(result)).toMatch(/The last point has no bound for your problem[^]*>your problem: no bound</);
    expect(report(result)).not.toMatch(/true error|proved bound|NaN|undefined/);
  });

  test('does not speak of a nearby problem where there is none', () => {
    expect(report(rowsOf([1, 0.1]))).not.toMatch(/nearby problem|your problem/);
  });
});
