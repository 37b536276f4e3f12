import { afterEach, expect, it, onTestFinished, vi } from 'vitest';

const problem = { H: [[1]], v: [-1] };

afterEach(() => vi.resetModules());

it.each([
  ['quadprog', 'quadprog'],
  ['highs', 'highs'],
  ['scs', 'scs-solver'],
])('%s says what to install when its package is missing', async (name, peer) => {
  vi.doMock(peer, () => Promise.reject(new Error('Cannot find package')));
  const adapter = await import(`../../adapters/${name}.ts`);
  await expect(adapter[name](problem).next()).rejects.toThrow(`npm install ${peer}`);
  vi.doUnmock(peer);
});

/** For each adapter: its package, and how to record the objects that it allocates there. */
const recorders = {
  highs: [
    'highs',
    (real, made) => ({ createModel: () => made[made.push(real.createModel()) - 1] }),
    (model) => model.disposed,
  ],
  scs: [
    'scs-solver',
    (real, made) => ({
      ...real,
      ScsSettings: function () {
        return made[made.push(new real.ScsSettings()) - 1];
      },
    }),
    (settings) => settings.isDeleted(),
  ],
};

it.each(Object.entries(recorders))('%s frees its memory however it ends', async (name, [peer, record, isFreed]) => {
  const made = [];
  const real = await (await vi.importActual(peer)).default();
  vi.doMock(peer, () => ({ default: async () => record(real, made) }));
  const solver = (await import(`../../adapters/${name}.ts`))[name];

  const closedEarly = solver(problem);
  await closedEarly.next();
  expect(made.map(isFreed)).toEqual([false]);
  await closedEarly.return();
  for await (const { x } of solver(problem)) expect(x[0]).toBeCloseTo(1, 6);
  await expect(solver(problem, { settings: { unknown: 1 } }).next()).rejects.toThrow('unknown');
  expect(made.map(isFreed)).toEqual([true, true, true]);
  vi.doUnmock(peer);
});

/** The adapter, on the real SCS with `solve` in front of it. */
async function scsThrough(solve) {
  const real = await (await vi.importActual('scs-solver')).default();
  vi.doMock('scs-solver', () => ({ default: async () => ({ ...real, solve: (...given) => solve(real, ...given) }) }));
  onTestFinished(() => vi.doUnmock('scs-solver'));
  return { real, scs: (await import('../../adapters/scs.ts')).scs };
}

it('the slices of SCS share timeLimitSecs', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const limits = [];
  const { scs } = await scsThrough((real, data, cone, settings, start) => {
    limits.push(settings.timeLimitSecs);
    now += 4000;
    return { ...real.solve(data, cone, settings, start), status: 'SOLVED_INACCURATE' };
  });
  for await (const { x } of scs(problem, { settings: { timeLimitSecs: 10 } })) expect(x[0]).toBeCloseTo(1, 6);
  expect(limits).toEqual([10, 6, 2]);
});

it('SCS gets longer slices after one without a point, within its limit', async () => {
  const slices = [];
  const { scs } = await scsThrough((real, data, cone, settings) => {
    slices.push(settings.maxIters);
    return { status: 'UNBOUNDED_INACCURATE', info: {} };
  });
  const end = await scs(problem, { settings: { maxIters: 1000 } }).next();
  expect(end).toEqual({ done: true, value: 'UNBOUNDED_INACCURATE' });
  expect(slices).toEqual([100, 200, 400, 300]);
});

it('cold starts of SCS leave no memory behind', async () => {
  const { real, scs } = await scsThrough((real, ...given) => real.solve(...given));
  const n = 5000;
  const colPtr = Int32Array.from({ length: n + 1 }, (_, j) => j);
  const ones = new Float64Array(n).fill(1);
  const large = { H: { rows: n, cols: n, colPtr, rowIdx: colPtr.slice(0, n), values: ones }, v: ones };
  const start = () => scs(large, { once: true, settings: { maxIters: 1 } });
  const before = real.HEAP8.length;
  // Left behind, their points would take 24 MB.
  for (let k = 0; k < 200; k++) for await (const { x } of start()) expect(x).toHaveLength(n);
  expect(real.HEAP8.length).toBe(before);
});
