import { renameSql } from '../../kinds/common/ddl.js';
import { inKindOrder, propertySpec } from '../../kinds/index.js';
import { KINDS } from '../../kinds/registry.js';
import type { Account } from '../../model/account.js';
import { NOTHING } from '../../model/account.js';
import type { Findings, Position } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';
import { describe, enclosing, lastPart, plainName } from '../../model/ref.js';
import { literal } from '../../snowflake/literals.js';
import { childRef } from '../../snowflake/names.js';
import type { Versions } from '../context.js';
import type { Draft, Work } from '../order/draft.js';
import { IN_PREPARATION, inTurn } from '../order/draft.js';
import { type Owners, ownersAtStart, undoesKeeping } from '../owners/owners.js';
import { changesOfScriptUndone } from '../rollback.js';
import { mayReplace, needsRecreate } from './drop-rules.js';
import { type Match, reversed } from './match.js';
import type { Renamed } from './new-names.js';
import { follow, followAccount, followParent } from './new-names.js';
import { linksIn, warnIfShared } from './notices.js';

/** A grant to the name that this very script renames away would fail, and stop the script half done. */
function refuseFormerNames(after: Account, formerNames: ReadonlyMap<string, Match>, findings: Findings): void {
  function check(ref: Ref, at: Position | undefined): void {
    const match = formerNames.get(enclosing(ref, formerNames)?.key ?? '');
    if (!match || after.objects.has(ref.key)) return;
    // An access role's name follows its schema's, and the schema is what the user renamed.
    const cause = (!match.marked && formerNames.get(match.before.origin?.under ?? '')) || match;
    const message = `${cause.before.ref.name} was renamed to ${cause.after.ref.name}, and this still has the old name`;
    findings.add('stale-name', at, message, `Write its key, ${cause.after.origin?.key ?? cause.after.ref.name}.`);
  }
  for (const { target, grantee, at } of after.grants.values()) for (const ref of [target.ref, grantee]) check(ref, at);
  for (const [ref, at] of linksIn(after.objects.values())) check(ref, at);
  for (const { definition, at } of after.objects.values())
    for (const { ref } of definition ? [...definition.names, ...definition.attached] : []) check(ref, at);
}

/** A body is text, so `is_role_in_session('OLD')` matches nobody after the rename. */
function warnOfNamesInBodies({ objects }: Account, formerNames: ReadonlyMap<string, Match>, findings: Findings): void {
  const asText = Array.from(formerNames.values(), (match) => ({ match, text: literal(plainName(match.before.ref)) }));
  for (const { kind, ref, properties } of objects.values())
    for (const [name, { sql, at }] of properties) {
      if (propertySpec(kind, name)?.type !== 'sql') continue;
      const renamed = asText.find(({ text }) => sql.includes(text))?.match;
      if (!renamed) continue;
      const message = `${describe(ref)} has the old name of ${describe(renamed.after.ref)} in its ${name.toLowerCase()}`;
      findings.add('likely-refused', at, message, 'Write the new name there too.');
    }
}

function warnOfNextDeploy({ before, after }: Match, findings: Findings): void {
  const message = `${describe(before.ref)} is renamed. Snowflake's own DCM deploy knows no renames, and would drop it`;
  findings.add('rename-before-deploy', after.at, message, 'Run this script before the next deploy.');
}

/** Whoever makes an external object renames it too, which only a marker can tell us. */
function isOneObject({ before, after, marked }: Match): boolean {
  return marked || (before.control === 'full' && after.control === 'full');
}

/** Why the two cannot be one object under two names, if they cannot. `from` is the old name in its renamed container. */
function obstacleToRename(
  { before, after }: Versions,
  { before: older, after: newer }: Match,
  from: Ref,
): [reason: string, fix: string] | undefined {
  if (older.control !== newer.control || older.control === 'built-in')
    return ['only one of the two is made here', 'Remove renamed_from, or change "create" in a commit of its own.'];
  const newNameWasTaken = before.objects.has(childRef(newer.ref.type, older.ref.parent, lastPart(newer.ref)).key);
  if (newNameWasTaken || after.objects.has(from.key))
    return ['another object has one of the two names', 'Go through a name that nothing uses, in two commits.'];
  return undefined;
}

