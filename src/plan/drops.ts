import { type AccountObject, isSet, NOTHING } from '../model/account.js';
import { groupBy, sortBy } from '../model/collections.js';
import { OWNERSHIP, withChanges } from '../model/grant.js';
import type { Hazard } from '../model/hazard.js';
import { describe, enclosing, lastPart, type Ref } from '../model/ref.js';
import { tagStatements } from '../snowflake/alter.js';
import { dropSql, renameSql, signInSql, uniqueValue } from '../snowflake/ddl.js';
import { KINDS } from '../snowflake/kinds.js';
import { childRef } from '../snowflake/names.js';
import { fixedChanges } from '../snowflake/property-changes.js';
import type { Context } from './context.js';
import type { GrantWriter } from './grant-writer.js';
import { warnIfShared } from './notices.js';
import { creationOrder, mayDrop } from './object-changes.js';
import { isRestored } from './object-steps.js';
import type { Draft, Phase } from './script.js';

type Keys = { has(key: string): boolean };

function draftFor({ kind, ref }: AccountObject, heading: string): Pick<Draft, 'kind' | 'subject' | 'duty' | 'heading'> {
  return { kind, subject: ref, duty: KINDS[kind].duty, heading };
}

function dropPhase({ kind }: AccountObject): Phase {
  return ['secadm', 'useradm'].includes(KINDS[kind].duty) ? 'drop principals' : 'drop containers';
}

/** Snowflake refuses to drop a container while a tag in it is in use elsewhere. */
function releaseTags(
  { script }: Context,
  phase: Phase,
  carriers: Iterable<AccountObject>,
  doomed: Keys,
  commented = false,
): void {
  for (const object of sortBy(
    [...carriers].filter(({ tags, control }) => tags.size > 0 && control !== 'none'),
    creationOrder,
  )) {
    const home = enclosing(object.ref, doomed)?.key;
    const tags = new Map([...object.tags].filter(([, { tag }]) => (enclosing(tag, doomed)?.key ?? home) !== home));
    for (const { sql } of tagStatements({ ...object, tags: NOTHING }, tags)) {
      script.add(phase, { ...draftFor(object, 'Tags that are about to go'), action: 'alter', sql, commented });
    }
  }
}

function standIn(ref: Ref): Ref {
  return childRef(ref.type, ref.parent, `${lastPart(ref).slice(0, 240)}_SFENV_UNDONE`);
}

/** What must be taken off an object before it is replaced, since the ordinary revokes come too late for it. */
function releaseGrants({ before, changes, script }: Context, writer: GrantWriter): void {
  const doomed = [...before.grants.values()].filter(({ target }) => enclosing(target.ref, changes.replaced));
  const shared = doomed.filter(({ grantee, target }) => grantee.type === 'SHARE' && target.type === 'DATABASE');
  writer.write('replace', 'revoke', shared, { heading: 'A database cannot be dropped while it is shared' });
  // A dropped role's objects pass to secadm, and dbadm could then not undrop them.
  const claims = doomed.filter(
    ({ privilege, grantee }) => privilege === OWNERSHIP && !enclosing(grantee, changes.replaced),
  );
  if (!claims.some(({ grantee }) => changes.dropped.has(grantee.key))) return;
  const byScope = groupBy(claims, ({ target }) => target.scope);
  writer.write('replace', 'revoke', byScope.get('future') ?? [], { heading: 'Ownership', duty: 'grantadm' });
  const present = [...(byScope.get('object') ?? []), ...(byScope.get('all') ?? [])];
  writer.write(
    'replace',
    'grant',
    present.map((claim) => withChanges(claim, { grantee: script.admins.dbadm })),
    { heading: 'Ownership' },
  );
}

function planReplacements(context: Context, writer: GrantWriter): void {
  const { replaced } = context.changes;
  if (replaced.size === 0) return;
  releaseGrants(context, writer);
  releaseTags(context, 'replace', context.before.objects.values(), replaced);
  for (const { before, after } of replaced.values()) {
    const draft = draftFor(before, 'Objects that cannot change in place');
    // UNDROP brings back the latest of a name, so the replacement must die under another.
    const doomed = isRestored(context, after) ? standIn(before.ref) : before.ref;
    if (doomed !== before.ref)
      context.script.add('replace', { ...draft, action: 'rename', sql: renameSql(before, doomed) });
    context.script.add('replace', {
      ...draft,
      action: 'drop',
      sql: dropSql(doomed),
      hazards: KINDS[before.kind].holdsData ? ['data-loss'] : [],
    });
    warnIfShared(before, after, 'drops', context.findings);
  }
}

