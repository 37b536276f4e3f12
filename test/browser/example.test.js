import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { problem } from '../../examples/browser/problem.js';
import { launch, openPage } from './chromium.js';

let server, url, browser;

beforeAll(async () => {
  server = spawn(process.execPath, ['examples/browser/serve.js', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  for await (const line of createInterface(server.stdout)) if ((url = /http\S+/.exec(line)?.[0])) break;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  browser = await launch();
});

afterAll(async () => {
  server?.kill();
  await browser?.close();
});

async function visit(options) {
  const { page, faults } = await openPage(browser, { viewport: { width: 1100, height: 800 }, ...options });
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

const numbers = (locator, name) => locator.evaluateAll((all, key) => all.map((one) => +one.getAttribute(key)), name);
const offsetsOn = (page) => numbers(page.locator('#handles [role=slider]'), 'aria-valuenow');
const line = (page, name) => page.getByRole('slider', { name });

async function knobOf(page, name) {
  const { x, y, width, height } = await line(page, name).locator('.knob').boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** The optimum by trying every face, with no help from qpbound. It is good to about 1e-14. */
function optimumFor(offsets) {
  const { H, v, C } = problem;
  const dot = (p, q) => p[0] * q[0] + p[1] * q[1];
  const times = (x) => H.map((row) => dot(row, x));
  const meet = ([[a, b], e], [[c, d], f]) => [e * d - b * f, a * f - e * c].map((top) => top / (a * d - b * c));
  const rows = C.map((normal, i) => [normal, offsets[i]]);
  const levelAlong = ([a, b]) => [times([-b, a]), -dot(v, [-b, a])];
  const candidates = [
    meet([H[0], -v[0]], [H[1], -v[1]]),
    ...rows.map((row) => meet(row, levelAlong(row[0]))),
    ...rows.map((row, i) => meet(row, rows[(i + 1) % 3])),
  ];
  const objective = (x) => dot(x, times(x)) / 2 + dot(v, x);
  const feasible = candidates.filter((x) => rows.every(([normal, offset]) => dot(normal, x) <= offset + 1e-12));
  return feasible.sort((p, q) => objective(p) - objective(q))[0];
}

/** Steps through the run, checks every disc against the true optimum, and gives the radii. */
async function expectDiscsToHold(page) {
  const [x, y] = optimumFor(await offsetsOn(page));
  const discs = await page.locator('#step').evaluate((step) =>
    Array.from({ length: step.max }, (_, k) => {
      step.value = k + 1;
      step.dispatchEvent(new Event('input'));
      const disc = document.querySelector('.disc');
      const shown = +document.querySelector('#verdict').textContent.split('≤')[1];
      return disc && [...['cx', 'cy', 'r'].map((name) => +disc.getAttribute(name)), shown];
    }).filter(Boolean),
  );
  for (const [cx, cy, r, shown] of discs) {
    expect(Math.hypot(cx - x, cy - y)).toBeLessThanOrEqual(r + 1e-13);
    expect(shown).toBeGreaterThanOrEqual(r);
  }
  expect(discs.at(-1)[2]).toBeLessThanOrEqual(1e-6);
  return discs.map(([, , r]) => r);
}

test('the run plays by itself to its end', async () => {
  const page = await visit();
  const last = await page.getAttribute('#step', 'max');
  await page.getByText(`Iteration ${last}:`).waitFor();
  expect(await page.textContent('#outcome')).toContain(`Stopped at iteration ${last}`);
  expect(await page.locator('#plot svg').count()).toBe(1);
});

test('the disc shrinks and holds x*, for each solver, refined or not', async () => {
  const page = await visit();
  for (const method of ['plain', 'accelerated', 'barrier']) {
    for (const refine of [true, false]) {
      await page.selectOption('#method', method);
      await page.setChecked('#refine', refine);
      expect((await expectDiscsToHold(page))[0]).toBeGreaterThan(1e-3);
    }
  }
});

test('a line follows the mouse', async () => {
  const page = await visit();
  const { x, y } = await knobOf(page, 'Right');
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 80, y - 60, { steps: 5 });
  await page.mouse.up();
  await page.mouse.move(x, y);
  const moved = await knobOf(page, 'Right');
  expect(Math.hypot(moved.x - (x + 80), moved.y - (y - 60))).toBeLessThan(2);
  await expectDiscsToHold(page);
});

test('a line follows a finger, and the page stays still', async () => {
  const page = await visit({ viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true });
  const { x, y } = await knobOf(page, 'Upper');
  const input = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => input.send('Input.dispatchTouchEvent', { type, touchPoints });
  await touch('touchStart', { x, y });
  for (let k = 1; k <= 6; k++) await touch('touchMove', { x: x + (14 * k) / 6, y: y - 8 * k });
  await touch('touchEnd');
  const moved = await knobOf(page, 'Upper');
  expect(Math.hypot(moved.x - (x + 14), moved.y - (y - 48))).toBeLessThan(2);
  expect(await page.evaluate(() => scrollY)).toBe(0);
  await expectDiscsToHold(page);
});

test('the plot is not scaled down on a phone', async () => {
  const page = await visit({ viewport: { width: 390, height: 700 } });
  const plot = page.locator('#plot svg');
  expect((await plot.boundingBox()).width).toBe(Number(await plot.getAttribute('width')));
});

test('a line follows the keyboard', async () => {
  const page = await visit();
  for (const key of ['Tab', 'ArrowUp', 'ArrowUp', 'Tab', 'ArrowLeft']) await page.keyboard.press(key);
  expect(await offsetsOn(page)).toEqual([0.5, 0.2, 2]);
  await expectDiscsToHold(page);
});

test('constraints that leave no room are called infeasible, and can be moved back', async () => {
  const page = await visit();
  await line(page, 'Left').press('Home');
  expect(optimumFor(await offsetsOn(page))).toBeUndefined();
  expect(await page.textContent('#outcome')).toMatch(/No point meets/);
  expect(await page.locator('.disc, .optimum').count()).toBe(0);
  await line(page, 'Left').press('End');
  await expectDiscsToHold(page);
});
