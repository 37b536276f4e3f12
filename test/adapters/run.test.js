import { getEventListeners } from 'node:events';
import { describe, expect, it } from 'vitest';
import { run, runAsync, solve } from '../../index.js';
import {
  expectEncloses,
  expectRefusal,
  expectSolved,
  infeasible,
  offBy,
  oneThird,
  optimum,
  sample,
} from '../criterion/sample.js';
import { divide } from '../support/rational.js';

const halving = (k) => offBy(2 ** -k);
const stuck = () => offBy(1);

/** A solver whose k-th iterate is `step(k)`, until that is undefined. It counts what is asked of it. */
function solverOf(step, isAsync = false) {
  const wrap = (action) => (isAsync ? async () => action() : action);
  const solver = {
    steps: 0,
    closed: 0,
    [isAsync ? Symbol.asyncIterator : Symbol.iterator]: () => solver,
    next: wrap(() => {
      const value = step(++solver.steps);
      return { value, done: value === undefined };
    }),
    return: wrap(() => {
      solver.closed++;
      return { done: true };
    }),
  };
  return solver;
}

const throwing = (thrown) => (k) => {
  if (k === 4) throw thrown;
  return halving(k);
};

const failureOf = (promise) =>
  promise.then(
    () => expect.unreachable('Nothing was thrown'),
    (error) => error,
  );

