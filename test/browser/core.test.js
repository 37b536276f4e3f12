import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { launch, openPage } from './chromium.js';

let browser, bundle;

beforeAll(async () => {
  const { outputFiles, warnings } = await build({
    stdin: { contents: "export * from 'qpbound'; export * as paper from 'qpbound/paper';", resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    platform: 'browser',
    globalName: 'qpbound',
    write: false,
  });
  expect(warnings).toEqual([]);
  bundle = outputFiles[0].text;
  browser = await launch();
});

afterAll(() => browser?.close());

/** A dense problem in whole numbers, built backwards from its solution. */
function denseProblem(n) {
  let state = 7;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const dot = (p, q) => p.reduce((sum, entry, i) => sum + entry * q[i], 0);
  const list = (entry) => Array.from({ length: n }, (_, i) => entry(i));
  const B = list(() => list(() => below(7) - 3));
  const H = list((i) => list((j) => dot(B[i], B[j]) + (i === j ? 8 : 0)));
  const solution = list(() => Math.max(0, below(9) - 3));
  const v = list((i) => 5 + (solution[i] === 0 ? 1 + below(20) : 0) - dot(H[i], solution));
  const ones = list(() => 1);
  return { problem: { H, v, A: [ones], b: [dot(ones, solution)] }, solution };
}

test.each([
  ['with WebAssembly', "'wasm-unsafe-eval'", true],
  ['where the page forbids WebAssembly', '', false],
])('a dense problem of 300 variables gets a proved answer %s', async (_, allowed, usesWasm) => {
  const { page } = await openPage(browser);
  await page.setContent(`<meta http-equiv="Content-Security-Policy" content="script-src 'unsafe-inline' ${allowed}">
    <script>
      let instances = 0;
      WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
        construct(Instance, args) {
          const instance = new Instance(...args);
          instances++;
          return instance;
        },
      });
    </script>`);
  await page.addScriptTag({ content: bundle });
  const { problem, solution } = denseProblem(300);
  const result = await page.evaluate(
    (text) => globalThis.qpbound.solve(globalThis.qpbound.parseProblem(text), { epsilon: 1e-9 }),
    JSON.stringify(problem),
  );
  expect(result).toMatchObject({ status: 'converged', guarantee: 'proved' });
  expect(result.bound).toBeLessThanOrEqual(1e-9);
  expect(Math.hypot(...solution.map((entry, i) => result.x[i] - entry))).toBeLessThanOrEqual(result.bound);
  expect(await page.evaluate('instances > 0')).toBe(usesWasm);
});

test('the linear programme for an interior point runs in a browser', async () => {
  const { page, faults } = await openPage(browser);
  await page.addScriptTag({ content: bundle });
  const { t } = await page.evaluate(() =>
    globalThis.qpbound.paper.findInteriorPoint({
      H: [
        [1, 0],
        [0, 1],
      ],
      v: [0, 0],
      A: [[1, 1]],
      b: [1],
    }),
  );
  expect(t).toBeCloseTo(0.5, 6);
  expect(await page.evaluate('typeof solver')).toBe('undefined');
  expect(faults).toEqual([]);
});
