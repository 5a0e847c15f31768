import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { bundledPlugin } from './scripts/bundled.js';

export default defineConfig({
  plugins: [bundledPlugin],
  test: {
    include: ['test/**/*.test.js'],
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: availableParallelism(),
    // The properties make much garbage that dies young.
    execArgv: ['--max-semi-space-size=64'],
    // Node runs the account model as it is. Through Vite, every use of an import is a call.
    server: { deps: { external: [/test\/model\/(?!.*\.test\.js)/] } },
  },
});
