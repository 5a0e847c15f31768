import { append, sortBy } from '../model/collections.js';
import { type Grant, isMembership } from '../model/grant.js';
import { components, shortestPath } from '../model/graph.js';
import { roleEdges } from '../snowflake/roles.js';
import type { Context } from './context.js';
import { dependsOn, type GrantDiff } from './grant-diff.js';
import type { GrantWriter } from './grant-writer.js';

/** The old links that would close a cycle with the new ones, and so cannot wait for the revokes. */
function reversedLinks({ script }: Context, { wanted }: GrantDiff, removed: readonly Grant[]): Set<Grant> {
  const early = new Set<Grant>();
  const links = removed.filter(({ grantee }) => grantee.type !== 'USER');
  if (links.length === 0) return early;
  const component = components(roleEdges([...wanted.values(), ...links], script.admins, 'down'));
  const suspects = links.filter(({ target, grantee }) => component.get(target.key) === component.get(grantee.key));
  if (suspects.length === 0) return early;
  const edges = roleEdges(wanted.values(), script.admins, 'down');
  for (const link of sortBy(suspects, ({ key }) => key)) {
    if (shortestPath(edges, link.target.key, link.grantee.key).length > 0) early.add(link);
    else append(edges, link.grantee.key, link.target.key);
  }
  return early;
}

export function planMemberships(context: Context, diff: GrantDiff, writer: GrantWriter): void {
  const added = diff.added.filter(isMembership);
  const { creators, dropped } = context.changes;
  // A role that stays for the sake of what it owns stays below dbadm, which can then still grant on those objects.
  const keepsReach = ({ target, grantee }: Grant): boolean =>
    creators.has(target.key) && !dropped.has(target.key) && grantee.key === context.script.admins.dbadm.key;
  const removed = diff.removed.filter((grant) => isMembership(grant) && !keepsReach(grant));
  const early = added.length > 0 ? reversedLinks(context, diff, removed) : new Set<Grant>();
  writer.write('reverse roles', 'revoke', early, { heading: 'Links that would make a cycle with the new ones' });
  writer.write('grant roles', 'grant', added);
  writer.write(
    'revoke roles',
    'revoke',
    removed.filter((grant) => !early.has(grant) && !dependsOn(grant, context.changes.dropped)),
  );
}
