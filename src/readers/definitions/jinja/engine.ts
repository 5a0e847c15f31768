// MiniJinja, in a WebAssembly instance that can reach no file and no function but those that it is given. Its own limit
// counts steps alone, and one step can be slow or huge, so its memory and its time are bounded here too.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { runInNewContext } from 'node:vm';
import type { Environment } from 'minijinja-js';
import { LIMITS } from '../../../model/limits.js';

interface Exports {
  readonly memory: { grow(pages: number): number };
}

declare const WebAssembly: {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (module: object, imports: object) => { readonly exports: Exports };
};

/** The build that leaves it to its user to start the instance. */
interface Glue {
  readonly Environment: new () => Environment & { __destroy_into_raw(): void };
  __wbg_set_wasm(exports: Exports): void;
}

const BUILD = 'minijinja-js/dist/bundler/minijinja_js_bg';
const MEMORY_SECTION = 5;
const PAGE = 65_536;

function readNumber(bytes: Uint8Array, start: number): [value: number, end: number] {
  let value = 0;
  for (let at = start; ; at++) {
    const byte = bytes[at] ?? 0;
    value += (byte & 127) * 128 ** (at - start);
    if (byte < 128) return [value, at + 1];
  }
}

function numberBytes(value: number): number[] {
  return value < 128 ? [value] : [(value & 127) | 128, ...numberBytes(value >>> 7)];
}

/** The module with a maximum for its one memory. After 8 bytes of header, each section is its id, its size and its content. */
function withBoundedMemory(bytes: Uint8Array): Uint8Array {
  for (let at = 8; at < bytes.length; ) {
    const [size, start] = readNumber(bytes, at + 1);
    if (bytes[at] === MEMORY_SECTION) {
      const [least] = readNumber(bytes, start + 2);
      const [memories, hasMaximum] = [1, 1];
      const content = [
        memories,
        hasMaximum,
        ...numberBytes(least),
        ...numberBytes(LIMITS['bytes of memory for Jinja'] / PAGE),
      ];
      const section = Uint8Array.of(MEMORY_SECTION, content.length, ...content);
      return Buffer.concat([bytes.subarray(0, at), section, bytes.subarray(start + size)]);
    }
    at = start + size;
  }
  throw new Error('the Jinja library has no memory section');
}

let loaded: { glue: Glue; module: object } | undefined;

function load(): NonNullable<typeof loaded> {
  const require = createRequire(import.meta.url);
  const module = new WebAssembly.Module(withBoundedMemory(readFileSync(require.resolve(`${BUILD}.wasm`))));
  return { glue: require(`${BUILD}.js`), module };
}

/** The limit that an error from `withEngine` is about, if any. An instance that runs out of memory traps. */
export function limitPassed(error: unknown): keyof typeof LIMITS | undefined {
  const { name, code, message } = Object(error) as Partial<Record<'name' | 'code' | 'message', unknown>>;
  if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return 'seconds of Jinja';
  if (String(message).includes('out of fuel')) return 'steps of one Jinja template';
  return name === 'RuntimeError' || name === 'RangeError' ? 'bytes of memory for Jinja' : undefined;
}

/** Each call has an instance of its own, since one that has trapped cannot be used again. */
export function withEngine<T>(work: (environment: Environment) => T): T {
  loaded ??= load();
  const { glue, module } = loaded;
  const { exports } = new WebAssembly.Instance(module, { './minijinja_js_bg.js': glue });
  glue.__wbg_set_wasm(exports);
  const environment = new glue.Environment();
  environment.undefinedBehavior = 'strict';
  environment.keepTrailingNewline = true;
  environment.fuel = LIMITS['steps of one Jinja template'];
  environment.enablePyCompat();
  environment.removeGlobal('debug');
  try {
    // Only a script's timeout can stop code that never yields. The script is this one call, and no text of the user's.
    return runInNewContext('run()', { run: () => work(environment) }, { timeout: LIMITS['seconds of Jinja'] * 1000 });
  } finally {
    // The library must neither free this environment in a later instance, nor keep its views of this one's memory.
    environment.__destroy_into_raw();
    exports.memory.grow(0);
  }
}