/** The matches whose names differ, containers first. What is about to be replaced keeps its name, for UNDROP to find it. */
function candidatesAmong(matches: readonly Match[], { before, after, settings }: Versions): Match[] {
  // A change may be possible in place one way only. Then the script being undone dropped nothing, so its rollback has
  // nothing to UNDROP, and renames the object before making it anew.
  const wasKept = (match: Match): boolean => settings.rollback && !needsRecreate(reversed(match));
  const replaced = matches.filter(
    (match) => needsRecreate(match) && !wasKept(match) && mayReplace(match, settings.drop, [before, after]),
  );
  const doomed = new Set(replaced.map((match) => match.before.ref.key));
  const differing = matches.filter((match) => match.before.ref.key !== match.after.ref.key);
  return inKindOrder(
    differing.filter((match) => !enclosing(match.before.ref, doomed)),
    (match) => match.before,
  );
}

/** Who owns what before anything is renamed. To tell that in a rollback, both versions must use the same names. */
function ownersInOldNames(versions: Versions, matches: readonly Match[]): Owners {
  if (!undoesKeeping(versions)) return ownersAtStart(versions, undefined);
  const renamable = matches.filter((match) => KINDS[match.after.kind].renames && isOneObject(match));
  const oldNames = new Map(renamable.map((match) => [match.after.ref.key, match.before.ref]));
  const inOldNames = { ...versions, after: followAccount(versions.after, oldNames) };
  return ownersAtStart(inOldNames, changesOfScriptUndone(inOldNames));
}

/**
 * Renames of one kind are free of each other. Kinds take turns, since a schema's statement has its database's new name. So
 * does a rename that runs as an owner, which may itself be renamed before or after it.
 */
function inTurnsOfKinds(renames: readonly Work[]): Draft[] {
  const turns: Draft[][] = [];
  let previous: Work | undefined;
  for (const work of renames) {
    const joinsPrevious = previous?.kind === work.kind && !previous.role && !work.role;
    if (!joinsPrevious) turns.push([]);
    turns.at(-1)?.push({ work, placement: IN_PREPARATION });
    previous = work;
  }
  return inTurn(turns);
}

/** The RENAME steps, and `before` as they leave it. Grants follow their objects, so none is given again. */
export function planRenames(
  versions: Versions,
  matches: readonly Match[],
): { drafts: Draft[]; before: Account; renamed: Renamed } {
  const { before, after, settings, findings } = versions;
  const candidates = candidatesAmong(matches, versions);
  if (candidates.length === 0) return { drafts: [], before, renamed: NOTHING };
  const owners = ownersInOldNames(versions, matches);
  const renamed = new Map<string, Ref>();
  const formerNames = new Map<string, Match>();
  const renames: Work[] = [];

  for (const match of candidates) {
    const { before: older, after: newer } = match;
    const { kind, ref: to } = newer;
    const from = followParent(older.ref, renamed);
    const isNewNameInPlace = from.key !== to.key && from.parent?.key === to.parent?.key;
    if (!isNewNameInPlace || !KINDS[kind].renames || !isOneObject(match)) continue;
    const obstacle = obstacleToRename(versions, match, from);
    if (obstacle) {
      const [reason, fix] = obstacle;
      const message = `${describe(from)} cannot become ${to.name}: ${reason}`;
      findings.add('ambiguous-rename', newer.origin?.renamedFrom?.at ?? newer.at, message, fix);
      continue;
    }
    if (newer.control === 'full') {
      const { duty, role } = owners.runnerFor({ ...older, at: newer.at }, KINDS[kind].duty, [`CREATE ${to.type}`]);
      const sql = renameSql({ ...older, ref: from }, to);
      renames.push({
        action: 'rename',
        kind,
        subject: to,
        duty,
        role: role && follow(role, renamed),
        sql,
        heading: 'New names',
      });
      warnIfShared(older, newer, 'renames', findings);
      if (after.capabilities.mayBeDeployedByDcm && !settings.rollback) warnOfNextDeploy(match, findings);
    }
    renamed.set(older.ref.key, to);
    for (const { key } of [older.ref, from]) formerNames.set(key, match);
  }
  if (renamed.size === 0) return { drafts: [], before, renamed: NOTHING };
  if (!settings.rollback) refuseFormerNames(after, formerNames, findings);
  warnOfNamesInBodies(after, formerNames, findings);
  return { drafts: inTurnsOfKinds(renames), before: followAccount(before, renamed), renamed };
}
