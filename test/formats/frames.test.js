import fc from 'fast-check';
import { expect, it } from 'vitest';
import * as qpbound from '../../index.js';
import { frame, frameTargets } from './frames.js';
import { fuzz } from './fuzzing.js';

/** With copies of the vectors, which the next frame overwrites. */
async function read(...chunks) {
  const entries = [];
  for await (const { iterate, error, ...rest } of qpbound.readIterates(chunks, { n: 3 }, 'binary')) {
    const parts = Object.entries(iterate ?? {}).map(([key, part]) => [key, key === 'log' ? part : Array.from(part)]);
    entries.push({ ...rest, ...Object.fromEntries(parts), ...(error && { error: error.message }) });
  }
  return entries;
}

it('gives every double exactly, wherever the chunks end', async () => {
  const vectors = fc.array(fc.array(fc.double(), { maxLength: 6 }), { maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(vectors, fc.array(fc.nat(400)), async (xs, cuts) => {
      const bytes = Buffer.concat(xs.map((x, k) => frame(x, k % 2 ? { x: x.length } : '')));
      const ends = [...cuts.toSorted((a, b) => a - b), bytes.length];
      const chunks = ends.map((end, k) => bytes.subarray(ends[k - 1] ?? 0, end));
      expect(await read(...chunks)).toEqual(xs.map((x, k) => ({ line: k + 1, x })));
    }),
  );
});

it('takes the vectors in the order x, u, y, w, whatever the order of the header', async () => {
  const header = '{"w": 1, "log": {"résidu": NaN, "step": 2, "gap": null}, "y": 2, "u": null, "x": 3}';
  expect(await read(frame([1, 2, 3, 4, 5, 6], header))).toEqual([
    { line: 1, x: [1, 2, 3], y: [4, 5], w: [6], log: { résidu: NaN, step: 2, gap: NaN } },
  ]);
});

it.each([
  [[], '{"x":', /^Frame 1: /],
  [[], '[3]', /must be a JSON object/],
  [[1], { X: 1 }, /Did you mean "x"/],
  [[1], { x: [1] }, /x must be the number of its entries/],
  [[1], { x: 2, u: -1 }, /u must be the number of its entries/],
  [[1], { x: 0.5, u: 0.5 }, /x must be the number of its entries/],
  [[1, 2], { x: 3 }, /add up to 3, but the frame holds 2/],
  [[1, 2], { x: 1 }, /add up to 1, but the frame holds 2/],
  [[], { request: 'all' }, /one of problem, trace, best/],
  [[1], { request: 'best' }, /no doubles/],
])('names a bad header and goes on: %j %j', async (doubles, header, message) => {
  expect(await read(frame(doubles, header), frame([], { request: 'trace' }))).toEqual([
    { line: 1, error: expect.stringMatching(message) },
    { line: 2, request: 'trace' },
  ]);
});

it('refuses a stream that ends anywhere inside a frame', async () => {
  const bytes = frame([1, 2], { x: 2 });
  for (let end = 1; end < bytes.length; end++) {
    await expect(read(bytes, bytes.subarray(0, end))).rejects.toThrow(/^Frame 2: .*cut short/);
  }
});

it.each([
  [4, 2 ** 16, /65,536 bytes/],
  [8, 2 ** 23, /8,388,608 doubles/],
])('refuses a size past the limit from the prefix alone: byte %i', async (at, limit, message) => {
  const prefix = frame([]);
  prefix.writeUInt32LE(limit, at);
  await expect(read(prefix)).rejects.toThrow(/cut short/);
  prefix.writeUInt32LE(limit + 1, at);
  await expect(read(prefix)).rejects.toMatchObject({ code: 'too-large', message: expect.stringMatching(message) });
});

it.each(Object.entries(frameTargets(qpbound)))(
  'mutated frames give a valid result or a QpError: %s',
  async (_, target) => {
    const { read, refused, failures } = await fuzz(target, qpbound.QpError, 3000, 1);
    expect(failures).toEqual([]);
    expect(Math.min(read, refused)).toBeGreaterThan(30);
  },
);
