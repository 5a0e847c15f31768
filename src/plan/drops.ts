import { inOrder, tagStatements } from '../kinds/common/alter.js';
import { dropSql, renameSql, signInSql, uniqueValue } from '../kinds/common/ddl.js';
import { fixedChanges } from '../kinds/common/property-changes.js';
import { KINDS } from '../kinds/index.js';
import { type AccountObject, type Duty, isSet, NOTHING } from '../model/account.js';
import { groupBy, sortBy } from '../model/collections.js';
import { type Grant, OWNERSHIP, withChanges } from '../model/grant.js';
import type { Hazard } from '../model/hazard.js';
import { describe, enclosing, lastPart, type Ref } from '../model/ref.js';
import { type Claims, claimsAmong } from '../snowflake/claims.js';
import { childRef } from '../snowflake/names.js';
import type { Context } from './context.js';
import type { GrantWriter } from './grant-writer.js';
import { warnIfShared } from './notices.js';
import { creationOrder, mayDrop, type Pair, protectedWithin } from './object-changes.js';
import type { Draft, Phase } from './script.js';
import { hasNoRetention } from './undrop.js';

type Keys = { has(key: string): boolean };

function draftFor({ kind, ref }: AccountObject, heading: string): Pick<Draft, 'kind' | 'subject' | 'duty' | 'heading'> {
  return { kind, subject: ref, duty: KINDS[kind].duty, heading };
}

function dropPhase({ kind }: AccountObject): Phase {
  return ['secadm', 'useradm'].includes(KINDS[kind].duty) ? 'drop principals' : 'drop containers';
}

/** Snowflake refuses to drop a container while a tag in it is in use elsewhere. */
function releaseTags(
  { script, owners }: Context,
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
    for (const { sql, needs } of tagStatements({ ...object, tags: NOTHING }, tags)) {
      const draft = draftFor(object, 'Tags that are about to go');
      const runner = (phase === 'replace' ? owners.atStart : owners.afterGrants).runnerFor(object, draft.duty, needs);
      script.add(phase, { ...draft, ...runner, action: 'alter', sql, commented });
    }
  }
}

function standIn(ref: Ref): Ref {
  return childRef(ref.type, ref.parent, `${lastPart(ref).slice(0, 240)}_SFENV_UNDONE`);
}

/**
 * What must be taken off an object before it is replaced, since the ordinary revokes come too late for it. Returns the
 * claims that it hands back.
 */
function releaseGrants({ before, changes, script, owners }: Context, writer: GrantWriter): Claims {
  const doomed = [...before.grants.values()].filter(({ target }) => enclosing(target.ref, changes.replaced));
  const shared = doomed.filter(({ grantee, target }) => grantee.type === 'SHARE' && target.type === 'DATABASE');
  writer.write('replace', 'revoke', shared, { heading: 'A database cannot be dropped while it is shared' });
  // Only an owner can drop and undrop, and a dropped role's objects pass to secadm.
  // But what is in another role's managed schema cannot go to dbadm, and is dropped by its owner.
  const isPinned = ({ target: { ref } }: Grant): boolean =>
    changes.replaced.has(ref.key) &&
    ref.parent !== undefined &&
    writer.duties.isManaged(ref.parent) &&
    owners.atStart.ownerOf(ref.parent) !== undefined;
  const claims = doomed.filter(
    (grant) => grant.privilege === OWNERSHIP && !enclosing(grant.grantee, changes.replaced) && !isPinned(grant),
  );
  const keeperOf = ({ target }: Grant): Duty =>
    target.scope === 'object' ? writer.duties.keeperOf(target.ref) : 'dbadm';
  const isWithinReach = (claim: Grant): boolean =>
    !changes.dropped.has(claim.grantee.key) &&
    [owners.atStart, owners.afterGrants].every((each) => each.holds(keeperOf(claim), claim.grantee));
  if (claims.every(isWithinReach)) return new Map();
  const byScope = groupBy(claims, ({ target }) => target.scope);
  writer.write('replace', 'revoke', byScope.get('future') ?? [], { heading: 'Ownership', duty: 'grantadm' });
  const present = [...(byScope.get('object') ?? []), ...(byScope.get('all') ?? [])];
  writer.write(
    'replace',
    'grant',
    present.map((claim) => withChanges(claim, { grantee: script.admins[keeperOf(claim)] })),
    { heading: 'Ownership', duty: 'grantadm' },
  );
  return claimsAmong(present);
}

/** Warns before a DROP that no rollback can take back, and gives the note for its step. */
function warnIfFinal(
  { before, after, settings, findings }: Context,
  object: AccountObject,
  isReplaced: boolean,
): string | undefined {
  if (settings.rollback || !KINDS[object.kind].undrops) return undefined;
  if (!hasNoRetention(object, isReplaced, { older: before, newer: after })) return undefined;
  const message = `${describe(object.ref)} has no retention, so once it is dropped there is nothing to UNDROP`;
  findings.add(
    'no-undrop',
    object.at,
    message,
    'To keep a way back, give it a retention of a day or more, and keep that until after the DROP.',
  );
  return 'It has no retention, so no UNDROP can bring it back';
}

function replacementHazards({ kind }: AccountObject): Hazard[] {
  if (KINDS[kind].holdsData) return ['data-loss'];
  return KINDS[kind].remakingLoses ? ['access-removed'] : [];
}

