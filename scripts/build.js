// Bundles src/ into dist/. What every run needs is one file, start.cjs, and the rest is loaded on use.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join } from 'node:path';
import { build } from 'rolldown';
import { bundledPlugin } from './bundled.js';

// Libraries come from node_modules, where a user's `npm audit fix` reaches them. Every run needs these three, and finding
// and loading them there would take longer than compiling a small file.
const BUNDLED_LIBRARIES = ['fastest-levenshtein', 'flatqueue', 'yargs-parser'];
const NEEDED_AT_START = /src[\\/]cli[\\/](main|commands[\\/]script)\.ts$/;

const isExternal = (id) =>
  !id.startsWith('.') && !id.startsWith('\0') && !isAbsolute(id) && !BUNDLED_LIBRARIES.includes(id);

async function bundle() {
  await build({
    input: { main: 'src/cli/main.ts', api: 'src/index.ts' },
    platform: 'node',
    external: isExternal,
    plugins: [bundledPlugin],
    transform: { target: 'node20' },
    output: {
      dir: 'dist',
      format: 'cjs',
      strict: true,
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name].cjs',
      codeSplitting: { groups: [{ name: 'start', test: NEEDED_AT_START }] },
      // Less text is read at every start. Functions keep their names, so that a stack trace can be read.
      minify: { compress: true, mangle: { toplevel: false, keepNames: true }, codegen: { asciiOnly: true } },
      comments: false,
    },
  });
  const names = Object.keys(createRequire(import.meta.url)('../dist/api.cjs'));
  writeFileSync('dist/index.js', `import api from './api.cjs';\nexport const { ${names.join(', ')} } = api;\n`);
}

function writeNotices() {
  const notices = BUNDLED_LIBRARIES.map((name) => {
    const folder = join('node_modules', name);
    const { version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name} ${version} (${license})\n\n${readFileSync(join(folder, file), 'utf8')}`;
  });
  writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices.join(`\n${'-'.repeat(80)}\n`));
}

/** Only the declarations that index.d.ts leads to are kept. */
function writeTypes() {
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
  const needed = new Set([join('dist/types/index.d.ts')]);
  for (const file of needed)
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/['"](\.[^'"]*)\.js['"]/g))
      needed.add(join(file, '..', `${path}.d.ts`));
  for (const name of readdirSync('dist/types', { recursive: true })) {
    const file = join('dist/types', name);
    if (file.endsWith('.d.ts') && !needed.has(file)) rmSync(file);
  }
}

rmSync('dist', { recursive: true, force: true });
await bundle();
writeNotices();
writeTypes();
execFileSync(process.execPath, ['scripts/warm-up.cjs'], { stdio: ['ignore', 'ignore', 'pipe'], env: {} });
