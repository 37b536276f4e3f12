import { afterEach, expect, it, vi } from 'vitest';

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