function planReplacements(context: Context, writer: GrantWriter): void {
  const { replaced } = context.changes;
  if (replaced.size === 0) return;
  releaseTags(context, 'replace', context.before.objects.values(), replaced);
  const handedBack = releaseGrants(context, writer);
  for (const { before, after } of replaced.values()) {
    const usual = draftFor(before, 'Objects that cannot change in place');
    const runner = !handedBack.has(before.ref.key) && context.owners.atStart.runnerFor(before, usual.duty);
    const draft = { ...usual, ...runner };
    // UNDROP brings back the latest of a name, so the replacement must die under another.
    const doomed = context.changes.restored.has(after.ref.key) ? standIn(before.ref) : before.ref;
    if (doomed !== before.ref)
      context.script.add('replace', { ...draft, action: 'rename', sql: renameSql(before, doomed) });
    context.script.add('replace', {
      ...draft,
      action: 'drop',
      sql: dropSql(doomed),
      hazards: replacementHazards(before),
      note: warnIfFinal(context, before, true),
    });
    warnIfShared(before, after, 'drops', context.findings);
  }
}

function howToReplace({ before, after }: Context, pair: Pair): string {
  const guarded = protectedWithin(pair, [before, after]);
  if (guarded) return `To make it anew, first take never_drop off ${describe(guarded.ref)} in a commit of its own`;
  const { holdsData, remakingLoses } = KINDS[pair.before.kind];
  const loses = holdsData ? 'what it holds' : remakingLoses;
  return `To make it anew with its grants${loses ? `, losing ${loses}` : ''}, plan again with --drop ${loses ? 'all' : 'non-local'}`;
}

function planHeld(context: Context): void {
  const { changes, script, settings, findings } = context;
  for (const { before, after } of changes.held.values()) {
    // A schema is transient with its database, which has the one report.
    if (after.kind === 'schema' && enclosing(after.ref.parent, changes.held)) continue;
    // A change that is impossible both ways was not made by the script being undone either.
    const neverMade = settings.rollback ? fixedChanges(after, before) : [];
    const names = fixedChanges(before, after).filter((name) => !neverMade.includes(name));
    if (names.length === 0) continue;
    const change = `${inOrder(after.kind, names).join(', ').toLowerCase()} cannot change in place`;
    const fix = howToReplace(context, { before, after });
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

function removalNote(context: Context, object: AccountObject, commented: boolean): string | undefined {
  const { changes, settings, script } = context;
  if (changes.creators.has(object.ref.key)) {
    const risk = `It could create objects, and any that it owns pass to ${script.admins.secadm.name} and lose their grants`;
    return commented ? `${risk}. To drop it and give those grants again, plan again with --drop all` : risk;
  }
  if (commented && mayDrop(object, settings.drop)) return 'Still in use by something that stays';
  return warnIfFinal(context, object, false);
}

/** `never_drop` gives no DROP of its own, and cannot stop that of a database or schema around it. */
function warnOfProtectedContents({ before, changes, findings }: Context): void {
  for (const { ref, neverDropped, origin, at, kind } of changes.dropped.size > 0 ? before.objects.values() : []) {
    const container = neverDropped && origin && KINDS[kind].holdsData && enclosing(ref.parent, changes.dropped);
    if (!container) continue;
    const message = `${describe(ref)} says never_drop, and goes with the DROP of ${describe(container)}`;
    findings.add(
      'goes-with-container',
      at,
      message,
      `To keep it, say never_drop on ${container.name} before you remove that.`,
    );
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
  if (changes.creators.has(object.ref.key)) hazards.push('ownership-change');
  // Before a live DROP, an owner that is out of reach has handed it back.
  const runner = commented && context.owners.afterGrants.runnerFor(object, draft.duty);
  if (!commented) hazards.push('access-removed');
  else if (signsIn && !isSet(object, 'DISABLED')) {
    if (!settings.disableRemovedUsers) hazards.push('login-remains');
    else
      script.add(dropPhase(object), {
        ...draft,
        ...runner,
        action: 'alter',
        sql: signInSql(object, false),
        hazards: ['access-removed'],
      });
  }
  const note = removalNote(context, object, commented);
  script.add(inTheWay ? 'replace' : dropPhase(object), {
    ...draft,
    ...(inTheWay ? context.owners.atStart.runnerFor(object, draft.duty) : runner),
    action: 'drop',
    sql: dropSql(object.ref),
    commented,
    hazards,
    note,
  });
  warnIfShared(object, object, 'removes', context.findings);
}

export function planDrops(context: Context, writer: GrantWriter): void {
  const { removed, dropped, kept, adopted, replaced } = context.changes;
  warnOfProtectedContents(context);
  planReplacements(context, writer);
  const roots = new Set(
    [...removed.values()].filter(({ ref }) => !enclosing(ref.parent, removed)).map(({ ref }) => ref.key),
  );
  const goesWithContainer = ({ ref }: AccountObject): boolean =>
    ['DATABASE', 'SCHEMA'].includes(enclosing(ref, roots)?.type ?? '') &&
    (!ref.parent || !dropped.has(ref.key) || roots.has(ref.key));
  const isLeftAsItIs = ({ ref }: AccountObject): boolean => {
    const stays = !enclosing(ref, removed) || (context.settings.drop === 'all' && !enclosing(ref, dropped));
    return stays && !kept.has(ref.key) && !adopted.has(ref.key) && !enclosing(ref, replaced);
  };
  // Any other object has had its tags altered, or is dropped before any tag is.
  const carriers = [...context.before.objects.values()].filter(
    (object) => object.tags.size > 0 && (goesWithContainer(object) || isLeftAsItIs(object)),
  );
  releaseTags(context, 'release tags', carriers, roots, context.settings.drop !== 'all');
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
      `Use renamed_from, or allow the DROP with --drop ${KINDS[object.kind].holdsData ? 'all' : 'non-local'}.`,
    );
  }
  planHeld(context);
}
