// Installs the dependencies and builds dist/, each only when it is missing or out of date.
// Standard output stays empty, since `npm start` prints SQL there.
import { execFileSync, execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { mendGlobalGitInstall } from './global-git-install.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const stdio = ['ignore', process.stderr, process.stderr];
const STAMP = 'dist/.sources';

function isInstalled() {
  const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
    existsSync(join('node_modules', name, 'package.json')),
  );
}

function fingerprint() {
  const sources = readdirSync('src', { recursive: true }).map((file) => join('src', file));
  // The bytecode is for one version of Node.
  const hash = createHash('sha256').update(process.version);
  for (const file of [
    ...sources.sort(),
    'package.json',
    'package-lock.json',
    'scripts/build.js',
    'scripts/bundled.js',
    'scripts/warm-up.cjs',
  ]) {
    if (statSync(file).isFile()) hash.update(`${file}\0`).update(readFileSync(file));
  }
  return hash.digest('hex');
}

if (!isInstalled()) {
  // These flags undo what an outer `npm install --global` or `--omit=dev` hands down.
  execSync('npm ci --ignore-scripts --no-audit --no-fund --include=dev --global=false --location=project --prefix=.', {
    stdio,
  });
}
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== fingerprint()) {
  execFileSync(process.execPath, ['scripts/build.js'], { stdio });
  writeFileSync(STAMP, fingerprint());
}
mendGlobalGitInstall();