function planHeld({ changes, script, settings, findings }: Context): void {
  // The script being undone left these as they were.
  if (settings.rollback) return;
  for (const { before, after } of changes.held.values()) {
    if (enclosing(after.ref.parent, changes.held)) continue;
    const change = `${fixedChanges(before, after).join(', ').toLowerCase()} cannot change in place`;
    const mode = KINDS[before.kind].holdsData ? 'all' : 'non-local';
    const fix = `To make it anew with its grants${mode === 'all' ? ', losing what it holds' : ''}, plan again with --drop ${mode}`;
    const draft = draftFor(before, 'Objects that stay as they were');
    script.add('drop containers', {
      ...draft,
      action: 'drop',
      sql: dropSql(before.ref),
      commented: true,
      hazards: ['needs-recreate'],
      note: `Its ${change}. ${fix}`,
    });
    findings.add('needs-recreate', after.at, `${describe(after.ref)} stays as it was: its ${change}`, `${fix}.`);
  }
}

function planRemoval(context: Context, object: AccountObject, inTheWay: boolean): void {
  const { changes, settings, script } = context;
  const { holdsData, signsIn, label } = KINDS[object.kind];
  const commented = !changes.dropped.has(object.ref.key);
  // A container takes its contents along in one DROP, live or commented.
  if (commented && enclosing(object.ref.parent, changes.removed)) return;
  const draft = draftFor(object, `Removed ${label.toLowerCase()}`);
  const hazards: Hazard[] = holdsData ? ['data-loss'] : [];
  if (!commented) hazards.push('access-removed');
  else if (signsIn && !isSet(object, 'DISABLED')) {
    if (!settings.disableRemovedUsers) hazards.push('login-remains');
    else
      script.add(dropPhase(object), {
        ...draft,
        action: 'alter',
        sql: signInSql(object, false),
        hazards: ['access-removed'],
      });
  }
  const note = commented && mayDrop(object, settings.drop) ? 'Still in use by something that stays' : undefined;
  script.add(inTheWay ? 'replace' : dropPhase(object), {
    ...draft,
    action: 'drop',
    sql: dropSql(object.ref),
    commented,
    hazards,
    note,
  });
  warnIfShared(object, object, 'removes', context.findings);
}

export function planDrops(context: Context, writer: GrantWriter): void {
  const { removed, dropped } = context.changes;
  planReplacements(context, writer);
  const roots = new Set(
    [...removed.values()].filter(({ ref }) => !enclosing(ref.parent, removed)).map(({ ref }) => ref.key),
  );
  // Whatever does not go with a database or schema is dropped before any tag is.
  const carriers = [...context.before.objects.values()].filter(
    ({ ref }) =>
      ['DATABASE', 'SCHEMA'].includes(enclosing(ref, roots)?.type ?? '') &&
      (!ref.parent || !dropped.has(ref.key) || roots.has(ref.key)),
  );
  releaseTags(context, 'drop containers', carriers, roots, context.settings.drop !== 'all');
  const byKind = groupBy(sortBy(removed.values(), creationOrder), ({ kind }) => kind);
  const newcomers = groupBy(context.changes.fresh.values(), uniqueValue);
  newcomers.delete(undefined);
  for (const object of [...byKind.values()].reverse().flat())
    planRemoval(context, object, newcomers.has(uniqueValue(object)));
  for (const object of [...removed.values(), ...[...context.changes.held.values()].map(({ before }) => before)]) {
    const [newcomer] = dropped.has(object.ref.key) ? [] : (newcomers.get(uniqueValue(object)) ?? []);
    if (!newcomer) continue;
    const message = `${describe(newcomer.ref)} cannot be made while ${object.ref.name} has ${uniqueValue(object)}`;
    context.findings.add(
      'cannot-replace',
      newcomer.at,
      message,
      'Use renamed_from, or allow the DROP with --drop non-local.',
    );
  }
  planHeld(context);
}
