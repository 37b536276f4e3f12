import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

/** Headless Chromium: the one that QPBOUND_CHROMIUM names, or else the first on the PATH. */
export function launch() {
  const candidates = (process.env.PATH ?? '').split(delimiter).flatMap((dir) => NAMES.map((name) => join(dir, name)));
  const executablePath = process.env.QPBOUND_CHROMIUM || candidates.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Chromium is not on the PATH. Install it, or set QPBOUND_CHROMIUM to its path.');
  const args = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'];
  return chromium.launch({ executablePath, args });
}

/** A new page, with a list of all that goes wrong on it. */
export async function openPage(browser, options) {
  const page = await browser.newPage(options);
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  return { page, faults };
}
