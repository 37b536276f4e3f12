import { defineConfig } from 'vitest/config';

export default defineConfig({
  // By default one core is left idle, which is half of a small machine.
  test: {
    maxWorkers: '100%',
    include: ['test/**/*.test.{js,ts}'],
    exclude: ['test/browser/**', 'test/package/**'],
    testTimeout: 120_000,
  },
});
