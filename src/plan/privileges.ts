import { KINDS } from '../kinds/index.js';
import { isOwn } from '../model/account.js';
import { groupBy, sortBy } from '../model/collections.js';
import {
  ALL_PRIVILEGES,
  type Grant,
  grantKey,
  isMembership,
  OWNERSHIP,
  type Target,
  withChanges,
} from '../model/grant.js';
import { enclosing, outermost } from '../model/ref.js';
import { bulkTarget } from '../snowflake/privileges.js';
import type { Context } from './context.js';
import { dependsOn, type GrantDiff } from './grant-diff.js';
import type { GrantWriter } from './grant-writer.js';
import { saidByAllAmong, widerAmong, withoutRepeats } from './overlap.js';
import { keepsOwners } from './owners.js';
import { type Revocation, revocations } from './revocations.js';
import type { Phase } from './script.js';

function isPrivilege(grant: Grant): boolean {
  return grant.privilege !== OWNERSHIP && !isMembership(grant);
}

/** dbadm still owns a database after `create` is turned off, and must own it once it is turned on. */
function ownerNeedsNone({ before, after, script, owners }: Context, { enabling, grantee, target }: Grant): boolean {
  if (!enabling || grantee.key !== script.admins.dbadm.key) return false;
  const isGivenAway = owners.atStart.ownerOf(target.ref) ?? owners.afterGrants.ownerOf(target.ref);
  return !isGivenAway && [before, after].some(({ objects }) => isOwn(objects.get(target.key)));
}

/** Under `keep_ownership` the object stays another role's, so the admin roles still need their way in. */
function isStillNeeded({ before, after, owners }: Context, { enabling, target }: Grant): boolean {
  if (!enabling || !keepsOwners(before, after) || !after.objects.has(target.key)) return false;
  const keeper = owners.afterGrants.ownerOf(target.ref);
  return keeper !== undefined && !after.grants.has(grantKey(OWNERSHIP, target, keeper));
}

function planLifts({ lifted, wanted }: GrantDiff, writer: GrantWriter): void {
  const heading = 'Managed access can be enabled only while the schema has no future grants';
  const saidAlready = saidByAllAmong(lifted);
  const issued = [...lifted.values()].filter((grant) => !saidAlready({ ...grant, grantOption: false }));
  // On a second run the role may hold WRITE by now, and a stage cannot keep that without READ.
  const writes = issued
    .filter(
      ({ privilege, target, grantee }) =>
        privilege === 'READ' &&
        target.type === 'STAGE' &&
        ['WRITE', ALL_PRIVILEGES].some((each) => wanted.has(grantKey(each, target, grantee))),
    )
    .map((read) => withChanges(read, { privilege: 'WRITE' }));
  const passing = issued.every(({ key }) => wanted.has(key));
  writer.write('lift future grants', 'revoke', [...issued, ...writes], { heading, duty: 'grantadm', passing });
}

/** Each broad revoke, followed at once by what it took but should not have. Returns what is so granted. */
function planNarrowing(broad: readonly Revocation[], writer: GrantWriter): Set<string> {
  const heading = 'Narrowed privileges: taken whole, and what stays is given again';
  const granted = new Set<string>();
  const statements = groupBy(
    sortBy(broad, ({ grant }) => grant.key),
    ({ grant, optionOnly }) => `${optionOnly}\0${grant.target.key}\0${grant.grantee.key}`,
  );
  for (const group of statements.values()) {
    const restore = withoutRepeats(group.flatMap((revocation) => revocation.restore));
    writer.write(
      'narrow',
      group[0]?.optionOnly ? 'revoke option' : 'revoke',
      group.map(({ grant }) => grant),
      { heading },
    );
    writer.write('narrow', 'grant', restore, { heading, passing: true });
    for (const { key } of group.flatMap((revocation) => revocation.restore)) granted.add(key);
  }
  return granted;
}

/** A share takes its database, then schemas, then objects, and gives them up the other way round. */
function planShares(added: readonly Grant[], removed: readonly Grant[], writer: GrantWriter): void {
  const depth = ({ target }: Grant): number => target.ref.path.length + (target.scope === 'object' ? 0 : 1);
  // It holds one database at a time, so a move to another starts with the revokes.
  const moving = new Set(added.filter((grant) => depth(grant) === 1).map(({ grantee }) => grantee.key));
  for (const level of [3, 2, 1]) {
    const early = groupBy(
      removed.filter((grant) => depth(grant) === level),
      ({ grantee }) => moving.has(grantee.key),
    );
    writer.write('grant to shares', 'revoke', early.get(true) ?? []);
    writer.write('revoke from shares', 'revoke', early.get(false) ?? []);
  }
  for (const level of [1, 2, 3])
    writer.write(
      'grant to shares',
      'grant',
      added.filter((grant) => depth(grant) === level),
    );
}

/** On what exists already it comes first of all, and on what is new as soon as that is made. */
function planEnabling({ changes, stayed, owners }: Context, grants: readonly Grant[], writer: GrantWriter): void {
  const stayedWithOthers = ({ ref }: Target): boolean =>
    stayed.has(ref.key) && owners.atStart.ownerOf(ref) !== undefined;
  const phaseOf = ({ target }: Grant): Phase =>
    enclosing(target.ref, changes.fresh) && !stayedWithOthers(target) ? 'enable admins in new' : 'enable admins';
  const headingOf = ({ target }: Grant): string =>
    outermost(target.ref).type === 'DATABASE'
      ? 'What the admin roles need in each database'
      : 'What the admin roles need';
  for (const [phase, inPhase] of groupBy(grants, phaseOf))
    for (const [heading, group] of groupBy(sortBy(inPhase, headingOf), headingOf))
      writer.write(phase, 'grant', group, { heading });
}

