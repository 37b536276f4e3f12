import { describe, expect, test } from 'vitest';
import { projectedGradient, run, summarizeTrace } from '../../index.js';
import { header, rowsOf } from './samples.js';

const halving = (length) => Array.from({ length }, (_, k) => 2 ** -k);
const firsts = (trace) => summarizeTrace(trace).milestones.map(({ bound, iteration }) => [bound, iteration]);

describe('milestones', () => {
  test('give the first proof of each power of ten, even if the bound rises again', () => {
    const justAbove = 0.001 * (1 + 2 ** -52);
    expect(firsts(rowsOf([Infinity, 5, 0.1, 7, justAbove, 0.001, 0, 0]))).toEqual([
      [10, 2],
      [1, 3],
      [0.1, 3],
      [0.01, 5],
      [0.001, 6],
      [0, 7],
    ]);
  });

  test('go by hindsight', () => {
    const [first, second] = rowsOf([0.05, 0.04]);
    expect(firsts([{ ...first, liveBound: Infinity }, second])).toEqual([[0.1, 1]]);
    const blind = { ...first, bound: Infinity, lowerBound: 0, guarantee: 'none' };
    const row = { ...blind, hindsightBound: 0.05, hindsightLowerBound: 0, hindsightGuarantee: 'assumed' };
    expect(summarizeTrace([row, second]).milestones).toEqual([{ bound: 0.1, iteration: 1, guarantee: 'assumed' }]);
  });

  test('hold over the whole range of doubles', () => {
    const found = firsts(rowsOf([Number.MAX_VALUE, 1e308, Number.MIN_VALUE]));
    expect([found[0], found.at(-1), found.length]).toEqual([[1e308, 2], [1e-323, 3], 632]);
  });
});

describe('the rate and the estimate', () => {
  test('are exact for a geometric run, thinned or not', () => {
    const trace = rowsOf(halving(21));
    for (const rows of [trace, trace.filter((_, i) => i % 4 === 0)]) {
      const summary = summarizeTrace(rows, { epsilon: 1.5 * 2 ** -30 });
      expect(summary.rate).toBeCloseTo(0.5, 12);
      expect(summary.estimatedIterationsLeft).toBe(10);
    }
  });

  test('ignore the drop to a tight bound, and the jump to a refined point', () => {
    const trace = rowsOf(halving(20)).map((row, i) => (i < 15 ? { ...row, bound: 100, lowerBound: 0 } : row));
    trace.push({ ...trace[19], iteration: 21, bound: 1e-15, lowerBound: 1e-15, refined: true });
    expect(summarizeTrace(trace).rate).toBeCloseTo(0.5, 12);
  });

  test('promise nothing for a run that stalls or diverges, or for ε = 0', () => {
    expect(summarizeTrace(rowsOf([3, 3, 3, 3]), { epsilon: 1 })).toMatchObject({ rate: 1 });
    for (const [bounds, epsilon] of [
      [[3, 3, 3], 1],
      [[2, 4, 8], 1],
      [halving(5), 0],
      [[2], 1],
    ]) {
      expect(summarizeTrace(rowsOf(bounds), { epsilon })).not.toHaveProperty('estimatedIterationsLeft');
    }
  });

  test('take ε from the header, unless the target was relative', () => {
    const trace = rowsOf(halving(5));
    expect(summarizeTrace({ header, trace })).toMatchObject({ epsilon: 1e-12, estimatedIterationsLeft: 36 });
    const relative = { ...header, options: { epsilon: 1e-12, relativeEpsilon: 1e-3 } };
    expect(summarizeTrace({ header: relative, trace })).not.toHaveProperty('epsilon');
  });

  test('foretell a real run within a tenth', () => {
    const problem = {
      H: [
        [2, 1.9, 0],
        [1.9, 2, 0],
        [0, 0, 1],
      ],
      v: [1, 1.01, -1],
    };
    const go = (maxIterations) => run(problem, projectedGradient(problem), { epsilon: 1e-10, maxIterations });
    const summary = summarizeTrace(go(100), { epsilon: 1e-10 });
    expect(summary).toMatchObject({ status: 'max-iterations', iterations: 100 });
    expect(Math.abs(summary.estimatedIterationsLeft / (go(1e5).iterations - 100) - 1)).toBeLessThan(0.1);
  });
});

test('an empty trace says that nothing is known', () => {
  expect(summarizeTrace([])).toStrictEqual({
    iterations: 0,
    status: 'running',
    bound: Infinity,
    lowerBound: 0,
    guarantee: 'none',
    milestones: [],
  });
});

test('bad arguments are named', () => {
  expect(() => summarizeTrace('{"iteration":1}')).toThrow(/parseTrace/);
  expect(() => summarizeTrace([{ iteration: 1, bound: null, lowerBound: 0 }])).toThrow(/trace\[0\]/);
  expect(() => summarizeTrace([], { epsilon: -1 })).toThrow(/epsilon must be/);
  expect(() => summarizeTrace([], { epsilom: 1 })).toThrow(/Did you mean "epsilon"/);
});
