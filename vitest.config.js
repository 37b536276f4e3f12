import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/**/*.test.{js,ts}'], exclude: ['test/browser/**', 'test/package/**'], testTimeout: 120_000 },
});
