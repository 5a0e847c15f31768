import { append, sortBy } from '../model/collections.js';
import { type Grant, isMembership } from '../model/grant.js';
import { components, shortestPath } from '../model/graph.js';
import { isRole } from '../model/ref.js';
import { claimsAmong } from '../snowflake/claims.js';
import { roleEdges } from '../snowflake/roles.js';
import type { Context } from './context.js';
import { creatorsAmong } from './creators.js';
import { dependsOn, type GrantDiff } from './grant-diff.js';
import type { GrantWriter } from './grant-writer.js';
import { keepsOwners } from './owners.js';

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

/** The removed roles that stay with what they own. They stay below dbadm, which can then still work on those objects. */
function stayingOwners({ before, after, changes, script }: Context): Set<string> {
  const staying = [...before.objects.values()]
    .filter(({ ref, control }) => isRole(ref) && control === 'full')
    .map(({ ref }) => ref)
    .filter(({ key }) => !after.objects.has(key) && !changes.dropped.has(key));
  if (staying.length === 0) return new Set();
  const accountRoles = staying.filter(({ parent }) => !parent);
  const claims = keepsOwners(before, after) ? [...claimsAmong(before.grants.values()).values()] : [];
  const owners = new Set([
    ...creatorsAmong(accountRoles, before, script.admins).keys(),
    ...claims.map(({ grantee }) => grantee.key),
  ]);
  return new Set(staying.map(({ key }) => key).filter((key) => owners.has(key)));
}

export function planMemberships(context: Context, diff: GrantDiff, writer: GrantWriter): void {
  const added = diff.added.filter(isMembership);
  const staying = stayingOwners(context);
  const keepsReach = ({ target, grantee }: Grant): boolean =>
    staying.has(target.key) && grantee.key === context.script.admins.dbadm.key;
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
