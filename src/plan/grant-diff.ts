import { isSet } from '../model/account.js';
import type { Grant } from '../model/grant.js';
import { describe, enclosing, type Ref } from '../model/ref.js';
import { isInherent } from '../snowflake/dcl.js';
import type { Context } from './context.js';
import { catchUp, stranded } from './wide-grants.js';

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

export function diffGrants(context: Context): GrantDiff {
  const { before, changes } = context;
  const held =
    changes.replaced.size > 0 ? select(before.grants, (grant) => !dependsOn(grant, changes.replaced)) : before.grants;
  const wanted = wantedGrants(context);
  const nowManaged = new Set<string>();
  for (const [key, pair] of changes.kept)
    if (isSet(pair.after, 'MANAGED') && !isSet(pair.before, 'MANAGED')) nowManaged.add(key);
  for (const [key, object] of changes.adopted) if (isSet(object, 'MANAGED')) nowManaged.add(key);
  const lifted =
    nowManaged.size > 0
      ? select(held, ({ target }) => target.scope === 'future' && nowManaged.has(target.ref.key))
      : new Map<string, Grant>();

  const added: Grant[] = [];
  for (const grant of wanted.values()) {
    const present = held.get(grant.key);
    // The old version may have named an object that it did not declare, and that only now comes to be.
    const missing = !present || lifted.has(grant.key) || (changes.fresh.size > 0 && dependsOn(grant, changes.fresh));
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
  return { held, wanted, added: added.concat(byName), removed, lifted, stranded: stranded(context, wanted) };
}
