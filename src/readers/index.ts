import { join } from 'node:path';
import type { Account } from '../model/account.js';
import { blocksOldSide, type Findings, Refusal, type SourceFile } from '../model/diagnostic.js';
import { Files, refuseUnderDifftool } from '../source/files.js';
import { parseWithIncludes } from '../source/includes.js';
import { type Input, isNullDevice, type Opened, readInput } from '../source/input.js';
import { roughText } from '../source/rough-text.js';
import { isNull, startOf } from '../source/tree.js';
import type { Reading } from './common/reading.js';
import { formatOf, type InputFormat, isManifestText, MANIFEST } from './formats.js';
import { readRules } from './rules/index.js';
import { isSuccessorsGroup, successorRefusal } from './tram/successor.js';

export interface FormatOptions {
  readonly inputFormat?: InputFormat;
  readonly createObjects?: boolean;
}

/** Gives the Account for one environment, or nothing when the input is empty or too broken to read. */
export type Reader = (reading: Reading) => Promise<Account | undefined>;

const STACK_DEPTH = 32;

/** After most errors part of the input is missing, and reading the rest would report what that part declares. */
function isIncomplete({ list }: Findings): boolean {
  return list.filter(blocksOldSide).some(({ code }) => code !== 'duplicate-key' && code !== 'conflict');
}

/** A command that fails leaves an empty pipe or file behind, which would read as "take it all away". */
function warnOfEmptyInput(file: SourceFile, findings: Findings): void {
  const fix = 'Check what wrote it. To mean an empty account, name /dev/null.';
  findings.add('empty-input', startOf(file), `${file.name} declares nothing`, fix);
}

/** Undefined for a folder that is no DCM project, and so is a Tram stack. */
async function manifestIn(folder: Opened, stated: InputFormat | undefined): Promise<Opened | undefined> {
  const { workspace } = folder;
  const path = join(folder.path, MANIFEST);
  const manifest = { ...folder, path, name: workspace.label(path) };
  const bytes = stated === 'tram' ? undefined : await workspace.read(path);
  const hasDefinitions = workspace.isFolder(join(folder.path, 'sources', 'definitions'));
  const text = bytes && (await roughText(path, bytes)).text;
  if (text !== undefined && text.trim() === '' && hasDefinitions)
    throw new Refusal(
      'unreadable-file',
      undefined,
      `${manifest.name} is empty`,
      'A DCM project needs its targets there.',
    );
  if (text !== undefined) return stated === 'dcm' || isManifestText(text) ? manifest : undefined;
  if (stated !== 'dcm' && !hasDefinitions) return undefined;
  throw new Refusal('unreadable-file', undefined, `there is no file ${manifest.name}`, 'A DCM project needs one.');
}

/** Parses the input once, and picks its reader by its shape. Undefined when there is no such input. */
export async function readerFor(
  input: Input,
  opened: Opened,
  options: FormatOptions,
  findings: Findings,
): Promise<Reader | undefined> {
  const { path, name, workspace } = opened;
  if (input.content === undefined && workspace.isFolder(path)) {
    refuseUnderDifftool(opened, undefined);
    const manifest = await manifestIn(opened, options.inputFormat);
    if (manifest) return readerFor(input, manifest, { inputFormat: 'dcm' }, findings);
    const paths = (await workspace.list(path, STACK_DEPTH)).sort();
    return async (reading) => (await import('./tram/index.js')).readTram(path, name, paths, reading);
  }
  const file = await readInput(input, opened, findings);
  if (!file) return undefined;
  const tree = await parseWithIncludes(file, new Files(opened, findings), findings);
  if (isNull(tree.root) && !findings.failed && !isNullDevice(input.file)) warnOfEmptyInput(file, findings);
  if (isNull(tree.root) || isIncomplete(findings)) return async () => undefined;
  // Rules may keep their anchors under any name.
  if (tree.anchored.size === 0 && isSuccessorsGroup(tree.root)) throw successorRefusal(tree.root);
  const format = formatOf(tree.root, options.inputFormat);
  if (format === 'rules') return (reading) => readRules(tree, reading);
  if (format === 'dcm' && input.content !== undefined)
    throw new Refusal(
      'unreadable-file',
      tree.root,
      'a manifest is read with the files beside it',
      "Name the project's folder.",
    );
  if (format === 'dcm') return async (reading) => (await import('./dcm/index.js')).readProject(tree.root, reading);
  if (format === 'tram') {
    throw new Refusal(
      'unreadable-file',
      tree.root,
      'a Tram stack is read as a whole, and this is one file',
      "Name the stack's folder. For what changed in it: sfenv STACK --from HEAD",
    );
  }
  const dialect = { wide: format === 'tundra', createObjects: format === 'tundri' || options.createObjects === true };
  return async (reading) => (await import('./permifrost/index.js')).readPermifrost(tree, dialect, reading);
}
