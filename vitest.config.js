import { defineConfig } from 'vitest/config';
import { bundledPlugin } from './scripts/bundled.js';

export default defineConfig({
  plugins: [bundledPlugin],
  test: { include: ['test/**/*.test.js'], testTimeout: 180_000, hookTimeout: 180_000 },
});
