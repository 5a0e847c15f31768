import { groupBy } from '../model/collections.js';
import type { Grant } from '../model/grant.js';
import { grantKey, isOnFuture, makeGrant, OWNERSHIP, withChanges } from '../model/grant.js';
import { isDatabase } from '../model/ref.js';
import type { Reach } from '../readers/common/reading.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { bulkTarget } from '../snowflake/privileges.js';
import type { Remit } from './remit.js';

/**
 * A schema's future grant that is going to stay hides the database's. If someone gave an undeclared role SELECT on future
 * tables in D.S, the rules' grants on future tables in D no longer fire there, so they are wanted in D.S too.
 */
export function repeatHiddenFutures(wanted: Map<string, Grant>, snapshot: Snapshot, remit: Remit, reach: Reach): void {
  const isDatabaseWide = (grant: Grant): boolean =>
    isOnFuture(grant) && isDatabase(grant.target.ref) && grant.privilege !== OWNERSHIP;
  const databaseWide = groupBy([...wanted.values()].filter(isDatabaseWide), ({ target }) => target.key);
  if (!reach.repeatsFutures || databaseWide.size === 0) return;
  const done = new Set<string>();
  for (const { privilege, target, grantee } of snapshot.rows()) {
    const database = target.scope === 'future' ? target.ref.parent : undefined;
    if (!database || done.has(target.key) || !isWritable(target.ref)) continue;
    const wide = bulkTarget('future', target.type, database);
    // Permifrost itself writes `db.*.*` into every schema.
    const isCopy = reach.states !== undefined && wanted.has(grantKey(privilege, wide, grantee));
    const stays = isCopy || !remit.includes(makeGrant(privilege, target, grantee));
    if (!stays) continue;
    done.add(target.key);
    for (const grant of databaseWide.get(wide.key) ?? []) {
      const copy = withChanges(grant, { target });
      if (!wanted.has(copy.key)) wanted.set(copy.key, copy);
    }
  }
}
