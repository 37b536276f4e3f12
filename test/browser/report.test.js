import { afterAll, beforeAll, expect, test } from 'vitest';
import { report } from '../../index.js';
import * as nearby from '../trace/fixtures/sample-3.js';
import { header, rowsOf, trace } from '../trace/samples.js';
import { launch, openPage } from './chromium.js';

let browser;
beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());

const long = rowsOf(Array.from({ length: 100_000 }, (_, k) => Math.exp(-k / 5000)));
const log = Object.fromEntries([...'abcdefgh'].map((letter, i) => [`${letter} residual `.repeat(i + 1), 10 ** -i]));
const inHindsight = rowsOf([Infinity, Infinity, 1e-3]).map((row, k) => ({
  ...row,
  hindsightBound: 0.1 ** k,
  hindsightLowerBound: 0,
  hindsightGuarantee: 'assumed',
  log,
}));
const CASES = {
  'hindsight and many figures of the solver': inHindsight,
  'those beside another trace': [inHindsight, trace],
  'a few rows, with ∞ and 0': { header, trace },
  'a nearby problem': nearby,
  'that beside another trace': [nearby, { header, trace }],
  'a long message': [{ ...nearby.trace[3], message: `${'W'.repeat(300)} ${'and more '.repeat(99)}` }],
  'an unfinished trace': rowsOf([1, 0.5, 0.4]).map((row) => ({ ...row, lowerBound: 0 })),
  '100,000 rows': long,
  'several traces': [{ label: 'A solver with a very long name '.repeat(4), trace: long }, { header, trace }, trace],
};

/** The texts of the visible plot that leave it or run into one another. */
function misplacedTexts() {
  const plot = [...document.querySelectorAll('svg')].find((svg) => svg.getBoundingClientRect().width > 0);
  const frame = plot.getBoundingClientRect();
  const boxes = [...plot.querySelectorAll('text')].map((text) => [text.textContent, text.getBoundingClientRect()]);
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
  const isInside = (a) =>
    a.left >= frame.left && a.right <= frame.right && a.top >= frame.top && a.bottom <= frame.bottom;
  return boxes
    .filter(([, box]) => !isInside(box) || boxes.some(([, other]) => other !== box && overlap(box, other)))
    .map(([text]) => text);
}

test.each(Object.keys(CASES))('%s: all text is legible, on a desk and on a phone', async (name) => {
  const { page, faults } = await openPage(browser);
  await page.setContent(report(CASES[name]));
  for (const width of [1100, 390]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await page.evaluate(misplacedTexts)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  }
  expect(faults).toEqual([]);
});

test.each(Object.keys(CASES))('%s: an SVG is legible at any width', async (name) => {
  const { page } = await openPage(browser);
  for (const width of [320, 600, 1200]) {
    await page.setContent(report(CASES[name], { format: 'svg', width, title: 'The name of a problem '.repeat(9) }));
    expect(await page.getAttribute('svg', 'width')).toBe(String(width));
    expect(await page.evaluate(misplacedTexts)).toEqual([]);
  }
  expect(() => report(CASES[name], { format: 'svg', width: 100 })).toThrow(/^width must be/);
});

test.each([1e-5, 3e-3, 7, 4000])('an axis of time that ends at %d seconds is legible', async (end) => {
  const { page } = await openPage(browser);
  const rows = rowsOf([1, 0.1, 0.01]).map((row, i) => ({ ...row, solverTime: end / 40 ** (2 - i) }));
  for (const iterationScale of ['linear', 'log']) {
    for (const width of [320, 880]) {
      await page.setContent(report(rows, { format: 'svg', horizontal: 'time', iterationScale, width }));
      expect(await page.evaluate(misplacedTexts)).toEqual([]);
    }
  }
});

test('a phone shows when each digit was proved for three traces side by side', async () => {
  const { page } = await openPage(browser, { viewport: { width: 390, height: 800 } });
  await page.setContent(report([trace, trace, trace]));
  expect(await page.$eval('section:last-child', (section) => section.scrollWidth - section.clientWidth)).toBe(0);
});

test('the headline gives the stop of a loop that went on after it', async () => {
  const { page } = await openPage(browser);
  const done = { done: true, status: 'converged' };
  await page.setContent(report(rowsOf([1, 0.1, 0.01]).map((row, i) => (i > 0 ? { ...row, ...done } : row))));
  expect(await page.textContent('h1 + p')).toMatch(/^Target first met at iteration 2 of 3\./);
});

test.each(['html', 'svg'])('%s follows the choice of light or dark', async (format) => {
  const { page } = await openPage(browser);
  await page.setContent(report(trace, { format }));
  const brightness = (selector) =>
    page.$eval(
      selector,
      (element) =>
        +getComputedStyle(element).fill.replace('currentcolor', getComputedStyle(element).color).match(/\d+/g)[1],
    );
  for (const [colorScheme, sign] of [
    ['light', 1],
    ['dark', -1],
  ]) {
    await page.emulateMedia({ colorScheme });
    expect(sign * ((await brightness('.qp-ground')) - (await brightness('text')))).toBeGreaterThan(150);
  }
});

test.each([
  ['html', 'text/html'],
  ['svg', 'image/svg+xml'],
])('users’ text stays text in %s', async (format, type) => {
  const text = '"\'></title></text><img src=""/>&amp;\u0001\ud800';
  const named = { ...header, problem: { ...header.problem, name: text }, options: { method: text } };
  const source = {
    header: named,
    trace: [{ ...nearby.trace[3], message: text, log: { [text]: 1 } }],
    label: text,
    warnings: [text],
  };
  const { page } = await openPage(browser);
  for (const traces of [source, [source, source]]) {
    const written = report(traces, { format, curves: [{ label: text, points: [] }] });
    const found = await page.evaluate(
      ([markup, kind]) => {
        const parsed = new DOMParser().parseFromString(markup, kind);
        return [parsed.querySelectorAll('img, parsererror').length, parsed.querySelector('title').textContent.trim()];
      },
      [written, type],
    );
    expect(found).toEqual([0, text.slice(0, -2)]);
  }
});
