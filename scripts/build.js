// Bundles src/ into dist/, so that the installed package has no dependencies and starts fast.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { esbuildPlugin } from './bundled.js';

// Each is a file of its own, so that only a run that needs it pays for reading it.
const LIBRARIES = {
  // yaml's Node build reads process.env for every token, and can print to standard output.
  yaml: "require('./node_modules/yaml/browser/index.js')",
  yargs: "require('yargs').default",
  handlebars: "require('handlebars')",
  'simple-git': "require('simple-git')",
  'jsonpath-rfc9535': "require('jsonpath-rfc9535')",
  'csv-parse/sync': "require('csv-parse/sync')",
  picomatch: "require('picomatch')",
};

const fileOf = (library) => `./${library.split('/')[0]}.cjs`;
const inputs = [];

async function bundle(file, options) {
  const { metafile } = await build({
    outfile: join('dist', file),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minifyWhitespace: true,
    minifySyntax: true,
    legalComments: 'none',
    metafile: true,
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'importMetaUrl' },
    banner: { js: "'use strict'; const importMetaUrl = require('node:url').pathToFileURL(__filename).href;" },
    ...options,
  });
  inputs.push(...Object.keys(metafile.inputs));
}

const apart = {
  name: 'apart',
  setup: (plugin) =>
    plugin.onResolve({ filter: /^\w/ }, ({ path }) =>
      path in LIBRARIES ? { path: fileOf(path), external: true } : undefined,
    ),
};

rmSync('dist', { recursive: true, force: true });
for (const [library, value] of Object.entries(LIBRARIES))
  await bundle(fileOf(library), { stdin: { contents: `module.exports = ${value};`, resolveDir: '.' } });
await bundle('main.cjs', { entryPoints: ['src/cli/main.ts'], plugins: [esbuildPlugin, apart] });
await bundle('api.cjs', { entryPoints: ['src/index.ts'], plugins: [apart] });
const names = Object.keys(createRequire(import.meta.url)('../dist/api.cjs'));
writeFileSync('dist/index.js', `import api from './api.cjs';\nexport const { ${names.join(', ')} } = api;\n`);

const packages = new Set(inputs.flatMap((file) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
const notices = [...packages].sort().map((folder) => {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
});
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n`));

const types = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...types], { stdio: 'inherit' });