/** secadm lets go of a database once its roles are dropped, and dbadm once it has nothing left there. */
function planRelease({ changes, script }: Context, grants: readonly Grant[], writer: GrantWriter): void {
  // A policy is dropped with the roles, and a REVOKE after its commented DROP would fail once that is run.
  const onPolicies = groupBy(grants, ({ target }) => target.type === 'NETWORK POLICY');
  writer.write('revoke roles', 'revoke', onPolicies.get(true) ?? []);
  const ofDbadm = groupBy(onPolicies.get(false) ?? [], ({ grantee }) => grantee.key === script.admins.dbadm.key);
  const leftBehind = [...changes.removed.values()].filter(
    ({ ref, kind }) => KINDS[kind].holdsData && !enclosing(ref, changes.dropped),
  );
  const occupied = new Set(leftBehind.flatMap(({ ref }) => [ref.parent?.key, ref.parent?.parent?.key]));
  writer.write('release secadm', 'revoke', ofDbadm.get(false) ?? []);
  writer.write('release dbadm', 'revoke', ofDbadm.get(true)?.filter(({ target }) => !occupied.has(target.key)) ?? []);
}

/** Leaves out what a wider grant gives already, having been kept up by its future twin. */
function notYetGiven({ changes, settings }: Context, { held, wanted }: GrantDiff, grants: readonly Grant[]): Grant[] {
  const steady = (key: string, { grantOption }: Grant): boolean =>
    [held, wanted].every((side) => side.has(key) && (side.get(key)?.grantOption || !grantOption));
  const futureTwin = (wide: Grant): string =>
    grantKey(wide.privilege, bulkTarget('future', wide.target.type, wide.target.ref), wide.grantee);
  const wider = widerAmong(grants.length > 0 && !settings.onlyFuture ? held.values() : []);
  return withoutRepeats(
    grants.filter(
      (grant) =>
        !wider(grant).some(
          (wide) => steady(wide.key, grant) && steady(futureTwin(wide), grant) && !dependsOn(grant, changes.fresh),
        ),
    ),
  );
}

function isStageWrite({ privilege, target }: Grant): boolean {
  return privilege === 'WRITE' && target.type === 'STAGE';
}

/** A stage cannot have WRITE without READ, and one that is newer than a READ ON ALL, or was left behind, has neither. */
function planGrants(grants: readonly Grant[], writer: GrantWriter): void {
  const readOf = (write: Grant): Grant => withChanges(write, { privilege: 'READ', grantOption: false });
  const given = new Set(grants.map(({ key }) => key));
  const mayLackRead = (write: Grant): boolean => write.target.scope === 'all' && !given.has(readOf(write).key);
  const reads = grants.filter(isStageWrite).filter(mayLackRead).map(readOf);
  for (const { key } of reads) given.add(key);
  // WRITE without its READ in the same statement waits for every READ.
  const waits = groupBy([...grants, ...reads], (grant) => isStageWrite(grant) && !given.has(readOf(grant).key));
  for (const late of [false, true]) writer.write('grant privileges', 'grant', waits.get(late) ?? []);
}

function placeOf({ enabling, grantee }: Grant): 'admin' | 'share' | 'role' {
  return enabling ? 'admin' : grantee.type === 'SHARE' ? 'share' : 'role';
}

export function planPrivileges(context: Context, diff: GrantDiff, writer: GrantWriter): void {
  const { settings } = context;
  planLifts(diff, writer);
  const all = revocations(
    context,
    diff,
    diff.removed.filter(
      (grant) => isPrivilege(grant) && !ownerNeedsNone(context, grant) && !isStillNeeded(context, grant),
    ),
  );
  // Privileges on one target share a statement, so one that needs a restore takes the others along.
  const narrowed = new Set(
    all.filter(({ restore }) => restore.length > 0).map(({ grant }) => grantKey('', grant.target, grant.grantee)),
  );
  const broad = groupBy(all, ({ grant }) => narrowed.has(grantKey('', grant.target, grant.grantee)));
  const restored = planNarrowing(broad.get(true) ?? [], writer);
  const plain = groupBy(broad.get(false) ?? [], ({ grant, optionOnly }) => (optionOnly ? 'option' : placeOf(grant)));
  const revoked = (place: 'option' | ReturnType<typeof placeOf>): Grant[] =>
    (plain.get(place) ?? []).map(({ grant }) => grant);

  const skipped = ({ target, grantee }: Grant): boolean =>
    settings.onlyFuture && target.scope === 'all' && grantee.type !== 'SHARE';
  const saidAlready = saidByAllAmong(diff.wanted);
  const added = groupBy(
    diff.added.filter(
      (grant) =>
        isPrivilege(grant) &&
        !skipped(grant) &&
        (grant.enabling || !restored.has(grant.key)) &&
        !saidAlready(grant) &&
        !ownerNeedsNone(context, grant),
    ),
    placeOf,
  );
  planEnabling(context, added.get('admin') ?? [], writer);
  planGrants(notYetGiven(context, diff, added.get('role') ?? []), writer);
  writer.write('revoke privileges', 'revoke', [
    ...revoked('role'),
    ...withoutRepeats(diff.stranded.map((grant) => ({ ...grant, grantOption: false }))),
  ]);
  writer.write('revoke privileges', 'revoke option', revoked('option'));
  planRelease(context, revoked('admin'), writer);
  planShares(added.get('share') ?? [], revoked('share'), writer);
}
