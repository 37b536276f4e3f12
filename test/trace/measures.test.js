// Measures and assumptions, in files, in the summary and in the report.
import { describe, expect, test } from 'vitest';
import { parseTrace, prepare, report, solve, summarizeTrace, traceHeader, traceWriter } from '../../index.js';
import { expectRefusal } from '../formats/support.js';
import * as first from './samples.js';

const { second } = first;
const problem = { H: { diagonal: [1, 2, 4] }, v: [-1, -1, -1] };
const headerFor = (measure) => traceHeader(problem, { measure });

describe('the header', () => {
  test.each([{ measure: 'max' }, { assume: { leastEigenvalue: 1 } }, { patience: 5 }, { checkTimeLimit: 0 }])(
    'records %j',
    (options) => expect(traceHeader(problem, options)).toMatchObject({ options }),
  );

  test('leaves out those options where they change nothing', () => {
    const options = { measure: 'distance', patience: Infinity, checkTimeLimit: Infinity, assume: undefined };
    expect(traceHeader(problem, options)).toStrictEqual(traceHeader(problem));
  });

  test('records what a prepared problem assumes', () => {
    const assume = { leastEigenvalue: 0.5 };
    expect(traceHeader(prepare(problem, { assume }))).toMatchObject({ options: { assume } });
  });

  test('says which variables, and which map, however they were given', () => {
    expect(headerFor({ variables: [2, 0, 1] }).measure).toEqual({ name: 'variables', of: 'x[0-2]' });
    const variables = Array.from({ length: 500 }, (_, i) => 2 * i);
    expect(traceHeader({ v: new Float64Array(1000) }, { measure: { variables } }).measure.of).toMatch(
      /^500 variables #/,
    );
    const sparse = { rows: 1, cols: 3, colPtr: [0, 1, 1, 2], rowIdx: [0, 0], values: [1, 2] };
    expect(headerFor({ map: sparse })).toEqual(headerFor({ map: [[1, 0, 2]] }));
    expect(headerFor({ map: sparse })).not.toEqual(headerFor({ map: [[1, 0, -2]] }));
    expectRefusal(() => headerFor('maximum'), 'invalid-option', /measure must be/);
  });
});

describe.each(['jsonl', 'csv'])('%s', (format) => {
  const streamed = (header, rows) => {
    const writer = traceWriter(format, header);
    return writer.head + rows.map((row) => writer.row(row)).join('');
  };

  test.each([
    ['many minimisers', { F: [[0.1, 0.3]], g: [0.7], lower: 0 }, {}],
    ['an unbounded problem', { v: [1, -1] }, {}],
    ['a measure that the header was not told', problem, { measure: 'energy' }],
  ])('a run on %s is read back', (_, given, options) => {
    const { trace } = solve(given, options);
    expect(parseTrace(streamed(traceHeader(given), trace)).trace).toEqual(trace);
  });

  test('rows and header must agree on the measure', () => {
    expectRefusal(() => streamed(second.header, first.trace), 'invalid-option', /"distance".*"variables"/);
    const text = streamed(first.header, [first.trace[0], second.trace[1]]);
    expectRefusal(() => parseTrace(text), 'parse-error', /one measure/);
  });
});

describe('the summary and the report', () => {
  const runIn = (measure) => ({ ...solve(problem, { measure }), header: headerFor(measure) });

  test('give the measure, the assumption and the moves', () => {
    expect(summarizeTrace(second)).toMatchObject({
      measure: 'variables',
      guarantee: 'assumed',
      nearby: { vPerturbation: 2e-16 },
    });
    expect(summarizeTrace(first)).not.toHaveProperty('measure');
    const page = report({ ...second, trace: second.trace.slice(0, 3) });
    expect(page).toContain('>error in x[0-2,7]</text>');
    expect(page).toContain('if the assumed least eigenvalue is true');
    expect(page).toMatch(/>v moved by ≤ 1\.5\de-16, the diagonal of H raised by ≤ 3\.0\de-15/);
    expect(page).toContain('assume.leastEigenvalue: 0');
    expect(page).not.toMatch(/proved bound|Theorem 3\.3|distance from/);
  });

  test('call a message beside "converged" a warning', () => {
    expect(report([{ ...first.trace[5], message: 'Sensitive' }])).toMatch(/Warning<\/th><td>Sensitive/);
  });

  test('keep the words of a header as text', () => {
    const header = { ...second.header, measure: { name: 'variables', of: '<b>' } };
    expect(report({ ...second, header })).not.toContain('<b>');
  });

  test('never put two measures on one axis', () => {
    for (const measures of [
      ['distance', 'max'],
      [{ variables: [0] }, { variables: [1] }],
      [{ map: [[1, 0, 0]] }, { map: [[2, 0, 0]] }],
    ]) {
      expectRefusal(() => report(measures.map(runIn)), 'invalid-option', /cannot share an axis/);
    }
    expectRefusal(() => summarizeTrace([first.trace[0], second.trace[1]]), 'invalid-option', /one measure/);
    expect(report([runIn('energy'), runIn('energy').trace, []])).toContain('error in the energy norm</text>');
  });
});
