import { join } from 'node:path';
import { type SimpleGit, simpleGit } from 'simple-git';
import { Refusal } from '../model/diagnostic.js';
import { reasonOf } from './workspace.js';

export interface Blob {
  readonly id: string;
  /** Undefined where git did not say. */
  readonly size?: number;
  readonly link: boolean;
}

// simple-git hides git's own variables unless they are named. These say where the user's settings are.
const SETTINGS = ['GIT_CONFIG_GLOBAL', 'GIT_CONFIG_SYSTEM', 'GIT_CONFIG_NOSYSTEM'];

export async function asking<T>(what: string, fix: string, ask: () => Promise<T>): Promise<T> {
  try {
    return await ask();
  } catch (error) {
    const reason = reasonOf(error)
      .split('\n')[0]
      ?.replace(/^(fatal|error): /i, '');
    throw new Refusal('git-failed', undefined, `${what}: ${reason}`, fix);
  }
}

export const NAME_A_REVISION = 'Name a commit, a branch or a tag. In a shallow clone, fetch it first.';

export function openGit(root: string): SimpleGit {
  // A partial clone would otherwise fetch what it lacks.
  const offline = { config: ['protocol.allow=never'], allowConfig: ['protocol.allow'] };
  return simpleGit(root, { ...offline, allowEnvironment: SETTINGS });
}

/** The id of the commit that the user means. */
export async function commitOf(git: SimpleGit, revision: string): Promise<string> {
  if (!/^[^-\s][^\p{Cc}]*$/u.test(revision))
    throw new Refusal('git-failed', undefined, `${JSON.stringify(revision)} is not a revision`, NAME_A_REVISION);
  return asking(`git cannot read the revision ${revision}`, NAME_A_REVISION, async () => {
    const id = (await git.raw(['rev-parse', '--verify', '--end-of-options', revision])).trim();
    // `REV:path` names a folder, whose files would be taken for the repository's.
    return (await git.raw(['rev-parse', '--verify', `${id}^{commit}`])).trim();
  });
}

/** By absolute path. */
export async function listBlobs(git: SimpleGit, root: string, revision: string): Promise<Map<string, Blob>> {
  const commit = await commitOf(git, revision);
  const listing = await asking(`git cannot read the revision ${revision}`, NAME_A_REVISION, () =>
    git.raw(['ls-tree', '-r', '-z', '-l', '--full-tree', commit]),
  );
  const blobs = new Map<string, Blob>();
  for (const [, mode, id = '', size = '', path = ''] of listing.matchAll(/(\d+) \w+ (\w+) +(\S+)\t([^\0]+)\0/g)) {
    blobs.set(join(root, path), { id, size: Number(size), link: mode === '120000' });
  }
  return blobs;
}

export async function setGitConfig(cwd: string, key: string, value: string, global: boolean): Promise<void> {
  await asking('git cannot save the setting', 'Run this inside a git repository, or add --global.', () =>
    simpleGit(cwd, { allowConfig: [key], allowEnvironment: SETTINGS }).addConfig(
      key,
      value,
      false,
      global ? 'global' : 'local',
    ),
  );
}
