import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { bundledPlugin } from './scripts/bundled.js';

/** A file that calls `vi.mock` needs modules of its own. */
const MOCKING = ['test/kinds/new-kind.test.js'];

export default defineConfig({
  plugins: [bundledPlugin],
  test: {
    // Files share their modules, so the compiler is loaded and warmed up once for each core.
    projects: [
      { extends: true, test: { name: 'shared', include: ['test/**/*.test.js'], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: 'isolated', include: MOCKING } },
    ],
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
