// Hindsight and the solver's own figures, in files, in the summary and on the plot.
import { describe, expect, test } from 'vitest';
import { barrier, createCriterion, formatTrace, parseTrace, projectedGradient, report, run } from '../../index.js';
import { summarizeTrace, traceHeader, traceWriter } from '../../index.js';
import { descent, planted } from '../criterion/loops.js';
import { sample } from '../criterion/sample.js';
import { expectRefusal } from '../formats/support.js';
import { take } from '../support/truth.js';
import { header, rowsOf } from './samples.js';

const NAMES = [
  'residual',
  'a,b',
  '"',
  '=1+1',
  'x;=1',
  "'",
  'two\nlines',
  'end ',
  '',
  '__proto__',
  'bound',
  '‖é‖',
  '<b>',
];
const log = Object.fromEntries(NAMES.map((name, i) => [name, -1 / (i + 3)]));
const inHindsight = (row, error) => ({
  ...row,
  hindsightBound: error,
  hindsightLowerBound: error,
  hindsightGuarantee: 'proved',
});
const [blind, second, third] = rowsOf([Infinity, 1, 1]);
const worst = [{ variable: 2, value: NaN, optimum: 0.1 }];
const trace = [inHindsight({ ...blind, log }, 1 / 3), { ...second, log: { constructor: 1 } }, { ...third, worst }];

describe.each(['jsonl', 'csv'])('%s', (format) => {
  const whole = formatTrace(trace, format, header);

  test('gives back hindsight, any names and `worst`, whole or written as the run goes', () => {
    const writer = traceWriter(format, header);
    for (const text of [whole, writer.head + trace.map((row) => writer.row(row)).join('')])
      expect(parseTrace(text)).toEqual({ header, trace, warnings: [] });
  });

  test('opens wherever its last row is cut', () => {
    const text = formatTrace([blind, { ...trace[0], iteration: 2 }], format, header);
    for (let end = text.lastIndexOf('\n', text.length - 2) + 1; end < text.length - 1; end++)
      expect(parseTrace(text.slice(0, end)).trace).toEqual([blind]);
  });

  test('leaves out a figure that is not finite', () => {
    const text = formatTrace([{ ...blind, log: { a: NaN, b: Infinity, c: 0 } }], format, header);
    expect(parseTrace(text).trace[0].log).toEqual({ c: 0 });
  });

  test('refuses hindsight that is out of order', () => {
    const text = formatTrace([{ ...trace[0], hindsightLowerBound: 1 }], format, header);
    expectRefusal(() => parseTrace(text), 'parse-error', /hindsightLowerBound must be at most/);
  });
});

test('CSV has plain columns for them, and no cell begins a formula', () => {
  const text = formatTrace(trace, 'csv', header);
  expect(text).toMatch(/^iteration,.*,hindsightBound,hindsightLowerBound,.*,log\.residual,.*,header,status\n/);
  expect(text.split('\n')[0]).not.toMatch(/[,;]"?=/);
  const rounded = text.replaceAll(`,${1 / 3},${1 / 3}`, ',3.33E-01,3.33E-01');
  expect(parseTrace(rounded).trace[0]).toMatchObject({ hindsightBound: 0.3335, hindsightLowerBound: 0.3325 });
});

test('a check keeps a copy of the numbers in `log`', () => {
  const [criterion, figures] = [createCriterion({ H: [[1]] }), { residual: 1, phase: 'one' }];
  criterion.check({ x: [1], log: figures });
  figures.residual = 2;
  criterion.check({ x: [1], log: 'text' });
  expect(criterion.trace.map((row) => row.log)).toEqual([{ residual: 1 }, undefined]);
});

test('the bundled methods log their residuals', () => {
  const [first, last] = [0, -1].map((k) => run(sample(), barrier(sample())).trace.at(k).log);
  expect(Math.max(...Object.values(first))).toBeGreaterThan(0.01);
  expect(last).toEqual({ 'primal residual': expect.closeTo(0, 5), 'dual residual': expect.closeTo(0, 5) });
  const [a, b] = take(projectedGradient(sample()), 2);
  expect(b.log.step).toBeCloseTo(Math.hypot(...a.x.map((entry, j) => entry - b.x[j])), 12);
});

describe('the summary', () => {
  const loose = rowsOf(Array.from({ length: 41 }, (_, k) => 1e6 * 0.999 ** k)).map((row) => ({
    ...row,
    lowerBound: 0,
  }));
  const upTo = (end) => loose.map((row, k) => (k % 4 === 0 && k <= end ? inHindsight(row, 2 ** -k) : row));
  const epsilon = 1.5 * 2 ** -50;

  test('takes the rate and the estimate from the true error', () => {
    for (const end of [36, 40]) {
      expect(summarizeTrace(upTo(end), { epsilon })).toMatchObject({
        rate: expect.closeTo(0.5, 12),
        estimatedIterationsLeft: 10,
      });
    }
  });

  test('gives no estimate from loose bounds, or from a true error that is long past', () => {
    expect(summarizeTrace(loose, { epsilon })).not.toHaveProperty('rate');
    for (const rows of [loose, upTo(20)])
      expect(summarizeTrace(rows, { epsilon })).not.toHaveProperty('estimatedIterationsLeft');
  });

  test('foretells a loop that has had no live bound', () => {
    const { problem } = planted(400, { rows: 200 });
    const iterates = take(descent(problem), 1000);
    const go = (maxIterations) => run(problem, iterates, { maxIterations });
    const { status, iterations } = go(1000);
    const half = Math.floor(iterations / 2);
    const { estimatedIterationsLeft } = summarizeTrace({ ...go(half), header: traceHeader(problem) });
    expect(status).toBe('converged');
    expect(Math.abs(estimatedIterationsLeft / (iterations - half) - 1)).toBeLessThan(0.25);
  });
});

test('the plot draws the true error, the live bound and the figures, whose names stay text', () => {
  const rows = rowsOf([Infinity, Infinity, 0.01]).map((row, k) =>
    inHindsight({ ...row, log: { '<b>': -2 } }, 0.1 ** k),
  );
  const picture = report(rows, { format: 'svg' });
  const heights = (kind) =>
    [...picture.match(new RegExp(`class="qp-${kind}[^"]*" d="(M[1-9][^"]*)"`))[1].matchAll(/ ([\d.]+)/g)].map(
      ([, y]) => +y,
    );
  const [truth, live, figure] = ['bound', 'live', 'log'].map(heights);
  expect(truth[1]).toBeCloseTo((truth[0] + truth[2]) / 2, 0);
  expect([live[0] < figure[0], figure[0] < truth[0], live[1], live[2]]).toEqual([true, true, live[0], truth[2]]);
  expect(picture).toMatch(/>true error<[^]*>bound at the time<[^]*>&lt;b&gt;</);
});
