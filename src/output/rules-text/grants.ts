import type { Account } from '../../model/account.js';
import { groupBy, sortBy } from '../../model/collections.js';
import { accessOrder, type Grant, grantKey, isMembership, OWNERSHIP, type Target } from '../../model/grant.js';
import { bulkTarget, hasBulkForm, plural } from '../../snowflake/privileges.js';

/** The grants that a rules file must state, since the reader adds the rest by itself. */
export function statedGrants(account: Account): { grants: Grant[]; repeatFutures: boolean } {
  const { grants, objects, admins, options } = account;
  const automatic = (grant: Grant): boolean =>
    grant.enabling ||
    (isMembership(grant) &&
      grant.grantee.key === admins?.dbadm.key &&
      objects.get(grant.target.key)?.control === 'full');
  const all = [...grants.values()].filter((grant) => options.adminGrants === false || !automatic(grant));

  const futures = groupBy(
    all.filter(({ target }) => target.scope === 'future'),
    ({ target }) => target.key,
  );
  const copies = new Set<Grant>();
  let repeatFutures = true;
  for (const own of futures.values()) {
    const { type, ref } = own[0]?.target ?? {};
    const wide = (type && ref?.parent && futures.get(bulkTarget('future', type, ref.parent).key)) || [];
    const twins = wide.map((grant) => own[0] && grants.get(grantKey(grant.privilege, own[0].target, grant.grantee)));
    const hasOwner = own.some(({ privilege }) => privilege === OWNERSHIP);
    repeatFutures &&= wide.every((grant, index) =>
      twins[index] ? twins[index].grantOption || !grant.grantOption : hasOwner && grant.privilege === OWNERSHIP,
    );
    const same = twins.filter(
      (twin, index): twin is Grant => twin !== undefined && twin.grantOption === wide[index]?.grantOption,
    );
    // Something of the schema's own must stay, or the reader would see no reason to repeat the rest.
    if (same.length < own.length) for (const twin of same) copies.add(twin);
  }
  for (const { ref, properties, control } of objects.values()) {
    if (!ref.parent || control === 'none' || properties.get('MANAGED')?.sql !== 'TRUE') continue;
    const owners = all.filter(
      ({ privilege, target }) =>
        privilege === OWNERSHIP &&
        target.scope === 'future' &&
        target.ref.key === ref.parent?.key &&
        target.type !== 'SCHEMA',
    );
    repeatFutures &&= owners.every(({ target }) => futures.has(bulkTarget('future', target.type, ref).key));
  }
  return { grants: repeatFutures ? all.filter((grant) => !copies.has(grant)) : all, repeatFutures };
}

function clause({ scope, type, ref }: Target, withScope: boolean): string {
  const object = `${ref.type.toLowerCase()} ${ref.name}`.trim();
  return scope === 'object' ? object : `${withScope ? `${scope} ` : ''}${plural(type).toLowerCase()} in ${object}`;
}

/** A `grants` mapping. ALL and FUTURE with the same privileges share a line. */
export function grantsBody(grants: readonly Grant[]): Map<string, string[]> {
  const byTarget = groupBy(sortBy(grants, accessOrder), ({ target }) => target.key);
  const privileges = (key: string): string[] =>
    (byTarget.get(key) ?? []).map(
      ({ privilege, grantOption }) => `${privilege.toLowerCase()}${grantOption ? ' with grant option' : ''}`,
    );
  const body = new Map<string, string[]>();
  for (const [key, [first]] of byTarget) {
    if (!first) continue;
    const { scope, type, ref } = first.target;
    const other = scope === 'all' ? 'future' : 'all';
    const paired =
      (scope === 'all' || scope === 'future') &&
      hasBulkForm(other, type, '') &&
      privileges(bulkTarget(other, type, ref).key).join() === privileges(key).join();
    body.set(clause(first.target, !paired), privileges(key));
  }
  return body;
}
