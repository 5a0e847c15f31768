import { noteCollisions, noteSharedUsers, noteUnheldRoles, noteUnusableDefaults } from '../../access/lint.js';
import { noteServicesShutOut } from '../../access/sign-in.js';
import { type Compiled, required } from '../../compile.js';
import { count, groupBy } from '../../model/collections.js';
import { type Finding, Findings } from '../../model/diagnostic.js';
import { annotation } from '../../output/annotations.js';
import { inFileOrder, renderFindings, toDiagnostic } from '../../output/diagnostics.js';
import { cyclesIn } from '../../plan/index.js';
import { assertionsFor, testAssertions } from '../assertions.js';
import { compileEveryEnvironment } from '../environments.js';
import type { Flags } from '../flags.js';
import { EXIT, type Io, say, UsageError } from '../io.js';
import { writeResult } from '../write.js';

/** Each finding once, saying where it holds when that is not everywhere. */
async function acrossEnvironments(io: Io, flags: Flags, compiled: readonly Compiled[]): Promise<Finding[]> {
  const seen = new Map<string, { finding: Finding; envs: string[] }>();
  for (const each of compiled) {
    const findings = new Findings();
    findings.addAll(required(each));
    if (!findings.failed) findings.addAll(cyclesIn(each.account));
    if (!findings.failed) noteUnusableDefaults(each.account, findings);
    if (!findings.failed) noteServicesShutOut(each.account, findings);
    if (!findings.failed) {
      const assertions = await assertionsFor(io, flags, each.account, findings);
      findings.addAll(testAssertions(assertions, { account: each.account }, findings).list);
    }
    for (const finding of findings.list) {
      const key = [
        finding.code,
        finding.at?.file.name,
        finding.at?.offset,
        finding.message.replaceAll(each.account.env, ''),
      ].join('\0');
      seen.set(key, {
        finding: seen.get(key)?.finding ?? finding,
        envs: [...(seen.get(key)?.envs ?? []), each.account.env],
      });
    }
  }
  return Array.from(seen.values(), ({ finding, envs }) =>
    new Set(envs).size < compiled.length
      ? { ...finding, message: `in ${[...new Set(envs)].join(' and ')}: ${finding.message}` }
      : finding,
  );
}

async function checkFile(io: Io, flags: Flags, file: string): Promise<{ findings: Finding[]; environments: string[] }> {
  const { named, other } = await compileEveryEnvironment(io, flags, file);
  const compiled = other ? [...named, other] : named;
  const findings = new Findings();
  findings.addAll(await acrossEnvironments(io, flags, compiled));
  if (!findings.failed) {
    const accounts = compiled.map(({ account }) => account);
    noteUnheldRoles(accounts, findings);
    // A file that names one environment and never uses {env} has just the one.
    const several =
      named.length > 1 || accounts.some(({ objects }) => [...objects.values()].some(({ shared }) => shared));
    for (const inOneAccount of groupBy(
      named.length > 1 ? named : compiled,
      (each) => each.environments.account,
    ).values()) {
      const sideBySide = inOneAccount.map(({ account }) => account);
      if (several) noteCollisions(sideBySide, findings);
      noteSharedUsers(sideBySide, findings);
    }
  }
  return { findings: findings.list, environments: named.map(({ account }) => account.env) };
}

/** The assertions, held against the account as it is. */
async function checkSnapshot(io: Io, flags: Flags): Promise<Finding[]> {
  if (flags.operands.length > 0 || flags.all('assertions').length === 0)
    throw new UsageError(
      'check --snapshot takes --assertions FILE and no rules. For drift: sfenv RULES --snapshot FILES',
    );
  const [{ readSnapshot }, { accountAsShown }] = [
    await import('../snapshots.js'),
    await import('../../reconcile/as-shown.js'),
  ];
  const findings = new Findings();
  const snapshot = await readSnapshot(io, flags.all('snapshot'), undefined, findings);
  if (findings.failed) return findings.list;
  const account = accountAsShown(snapshot, flags.env.trim().toUpperCase(), findings);
  const assertions = await assertionsFor(io, flags, account, findings);
  findings.addAll(testAssertions(assertions, { account }, findings).list);
  return findings.list;
}

function exitStatus(findings: readonly Finding[], strict: boolean | undefined): number {
  const fails = ({ severity }: Finding): boolean => severity === 'error' || (strict === true && severity === 'warning');
  const failing = findings.filter(fails);
  if (failing.length === 0) return EXIT.done;
  return failing.every(({ code }) => code === 'broken-assertion') ? EXIT.guard : EXIT.badInput;
}

export async function run(io: Io, flags: Flags): Promise<number> {
  const format = flags.choice('format', ['text', 'json', 'github']) ?? 'text';
  const { output } = flags;
  const files: { file: string; environments: string[] }[] = [];
  const snapshots = flags.all('snapshot');
  let findings = snapshots.length > 0 ? await checkSnapshot(io, flags) : [];
  for (const file of snapshots) files.push({ file, environments: [flags.env.trim().toUpperCase()] });
  for (const file of new Set(flags.operands)) {
    const checked = await checkFile(io, flags, file);
    files.push({ file, environments: checked.environments });
    findings = findings.concat(checked.findings);
  }
  const diagnostics = inFileOrder(findings).map(toDiagnostic);
  if (format === 'json')
    await writeResult(io, output, `${JSON.stringify({ formatVersion: 1, files, diagnostics }, undefined, 2)}\n`);
  else if (format === 'github') await writeResult(io, output, diagnostics.map(annotation));
  else if (output) await writeResult(io, output, renderFindings(findings));
  else io.err(renderFindings(findings, io.paint));

  const amount = (severity: string): number => findings.filter((finding) => finding.severity === severity).length;
  const environments = [...new Set(files.flatMap((each) => each.environments))].join(', ');
  say(
    io,
    `checked ${count(files.length, 'file')} for ${environments}: ${['error', 'warning', 'note'].map((severity) => count(amount(severity), severity)).join(', ')}`,
  );
  return exitStatus(findings, flags.toggle('strict'));
}
