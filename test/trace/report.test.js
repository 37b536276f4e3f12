import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createCriterion, report, solve } from '../../index.js';
import { roundedDown, roundedUp } from '../../src/trace/report/digits.js';
import { header, rowsOf, trace } from './samples.js';

const svg = (traces, options) => report(traces, { format: 'svg', ...options });

/** The heights on the page of the points of each plotted path of a kind. The legend's samples lie at 0. */
function heights(picture, kind) {
  const paths = [...picture.matchAll(new RegExp(`class="qp-${kind}[^"]*" d="(M[1-9][^"]*)"`, 'g'))];
  return paths.map(([, d]) => [...d.matchAll(/[ V]([\d.]+)/g)].map(([, y]) => Number(y)));
}

describe('short numbers', () => {
  /** The sign of `text` − `value`, in exact arithmetic. */
  function compare(text, value) {
    const [mantissa, exponent = 0] = text.split('e');
    const [integer, fraction = ''] = mantissa.split('.');
    let twos = 0n;
    for (; !Number.isInteger(value); twos++) value *= 2;
    const decimal = (BigInt(integer + fraction) * 10n ** BigInt(400 + Number(exponent) - fraction.length)) << twos;
    return Math.sign(Number(decimal - BigInt(value) * 10n ** 400n));
  }

  test('a bound is never shown lower, nor a lower bound higher', () => {
    const short = fc.tuple(fc.integer({ min: 1, max: 999 }), fc.integer({ min: -30, max: 9 }));
    const any = fc.double({ min: 1e-300, max: 1e300, noNaN: true });
    const holds = (value) =>
      compare(roundedUp(value), value) >= 0 &&
      compare(roundedDown(value), value) <= 0 &&
      Number(roundedUp(value)) <= 1.0101 * Number(roundedDown(value));
    const values = fc.oneof(
      any,
      short.map(([digits, power]) => Number(`${digits}e${power}`)),
    );
    fc.assert(fc.property(values, holds), { seed: 4, numRuns: 2000 });
  });

  test('they read well', () => {
    const values = [0, 0.5, 999.1, 1.2301e-7, Infinity];
    expect(values.map(roundedUp)).toEqual(['0', '0.500', '1.00e3', '1.24e-7', '∞']);
    expect(values.map(roundedDown)).toEqual(['0', '0.500', '999', '1.23e-7', '∞']);
  });

  test('the page uses them', () => {
    const page = report([{ ...rowsOf([1.2341e-5])[0], lowerBound: 1.2299e-5 }]);
    expect(page).toMatch(/Last bound<\/th><td>1.24e-5</);
    expect(page).toMatch(/Last lower bound<\/th><td>1.22e-5</);
  });
});

describe('the plot', () => {
  test('has a log axis, with ε in its place and with ∞ and 0 beyond the ends', () => {
    const picture = svg(rowsOf([Infinity, 1, 1e-2, 1e-4, 0]), { epsilon: 1e-2 });
    const [[infinite, one, hundredth, least, zero]] = heights(picture, 'loose');
    expect(hundredth).toBeCloseTo((one + least) / 2, 0);
    expect(heights(picture, 'epsilon')).toEqual([[hundredth]]);
    expect(infinite < one && one < least && least < zero).toBe(true);
  });

  test('draws the band down to the lower bound', () => {
    const rows = rowsOf([1, 0.1, 0.01]).map((row) => ({ ...row, lowerBound: 0.01 }));
    const [bound] = heights(svg(rows), 'loose');
    expect(heights(svg(rows), 'band')).toEqual([[...bound, bound[2], bound[2], bound[2]]]);
  });

  test('shows the paper’s bound, hindsight and the stop only where they were recorded', () => {
    for (const words of ['Theorem 3.3', 'bound at the time', '>stop<', 'ε =']) {
      expect(svg({ header, trace })).toContain(words);
      expect(svg(rowsOf([1, 0.1]))).not.toContain(words);
    }
  });

  test('stays small with 100,000 rows, and keeps a spike of one row', () => {
    const bounds = Array.from({ length: 100_000 }, (_, k) => (k === 0 || k === 54_321 ? 1 : 1e-3 / k));
    const picture = svg(rowsOf(bounds));
    const [line] = heights(picture, 'bound');
    expect(picture.length).toBeLessThan(60_000);
    expect(line.filter((y) => y === Math.min(...line))).toHaveLength(2);
  });

  test.each([[[]], [[1]], [[0]], [[Infinity]], [[5e-324, Number.MAX_VALUE]]])('copes with the bounds %j', (bounds) => {
    expect(report(rowsOf(bounds), { iterationScale: 'log' }) + svg(rowsOf(bounds))).not.toMatch(
      /NaN|Infinity|undefined/,
    );
  });
});

