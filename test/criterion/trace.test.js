import { describe, expect, it } from 'vitest';
import { createCriterion, projectedGradient } from '../../index.js';
import { fill } from '../support/random.js';
import { expectEncloses, offBy, sample } from './sample.js';

function afterChecks(count, options) {
  const criterion = createCriterion(sample(), options);
  const checks = fill(count, (k) => criterion.check(offBy(1 / (k + 1))));
  return { criterion, checks };
}

const iterationsOf = ({ trace }) => trace.map((row) => row.iteration);

it('lists every check, and goes on growing', () => {
  expect(createCriterion(sample()).trace).toEqual([]);
  const { criterion, checks } = afterChecks(50);
  expect(criterion.trace).toEqual(checks);
  const next = criterion.check(offBy(0));
  expect(criterion.trace).toEqual([...checks, next]);
});

describe('traceLimit', () => {
  it.each([2, 3, 4, 7, 16, 100])(
    'of %i keeps the first row, the latest, and evenly spaced ones between',
    (traceLimit) => {
      const criterion = createCriterion(sample(), { traceLimit });
      for (let k = 1; k <= 900; k++) {
        criterion.check(offBy(1 / k));
        const kept = iterationsOf(criterion);
        expect(kept.length).toBeLessThanOrEqual(traceLimit);
        expect(kept.length).toBeGreaterThanOrEqual(k <= traceLimit ? k : traceLimit / 2);
        const stride = kept[1] - kept[0];
        expect(kept).toEqual([...fill(kept.length - 1, (i) => 1 + i * stride), k]);
        expect(k - (kept.at(-2) ?? k)).toBeLessThanOrEqual(stride || 0);
      }
    },
  );

  it.each([
    [0, []],
    [1, [5]],
    [Infinity, [1, 2, 3, 4, 5]],
  ])('of %d keeps the rows %j of five', (traceLimit, kept) => {
    expect(iterationsOf(afterChecks(5, { traceLimit }).criterion)).toEqual(kept);
  });

  it('changes no verdict, and leaves the rows that it keeps as they were', () => {
    const { criterion, checks } = afterChecks(100, { traceLimit: 8 });
    expect(checks).toEqual(afterChecks(100).checks);
    expect(criterion.trace).toEqual(iterationsOf(criterion).map((k) => checks[k - 1]));
  });

  it('goes on after the caller has emptied the trace', () => {
    const { criterion } = afterChecks(20, { traceLimit: 4 });
    criterion.trace.length = 0;
    const check = criterion.check(offBy(1));
    expect(criterion.trace.at(-1)).toEqual(check);
  });
});

describe('onCheck', () => {
  it.each([0, 4, undefined])('hears every check, with traceLimit %s', (traceLimit) => {
    const heard = [];
    const { checks } = afterChecks(20, { traceLimit, onCheck: (check) => heard.push({ ...check }) });
    expect(heard).toEqual(checks);
  });

  it('may throw, and the check stays on record', () => {
    const onCheck = ({ iteration }) => {
      if (iteration === 1) throw new Error('disk full');
    };
    const criterion = createCriterion(sample(), { onCheck });
    expect(() => criterion.check(offBy(1))).toThrow('disk full');
    criterion.check(offBy(0));
    expect(iterationsOf(criterion)).toEqual([1, 2]);
  });
});

describe('keepIterates', () => {
  /** On the paper's route the early bounds are loose, so hindsight has something to mend. */
  function paperRun(options) {
    const criterion = createCriterion(sample(), { refine: false, epsilon: 1e-5, ...options });
    const [points, checks] = [[], []];
    for (const iterate of projectedGradient(sample())) {
      points.push([...iterate.x]);
      checks.push(criterion.check(iterate));
      if (checks.at(-1).done || checks.length === 2000) break;
    }
    expect(checks.at(-1).done).toBe(true);
    return { criterion, points, checks };
  }

  it.each([undefined, 10])('tightens each row to the final enclosure, with traceLimit %s', (traceLimit) => {
    const { criterion, points, checks } = paperRun({ keepIterates: true, traceLimit });
    for (const row of criterion.trace) {
      const { bound, done, status } = checks[row.iteration - 1];
      expectEncloses(row, points[row.iteration - 1]);
      expect(row.bound - row.lowerBound).toBeLessThanOrEqual(2.001 * criterion.best.bound);
      expect(row.bound).toBeLessThanOrEqual(bound);
      expect([row.liveBound ?? row.bound, row.done, row.status]).toEqual([bound, done, status]);
    }
    expect(criterion.trace[0].bound).toBeLessThan(criterion.trace[0].liveBound);
  });

  it('leaves the checks that were handed out as they were', () => {
    const { criterion, checks } = paperRun({ keepIterates: true });
    expect(criterion.trace).not.toEqual(checks);
    expect(checks).toEqual(paperRun().checks);
  });
});
