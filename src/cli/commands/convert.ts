import { existsSync, readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { required } from '../../compile.js';
import { KINDS } from '../../kinds/registry.js';
import { partition, someOf } from '../../model/collections.js';
import { Findings, Refusal } from '../../model/diagnostic.js';
import { renderDcm } from '../../output/dcm.js';
import { renderRules } from '../../output/rules-text/index.js';
import { cyclesIn } from '../../plan/index.js';
import { reasonOf } from '../../source/workspace.js';
import { compileEveryEnvironment } from '../environments.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, reportFindings, say } from '../io.js';
import { loadVersions } from '../versions.js';
import { writeResult } from '../write.js';

async function writeProject(io: Io, folder: string, files: ReadonlyMap<string, string>): Promise<void> {
  const pathOf = (file: string): string => resolve(io.cwd, folder, file);
  try {
    const edited = [...files].find(
      ([file, text]) => existsSync(pathOf(file)) && readFileSync(pathOf(file), 'utf8') !== text,
    );
    if (edited) throw new Error(`${edited[0]} is there already, with other content`);
    for (const file of files.keys()) await mkdir(dirname(pathOf(file)), { recursive: true });
  } catch (error) {
    throw new Refusal(
      'unwritable-file',
      undefined,
      `cannot write the project in ${folder}: ${reasonOf(error)}`,
      'Name a new folder.',
    );
  }
  for (const [file, text] of files) await writeResult(io, join(folder, file), text);
}

async function toDcm(io: Io, flags: Flags, folder: string): Promise<number> {
  const { named } = await compileEveryEnvironment(io, flags, flags.file);
  const findings = new Findings();
  for (const compiled of named) {
    findings.addAll(required(compiled));
    if (!findings.failed) findings.addAll(cyclesIn(compiled.account));
    const { env } = compiled.account;
    if (!/^\w[\w-]*$/.test(env))
      findings.add(
        'bad-name',
        undefined,
        `the environment ${env} cannot name a DCM target`,
        'Use letters, digits and "_".',
      );
  }
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;
  await writeProject(io, folder, renderDcm(named.map(({ account }) => account)));
  say(
    io,
    `wrote a DCM project for ${named.map(({ account }) => account.env).join(', ')} in ${folder}. Fill in the targets in its manifest.yml`,
  );
  return EXIT.done;
}

export async function run(io: Io, flags: Flags): Promise<number> {
  flags.exclusive('to-dcm', 'output');
  const folder = flags.one('to-dcm');
  if (folder !== undefined) return toDcm(io, flags, folder);
  const { output } = flags;
  const { newer, findings } = await loadVersions(io, flags);
  const [assertion] = newer.assertions ?? [];
  if (assertion)
    findings.add(
      'left-alone',
      assertion.at,
      'the converted rules leave out the assertions',
      'Copy them, with each name as it is deployed.',
    );
  const [defined, declared] = partition(newer.objects.values(), ({ kind }) => KINDS[kind].isDefined === true);
  if (defined[0]) {
    const message = `the converted rules leave out what only SQL defines: ${someOf(defined.map(({ ref }) => ref.name))}`;
    findings.add(
      'left-alone',
      defined[0].at,
      message,
      'Keep those in SQL files, and name the files under definitions.',
    );
  }
  if (reportFindings(io, findings.list, flags.toggle('strict'))) return EXIT.badInput;
  const objects = new Map(declared.map((object) => [object.ref.key, object]));
  await writeResult(io, output, renderRules({ ...newer, objects }, 'Written by sfenv convert. Every name is literal.'));
  return EXIT.done;
}