describe.each([
  ['run', async (...args) => run(...args), false],
  ['runAsync on an iterable', runAsync, false],
  ['runAsync on an async iterable', runAsync, true],
])('%s', (_, drive, isAsync) => {
  const solver = (step) => solverOf(step, isAsync);

  it('converges at the first iterate within the target, returns it, and closes the solver', async () => {
    const iterates = solver(halving);
    const result = await drive(sample(), iterates, { epsilon: 1e-3 });
    expectSolved(result);
    expect(result).toMatchObject({ x: halving(10).x, iterations: 10, guarantee: 'proved' });
    expect(result.objective).toBeCloseTo(-16.5, 2);
    expect(result.trace.map((row) => row.done)).toEqual([...Array(9).fill(false), true]);
    expect(iterates).toMatchObject({ steps: 10, closed: 1 });
  });

  it('returns the solver’s multipliers, or its own where there are none', async () => {
    expect(await drive(sample(), [{ ...optimum, y: [7] }])).toMatchObject({ ...optimum, y: [7] });
    expect((await drive(sample(), [offBy(0)])).y).toEqual([expect.closeTo(1, 6)]);
  });

  it('ends at maxIterations, with the bound of the last iterate', async () => {
    const iterates = solver(halving);
    const result = await drive(sample(), iterates, { maxIterations: 3 });
    expect(result).toMatchObject({ status: 'max-iterations', x: halving(3).x, iterations: 3 });
    expect(result.trace.at(-1).status).toBe('max-iterations');
    expectEncloses(result, result.x);
    expect(iterates).toMatchObject({ steps: 3, closed: 1 });
  });

  it('calls it converged where the last iterate allowed meets the target', async () => {
    expectSolved(await drive(sample(), solver(halving), { epsilon: 1e-3, maxIterations: 10 }));
  });

  it('ends an endless solver at timeLimit', async () => {
    const iterates = solver(stuck);
    const result = await drive(sample(), iterates, { timeLimit: 0.02, maxIterations: Infinity, traceLimit: 10 });
    expect([result.status, iterates.closed]).toEqual(['time-limit', 1]);
  });

  it('asks for no iterate when there is no time at all', async () => {
    const iterates = solver(stuck);
    expect(await drive(sample(), iterates, { timeLimit: 0 })).toMatchObject({
      status: 'time-limit',
      iterations: 0,
      bound: Infinity,
    });
    expect(iterates).toMatchObject({ steps: 0, closed: 1 });
  });

  it('says that the solver stopped, and keeps its last x though the array is reused', async () => {
    const x = Float64Array.from(optimum.x);
    const step = (k) => {
      x[0] = k <= 2 ? 1 + k : NaN;
      return k <= 2 ? { x } : undefined;
    };
    const result = await drive(sample(), solver(step));
    expect(result).toMatchObject({ status: 'solver-stopped', x: [3, 2, 0, 3], iterations: 2 });
    expectEncloses(result, result.x);
    expectEncloses(result.best, result.best.x);
  });

  it('has no bound where the solver gives nothing', async () => {
    expect(await drive(sample(), [])).toMatchObject({
      status: 'solver-stopped',
      iterations: 0,
      bound: Infinity,
      guarantee: 'none',
      trace: [],
    });
  });

  it('has no bound for a solver that diverged, but keeps the best point', async () => {
    const result = await drive(sample(), [offBy(1), offBy(NaN)]);
    expect(result).toMatchObject({ status: 'solver-stopped', bound: Infinity, guarantee: 'none' });
    expectEncloses(result.best, result.best.x);
  });

  it('ends with the best double where the target is too fine', async () => {
    const iterates = solver(() => ({ x: [0.3] }));
    const result = await drive(oneThird(), iterates, { epsilon: 1e-20 });
    expect(result).toMatchObject({ status: 'precision-limit', x: [1 / 3], message: expect.any(String) });
    expectEncloses(result, result.x, [divide(1, 3)]);
    expect(iterates.closed).toBe(1);
  });

  it('ends on an infeasible problem, and asks for no iterate if the contradiction is plain', async () => {
    const [first, second] = [0, 1].map(() => solver(() => ({ x: [1, 1, 1] })));
    const ending = { status: 'infeasible', bound: Infinity, message: expect.any(String) };
    expect(await drive(infeasible(), first)).toMatchObject(ending);
    expect(await drive({ ...infeasible(), upper: -1 }, second)).toMatchObject(ending);
    expect([first.closed, second.closed, second.steps]).toEqual([1, 1, 0]);
  });

  it('ends on an infeasible problem though the solver gives nothing', async () => {
    expect(await drive(infeasible(), [])).toMatchObject({ status: 'infeasible', iterations: 0 });
  });

  it('does not count the refined point as an iteration beyond the limit', async () => {
    expect(await drive(sample(), solver(stuck), { shortcut: true, maxIterations: 1 })).toMatchObject({
      status: 'converged',
      iterations: 1,
    });
  });

  it('returns the refined point under shortcut, which the last row is about', async () => {
    const [iterates, heard] = [solver(stuck), []];
    const result = await drive(sample(), iterates, { shortcut: true, onCheck: (check) => heard.push(check) });
    expectSolved(result);
    expect(result.trace).toMatchObject([{ iteration: 1, done: true, refined: true, bound: result.bound }]);
    expect(heard).toEqual(result.trace);
    expect(iterates).toMatchObject({ steps: 1, closed: 1 });
  });

  it('passes on the solver’s error, with the result so far', async () => {
    const thrown = new RangeError('singular');
    expect(await failureOf(drive(sample(), solver(throwing(thrown))))).toBe(thrown);
    expect(thrown.result).toMatchObject({ status: 'solver-stopped', x: halving(3).x, iterations: 3 });
    expect(thrown.result.trace).toHaveLength(3);
    expectEncloses(thrown.result, thrown.result.x);
    expectEncloses(thrown.result.best, thrown.result.best.x);
  });

  it.each([['text'], [null], [Object.freeze(new Error('frozen'))]])(
    'wraps a thrown %s that cannot carry the result',
    async (thrown) => {
      const error = await failureOf(drive(sample(), solver(throwing(thrown))));
      expect(error.cause).toBe(thrown);
      expect(error.result.iterations).toBe(3);
    },
  );

  it('closes the solver after a malformed iterate', async () => {
    const iterates = solver((k) => (k < 3 ? halving(k) : { x: [1] }));
    expect(await failureOf(drive(sample(), iterates))).toMatchObject({
      code: 'invalid-iterate',
      result: { x: halving(2).x },
    });
    expect(iterates.closed).toBe(1);
  });

  it('closes the solver when onCheck throws', async () => {
    const [iterates, thrown] = [solver(halving), new Error('enough')];
    const onCheck = ({ iteration }) => throwing(thrown)(iteration);
    expect(await failureOf(drive(sample(), iterates, { onCheck }))).toBe(thrown);
    expect(iterates).toMatchObject({ steps: 4, closed: 1 });
  });

  it.each([[undefined], [optimum], [function* () {}]])(
    'refuses iterates that are not iterable (%#)',
    async (iterates) => {
      expect(await failureOf(drive(sample(), iterates))).toMatchObject({ code: 'invalid-iterate' });
    },
  );
});

