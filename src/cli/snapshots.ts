import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import { prepare, required } from '../compile.js';
import type { Account } from '../model/account.js';
import { catchRefusal, Findings } from '../model/diagnostic.js';
import { printable } from '../output/diagnostics.js';
import { readExport, warnOfUnread } from '../readers/snapshot/index.js';
import { Snapshot } from '../readers/snapshot/snapshot.js';
import { accountAsShown } from '../reconcile/as-shown.js';
import { compareWithSnapshot } from '../reconcile/drift.js';
import { decode } from '../source/decode.js';
import { readAll, unreadable } from '../source/workspace.js';
import { refuseEmptyPipe } from './empty-pipe.js';
import type { Flags } from './flags.js';
import { type Io, UsageError } from './io.js';
import { compileOptions, inputFor, type Versions } from './versions.js';

async function bytesOf(io: Io, file: string): Promise<Uint8Array> {
  const stream = file === '-' ? io.stdin() : createReadStream(resolve(io.cwd, file), { highWaterMark: 1 << 22 });
  if (!stream) throw new UsageError('name a snapshot file, or pipe one in');
  try {
    return await readAll(stream, file, 'bytes in one snapshot file');
  } catch (error) {
    throw unreadable(file, error);
  }
}

export async function readSnapshot(
  io: Io,
  files: readonly string[],
  rules: Account | undefined,
  findings: Findings,
  snapshot = new Snapshot(),
): Promise<Snapshot> {
  for (const file of files) {
    let shown = false;
    const progress = (fraction: number): void => {
      shown = true;
      io.err(`\rsfenv: reading ${printable(file)}: ${Math.floor(fraction * 100)}%`);
    };
    await catchRefusal(findings, async () => {
      const source = decode(file === '-' ? '<stdin>' : file, await bytesOf(io, file), findings);
      readExport({ ...source, confidential: true }, snapshot, rules, findings, io.interactive ? progress : undefined);
    });
    if (shown) io.err('\r\x1b[K');
  }
  warnOfUnread(snapshot, rules, findings);
  const { results, topics, fromScript } = snapshot.tally;
  if (results > 0 && topics.size === 0 && !fromScript && !findings.failed)
    findings.add(
      'empty-export',
      undefined,
      'the snapshot holds only empty results',
      'Export it as a role that sees the account.',
    );
  return snapshot;
}

/** The account as the snapshot shows it, and the rules. */
export async function loadDrift(io: Io, flags: Flags): Promise<Versions> {
  const files = flags.all('snapshot');
  if (flags.file === '-' && (files.some((file) => file === '-' || /\.(ya?ml|pkl)$/i.test(file)) || !io.stdin()))
    throw new UsageError('name the rules before --snapshot, which takes all the files after it');
  const input = await inputFor(io, flags, flags.file);
  const snapshot = new Snapshot();
  const options = { ...compileOptions(flags), inventory: snapshot };
  // The rules tell which statements were run, and the snapshot what a spec's patterns match.
  const compileFor = await prepare(input, options);
  const first = await compileFor();
  refuseEmptyPipe(io, flags.file, first);
  const { consulted } = snapshot;
  const findings = new Findings();
  await readSnapshot(io, files, first.account, findings, snapshot);
  const compiled = consulted ? await compileFor() : first;
  findings.addAll(required(compiled));
  const { account, reach } = compiled;
  if (findings.failed) return { older: account, newer: account, findings };
  const onlyFuture = flags.overrides.onlyFuture ?? account.options.onlyFuture ?? false;
  const [older, newer] = compareWithSnapshot(
    account,
    snapshot,
    { reach, onlyFuture, prune: flags.toggle('prune') ?? false },
    findings,
  );
  return { older, newer, findings, shown: () => accountAsShown(snapshot, account.env, findings) };
}