describe('a loop that was cut short', () => {
  // Each step takes a tenth off the error, and no check has time to search.
  function cutShort(options) {
    const problem = {
      H: [
        [2, 1],
        [1, 2],
      ],
      v: [-3, -3],
    };
    const criterion = createCriterion(problem, { epsilon: 1e-12, checkTimeLimit: 0, ...options });
    for (let k = 0; k < 2; k++) criterion.check({ x: [1 + 0.9 ** k, 1] });
    return criterion;
  }
  const finalError = (page) => /Final true error<\/th><td>([^<]*)/.exec(page)?.[1];

  test('is finished first, from its criterion or from its rows', () => {
    for (const input of [
      cutShort(),
      { label: 'mine', trace: cutShort().trace },
      cutShort({ keepIterates: true }).trace,
    ]) {
      const page = report(input);
      expect(finalError(page)).toBe('0.899 to 0.901');
      expect(page).not.toMatch(/unfinished|upper bound only/);
    }
    expect(report(cutShort(), { timeLimit: 0 })).toContain('unfinished');
  });

  test('says so once it is stored, and its loose bounds are not drawn as the error', () => {
    const rows = rowsOf([1, 0.5, 0.4, 0.4]).map((row, i) => ({ ...row, lowerBound: i < 2 ? row.bound : 0 }));
    expect(finalError(report(rows))).toBe('at most 0.401');
    for (const text of [report(rows), svg(rows)]) expect(text).toMatch(/unfinished/);
    expect(heights(svg(rows), 'bound')).toEqual([heights(svg(rows), 'loose')[0].slice(0, 2)]);
    expect(heights(svg([rows, rows]), 'band')).toEqual([]);
  });
});

describe('time as the horizontal axis', () => {
  const placesOf = (picture) => [...picture.matchAll(/class="qp-dot" cx="([\d.]+)"/g)].map(([, x]) => Number(x));
  const timed = (times) => rowsOf(times.map(() => 1)).map((row, i) => ({ ...row, time: i, solverTime: times[i] }));

  test('places the rows by the solver’s own time', () => {
    const [a, b, c] = placesOf(svg(timed([0.001, 0.002, 0.005]), { horizontal: 'time' }));
    expect((c - b) / (b - a)).toBeCloseTo(3, 2);
    const [d, e, f] = placesOf(svg(timed([0.001, 0.01, 1]), { horizontal: 'time', iterationScale: 'log' }));
    expect((f - e) / (e - d)).toBeCloseTo(2, 2);
    expect(() => report(rowsOf([1]), { horizontal: 'time' })).toThrow(/"trace 1" holds no times.*details/);
  });

  test('leaves out the criterion’s share', () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    onTestFinished(() => clock.mockRestore());
    const options = { details: true, onProgress: () => (now += 70), onCheck: () => (now += 500) };
    const criterion = createCriterion({ H: [[2]], v: [-2] }, options);
    for (const x of [3, 2, 1]) {
      now += 1000;
      criterion.check({ x: [x] });
    }
    expect(criterion.trace.map(({ solverTime }) => solverTime)).toEqual([1, 2, 3]);
    expect(criterion.trace[2].time).toBeGreaterThan(4);
  });
});

describe('what a report takes', () => {
  const problem = { H: [[2]], v: [-2] };

  test('a criterion, its trace, a result and a parsed file, alone or together', () => {
    const criterion = createCriterion(problem);
    for (const x of [3, 2, 1]) criterion.check({ x: [x] });
    expect(report(criterion)).toBe(report(criterion.trace));
    const all = [criterion, criterion.trace, { label: 'mine', ...solve(problem) }, { header, trace }];
    expect(heights(svg(all), 'bound')).toHaveLength(4);
    expect(report(all)).toMatch(/>trace 2<\/th><th[^>]*>mine</);
  });

  test('runs of very different length get a log axis for the iterations', () => {
    const runs = [rowsOf([1, 0.1]), rowsOf(Array(100).fill(1))];
    expect(svg(runs)).toContain('(log scale)');
    expect(svg(runs, { iterationScale: 'linear' })).not.toContain('(log scale)');
  });

  test('an estimate is called one, and warnings are shown', () => {
    const page = report({ trace: rowsOf([1, 0.1, 0.01]), warnings: ['Cut short'] }, { epsilon: 2e-6 });
    expect(page).toMatch(/\(estimate\)<\/th><td>about 4 more/);
    expect(page).toContain('Cut short');
  });

  test('bad options are named', () => {
    expect(() => report(trace, { format: 'png' })).toThrow(/format must be "html" or "svg"/);
    expect(() => report(trace, { curves: [{ label: 'a', points: [1] }] })).toThrow(/curves must be/);
    expect(() => report(trace, { titel: 'a' })).toThrow(/Did you mean "title"/);
    expect(() => report(undefined)).toThrow(/A trace must be/);
  });
});

test('examples/compare.js: the true error, our bound and the paper’s lie in that order', () => {
  const folder = mkdtempSync(join(tmpdir(), 'qpbound-compare-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const output = execFileSync(process.execPath, ['examples/compare.js', join(folder, 'plot.svg')], {
    encoding: 'utf8',
  });
  const lines = output.split('\n').map((line) => line.trim().split(/ +/).map(Number));
  const rows = lines.filter((cells) => cells.length === 4 && cells.every(Number.isFinite));
  expect(rows.length).toBeGreaterThan(5);
  for (const [, paper, ours, error] of rows) expect(error <= ours && ours <= paper).toBe(true);
  const [paperStop, ourStop, trueStop] = lines.find((cells) => cells.length === 3 && cells.every(Number.isInteger));
  expect(ourStop).toBeLessThanOrEqual(1.05 * trueStop + 2);
  expect(paperStop).toBeGreaterThan(2 * trueStop);
  expect(readFileSync(join(folder, 'plot.svg'), 'utf8')).toMatch(/^<svg[^]*true error/);
});
