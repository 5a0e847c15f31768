// Makes `import text from './file?bundled'` give that file, bundled for the browser, as a string.
import { dirname, resolve } from 'node:path';
import { build } from 'esbuild';

const SUFFIX = /\?bundled$/;

async function asModule(path) {
  const { outputFiles } = await build({
    entryPoints: [path],
    bundle: true,
    minify: true,
    write: false,
    target: 'es2022',
  });
  return `export default ${JSON.stringify(outputFiles[0].text)};`;
}

export const esbuildPlugin = {
  name: 'bundled',
  setup(plugin) {
    plugin.onResolve({ filter: SUFFIX }, ({ path, importer }) => ({
      path: resolve(dirname(importer), path.replace(SUFFIX, '')),
      namespace: 'bundled',
    }));
    plugin.onLoad({ filter: /./, namespace: 'bundled' }, async ({ path }) => ({ contents: await asModule(path) }));
  },
};

// The id hides the file's extension, which Vite would otherwise act on.
export const vitePlugin = {
  name: 'bundled',
  enforce: 'pre',
  resolveId: (id, importer) =>
    SUFFIX.test(id) ? `\0${resolve(dirname(importer), id.replace(SUFFIX, ''))}.bundled` : undefined,
  load: (id) => (id.endsWith('.bundled') ? asModule(id.slice(1, -'.bundled'.length)) : undefined),
};
