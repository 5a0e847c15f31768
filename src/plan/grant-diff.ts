import { KINDS } from '../kinds/index.js';
import { isSet } from '../model/account.js';
import type { Grant } from '../model/grant.js';
import { describe, enclosing, type Ref } from '../model/ref.js';
import { isInherent } from '../snowflake/dcl.js';
import type { Context } from './context.js';
import { neededMeanwhile } from './meanwhile.js';
import { formerFootholds } from './reclaim.js';
import { catchUp, stranded, withFuturesByName } from './wide-grants.js';

export interface GrantDiff {
  /** What is there once the script's creates and alters have run. */
  readonly held: ReadonlyMap<string, Grant>;
  readonly wanted: ReadonlyMap<string, Grant>;
  readonly added: readonly Grant[];
  /** No longer wanted, or no longer with the grant option. */
  readonly removed: readonly Grant[];
  /** To be revoked although a wide grant that stays takes them in. */
  readonly stranded: readonly Grant[];
  /** The future grants that must go before managed access can be enabled. */
  readonly lifted: ReadonlyMap<string, Grant>;
}

/** The object among `keys` that the grant cannot exist without. */
export function dependsOn(grant: Grant, keys: { has(key: string): boolean }): Ref | undefined {
  return enclosing(grant.target.ref, keys) ?? enclosing(grant.grantee, keys);
}

function select(grants: ReadonlyMap<string, Grant>, keep: (grant: Grant) => boolean): Map<string, Grant> {
  const kept = new Map<string, Grant>();
  for (const grant of grants.values()) if (keep(grant)) kept.set(grant.key, grant);
  return kept;
}

function wantedGrants({ after, changes, findings }: Context): ReadonlyMap<string, Grant> {
  if (changes.removed.size === 0) return after.grants;
  return select(after.grants, (grant) => {
    const gone = dependsOn(grant, changes.removed);
    if (!gone) return true;
    const fix = 'Remove this mention too. To keep the object, declare it with "create: false".';
    findings.add(
      'dropped-but-named',
      grant.at,
      `${describe(gone)} is removed by this change, so this grant goes with it`,
      fix,
    );
    return false;
  });
}

/**
 * A stage that stays external cannot be given the READ of the internal one that it should be, and keeps its USAGE.
 * A rollback `returns` to the shape that such a stage has had all along, so all of that version's grants fit.
 */
function fittingHeldObjects(
  { changes }: Context,
  grants: ReadonlyMap<string, Grant>,
  returns = false,
): ReadonlyMap<string, Grant> {
  if (changes.held.size === 0 || returns) return grants;
  return select(grants, ({ target, privilege }) => {
    const pair = changes.held.get(target.key);
    return (
      !pair || [pair.before, pair.after].every((object) => KINDS[object.kind].takes?.(object, privilege) !== false)
    );
  });
}

export function diffGrants(context: Context): GrantDiff {
  const { before, after, changes, settings } = context;
  const deployed = fittingHeldObjects(context, withFuturesByName(before, before.grants));
  const held = changes.replaced.size > 0 ? select(deployed, (grant) => !dependsOn(grant, changes.replaced)) : deployed;
  const wanted = fittingHeldObjects(context, withFuturesByName(after, wantedGrants(context)), settings.rollback);
  const wasSkipped = ({ target, grantee }: Grant): boolean =>
    settings.catchesUp && !settings.rollback && target.scope === 'all' && grantee.type !== 'SHARE';
  const nowManaged = new Set<string>();
  for (const [key, pair] of changes.kept)
    if (isSet(pair.after, 'MANAGED') && !isSet(pair.before, 'MANAGED')) nowManaged.add(key);
  for (const [key, object] of changes.adopted) {
    const older = before.objects.get(key);
    const isManagedAlready = older?.control === 'alter' && isSet(older, 'MANAGED');
    if (isSet(object, 'MANAGED') && !isManagedAlready) nowManaged.add(key);
  }
  const lifted =
    nowManaged.size > 0
      ? select(held, ({ target }) => target.scope === 'future' && nowManaged.has(target.ref.key))
      : new Map<string, Grant>();

  const added: Grant[] = [];
  for (const grant of wanted.values()) {
    const present = held.get(grant.key);
    // The old version may have named an object that it did not declare, and that only now comes to be.
    const missing =
      !present ||
      lifted.has(grant.key) ||
      wasSkipped(grant) ||
      (changes.fresh.size > 0 && dependsOn(grant, changes.fresh));
    if (!missing && (present.grantOption || !grant.grantOption)) continue;
    if (!isInherent(grant) || grant.grantOption || changes.fresh.has(grant.grantee.key)) added.push(grant);
  }
  const removed: Grant[] = [];
  for (const grant of held.values()) {
    const staying = wanted.get(grant.key);
    if ((!staying && !isInherent(grant)) || (grant.grantOption && !staying?.grantOption)) removed.push(grant);
  }
  const byName = catchUp(context, wanted, added).filter(
    ({ key, grantOption }) => !wanted.has(key) || (grantOption && !wanted.get(key)?.grantOption),
  );
  const { passing, early } = neededMeanwhile(context);
  return {
    held,
    wanted,
    added: [
      ...added.map((grant) => (early.has(grant.key) ? { ...grant, enabling: true } : grant)),
      ...byName,
      ...passing,
    ],
    removed: [...removed, ...passing, ...formerFootholds(context)],
    lifted,
    stranded: stranded(context, wanted),
  };
}
