// Makes `import text from './file?bundled'` give that file, ready for the browser, as a string. For Rolldown and for Vite.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { build } from 'rolldown';

const SUFFIX = /\?bundled$/;
// The id hides the file's extension, which Vite would otherwise act on.
const ENDING = '.bundled';

async function forBrowser(path) {
  if (path.endsWith('.css')) return readFileSync(path, 'utf8').replace(/\n\s*/g, ' ');
  const options = { input: path, write: false, transform: { target: 'es2022' } };
  const { output } = await build({ ...options, output: { format: 'iife', minify: true } });
  // HTML would turn a NUL into another character, and the script would no longer match its hash.
  return output[0].code.replaceAll('\0', '\\x00');
}

export const bundledPlugin = {
  name: 'bundled',
  enforce: 'pre',
  resolveId: (id, importer) =>
    SUFFIX.test(id) ? `\0${resolve(dirname(importer), id.replace(SUFFIX, ''))}${ENDING}` : undefined,
  load: async (id) =>
    id.endsWith(ENDING)
      ? `export default ${JSON.stringify(await forBrowser(id.slice(1, -ENDING.length)))};`
      : undefined,
};