it('run points to runAsync for an async iterable', () => {
  expectRefusal(() => run(sample(), solverOf(halving, true)), 'invalid-iterate', 'use runAsync');
});

describe('the signal of runAsync', () => {
  it('ends the run before it starts', async () => {
    const iterates = solverOf(halving, true);
    expect(await runAsync(sample(), iterates, { signal: AbortSignal.abort() })).toMatchObject({
      status: 'aborted',
      iterations: 0,
    });
    expect(iterates).toMatchObject({ steps: 0, closed: 1 });
  });

  it('ends the run between iterates, with the bound of the last', async () => {
    const [iterates, controller] = [solverOf(halving, true), new AbortController()];
    const onCheck = ({ iteration }) => iteration === 3 && controller.abort();
    const result = await runAsync(sample(), iterates, { signal: controller.signal, onCheck });
    expect(result).toMatchObject({ status: 'aborted', x: halving(3).x });
    expectEncloses(result, result.x);
    expect(iterates).toMatchObject({ steps: 3, closed: 1 });
  });

  it('is heard from a timer, though the solver never waits', async () => {
    const options = { signal: AbortSignal.timeout(1), maxIterations: Infinity, traceLimit: 0 };
    expect((await runAsync(sample(), solverOf(stuck), options)).status).toBe('aborted');
  });

  it('ends the run while the solver is busy, which is closed once it wakes', async () => {
    const controller = new AbortController();
    let wake, onClose;
    const closed = new Promise((resolve) => (onClose = resolve));
    async function* slow() {
      try {
        yield offBy(1);
        setTimeout(() => controller.abort());
        await new Promise((resolve) => (wake = resolve));
        yield offBy(0);
      } finally {
        onClose();
      }
    }
    const result = await runAsync(sample(), slow(), { signal: controller.signal });
    wake();
    await closed;
    expect(result).toMatchObject({ status: 'aborted', x: offBy(1).x });
    expect(result.trace).toHaveLength(1);
  });

  it('has no listener left on it afterwards', async () => {
    const { signal } = new AbortController();
    await runAsync(sample(), solverOf(halving), { signal });
    await failureOf(runAsync(sample(), solverOf(throwing(new Error())), { signal }));
    expect(getEventListeners(signal, 'abort')).toEqual([]);
  });

  it('must be a signal, and not its controller', async () => {
    await expect(runAsync(sample(), [], { signal: new AbortController() })).rejects.toMatchObject({
      code: 'invalid-option',
    });
  });
});

it('timeLimit ends runAsync while the solver never answers', async () => {
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  expect((await runAsync(sample(), silent, { timeLimit: 0.01 })).status).toBe('time-limit');
});

it('solve takes the shortcut unless it is told not to', () => {
  const [short, long] = [undefined, false].map((shortcut) =>
    solve(sample(), { method: 'projected-gradient', shortcut }),
  );
  for (const result of [short, long]) expectSolved(result);
  expect([short, long].map(({ trace }) => trace.at(-1).refined)).toEqual([true, undefined]);
  expect(short.iterations).toBeLessThan(long.iterations);
});

it('records in the last row that the time was up', () => {
  function* slow() {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
    yield { x: [5] };
  }
  const { status, trace } = run({ H: [[1]], v: [-1] }, slow(), { timeLimit: 0.25 });
  expect([status, trace.filter((row) => row.status !== 'time-limit')]).toEqual(['time-limit', []]);
});
