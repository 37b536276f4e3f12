import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';

const inProject = (path) => new URL(path, import.meta.url);
const files = readdirSync(inProject('test'), { recursive: true })
  .map((name) => `test/${name.replaceAll('\\', '/')}`)
  .filter((path) => path.endsWith('.test.js') && !/^test\/(browser|package)\//.test(path));

// A file that replaces a module, a global or the clock gets a process of its own. The others share theirs, and so
// load and compile the library once.
const mocks = (path) => /\bvi\.|machines\.js/.test(readFileSync(inProject(path), 'utf8'));

export default defineConfig({
  test: {
    // By default one core is left idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 120_000,
    projects: [
      { extends: true, test: { name: 'shared', include: files.filter((path) => !mocks(path)), isolate: false } },
      { extends: true, test: { name: 'isolated', include: files.filter(mocks) } },
    ],
  },
});
