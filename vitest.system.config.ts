/** The tests that drive the whole product from outside, and take minutes. */
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['test/system/**/*.test.ts'], testTimeout: 300_000, hookTimeout: 300_000 },
});
