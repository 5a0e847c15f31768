import { defineConfig } from 'vitest/config';
import { vitePlugin } from './scripts/bundled.js';

export default defineConfig({
  plugins: [vitePlugin],
  test: { include: ['test/**/*.test.js'], testTimeout: 180_000, hookTimeout: 180_000 },
});
