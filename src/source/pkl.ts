import { execFile } from 'node:child_process';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { Refusal } from '../model/diagnostic.js';
import { LIMITS } from '../model/limits.js';
import { errorCode, reasonOf } from './workspace.js';

const SECONDS = 60;

/** Evaluates a Pkl module to JSON. It may read only files under `root`: no network, packages or environment. */
export async function evaluatePkl(path: string, root: string | undefined, name: string): Promise<string> {
  const folder = dirname(path);
  const options = [
    '--format=json',
    '--no-project',
    '--no-cache',
    '--allowed-modules=pkl:,repl:,file:,modulepath:',
    '--allowed-resources=prop:,file:',
    ...(root === undefined ? [] : [`--root-dir=${root}`]),
    `--module-path=${folder}`,
    `--timeout=${SECONDS}`,
  ];
  try {
    const maxBuffer = LIMITS['bytes in one file'];
    return (await promisify(execFile)('pkl', ['eval', ...options, path], { maxBuffer })).stdout;
  } catch (error) {
    if (errorCode(error) === 'ENOENT') {
      throw new Refusal(
        'pkl-failed',
        undefined,
        `${name} needs the pkl program, which is not on PATH`,
        'Install Pkl: https://pkl-lang.org',
      );
    }
    const said = error instanceof Error && 'stderr' in error && error.stderr ? String(error.stderr) : reasonOf(error);
    const reason = said.replaceAll(`file://${folder}/`, '').replaceAll(`${folder}/`, '').trim();
    throw new Refusal('pkl-failed', undefined, `pkl cannot evaluate ${name}:\n${reason}`, 'Mend the Pkl module.');
  }
}
