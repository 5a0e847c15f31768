import { groupBy } from '../model/collections.js';
import { type Grant, grantKey, makeGrant, OWNERSHIP, withChanges } from '../model/grant.js';
import type { Reach } from '../readers/common/reading.js';
import { isWritable } from '../readers/snapshot/names.js';
import type { Snapshot } from '../readers/snapshot/snapshot.js';
import { bulkTarget } from '../snowflake/privileges.js';
import type { Remit } from './extra-grants.js';

/** A schema's future grant that is going to stay hides the database's, so the wanted ones are repeated beside it. */
export function repeatHiddenFutures(wanted: Map<string, Grant>, snapshot: Snapshot, remit: Remit, reach: Reach): void {
  const inDatabases = groupBy(
    [...wanted.values()].filter(
      ({ privilege, target }) => target.scope === 'future' && !target.ref.parent && privilege !== OWNERSHIP,
    ),
    ({ target }) => target.key,
  );
  const done = new Set<string>();
  for (const { privilege, target, grantee } of reach.repeatsFutures && inDatabases.size > 0 ? snapshot.rows() : []) {
    if (target.scope !== 'future' || !target.ref.parent || done.has(target.key) || !isWritable(target.ref)) continue;
    const wide = bulkTarget('future', target.type, target.ref.parent);
    // Permifrost itself writes `db.*.*` into every schema.
    const isCopy = reach.states !== undefined && wanted.has(grantKey(privilege, wide, grantee));
    if (!isCopy && remit.includes(makeGrant(privilege, target, grantee))) continue;
    done.add(target.key);
    for (const grant of inDatabases.get(wide.key) ?? []) {
      const copy = withChanges(grant, { target });
      if (!wanted.has(copy.key)) wanted.set(copy.key, copy);
    }
  }
}
