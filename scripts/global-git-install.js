// Mends `npm install --global git+…`, which otherwise exits 0 and leaves a dangling link.
//
// npm clones the repository into a temporary folder, and runs an inner `npm install` there to prepare it. That inherits
// --global, so it replaces the folder that is being installed with a link to the clone, dependencies and all. The outer npm
// then runs `prepare` once more, unpacks the package through the link, and deletes the clone.
import { cpSync, existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Where the inner install has linked this clone, if this is the outer run of such an install. */
function linkToThisClone() {
  const { npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: isInner } = process.env;
  if (!prefix || isInner || !basename(process.cwd()).startsWith('git-clone')) return undefined;
  const path = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'sfenv');
  const isLink = existsSync(path) && lstatSync(path).isSymbolicLink();
  return isLink && realpathSync(path) === realpathSync('.') ? path : undefined;
}

/** Puts a real folder back, with the dependencies that were lost with the first one. */
export function mendGlobalGitInstall() {
  const folder = linkToThisClone();
  if (!folder) return;
  unlinkSync(folder);
  mkdirSync(folder);
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  for (const [path, { dev, link }] of Object.entries(packages))
    if (path.startsWith('node_modules/') && !dev && !link && existsSync(path))
      cpSync(path, join(folder, path), { recursive: true });
}
