import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { frame } from '../formats/frames.js';
import { distance, expectBadInput, jsonLines, OPTIMUM, workspace } from './support.js';

const WATCH = 'watch box.json --eps 1e-6';
const ITERATES = [[0.5, 0.25, 0.5], [NaN, 0, 0], [0.7, 0, 0.8], OPTIMUM.box];
const FRAMES = Buffer.concat(ITERATES.map((x) => frame(x)));
const request = (name) => frame([], { request: name });

it('answers frames as it does lines, gzipped or not', () => {
  const { run } = workspace();
  const text = run(WATCH, { input: ITERATES.map((x) => JSON.stringify(x)).join('\n') });
  expect(jsonLines(text.stdout).at(-1)).toMatchObject({ iteration: 4, done: true });
  for (const input of [FRAMES, gzipSync(FRAMES)]) expect(run(`${WATCH} --binary`, { input })).toEqual(text);
});

it('answers each frame before the next is sent', async () => {
  const { child, ended } = workspace().start(`${WATCH} --binary`);
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(bytes) {
    child.stdin.write(bytes);
    return JSON.parse((await lines.next()).value);
  }
  expect(await ask(request('problem'))).toEqual({ n: 3, warnings: [] });
  expect(await ask(request('best'))).toEqual({ best: null });
  expect(await ask(frame([1, 2]))).toMatchObject({
    line: 3,
    error: { code: 'invalid-iterate', message: expect.stringMatching(/^Frame 3: x has length 2/) },
  });
  expect(await ask(frame(OPTIMUM.box))).toMatchObject({ iteration: 1, done: true });
  const { best } = await ask(request('best'));
  expect(distance(best.x, OPTIMUM.box)).toBeLessThanOrEqual(1e-6);
  child.stdin.end();
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});

it('gives the trace on request, whole or thinned', () => {
  const input = Buffer.concat([FRAMES, request('trace')]);
  const answers = jsonLines(workspace().run(`${WATCH} --binary`, { input }).stdout);
  const brief = ({ iteration, bound, status }) => ({ iteration, bound, status });
  expect(answers.pop().trace.map(brief)).toEqual(answers.map(brief));
  const thinned = jsonLines(workspace().run(`${WATCH} --binary --trace-limit 2 --keep-iterates`, { input }).stdout);
  expect(thinned.at(-1).trace.map(({ iteration }) => iteration)).toEqual([1, 4]);
});

it.each([
  [Buffer.from('[0.75, 0, 0.8]\n'), /Frame 5: A frame must begin with/],
  [frame(OPTIMUM.box).subarray(0, -1), /Frame 5: .*cut short/],
])('ends with an error line where the next frame cannot be found: %#', (tail, message) => {
  const outcome = workspace().run(`${WATCH} --binary`, { input: Buffer.concat([FRAMES, tail]) });
  expectBadInput(outcome, message);
  expect(jsonLines(outcome.stdout).at(-1)).toEqual({ error: { code: 'parse-error', message: expect.any(String) } });
});

it('refuses a limit on the trace in memory where nothing can request it', () => {
  expectBadInput(workspace().run(`${WATCH} --trace-limit 5`, { input: '' }), /needs --binary/);
});
