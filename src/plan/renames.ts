import { renameSql } from '../kinds/common/ddl.js';
import { listValue, refValue } from '../kinds/common/values.js';
import { KINDS, propertySpec } from '../kinds/index.js';
import type { Account, AccountObject } from '../model/account.js';
import { sortBy } from '../model/collections.js';
import type { Findings, Position } from '../model/diagnostic.js';
import { type Grant, on, withChanges } from '../model/grant.js';
import { describe, enclosing, lastPart, type Ref } from '../model/ref.js';
import { childRef } from '../snowflake/names.js';
import { bulkTarget } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import type { Match } from './match.js';
import { warnIfShared } from './notices.js';
import { creationOrder, mayReplace, needsRecreate } from './object-changes.js';
import { mentionsIn } from './object-notices.js';
import { ownersAtStart, undoesKeeping } from './owners.js';

type Renamed = ReadonlyMap<string, Ref>;

/** The name that `ref` has once it, or what holds it, is renamed. The same value when nothing changes. */
function follow(ref: Ref, renamed: Renamed): Ref {
  return renamed.get(ref.key) ?? followParent(ref, renamed);
}

function followParent(ref: Ref, renamed: Renamed): Ref {
  const parent = ref.parent && follow(ref.parent, renamed);
  return parent === ref.parent ? ref : childRef(ref.type, parent, lastPart(ref), ref.signature);
}

function followObject(object: AccountObject, renamed: Renamed): AccountObject {
  const properties = new Map(object.properties);
  for (const [name, value] of properties) {
    const ref = value.ref && !propertySpec(object.kind, name)?.byName ? follow(value.ref, renamed) : value.ref;
    const refs = value.refs?.map((each) => follow(each, renamed));
    if (refs?.length) properties.set(name, { ...value, ...listValue(refs) });
    if (ref && ref !== value.ref) properties.set(name, { ...value, ...refValue(ref) });
  }
  const tags = [...object.tags.values()].map((applied) => ({ ...applied, tag: follow(applied.tag, renamed) }));
  return {
    ...object,
    ref: follow(object.ref, renamed),
    properties,
    tags: new Map(tags.map((applied) => [applied.tag.key, applied])),
  };
}

function followGrant(grant: Grant, renamed: Renamed): Grant {
  const { scope, type } = grant.target;
  const ref = follow(grant.target.ref, renamed);
  const grantee = follow(grant.grantee, renamed);
  if (ref === grant.target.ref && grantee === grant.grantee) return grant;
  return withChanges(grant, { grantee, target: scope === 'object' ? on(ref) : bulkTarget(scope, type, ref) });
}

function followAccount(account: Account, renamed: Renamed): Account {
  const objects = Array.from(account.objects.values(), (object) => followObject(object, renamed));
  const grants = Array.from(account.grants.values(), (grant) => followGrant(grant, renamed));
  return {
    ...account,
    objects: new Map(objects.map((object) => [object.ref.key, object])),
    grants: new Map(grants.map((grant) => [grant.key, grant])),
  };
}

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
  for (const [ref, at] of mentionsIn(after.objects.values())) check(ref, at);
}

/** Whoever makes an external object renames it too, which only a marker can tell us. */
function isOneObject({ before, after, marked }: Match): boolean {
  return marked || (before.control === 'full' && after.control === 'full');
}

/** Adds the RENAME steps, and returns `before` as they leave it. Grants follow their objects, so none is given again. */
export function planRenames(
  before: Account,
  after: Account,
  matches: readonly Match[],
  { script, findings, settings }: Pick<Context, 'script' | 'findings' | 'settings'>,
): Account {
  const renamed = new Map<string, Ref>();
  const formerNames = new Map<string, Match>();
  const inOldNames = undoesKeeping({ before, after, settings })
    ? followAccount(after, new Map(matches.filter(isOneObject).map((match) => [match.after.ref.key, match.before.ref])))
    : after;
  const owners = ownersAtStart({ before, after: inOldNames, settings, script, findings });
  // What is about to be replaced keeps its name, and so do its contents, for UNDROP to find them.
  const doomed = new Set(
    matches
      .filter((match) => needsRecreate(match) && mayReplace(match, settings.drop, [before, after]))
      .map((match) => match.before.ref.key),
  );
  const differing = matches.filter(
    (match) => match.before.ref.key !== match.after.ref.key && !enclosing(match.before.ref, doomed),
  );

  for (const { before: older, after: newer, marked } of sortBy(differing, (match) => creationOrder(match.before))) {
    const from = followParent(older.ref, renamed);
    const to = newer.ref;
    if (from.key === to.key || from.parent?.key !== to.parent?.key || !KINDS[newer.kind].renames) continue;
    const refuse = (reason: string, fix: string): undefined =>
      findings.add(
        'ambiguous-rename',
        newer.origin?.renamedFrom?.at ?? newer.at,
        `${describe(from)} cannot become ${to.name}: ${reason}`,
        fix,
      );
    const ours = older.control === 'full' && newer.control === 'full';
    if (!isOneObject({ before: older, after: newer, marked })) continue;
    if (!ours && (older.control !== newer.control || older.control === 'built-in')) {
      refuse('only one of the two is made here', 'Remove renamed_from, or change "create" in a commit of its own.');
    } else if (
      before.objects.has(childRef(to.type, older.ref.parent, lastPart(to)).key) ||
      after.objects.has(from.key)
    ) {
      refuse('another object has one of the two names', 'Go through a name that nothing uses, in two commits.');
    } else {
      const { duty } = KINDS[newer.kind];
      const runner = ours ? owners.runnerFor({ ...older, at: newer.at }, duty, [`CREATE ${to.type}`]) : { duty };
      const role = runner.role && follow(runner.role, renamed);
      renamed.set(older.ref.key, to);
      for (const { key } of [older.ref, from]) formerNames.set(key, { before: older, after: newer, marked });
      if (!ours) continue;
      const sql = renameSql({ ...older, ref: from }, to);
      script.add(duty === 'dbadm' ? 'rename containers' : 'rename principals', {
        action: 'rename',
        kind: newer.kind,
        subject: to,
        duty: runner.duty,
        role,
        sql,
        heading: 'New names',
      });
      warnIfShared(older, newer, 'renames', findings);
    }
  }
  if (renamed.size > 0 && !settings.rollback) refuseFormerNames(after, formerNames, findings);
  return renamed.size > 0 ? followAccount(before, renamed) : before;
}
